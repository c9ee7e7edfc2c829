"""The sets of characters that regular expressions name (XML Schema, appendix F).

A set is a sorted tuple of (first, last) code points. It need only be right up to `top`, the highest code point that
the text can hold. For ASCII text that makes sets small, and spares loading Unicode's tables.
"""

import sys
import unicodedata
from bisect import bisect_left
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, permutations
from typing import Final, TypeAlias

Ranges: TypeAlias = tuple[tuple[int, int], ...]

ASCII: Final = 0x7F
UNICODE: Final = sys.maxunicode

_LAST_CASED = 0x1FFFF
_SUBCATEGORIES = {"L": "ultmo", "M": "nce", "N": "dlo", "P": "cdseifo", "Z": "slp", "S": "mcko", "C": "cfon"}
_CATEGORIES = {major + minor for major, minors in _SUBCATEGORIES.items() for minor in ("", *minors)}

_SPACE = ((0x9, 0xA), (0xD, 0xD), (0x20, 0x20))
# NameStartChar, and what NameChar adds to it, in the fifth edition of XML 1.0.
_NAME_START = (
    *((0x3A, 0x3A), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A), (0xC0, 0xD6), (0xD8, 0xF6), (0xF8, 0x2FF)),
    *((0x370, 0x37D), (0x37F, 0x1FFF), (0x200C, 0x200D), (0x2070, 0x218F), (0x2C00, 0x2FEF), (0x3001, 0xD7FF)),
    *((0xF900, 0xFDCF), (0xFDF0, 0xFFFD), (0x10000, 0xEFFFF)),
)
_NAME_REST = ((0x2D, 0x2E), (0x30, 0x39), (0xB7, 0xB7), (0x300, 0x36F), (0x203F, 0x2040))


def union(ranges: Iterable[tuple[int, int]], top: int) -> Ranges:
    merged: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if first > top:
            break
        if merged and first <= merged[-1][1] + 1:
            first, previous = merged.pop()
            last = max(last, previous)
        merged.append((first, min(last, top)))
    return tuple(merged)


def complement(ranges: Ranges, top: int) -> Ranges:
    firsts = (0, *(last + 1 for _, last in ranges))
    lasts = (*(first - 1 for first, _ in ranges), top)
    return tuple((first, last) for first, last in zip(firsts, lasts, strict=True) if first <= last)


def difference(ranges: Ranges, removed: Ranges, top: int) -> Ranges:
    return complement(union(complement(ranges, top) + removed, top), top)


@lru_cache(maxsize=1024)
def property_set(name: str, top: int) -> Ranges:
    """The set of \\p{name}, for a general category or a block. Raises KeyError."""
    if name in _CATEGORIES and top == ASCII:
        return union(((c, c) for c in range(top + 1) if unicodedata.category(chr(c)).startswith(name)), top)
    if name not in _CATEGORIES and not name.startswith("Is"):
        raise KeyError(name)
    from elementpath.regex import RegexError, unicode_subset

    try:
        points = unicode_subset(name).codepoints
    except RegexError:
        raise KeyError(name) from None
    return union(((point, point) if isinstance(point, int) else (point[0], point[1] - 1) for point in points), top)


@lru_cache
def escape_set(letter: str, top: int) -> Ranges:
    """The set of \\s, \\i, \\c, \\d or \\w, or in upper case its complement."""
    if letter.isupper():
        return complement(escape_set(letter.lower(), top), top)
    if letter == "d":
        return property_set("Nd", top)
    if letter == "w":
        return union(chain.from_iterable(property_set(category, top) for category in "LMNS"), top)
    return union({"s": _SPACE, "i": _NAME_START, "c": _NAME_START + _NAME_REST}[letter], top)


def case_variants(first: int, last: int) -> Ranges:
    """The characters that have the same lower case, or the same upper case, as one in a range. They are not sorted."""
    pairs = _case_pairs()
    return tuple((other, other) for _, other in pairs[bisect_left(pairs, (first,)) : bisect_left(pairs, (last + 1,))])


@lru_cache
def _case_pairs() -> list[tuple[int, int]]:
    cased = [character for character in map(chr, range(_LAST_CASED)) if character.lower() != character.upper()]
    alike: dict[tuple[object, str], list[int]] = {}
    for character in cased:
        for convert in (str.lower, str.upper):
            alike.setdefault((convert, convert(character)), []).append(ord(character))
    return sorted({pair for group in alike.values() for pair in permutations(group, 2)})
