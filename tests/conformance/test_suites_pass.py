import gzip
import json
import shutil
from collections import Counter

import pytest
from suites import CHECKOUT, SUITES, needs_suites
from xacml.pap.testing import Grade, read_errata

from benchmarks import conformance

pytestmark = needs_suites


def test_every_case_passes_or_is_listed_and_the_manual_says_so():
    """One test, so that parallel workers do not each run the suites."""
    rows = conformance.run(SUITES)
    assert {f"{row.suite}/{row.name}": row.lines for row in rows if row.grade is Grade.FAILED} == {}
    assert Counter(row.suite for row in rows) == {"oasis-3.0": 559, "oasis-2.0": 374, "generated": 2182}

    errata = read_errata(conformance.ERRATA)
    assert sum(row.grade is Grade.KNOWN_WRONG for row in rows) == len(errata), "an erratum names no case"
    assert all(erratum.section for erratum in errata)

    manual = (CHECKOUT / "docs" / "conformance.md").read_text()
    assert conformance.markdown(rows) in manual, "copy the output of `make conformance` into docs/conformance.md"


@pytest.fixture
def few(tmp_path):
    """The first case of each suite."""
    for suite in conformance.SOURCES:
        (tmp_path / suite).mkdir()
        name = min((SUITES / suite).glob("*Request.xml")).name.removesuffix("Request.xml")
        for file in (SUITES / suite).glob(f"{name}*"):
            shutil.copyfile(file, tmp_path / suite / file.name)
    with gzip.open(SUITES / "generated" / "cases.jsonl.gz") as lines:
        (tmp_path / "generated").mkdir()
        (tmp_path / "generated" / "cases.jsonl.gz").write_bytes(gzip.compress(lines.readline()))
    return tmp_path


@pytest.mark.parametrize("suite", conformance.SOURCES)
def test_an_unlisted_failure_exits_with_1(few, suite, capsys):
    assert conformance.main([str(few)]) == 0
    [response] = (few / suite).glob("*Response.xml")
    response.write_text(response.read_text().replace("Permit", "Deny"))
    assert conformance.main([str(few)]) == 1
    assert f"FAILED {suite}/" in capsys.readouterr().err


@pytest.mark.parametrize("wrong", [{"decision": "Indeterminate"}, {"obligations_and_advice": ["other"]}])
def test_a_generated_case_can_fail(few, wrong):
    file = few / "generated" / "cases.jsonl.gz"
    entry = json.loads(gzip.decompress(file.read_bytes()))
    entry["cases"][0] |= wrong
    file.write_bytes(gzip.compress(json.dumps(entry).encode()))
    assert conformance.main([str(few)]) == 1


def test_a_plain_evaluator_that_disagrees_fails_every_suite(few, monkeypatch):
    monkeypatch.setattr("xacml.pdp.explainer.Explainer.applicability", lambda self, policy: False)
    failed = [row for row in conformance.run(few) if row.grade is Grade.FAILED]
    assert {row.suite for row in failed} == {*conformance.SOURCES, "generated"}
    assert all("the plain evaluator disagrees" in row.lines[0] for row in failed)


def test_an_empty_or_missing_suite_exits_with_2(few):
    for file in (few / "oasis-2.0").iterdir():
        file.unlink()
    assert conformance.main([str(few)]) == conformance.main([str(few / "gone")]) == 2
