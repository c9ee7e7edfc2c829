"""Runs the conformance suites and prints their results as Markdown. docs/conformance.md holds a copy.

Exits with 1 if a case fails that the errata do not list, and with 2 if the suites cannot be read.
"""

from __future__ import annotations

import argparse
import gzip
import json
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile
from pathlib import Path

from xacml.language.errors import PolicyError, RequestError
from xacml.language.identifiers import short
from xacml.language.request import Request
from xacml.language.response import Response
from xacml.pap.testing import CaseError, Erratum, Grade, Runner, find_cases, read_errata, read_sources
from xacml.pap.testing.expectations import Expected, differences
from xacml.pdp import PDP

CHECKOUT = Path(__file__).resolve().parents[1]
SETTINGS = CHECKOUT / "tests" / "conformance"
ERRATA = SETTINGS / "errata.toml"

# What each OASIS suite needs and its layout cannot state.
SOURCES = {"oasis-3.0": ["hierarchy.toml"], "oasis-2.0": ["hierarchy.toml", "roles.toml"]}
GROUPS = {
    "IIA": "Attribute references",
    "IIB": "Target matching",
    "IIC": "Functions",
    "IID": "Combining algorithms",
    "IIE": "Policy references",
    "IIF": "Features new in 3.0",
    "IIIA": "Obligations and advice",
    "IIIC": "Hierarchical resources",
    "IIIE": "Multiple decisions",
    "IIIF": "Attribute selectors",
    "IIIG": "Optional functions and features",
}


@dataclass(frozen=True)
class Row:
    """How one case went."""

    suite: str
    group: str
    name: str
    grade: Grade
    lines: Sequence[str] = ()


def run_oasis(folder: Path) -> Iterator[Row]:
    """Raises CaseError."""
    doubts: list[str] = []
    runner = Runner(read_errata(ERRATA), lambda pdp, request: doubts.extend(disagreements(pdp, request)))
    sources = [source for name in SOURCES[folder.name] for source in read_sources(SETTINGS / name)]
    for case in find_cases([folder], sources=sources):
        doubts.clear()
        result = runner.run(case)
        letters = "".join(takewhile(str.isalpha, case.path.name))
        group = f"{letters} {GROUPS.get(letters, '')}" + ("" if case.path.parent == folder else ", deprecated")
        yield Row(
            folder.name, group, case.path.name, Grade.FAILED if doubts else result.grade, (*result.lines, *doubts)
        )


def run_generated(folder: Path) -> Iterator[Row]:
    """Each line has a policy and requests, with their decisions and the ids of their obligations and advice."""
    with gzip.open(folder / "cases.jsonl.gz") as lines:
        entries = list(map(json.loads, lines))
    for line, entry in enumerate(entries, 1):
        pdp = None
        for number, case in enumerate(entry["cases"], 1):
            try:
                pdp = pdp or PDP.from_xml(entry["policy"])
                faults = list(disagreements(pdp, Request.from_xml(case["request"])))
            except (PolicyError, RequestError) as error:
                faults = [str(error)]
            else:
                response = Response.from_xml(pdp.decide_xml(case["request"]))
                got = (response.decision.value, sorted(notice.id for notice in response.obligations + response.advice))
                expected = (case["decision"], sorted(case["obligations_and_advice"]))
                if got != expected:
                    faults.append(f"expected {expected}, got {got} {response.status.message}")
            grade = Grade.FAILED if faults else Grade.PASSED
            yield Row(folder.name, "Random trees and functions", f"line {line}, request {number}", grade, faults)


def disagreements(pdp: PDP, request: Request) -> Iterator[str]:
    """How the compiled path's response differs from the plain evaluator's."""
    plain = list(map(Expected.whole, pdp.explain(request).response.results))
    for difference in differences(plain, pdp.decide(request).results):
        yield f"the plain evaluator disagrees: {difference}"


def run(suites: Path) -> list[Row]:
    return [*(row for name in SOURCES for row in run_oasis(suites / name)), *run_generated(suites / "generated")]


def markdown(rows: Sequence[Row]) -> str:
    lines = ["| Suite | Group | Cases | Passed | In the errata | Failed |", "| --- | --- | ---: | ---: | ---: | ---: |"]
    refused = []
    for suite, of_suite in groupby(rows, lambda row: row.suite):
        every = list(of_suite)
        groups = sorted({row.group for row in every})
        lines += [_counts(suite, group, [row for row in every if row.group == group]) for group in groups]
        if len(groups) > 1:
            lines.append(_counts(f"**{suite}**", "**All**", every))
        if names := [row.name for row in every if row.grade is Grade.REFUSED]:
            refused.append(f"- {suite}: {', '.join(names)}")
    lines += ["", "These pass because their policy, which is invalid on purpose, is refused at load:", "", *refused, ""]
    lines += ["| Errata | Section | What is wrong | Our answer |", "| --- | --- | --- | --- |"]
    for (section, reason, answer), errata in groupby(read_errata(ERRATA), _statement):
        lines.append(f"| {', '.join(erratum.name for erratum in errata)} | {section} | {reason} | {answer} |")
    return "\n".join(lines) + "\n"


def _counts(suite: str, group: str, rows: Sequence[Row]) -> str:
    grades = Counter(row.grade for row in rows)
    numbers = (len(rows), grades[Grade.PASSED] + grades[Grade.REFUSED], grades[Grade.KNOWN_WRONG], grades[Grade.FAILED])
    return f"| {suite} | {group} | {' | '.join(f'{number:,}' for number in numbers)} |"


def _statement(erratum: Erratum) -> tuple[str, str, str]:
    answers = [one.decision + (f", {short(one.status)}" if one.status else "") for one in erratum.answer]
    return erratum.section, " ".join(erratum.reason.split()), "; ".join(answers) or "Refused at load"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "suites",
        nargs="?",
        type=Path,
        default=CHECKOUT.parent / "shared" / "suites",
        help="the folder that holds oasis-3.0, oasis-2.0 and generated (default: ../shared/suites)",
    )
    suites = parser.parse_args(arguments).suites
    try:
        rows = run(suites)
    except (CaseError, OSError) as error:
        print(error, "docs/conformance.md says which suites are needed, and where", sep="\n", file=sys.stderr)
        return 2
    if empty := {*SOURCES, "generated"} - {row.suite for row in rows}:
        print(f"{suites}: there is no case in {', '.join(sorted(empty))}", file=sys.stderr)
        return 2
    print(markdown(rows), end="")
    failed = [row for row in rows if row.grade is Grade.FAILED]
    for row in failed:
        print(f"FAILED {row.suite}/{row.name}", *row.lines, sep="\n  ", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
