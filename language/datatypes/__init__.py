"""XACML's data types (A.2)."""

from .base import DataType, Type
from .coercion import coerce, infer
from .durations import DAY_TIME_DURATION, YEAR_MONTH_DURATION
from .moments import DATE, DATE_TIME, TIME, clock_value
from .network import DNS_NAME, IP_ADDRESS, RFC822_NAME
from .paths import XPATH_EXPRESSION
from .primitives import ANY_URI, BASE64_BINARY, BOOLEAN, DOUBLE, HEX_BINARY, INTEGER, STRING
from .registry import DATATYPES, datatype_in_request, datatype_named, opaque
from .x500 import X500_NAME

__all__ = [
    "ANY_URI",
    "BASE64_BINARY",
    "BOOLEAN",
    "DATATYPES",
    "DATE",
    "DATE_TIME",
    "DAY_TIME_DURATION",
    "DNS_NAME",
    "DOUBLE",
    "HEX_BINARY",
    "INTEGER",
    "IP_ADDRESS",
    "RFC822_NAME",
    "STRING",
    "TIME",
    "X500_NAME",
    "XPATH_EXPRESSION",
    "YEAR_MONTH_DURATION",
    "DataType",
    "Type",
    "clock_value",
    "coerce",
    "datatype_in_request",
    "datatype_named",
    "infer",
    "opaque",
]
