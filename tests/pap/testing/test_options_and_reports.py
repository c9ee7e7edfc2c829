import os

import pytest
from case_texts import ALICE_ONLY, INVALID, NOBODY, answer, asking, case
from lxml import etree
from xacml.pap.testing.cases import FILE_BYTES
from xacml_text import FAILS, match, policy, policy_set, rule

MIXED = {"policy.xml": ALICE_ONLY, "cases.toml": case("Right") + case("wrong", "bob")}


def erratum(name="cases.toml: wrong", differs='"decision"', answer='decision = "Deny"'):
    return f'[[erratum]]\ncases = "{name}"\nreason = "Bob is not Alice."\ndiffers = {differs}\n{answer}\n'


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["empty"], "empty: there is no case"),
        (["gone"], "gone: there is no such file or folder"),
        (["policy.xml"], "policy.xml: is not a case"),
        ([".", "-k", "other"], 'no case has "other" in its name; 2 were found'),
        ([".", "-p", "gone.xml"], "gone.xml: there is no such policy"),
        ([".", "-p", "empty/invalid.txt"], "empty/invalid.txt:1:"),
        ([".", "--errata", "gone.toml"], "gone.toml: cannot be read"),
        ([".", "--sources", "cases.toml"], 'unknown key "case"'),
        ([".", "--junit", "empty"], "empty: cannot be written"),
    ],
)
def test_an_empty_run_or_unusable_input_exits_with_2(run, arguments, message):
    done = run(MIXED | {"empty/invalid.txt": INVALID}, *arguments)
    assert (done.exit_code, message in done.stderr) == (2, True)


def test_a_pipe_or_a_huge_file_is_refused_without_reading_it(run, tmp_path):
    os.mkfifo(tmp_path / "pipe.cases.toml")
    with (tmp_path / "huge.cases.toml").open("wb") as file:
        file.truncate(FILE_BYTES + 1)
    assert run({}).stderr.splitlines() == [
        f"huge.cases.toml: is larger than {FILE_BYTES} bytes; split it",
        "pipe.cases.toml: is not a regular file; check the path",
    ]


def test_k_chooses_cases_by_name(run):
    assert run(MIXED, ".", "-k", "right").stdout == "1 passed, 0 failed\n"
    assert run(MIXED, ".", "-k", "right", "-k", "WRONG").stdout.endswith("1 passed, 1 failed\n")


def test_p_replaces_the_policies_of_every_layout(run):
    files = {"new/a.xml": ALICE_ONLY, "new/b.xml": NOBODY, "t/APolicy.xml": NOBODY, "t/cases.toml": case("c")}
    for name in ("t/A", "t/folder/"):
        files |= {f"{name}Request.xml": asking("alice"), f"{name}Response.xml": answer("Permit")}
    assert run(files, "t").stdout.endswith("0 passed, 3 failed\n")
    assert run(files, "t", "-p", "new/a.xml").stdout == "3 passed, 0 failed\n"
    assert run(files, "t", "-p", "new", "--root", "policy").stdout == "3 passed, 0 failed\n"


def test_a_listed_case_must_fail_as_stated(run):
    done = run(MIXED | {"errata.toml": erratum()}, ".", "--errata", "errata.toml")
    assert done.exit_code == 0
    assert done.stdout == "1 known to be wrong, and answered as the errata say\n1 passed, 0 failed\n"


@pytest.mark.parametrize(
    ("errata", "message"),
    [
        (erratum() + erratum("cases.toml: Right"), "but it passes; remove its entry"),
        (
            erratum(answer='decision = "NotApplicable"'),
            "not the answer in the errata: decision: expected NotApplicable",
        ),
        (erratum(differs='["decision", "status"]'), "it differs in decision, status, but it fails otherwise"),
        (erratum(differs='"load"', answer=""), "but it fails otherwise"),
        (erratum("ses.toml: wrong"), "decision: expected Permit, got Deny"),
    ],
)
def test_errata_excuse_nothing_else(run, errata, message):
    done = run(MIXED | {"errata.toml": errata}, ".", "--errata", "errata.toml")
    assert (done.exit_code, message in done.stdout) == (1, True)


def test_errata_can_list_a_case_that_does_not_load(run):
    files = {"policy.xml": INVALID, "cases.toml": case("wrong"), "errata.toml": erratum(differs='"load"', answer="")}
    assert run(files, ".", "--errata", "errata.toml").exit_code == 0


@pytest.mark.parametrize(
    ("errata", "message"),
    [
        (erratum() * 2, "is listed twice"),
        (erratum(answer=""), '"decision" is missing'),
        (erratum(differs="[]"), '"differs" is missing or empty'),
        (erratum(differs='"decisions"'), 'did you mean "decision"?'),
    ],
)
def test_bad_errata_are_refused(run, errata, message):
    done = run(MIXED | {"errata.toml": errata}, ".", "--errata", "errata.toml")
    assert (done.exit_code, message in done.stderr) == (2, True)


def test_coverage_says_which_rules_applied(run):
    rules = [
        rule("Permit", match("subject.id", "alice"), id="used"),
        rule("Permit", match("subject.id", "carol"), id="unmatched"),
        rule("Permit", when=FAILS, id="failing"),
    ]
    text = policy_set(
        policy(*(f"\n{one}" for one in rules)), policy(rule(id="used"), id="z", on=[match("action.id", "x")])
    )
    files = {"policy.xml": text, "cases.toml": case("a"), "sub/cases.toml": 'policies = "../policy.xml"\n' + case("b")}
    assert run(files, ".", "--coverage").stdout.splitlines() == [
        'policy.xml:2: rule "used" applied in 2 cases',
        'policy.xml:3: rule "unmatched" never applied',
        'policy.xml:4: rule "failing" never applied',
        'policy.xml:4: rule "used" never applied',
        "1 of 4 rules applied",
        "2 passed, 0 failed",
    ]


def test_junit_holds_every_case_and_names_stay_text(run, tmp_path):
    files = MIXED | {"errata.toml": erratum(), "more.cases.toml": case(r"<b>&\u001b[2J", "bob")}
    done = run(files, ".", "--errata", "errata.toml", "--junit", "out/junit.xml")
    assert (done.exit_code, "\x1b" in done.stdout) == (1, False)
    [suite] = etree.parse(tmp_path / "out" / "junit.xml").getroot()
    assert [suite.get(name) for name in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert [(one.get("name"), [(child.tag, child.get("message")) for child in one]) for one in suite] == [
        ("Right", []),
        ("wrong", [("skipped", "Bob is not Alice.")]),
        (r"<b>&\x1b[2J", [("failure", "decision: expected Permit, got Deny")]),
    ]
