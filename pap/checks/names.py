"""Attribute ids, categories and data types that miss each other, or the standard's, by a little.

A designator with such a slip loads and finds an empty bag, so a Deny rule that has one silently never applies.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from ...language.datatypes import ANY_URI, DataType
from ...language.errors import quoted
from ...language.expressions import Designator, Selector, Value
from ...language.identifiers import ACTION, ACTION_ID, REQUEST_CONTEXT, RESOURCE, ROLE, short
from ...language.policy import Policy
from ...language.shorthand import category_named
from .findings import Code, Finding, place, warning
from .spelling import misspelt, skeleton, slips
from .standard_names import ATTRIBUTES, CATEGORIES, DATA_TYPES, ROLE_ACTIONS
from .walking import owners_in, written_in

_Name = TypeVar("_Name", bound=Hashable)
_STANDARD_PREFIX = "urn:oasis:names:tc:xacml:"
_CATEGORY_SKELETONS = [(uri, skeleton(uri)) for uri in CATEGORIES]
_ATTRIBUTE_SKELETONS = [(uri, skeleton(uri)) for uri in ATTRIBUTES]
_CATEGORY_WORDS = {skeleton(short(uri)): uri for uri in CATEGORIES}


@dataclass(slots=True)
class _Uses:
    """How often a name is written, and where each file first writes it."""

    count: int = 0
    lines: dict[str, int] = field(default_factory=dict)

    def add(self, file: str, line: int | None) -> None:
        self.count += 1
        self.lines[file] = min(line or 0, self.lines.get(file, line or 0))

    def findings(self, code: Code, message: str, remedy: str) -> Iterator[Finding]:
        return (warning(code, file, line or None, message, remedy) for file, line in self.lines.items())

    def findings_against(self, other: _Uses, code: Code, message: str, remedy: str) -> Iterator[Finding]:
        """The same, with a place where the other name is written after the message."""
        for file, line in self.lines.items():
            there = file if file in other.lines else next(iter(other.lines))
            yield warning(code, file, line or None, f"{message} {place(there, other.lines[there], file)}", remedy)


def name_findings(documents: Iterable[Policy]) -> Iterator[Finding]:
    categories: dict[str, _Uses] = {}
    ids: dict[str, dict[str, _Uses]] = {}
    types: dict[tuple[str, str], dict[DataType, _Uses]] = {}
    uses_rbac = False
    for document in documents:
        for owner in owners_in(document):
            for part in written_in(owner):
                if isinstance(part, Designator):
                    _note(categories, part.category, document, part.line)
                    _note(ids.setdefault(part.category, {}), part.id, document, part.line)
                    _note(types.setdefault((part.category, part.id), {}), part.datatype, document, part.line)
                elif isinstance(part, Selector) and part.path.category != REQUEST_CONTEXT:
                    _note(categories, part.path.category, document, owner.line)
                elif isinstance(part, Value) and part.written in ROLE_ACTIONS:
                    uses_rbac = True
    # The RBAC profile's own actions are URIs, whatever the application's are.
    if uses_rbac and len(action_types := types.get((ACTION, ACTION_ID), {})) > 1:
        action_types.pop(ANY_URI, None)

    yield from _near_misses(Code.SIMILAR_CATEGORY, "category", categories, _standard_category)
    for category, used in ids.items():
        yield from _near_misses(Code.SIMILAR_ATTRIBUTE, "attribute", used, _standard_attribute)
        yield from _bare_names(used)
        yield from _misplaced(category, used, uses_rbac)
    for (_, attribute), by_type in types.items():
        yield from _mistyped(attribute, by_type)


def _note(names: dict[_Name, _Uses], name: _Name, document: Policy, line: int | None) -> None:
    if name not in names:
        names[name] = _Uses()
    names[name].add(document.file, line)


def _standard_category(name: str) -> str | None:
    """The standard category that a name is, or is meant for."""
    if name.startswith(_STANDARD_PREFIX) or ":" not in name:
        word = skeleton(short(name))
        if meant := _CATEGORY_WORDS.get(skeleton(short(category_named(word)))):
            return meant
    return misspelt(name, _CATEGORY_SKELETONS)


def _standard_attribute(name: str) -> str | None:
    return name if name in ATTRIBUTES else misspelt(name, _ATTRIBUTE_SKELETONS)


def _near_misses(
    code: Code, kind: str, used: Mapping[str, _Uses], standard_for: Callable[[str], str | None]
) -> Iterator[Finding]:
    """Of two names that are not the standard's, the one that is written less often, or else later, is reported."""
    own = []
    for name, uses in used.items():
        meant = standard_for(name)
        if meant is None:
            own.append(name)
        elif meant != name:
            yield from uses.findings(code, f"the {kind} {quoted(name)} is not quite the standard one", f"write {meant}")

    rank = {name: position for position, name in enumerate(sorted(own, key=lambda name: -used[name].count))}
    usual: dict[str, str] = {}
    pairs = [(name, usual.setdefault(skeleton(name), name)) for name in rank]
    pairs += [(name, slip) for name in rank for slip in slips(name) if slip in rank]
    meant_for = {max(pair, key=rank.__getitem__): min(pair, key=rank.__getitem__) for pair in pairs if len({*pair}) > 1}
    for name, other in meant_for.items():
        message = f"the {kind} {quoted(name)} is nearly {quoted(other)}"
        yield from used[name].findings_against(used[other], code, message, "if they are one, spell them alike")


def _bare_names(used: Mapping[str, _Uses]) -> Iterator[Finding]:
    """A name such as "role" is fine, unless the same category is also asked for the standard attribute of that name."""
    standard = {skeleton(short(uri)): uri for uri in used if uri in ATTRIBUTES}
    for name, uses in used.items():
        if uri := standard.get(skeleton(name)):
            message = f"the attribute {quoted(name)} is not the standard one of that name"
            remedy = f"if they are one, write {uri}"
            yield from uses.findings_against(used[uri], Code.SIMILAR_ATTRIBUTE, message, remedy)


def _misplaced(category: str, used: Mapping[str, _Uses], uses_rbac: bool) -> Iterator[Finding]:
    for name, uses in used.items() if category in CATEGORIES else ():
        home = ATTRIBUTES.get(name)
        if home not in (None, CATEGORIES[category]) and not (uses_rbac and (category, name) == (RESOURCE, ROLE)):
            message = f"the standard attribute {short(name)} is looked for in the category {short(category)}"
            yield from uses.findings(Code.WRONG_CATEGORY, message, f"it belongs in {home}")


def _mistyped(attribute: str, used: Mapping[DataType, _Uses]) -> Iterator[Finding]:
    fixed = DATA_TYPES.get(attribute)
    usual = fixed or max(used, key=lambda datatype: used[datatype].count)
    for datatype, uses in used.items():
        if datatype is usual:
            continue
        message = f"the attribute {quoted(attribute)} is read as {datatype.name}, but"
        if fixed:
            message += f" the standard makes it {fixed.name}"
            yield from uses.findings(Code.WRONG_DATA_TYPE, message, f"write the DataType {fixed.id}")
        else:
            remedy = "use one DataType, as a designator finds only the values of its own"
            yield from uses.findings_against(used[usual], Code.MIXED_DATA_TYPES, f"{message} as {usual.name}", remedy)
