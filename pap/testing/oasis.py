"""The policies and attributes of a case in the layout of the OASIS conformance tests."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from ...language.shorthand import typed
from ...language.sources import AttributeSource
from ...pip.static import StaticSource
from .cases import Setup, read_text, unusable
from .folders import policy_ids, upwards

_POLICY = re.compile(r"(?P<name>.+)Policy(?P<referenced>(?:Set)?[Ii]d)?[0-9]*\.xml")
_ROOTS, _REFERENCED = "xacml.rootPolicies", "xacml.referencedPolicies"


class OasisFolder:
    """The cases of one folder, whose files are told apart by how their names begin. Raises CaseError."""

    def __init__(self, folder: Path, files: Iterable[Path]) -> None:
        self._folder = folder
        self._policies: dict[tuple[str, str], list[Path]] = {}
        for file in files:
            if match := _POLICY.fullmatch(file.name):
                role = _REFERENCED if match["referenced"] else _ROOTS
                self._policies.setdefault((match["name"], role), []).append(file)
        tables = (place / "PIP.txt" for place in upwards(folder))
        self._sources = next((_sources(table) for table in tables if table.is_file()), ())

    def setup(self, name: str) -> Setup:
        stated = _properties(self._folder / f"{name}Repository.properties")
        roots, referenced = (stated.get(role) or self._policies.get((name, role), []) for role in (_ROOTS, _REFERENCED))
        return Setup(
            tuple(roots),
            policy_ids(roots) if referenced or len(roots) > 1 else (),
            "only-one-applicable" if len(roots) > 1 else "deny-overrides",
            self._sources,
            tuple(referenced),
            may_be_refused=True,
        )


def _lines(file: Path) -> list[tuple[int, str]]:
    lines = enumerate(map(str.strip, read_text(file).splitlines()), 1)
    return [(number, line) for number, line in lines if line and not line.startswith("#")]


def _properties(file: Path) -> dict[str, list[Path]]:
    """The root and referenced policies that a file lists: by file name, or by a name that has a NAME.file entry."""
    if not file.exists():
        return {}
    pairs = (line.partition("=") for _, line in _lines(file))
    values = {key.strip(): value.strip() for key, _, value in pairs}
    listed = {}
    for key, value in values.items():
        if key in (_ROOTS, _REFERENCED):
            names = filter(None, map(str.strip, value.split(",")))
            listed[key] = [file.parent / values.get(f"{name}.file", name) for name in names]
        elif not key.endswith(".file"):
            raise unusable(file, f'unknown property "{key}"', f"use {_ROOTS} or {_REFERENCED}")
    return listed


def _sources(file: Path) -> tuple[AttributeSource, ...]:
    """Fallbacks for every case, from lines of category|attribute id|data type|value."""
    attributes: dict[tuple[str, str], list[object]] = {}
    for number, line in _lines(file):
        fields = line.split("|", 3)
        if len(fields) < 4:
            raise unusable(file, "the line has too few fields", "write category|attribute id|data type|value", number)
        attributes.setdefault((fields[0], fields[1]), []).append(typed(fields[2], fields[3]))
    try:
        return tuple(StaticSource(*attribute, values, fallback=True) for attribute, values in attributes.items())
    except ValueError as error:
        raise unusable(file, str(error)) from None
