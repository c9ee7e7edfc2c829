import pytest
from apml_text import apml, apr, asking, context, loaded, resources, subjects
from xacml.language import PolicyError
from xacml.pap.importers.apml import ContextType, import_apml, limits

RULE = apr("allow", "çağrı@ODTÜ", "yazıcı")  # noqa: RUF001
ASKED = asking("çağrı@ODTÜ", "yazıcı")  # noqa: RUF001


def problems(data, **options):
    with pytest.raises(PolicyError) as raised:
        import_apml(data, "rules.xml", **options)
    return raised.value.problems


def test_every_error_is_reported_by_line_in_one_pass_and_only_once():
    faults = [
        (context("time", "25:00", format="HH:mm", id="Late"), "the hour runs from 0 to 23"),
        (context("location", "40N35E", id="Lab"), "is not a place"),
        (context("location", "0,0", id="Gate"), None),
        (context("location", "1,1", id="Gate"), "already defined on line 4"),
        (context("time", "09:00,18:00", format="HH:mm", condition="range", id="Work"), "has no range"),
        (context("time", "Monday", id="Monday"), "has no format"),
        (context("weather", "rain", id="Rain"), 'the context type "weather" is unknown'),
        (subjects("Staff", "Faculty"), None),
        (subjects("Faculty", "Staff"), 'cycle: "Staff" -> "Faculty" -> "Staff"'),
        (resources("Self", "Self"), 'cycle: "Self" -> "Self"'),
        (resources("Printers", "Lasers"), 'the resource group "Lasers" is not defined'),
        (resources("Printers"), "already defined on line 12"),
        (apr("allow", "Staff", "Printers", context("time", "Late")), None),
        (apr("allow", "Stafff", "r"), 'did you mean "Staff"?'),
        (apr("allow", "Printers", "r"), 'the subject group "Printers" is not defined'),
        (apr("allow", "@A", "r", context("time", "Noon")), 'the context "Noon" is not defined'),
        (apr("allow", "@A", "r", context("time", "Gate")), 'is of type "location"'),
        (apr("allow", "@A", "r", context("location", "Gate") * 2), "a second context"),
        (apr("allow", "@A", "r", "<contxt/>"), 'cannot hold "contxt"'),
        (apr("allow", "@A", "r", "at night"), 'holds the text "at night"'),
        (apr("allow", "@A", "r", '<context type="time"/>'), "<context> is empty"),
        (apr("maybe", "@A", "r"), 'the permission is "maybe"'),
        (apr("deny", "ann@", "r"), 'the user "ann" has no domain'),
        (apr("deny", "@A", "r").replace("<subject ", '<subject provider="B" '), "has a provider"),
        (apr("deny", "@A", "r").replace("<apr>", '<apr enabled="no">'), 'no attribute "enabled"'),
        (apr("deny", "@A", "r").replace("<permission>deny</permission>", ""), "the rule has no permission"),
        (apr("deny", "@A", "r").replace(">r<", ">r<b/><"), "holds an element"),
    ]
    found = problems(apml(*(text for text, _ in faults), timezone="Ankara"))
    expected = [(1, "not a time zone"), *((line, why) for line, (_, why) in enumerate(faults, 2) if why)]
    assert [problem.line for problem in found] == [line for line, _ in expected]
    for problem, (_, why) in zip(found, expected, strict=True):
        assert why in str(problem)


@pytest.mark.parametrize(
    ("data", "line", "why"),
    [
        (b"", None, "empty"),
        (b"<Policy/>", 1, "not APML"),
        (b"<apr/>\n<apr>", 2, "not well-formed"),
        (b'<!DOCTYPE apml [<!ENTITY a "b">]><apml/>', 1, "DOCTYPE"),
        (b'<?xml version="1.0"\n?>\n<apml>\xfd</apml>', 3, "not UTF-8"),
        (b'<?xml version="1.0" encoding="nonsense"?><apml/>', None, "not supported"),
    ],
)
def test_what_is_not_apml_is_refused(data, line, why):
    [problem] = problems(data)
    assert (problem.line, why in str(problem)) == (line, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "windows-1254"])
@pytest.mark.parametrize("body", [f"<apml>{RULE}</apml>", f"<!-- bare -->{RULE}\r\n{RULE}"], ids=["whole", "bare"])
def test_any_encoding_is_read(encoding, body):
    text = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>\r\n{body}'
    assert loaded(text.encode(encoding)).decide(ASKED).decision == "Permit"


def test_cavdars_spelling_in_a_bare_list_with_its_settings_as_options():
    data = b"""<apr><subject type = " User_Certificate " > davut
        </subject><resource type="service"> II/<!-- all -->printers </resource>
        <context type="time" condition="r" format="hh:mm">13:00-15:00</context><decision> Allow </decision></apr>"""
    request = asking("davut@METU", "II/printers", "2011-01-06T12:00:00Z")
    assert loaded(data, home="METU", timezone="Europe/Istanbul").decide(request).decision == "Permit"
    assert loaded(data, home="METU").decide(request).decision == "Deny"
    [warning] = import_apml(data, "a.xml", home="METU").warnings
    assert str(warning).startswith("a.xml:3: warning: no time zone is given, so times are in UTC")


def test_home_is_the_domain_of_users_without_one_and_no_option_overrules_the_file():
    data = apml(apr("allow", "ann@", "r"), home="A")
    assert [loaded(data).decide(asking(who, "r")).decision for who in ("ann@A", "ann@B")] == ["Permit", "Deny"]
    assert [problem.line for problem in problems(data, home="B", timezone="Asia/Tokyo")] == [1, 1]


def test_names_stay_names():
    odd = ["user", 'a"<&>b', "subject in G", "user (2)"]
    lines = [context("location", f"{n},0", id=name) for n, name in enumerate(odd)]
    lines += [subjects("G", *(f"{name}@A" for name in odd), *(f"{n}@A" for n in range(300)))]
    pdp = loaded(apml(*lines, *(apr("allow", "G", "r", context("location", name)) for name in odd), id="my rules#1#"))
    decisions = [pdp.decide(asking('a"<&>b@A', "r", location=f"{n},0")).decision for n in range(5)]
    assert decisions == ["Permit"] * 4 + ["Deny"]


@pytest.mark.parametrize("rule", [apr("deny", "@A", "main\xa0printer"), apr("deny", "ann@A\u200b", "r")])
def test_a_name_with_an_invisible_character_gets_a_warning_since_a_deny_would_miss(rule):
    [warning] = import_apml(apml(rule, rule), "a.xml").warnings
    assert (warning.line, "does not show" in warning.message) == (2, True)


def test_a_file_without_rules_denies():
    assert loaded(b"<apml/>").decide(ASKED).decision == "Deny"


@pytest.mark.parametrize(
    ("kind", "why"),
    [
        (ContextType("Time", "string-equal", "subject", "a"), "already defined"),
        (ContextType("a", "string-equals", "subject", "a"), "did you mean string-equal"),
        (ContextType("a", "string-is-in", "subject", "a"), "two single values"),
    ],
)
def test_a_context_type_that_cannot_work_is_refused(kind, why):
    with pytest.raises(ValueError, match=why):
        import_apml(b"<apml/>", "a.xml", context_types=[kind])


@pytest.mark.parametrize("function", ["string-ip-range-match", "string-regexp-match", "integer-equal"])
def test_a_registered_types_text_is_checked(function):
    data = apml(context("mine", "(", id="Bad"))
    [problem] = problems(data, context_types=[ContextType("mine", function, "subject", "a")])
    assert (problem.line, '"("' in problem.message) == (2, True)


def chain(depth):
    groups = [subjects(f"G{n}", f"G{n - 1}", f"u{n}@B") for n in range(depth, 1, -1)]
    return apml(*groups, subjects("G1", *(f"u{n}@A" for n in range(300))), apr("allow", f"G{depth}", "r"))


def test_groups_nest_to_the_limit_and_no_further():
    assert loaded(chain(limits.GROUP_DEPTH)).decide(asking("u1@A", "r")).decision == "Permit"
    [problem] = problems(chain(3000))
    assert '"G33" has groups nested more than 32 deep' in problem.message


@pytest.mark.parametrize("limit", ["FILE_BYTES", "RULES", "MEMBERS", "MEMBERSHIPS", "COMPARISONS", "OVERRIDES"])
def test_each_limit_is_stated_when_it_is_passed(limit, monkeypatch):
    users = ["a@A", "b@A", "c@A"]
    data = apml(subjects("G", *users), apr("allow", "@A", "r"), *(apr("deny", user, "r") for user in users))
    monkeypatch.setattr(limits, limit, 2)
    [problem] = problems(data)
    assert " than 2 " in problem.message
