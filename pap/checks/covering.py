"""Finds a formula that covers another without trying them all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from typing import Generic, TypeVar

from .formulas import FALSE, TRUE, Atom, Formula
from .proofs import Proof

_Owner = TypeVar("_Owner")
_ALWAYS = "always"


class Covers(Generic[_Owner]):
    """Each formula is filed under its rarest demand, which whatever it covers has to make too."""

    def __init__(self, expected: Iterable[Formula]) -> None:
        self._counts = Counter(_label(atom) for formula in expected for atom in _atoms(formula))
        self._filed: dict[Hashable, list[tuple[Formula, _Owner]]] = {}

    def add(self, formula: Formula, owner: _Owner) -> None:
        if formula is not FALSE:
            for label in dict.fromkeys(self._labels(formula)):
                self._filed.setdefault(label, []).append((formula, owner))

    def find(self, formula: Formula, but: _Owner) -> _Owner | None:
        """The owner of an added formula that this one entails."""
        labels: dict[Hashable, None] = {_ALWAYS: None}
        for atom in _atoms(formula):
            labels[_label(atom)] = labels[atom.comparison.subject] = None
        proof = Proof()
        for shelf in sorted((self._filed[label] for label in labels if label in self._filed), key=len):
            for cover, owner in shelf:
                if owner is not but and proof.entails(formula, cover):
                    return owner
                if proof.steps_left < 0:
                    return None
        return None

    def _labels(self, formula: Formula) -> list[Hashable]:
        if isinstance(formula, Atom):
            return [_label(formula)]
        if formula is TRUE:
            return [_ALWAYS]
        options = [self._labels(part) for part in formula.parts.values()]
        if formula.is_all:
            return min(options, key=lambda labels: sum(self._counts[label] for label in labels))
        return [label for labels in options for label in labels]


def _label(atom: Atom) -> Hashable:
    """Only the same equality entails an equality, while any comparison of its subject may entail another relation."""
    comparison = atom.comparison
    return (comparison.subject, comparison.value) if comparison.relation == "==" else comparison.subject


def _atoms(formula: Formula) -> Iterator[Atom]:
    if isinstance(formula, Atom):
        yield formula
    else:
        for part in formula.parts.values():
            yield from _atoms(part)
