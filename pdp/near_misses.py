"""Why a designator found nothing, where the request has something much like it."""

from __future__ import annotations

import re
from itertools import islice
from typing import Final

from ..language.errors import quoted
from ..language.expressions import Designator, Key
from ..language.identifiers import short
from ..language.request import Request

SEARCHED: Final = 1_000
"""Attributes of one request that are searched."""

_BEFORE_THE_NAME = re.compile(r".*[:/#]", re.DOTALL)
_SEPARATORS = re.compile(r"[-_.\s]")


class NearMisses:
    def __init__(self, request: Request) -> None:
        self._keys: dict[str, list[Key]] = {}
        for key, bag in islice(request.bags.items(), SEARCHED):
            # A value with an issuer is also under the key without it.
            if bag and len(key) == 3:
                self._keys.setdefault(_name(key[1]), []).append(key)

    def hint(self, designator: Designator) -> str:
        """How the nearest attribute of the request differs from the one sought, or nothing if none is near."""
        category, attribute, datatype = designator.key[:3]
        keys = self._keys.get(_name(attribute), [])
        has = f"the request has {quoted(attribute)}"
        if designator.issuer is not None and (category, attribute, datatype) in keys:
            return f"{has}, but not from the issuer {quoted(designator.issuer)}"
        for key in keys:
            if key[:2] == (category, attribute) and key[2] != datatype:
                return f"{has} as {_contrast(key[2], datatype, 'but the policy reads it as')}"
        for key in keys:
            if key[0] == category and key[1] != attribute:
                return f"the request has {quoted(key[1])}, but the policy reads {quoted(attribute)}"
        for key in keys:
            if key[1] == attribute and key[0] != category:
                return f"{has} in {_contrast(key[0], category, 'but the policy looks in')}"
        return ""


def _name(attribute: str) -> str:
    return _SEPARATORS.sub("", _BEFORE_THE_NAME.sub("", attribute[-200:])).casefold()


def _contrast(given: str, sought: str, but: str) -> str:
    """Two URIs by their last words, unless those are the same."""
    if short(given) != short(sought):
        given, sought = short(given), short(sought)
    return f"{quoted(given)}, {but} {quoted(sought)}"
