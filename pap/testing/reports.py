"""The results of a run, as text and as JUnit XML."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Final

from lxml import etree

from ...language.errors import printable
from .runner import CaseResult, Grade

SHOWN_LINES: Final = 30
"""Lines of difference that the text report shows for one case."""


def failure_lines(result: CaseResult) -> Iterator[str]:
    case = result.case
    yield printable(f"FAILED {case.name}" + (f" (line {case.line})" if case.line else ""))
    yield from (f"  {printable(line)}" for line in result.lines[:SHOWN_LINES])
    if len(result.lines) > SHOWN_LINES:
        yield f"  and {len(result.lines) - SHOWN_LINES} more"


def summary_lines(results: Sequence[CaseResult]) -> Iterator[str]:
    """The last line is always "N passed, N failed"."""
    counts = Counter(result.grade for result in results)
    if counts[Grade.REFUSED]:
        yield f"{counts[Grade.REFUSED]} passed by refusing an invalid policy at load"
    if counts[Grade.KNOWN_WRONG]:
        yield f"{counts[Grade.KNOWN_WRONG]} known to be wrong, and answered as the errata say"
    yield f"{counts[Grade.PASSED] + counts[Grade.REFUSED]} passed, {counts[Grade.FAILED]} failed"


def junit_xml(results: Sequence[CaseResult]) -> bytes:
    """A case that the errata list is `skipped`, as other tools report a failure that was expected."""
    counts = Counter(result.grade for result in results)
    totals = {
        "tests": str(len(results)),
        "failures": str(counts[Grade.FAILED]),
        "errors": "0",
        "skipped": str(counts[Grade.KNOWN_WRONG]),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }
    root = etree.Element("testsuites")
    suite = etree.SubElement(root, "testsuite", totals, name="xacml test")
    for result in results:
        case, lines = result.case, list(map(printable, result.lines))
        group, name = (case.path, case.title) if case.title else (case.path.parent, case.path.name or case.name)
        element = etree.SubElement(
            suite, "testcase", classname=printable(group.as_posix()), name=printable(name), time=f"{result.seconds:.3f}"
        )
        if result.grade is Grade.FAILED:
            etree.SubElement(element, "failure", message=lines[0]).text = "\n".join(lines)
        elif result.erratum is not None:
            etree.SubElement(element, "skipped", message=printable(result.erratum.reason))
        elif lines:
            etree.SubElement(element, "system-out").text = "\n".join(lines)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
