"""Checking a function's answers, and timing it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter
from typing import Any, TypeAlias, TypeVar

from lxml import etree

from .workloads import expected

SLICES = 20
LETTERS = {"Permit": "P", "Deny": "D", "NotApplicable": "N", "Indeterminate": "I"}

Job: TypeAlias = tuple[Callable[[Any], object], Sequence[object]]
Name = TypeVar("Name", bound=Hashable)


class BenchmarkError(Exception):
    """The figures would mean nothing, so there are none."""


@dataclass(frozen=True)
class Calls:
    """`letters` reads an output as the decisions that it may stand for: "DN" from an engine with only yes and no."""

    function: Callable[[Any], object]
    inputs: Sequence[object]
    letters: Callable[[Any], str]

    def check(self, name: str, folder: Path) -> None:
        check_answers(name, folder, [self.letters(self.function(item)) for item in self.inputs])


def xml_letter(response: bytes) -> str:
    return LETTERS[etree.fromstring(response).findtext("{*}Result/{*}Decision", "")]


def check_answers(name: str, folder: Path, answers: Sequence[str]) -> None:
    """Hold the answers to a workload's first requests to its expected.txt."""
    for number, (answer, wanted) in enumerate(zip(answers, expected(folder)[: len(answers)], strict=True), 1):
        if wanted not in answer:
            raise BenchmarkError(
                f"{folder.name}: {name} answers {answer} to request {number}, but {wanted} is expected"
            )


def seconds_per_call(work: Mapping[Name, Job], rounds: int) -> dict[Name, float]:
    """Time all functions in turn, round after round.

    Noise only ever adds time, and comes in bursts. So the inputs are cut into slices, and each slice counts with its
    best round. A round passes over all the inputs, so that none is timed while it is still in the processor's cache.
    """
    best: dict[Name, dict[int, float]] = {name: {} for name in work}
    for _ in range(rounds):
        for name, (function, inputs) in work.items():
            size = -(-len(inputs) // SLICES)
            for first in range(0, len(inputs), size):
                items = inputs[first : first + size]
                start = perf_counter()
                for item in items:
                    function(item)
                elapsed = perf_counter() - start
                best[name][first] = min(elapsed, best[name].get(first, elapsed))
    return {name: sum(best[name].values()) / len(inputs) for name, (_, inputs) in work.items()}
