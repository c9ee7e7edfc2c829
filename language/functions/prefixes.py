"""The starts of the functions' identifiers."""

from typing import Final

from ..identifiers import OURS, XACML_1, XACML_2, XACML_3

V1: Final = XACML_1 + "function:"
V2: Final = XACML_2 + "function:"
V3: Final = XACML_3 + "function:"
OUR: Final = OURS + "function:"
