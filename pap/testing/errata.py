"""Cases that are known to be wrong, and how each of them must fail."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from ...language.errors import quoted
from ...language.response import Result
from .cases import Case
from .expectations import Difference, Expected, Part, differences
from .question_tables import EXPECTATION_KEYS, read_results
from .tables import Table


@dataclass(frozen=True, slots=True)
class Erratum:
    """`name` is the end of a case's name. `answer` is the right one, and `differs` is where the case has another."""

    name: str
    reason: str
    section: str
    differs: frozenset[str]
    answer: tuple[Expected, ...]

    def covers(self, case: Case) -> bool:
        return f"/{case.full_name}".endswith(f"/{self.name}")

    def breaches(self, found: Sequence[Difference], results: Sequence[Result]) -> list[str]:
        """Nothing if a case failed in the stated way, given how it differed and the results that it got."""
        parts = {difference.part for difference in found}
        if not parts:
            return ["the errata list this case as wrong, but it passes; remove its entry"]
        if parts != self.differs:
            listed = ", ".join(sorted(self.differs))
            return [f"the errata say that it differs in {listed}, but it fails otherwise:", *map(str, found)]
        return [f"not the answer in the errata: {one}" for one in differences(self.answer, results)]


def read_errata(file: Path) -> list[Erratum]:
    """Raises CaseError."""
    table = Table.read(file)
    table.allow("erratum")
    errata: dict[str, Erratum] = {}
    for entry in table.tables("erratum"):
        entry.allow("cases", "reason", "section", "differs", "result", *EXPECTATION_KEYS)
        for key in ("cases", "differs"):
            if not entry.texts(key):
                raise entry.error(f"{quoted(key)} is missing or empty", "add it")
        differs = frozenset(entry.choice("part", part, get_args(Part)) for part in entry.texts("differs"))
        # A case that cannot be loaded gets no answer.
        unanswered = "load" in differs and not entry.data.keys() & {"result", *EXPECTATION_KEYS}
        answer = () if unanswered else read_results(entry, "")
        for name in entry.texts("cases"):
            if name in errata:
                raise entry.error(f"{quoted(name)} is listed twice", "keep one entry")
            errata[name] = Erratum(name, entry.require("reason", str), entry.get("section", str) or "", differs, answer)
    return list(errata.values())
