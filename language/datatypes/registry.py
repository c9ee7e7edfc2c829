"""Data types by name."""

import re
from threading import Lock
from typing import Final
from weakref import WeakValueDictionary

from ..errors import quoted
from ..identifiers import XACML_1, XACML_2
from .base import DataType
from .durations import DAY_TIME_DURATION, YEAR_MONTH_DURATION
from .moments import DATE, DATE_TIME, TIME
from .network import DNS_NAME, IP_ADDRESS, RFC822_NAME
from .paths import XPATH_EXPRESSION
from .primitives import ANY_URI, BASE64_BINARY, BOOLEAN, DOUBLE, HEX_BINARY, INTEGER, STRING
from .x500 import X500_NAME

_DURATIONS = (DAY_TIME_DURATION, YEAR_MONTH_DURATION)
_STANDARD = (
    *(STRING, BOOLEAN, INTEGER, DOUBLE, ANY_URI, HEX_BINARY, BASE64_BINARY),
    *(TIME, DATE, DATE_TIME, *_DURATIONS),
    *(RFC822_NAME, X500_NAME, IP_ADDRESS, DNS_NAME, XPATH_EXPRESSION),
)
_OLD_DURATION_PREFIXES = ("http://www.w3.org/TR/2002/WD-xquery-operators-20020816#", XACML_2 + "data-type:")

DATATYPES: Final[dict[str, DataType]] = {
    **{datatype.id: datatype for datatype in _STANDARD},
    **{prefix + datatype.name: datatype for prefix in _OLD_DURATION_PREFIXES for datatype in _DURATIONS},
    XACML_1 + "data-type:string": STRING,  # as the policies of the UCON thesis write it
}
_NAMED = DATATYPES | {datatype.name: datatype for datatype in _STANDARD}

_BY_LOWER_CASE = {datatype.name.lower(): datatype for datatype in _STANDARD}
_LIKE_STANDARD = re.compile(
    r"(?i)\s*(?:xsd?:|(?:https?://(?:www\.)?w3\.org/|urn:oasis:names:tc:xacml:)\S*[#:/])?(\w+)\s*"
)

# Weak, because requests can name any number of types.
_opaque: WeakValueDictionary[str, DataType] = WeakValueDictionary()
_opaque_lock = Lock()


def datatype_named(name: str) -> DataType | None:
    """The standard data type with this URI, or with this short name, such as "integer"."""
    return _NAMED.get(name)


def datatype_in_request(uri: str) -> DataType:
    """The standard data type with this URI, or else an opaque one. Raises ValueError for a misspelt standard one.

    No designator would find the values of that, so a Deny rule on them would be passed over.
    """
    if uri in DATATYPES:
        return DATATYPES[uri]
    like = _LIKE_STANDARD.fullmatch(uri)
    if like and (meant := _BY_LOWER_CASE.get(like[1].lower())):
        raise ValueError(f"unknown data type {quoted(uri)}; did you mean {meant.id}?")
    return opaque(uri)


def opaque(uri: str) -> DataType:
    """A data type that nobody registered. Its values are their text, and one URI gives one object."""
    with _opaque_lock:
        datatype = _opaque.get(uri)
        if datatype is None:
            datatype = _opaque[uri] = DataType(uri, str)
        return datatype
