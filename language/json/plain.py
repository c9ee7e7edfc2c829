"""A short cut for the JSON requests that most clients send: one decision, and attributes with nothing but values.

It checks all that it takes, and explains nothing. Whatever else it meets, right or wrong, is left to the full reader.
"""

import orjson

from .. import limits
from ..datatypes import BOOLEAN, DOUBLE, INTEGER, STRING
from ..request import EXPANDING, Bags
from ..shorthand import PROFILE_CATEGORIES, stated_datatype

# A value takes at least two bytes, so a request this short cannot have too many.
_LONGEST = min(2 * limits.REQUEST_VALUES, limits.REQUEST_BYTES)
_FLAGS = ("ReturnPolicyIdList", "CombinedDecision")
# For a class of JSON values, the DataType members (or none) under which they are taken as they are, and that type's id.
_AS_IS: dict[type, dict[str | None, str]] = {
    kind: dict.fromkeys((None, datatype.name, datatype.id), datatype.id)
    for kind, datatype in {str: STRING, int: INTEGER, bool: BOOLEAN, float: DOUBLE}.items()
}
_BACKSLASH = ord("\\")
_NUMERALS = bytes.maketrans(b"123456789.eE+-", b"0" * 14)


class _NotPlain(Exception):
    pass


def plain_bags(data: bytes) -> Bags | None:
    """The bags of a plain and valid request in UTF-8. None for any other document."""
    if len(data) > _LONGEST:
        return None
    try:
        return _bags(data)
    except (_NotPlain, AttributeError, LookupError, TypeError, ValueError):
        return None


def _bags(data: bytes) -> Bags:
    """Counts every string that it reads, names of members included.

    If those account for all the quotes in the text, no member was passed over: neither an unknown one, nor one that
    is there twice, of which orjson silently keeps the last.
    """
    bags: Bags = {}
    categories = set()
    has_doubles = False
    strings = 1
    for member, entries in orjson.loads(data)["Request"].items():
        strings += 1
        if entries is False and member in _FLAGS:
            continue
        implied = None if member == "Category" else PROFILE_CATEGORIES[member]
        for entry in entries if type(entries) is list else (entries,):
            category = implied or entry["CategoryId"]
            strings += 1 if implied else 3
            if category in PROFILE_CATEGORIES:
                category = PROFILE_CATEGORIES[category]
            if type(category) is not str or category in categories:
                raise _NotPlain
            categories.add(category)

            attributes = entry["Attribute"]
            for attribute in attributes if type(attributes) is list else (attributes,):
                name = attribute["AttributeId"]
                if type(name) is not str or name in EXPANDING:
                    raise _NotPlain
                stated = attribute.get("DataType")
                strings += 3 if stated is None else 5
                if "IncludeInResult" in attribute and attribute["IncludeInResult"] is False:
                    strings += 1

                value = attribute["Value"]
                kind = type(value)
                if kind is list:
                    bag = tuple(value)
                    kind = type(value[0])
                    if len(bag) > 1:
                        for item in bag:
                            if type(item) is not kind:
                                raise _NotPlain
                else:
                    bag = (value,)

                type_id = _AS_IS[kind].get(stated)
                if kind is str:
                    strings += len(bag)
                    if type_id is None:
                        if type(stated) is not str:
                            raise _NotPlain
                        datatype = stated_datatype(stated)
                        type_id, bag = datatype.id, tuple(map(datatype.parse, bag))
                elif type_id is None:
                    raise _NotPlain
                elif kind is float:
                    has_doubles = True
                    if max(map(abs, bag)) >= 2**63:  # orjson also makes floats of integers that do not fit 64 bits
                        raise _NotPlain
                if bags.setdefault((category, name, type_id), bag) is not bag:
                    bags[category, name, type_id] += bag

    if data.count(b'"') != 2 * strings or not categories:
        raise _NotPlain
    if not data.isascii() or _BACKSLASH in data:
        for key, bag in bags.items():
            if key[2] == STRING.id:
                bags[key] = tuple(map(STRING.parse, bag))
    if has_doubles and b"0" * limits.DIGITS in data.translate(_NUMERALS):
        raise _NotPlain
    return bags
