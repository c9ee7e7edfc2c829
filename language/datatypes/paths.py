"""The xpathExpression data type (A.2)."""

import re
from dataclasses import dataclass
from operator import attrgetter
from typing import Final, NoReturn

from ..errors import quoted
from ..identifiers import XACML_3, XPATH_1, XPATH_2
from .base import DataType

# The specification's own examples write Rec-xpath. The W3C's undated addresses and 2.0's second edition are in use too.
_VERSION = re.compile(
    r"https?://www\.w3\.org/tr/(?:(?P<one>1999/rec-xpath-19991116|xpath|xpath-10)"
    r"|2007/rec-xpath20-20070123|2010/rec-xpath20-20101214|xpath-?20)/?",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class XPathExpression:
    """A path into the Content of `category`.

    `namespaces` holds the (prefix, URI) pairs in scope where the path was written. A name without a prefix is in no
    namespace. `version` is XPATH_1 or XPATH_2. With None, a path is XPath 1.0 if it can be, and otherwise 2.0.
    """

    path: str
    category: str
    namespaces: tuple[tuple[str, str], ...] = ()
    version: str | None = None


def xpath_version(uri: str) -> str:
    """XPATH_1 or XPATH_2, for the text of an XPathVersion. Raises ValueError."""
    spelling = _VERSION.fullmatch(uri.strip())
    if spelling is None:
        raise ValueError(f"{quoted(uri.strip())} is not a supported XPath version; use {XPATH_1} or {XPATH_2}")
    return XPATH_1 if spelling["one"] else XPATH_2


def _parse(text: str) -> NoReturn:
    raise ValueError(f"the xpathExpression {quoted(text)} needs an XPathCategory, which says whose Content it reads")


XPATH_EXPRESSION: Final = DataType(
    XACML_3 + "data-type:xpathExpression", _parse, attrgetter("path"), plain_equality=False
)
