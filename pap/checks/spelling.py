"""Tells a slip in an identifier from another member of its family, such as level2 beside level1."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Final

LONGEST: Final = 300
"""Characters in an identifier that is searched for typing errors."""

_VERSION = re.compile(r"(?<=[:/])v?\d+\.\d+(?=[:/])")
# A separator between two digits stays, or 1.12 would be 11.2.
_SEPARATOR = re.compile(r"(?<!\d)[-_.:\s]|[-_.:\s](?!\d)")
_WORD = re.compile(r"[A-Z]?[a-z]{4,}")
_VOWELS = "aeiou"
_SHORT_WORD = 5
_LONG_WORD = 9


def skeleton(identifier: str) -> str:
    """What is left without case, separators and version. Identifiers that share it are surely meant as one."""
    return _SEPARATOR.sub("", _VERSION.sub("", identifier.casefold()))


def slips(identifier: str) -> Iterator[str]:
    """What the identifier becomes by those typing errors that seldom make another word."""
    for found in _WORD.finditer(identifier) if len(identifier) <= LONGEST else ():
        for slip in _slips(found[0]):
            yield identifier[: found.start()] + slip + identifier[found.end() :]


def _slips(word: str) -> Iterator[str]:
    # The first letter is left alone, and the last is never replaced: sender and gender, employer and employee.
    for at in range(1, len(word) - 1) if len(word) >= _SHORT_WORD else ():
        before, letter, after = word[:at], word[at], word[at + 1 :]
        if letter != after[0]:
            yield before + after[0] + letter + after[1:]
        # In a shorter word these give county for country, and contact for contract.
        if letter == after[0] or len(word) >= _LONG_WORD:
            yield before + after
        if letter in _VOWELS and len(word) >= _LONG_WORD:
            yield from (before + vowel + after for vowel in _VOWELS if vowel != letter)


def misspelt(identifier: str, standard: Iterable[tuple[str, str]]) -> str | None:
    """The standard identifier that it is within one letter of. Each is given with its skeleton.

    The standard's URIs are long and are nobody else's to vary, so this is less wary than `slips`.
    """
    given = skeleton(identifier)
    return next((uri for uri, bones in standard if _within_a_letter(given, bones)), None)


def _within_a_letter(given: str, wanted: str) -> bool:
    if abs(len(given) - len(wanted)) > 1:
        return False
    same = next((at for at, letter in enumerate(given) if letter != wanted[at : at + 1]), len(given))
    given, wanted = given[same:], wanted[same:]
    if given.isdigit():
        return False
    swapped = given[1:2] + given[:1] + given[2:]
    return wanted in (given[1:], swapped) or wanted[1:] in (given, given[1:])
