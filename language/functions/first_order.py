"""Every standard function whose arguments are values or bags, apart from the XPath ones."""

from dataclasses import replace
from typing import Final

from .. import datatypes
from .arithmetic import ARITHMETIC_FUNCTIONS
from .bags import families
from .comparisons import COMPARISON_FUNCTIONS
from .dates import DATE_FUNCTIONS
from .logic import LOGIC_FUNCTIONS
from .patterns import PATTERN_FUNCTIONS
from .prefixes import V1, V2, V3
from .strings import STRING_FUNCTIONS

_FAMILIES = {
    V1: (
        *(datatypes.STRING, datatypes.BOOLEAN, datatypes.INTEGER, datatypes.DOUBLE, datatypes.ANY_URI),
        *(datatypes.TIME, datatypes.DATE, datatypes.DATE_TIME, datatypes.HEX_BINARY, datatypes.BASE64_BINARY),
        *(datatypes.X500_NAME, datatypes.RFC822_NAME),
    ),
    # The standard gives these two no equality, but other engines do, and policies rely on it.
    V2: (datatypes.IP_ADDRESS, datatypes.DNS_NAME),
    V3: (datatypes.DAY_TIME_DURATION, datatypes.YEAR_MONTH_DURATION),
}

CURRENT: Final = {
    function.name: function
    for function in (
        *(function for prefix, group in _FAMILIES.items() for each in group for function in families(each, prefix)),
        *LOGIC_FUNCTIONS,
        *ARITHMETIC_FUNCTIONS,
        *COMPARISON_FUNCTIONS,
        *DATE_FUNCTIONS,
        *STRING_FUNCTIONS,
        *PATTERN_FUNCTIONS,
    )
}
"""The functions by their short names, with the identifiers that XACML 3.0 gives them."""

_OLD_IDS = {
    # Whatever takes a duration got a new identifier in 3.0, along with the durations themselves (10.2.9).
    **{V1 + name: name for name in CURRENT if "Duration" in name and "string" not in name},
    V1 + "regexp-string-match": "string-regexp-match",
    V1 + "time-in-range": "time-in-range",
    V2 + "url-string-concatenate": "uri-string-concatenate",
}

OLD: Final = tuple(replace(CURRENT[name], id=old_id) for old_id, name in _OLD_IDS.items())
"""The same functions under the identifiers of XACML 1.x and 2.0."""
