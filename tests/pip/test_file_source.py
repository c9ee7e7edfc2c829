"""CSV and JSON files, and what every source of records does with keys and types."""

import csv
import io
import threading
import time

import pytest
import xacml_text as x
from configs import GRADE, STAFF, given, refusal, running
from hypothesis import given as for_all
from hypothesis import settings
from hypothesis import strategies as st
from server import eventually
from sessions import Office
from xacml.language import Request, typed
from xacml.language.identifiers import LOCATION
from xacml.pdp import PDP
from xacml.pip.fields import Column
from xacml.pip.files import FileSource
from xacml.pip.spreadsheets import csv_records


def table(folder, data, more=GRADE, name="staff.csv"):
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return f'kind = "file"\npath = "{name}"\n{more}'


def of_type(datatype, more=""):
    return f'keys.user = "subject.id"\nattributes.grade = {{category = "subject", id = "grade", type = "{datatype}"{more}}}\n'  # noqa: E501


@pytest.mark.parametrize(
    "data",
    [
        "user,grade\nzoë,staff",
        "\ufeffuser;grade\r\nzoë;staff\r\n;\r\n",
        "user\tgrade\r\nzoë\tstaff\r\n".encode("utf-16"),
        "sep=;\nuser;note;grade\nzoë;a,b;staff\n",
        "Staff, 2030\n\n User ,GRADE,,\r zoë\u00a0, staff\u200b ,,\r",
        'note,grade,user\n"two\nlines, ""quoted""", "staff","=""zoë"""\n',
        "user,grade\nzoe\u0308,staff\nuser,grade\nzoë,staff\nzoë,\n",
    ],
)
def test_csv_is_read_as_spreadsheets_save_it(tmp_path, data):
    with running(tmp_path, table(tmp_path, data)) as config:
        assert given(config, "zoë") == given(config, "zoe\u0308") == ["staff"]
        assert given(config, "Zoë") == given(config, "user") == []


def test_a_code_page_is_read_only_when_it_is_named(tmp_path):
    data = "user,grade\nçağ,staff\n".encode("cp1254")
    assert "staff.csv: line 2: the byte 0xE7 is not UTF-8" in refusal(tmp_path, table(tmp_path, data))
    with running(tmp_path, table(tmp_path, data, GRADE + '\nencoding = "windows-1254"')) as config:
        assert given(config, "çağ") == ["staff"]


@pytest.mark.parametrize(
    ("cell", "datatype", "more", "options", "values"),
    [
        ("TRUE", "boolean", "", "", [True]),
        ("No", "boolean", "", "", [False]),
        ("3.00", "integer", "", "", [3]),
        ("1.234", "integer", "", 'decimal = ","', [1234]),
        ("1.234,5", "double", "", 'decimal = ","', [1234.5]),
        ("1,234.5", "double", "", 'decimal = "."', [1234.5]),
        ("\u22120.125", "double", "", "", [-0.125]),
        ("1, 2,,2", "integer", ', separator = ","', "", [1, 2]),
        ("01/02/2030", "date", ', format = "%d/%m/%Y"', "", ["2030-02-01"]),
        ("2030-02-01 09:30:00Z", "dateTime", "", "", ["2030-02-01T09:30:00Z"]),
        ("007", "string", "", "", ["007"]),
    ],
)
def test_cells_are_read_in_their_types(tmp_path, cell, datatype, more, options, values):
    with running(tmp_path, table(tmp_path, f"user;grade\nalice;{cell}", of_type(datatype, more) + options)) as config:
        assert given(config, datatype=datatype) == values


@pytest.mark.parametrize(
    ("data", "datatype", "message"),
    [
        ("", "string", "the file is empty"),
        ("user,grades\n", "string", 'line 1: the header has no column "grade"; did you mean "grades"?'),
        ("user,grade,Grade\n", "string", 'line 1: two columns are headed "grade"'),
        ("user,grade\na,b\nc,d,e\n", "string", "line 3: the row has 3 cells and the header 2"),
        ("user,note,grade\na,b\n", "string", "line 2: the row has 2 cells and the header 3"),
        ('user,grade\na,"b\nc,d\n', "string", "line 2: the row is not valid CSV"),
        ("user,grade\n\n,staff\n", "string", 'line 3: "user": the key is empty'),
        ("user,grade\n1.23E+11,staff\n", "string", 'line 2: "user": "1.23E+11" is a key that a spreadsheet has'),
        ("user,grade\na,#N/A\n", "string", 'line 2: "grade": "#N/A" is a spreadsheet\'s error'),
        ("sep=;\nuser;grade\na;1.234\n", "double", 'line 3: "grade": "1.234" depends on the decimal mark'),
        ('user,grade\na,"1,5"\n', "double", 'line 2: "grade": "1,5" depends on the decimal mark'),
        ("user,grade\na,3.000\n", "integer", 'line 2: "grade": "3.000" is not a valid integer'),
        ("user,grade\na,01/02/2030\n", "date", 'line 2: "grade": "01/02/2030" is not a valid date'),
        ("user,grade\na\0,b\n", "string", 'line 2: "user": "a\\x00" has a control character'),
        ("user,grade\na,NaN\n", "double", 'line 2: "grade": NaN would fail every comparison'),
        ("user,grade\na,1\nTotal,1\n", "integer", "line 3: the row looks like a sum"),
        (b"PK\3\4", "string", "it is a workbook; save it as CSV"),
    ],
)
def test_what_is_ambiguous_is_refused_by_line(tmp_path, data, datatype, message):
    assert refusal(tmp_path, table(tmp_path, data, of_type(datatype))).startswith(
        f"source 1: path: staff.csv: {message}"
    )


@settings(derandomize=True, max_examples=150, deadline=None)
@for_all(
    st.lists(st.tuples(*[st.text('x,;|\t"\né ', max_size=6).map(lambda text: f"<{text}>")] * 2), max_size=4),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_whatever_a_csv_writer_saves_is_read_back(rows, delimiter, quoting):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows([("a", "b"), *rows])
    fields = {name: Column.model_validate(f"subject.{name}") for name in "ab"}
    assert [(record["a"], record["b"]) for _, record in csv_records(text.getvalue(), fields, None)] == rows


@pytest.mark.parametrize(
    ("data", "more"),
    [
        ('[{"user": "alice", "grade": ["a", 10000000000000000000001]}, {"user": "bob", "grade": null}]', GRADE),
        ('{"alice": {"grade": ["a", "10000000000000000000001"]}, "user": {"grade": []}}'.encode("utf-16"), GRADE),
        (
            '{"all": [{"user": "alice", "x": {"y": "a 10000000000000000000001"}}, {"user": "bob"}]}',
            'records = "/all"\nkeys.user = "subject.id"\n'
            'attributes."/x/y" = {category = "subject", id = "grade", separator = " ", optional = true}',
        ),
    ],
)
def test_json_is_a_list_of_records_or_an_object_of_them(tmp_path, data, more):
    with running(tmp_path, table(tmp_path, data, more, "staff.json")) as config:
        assert (given(config), given(config, "bob")) == (["a", "10000000000000000000001"], [])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('[{"user": "a"}]', '[0]: "grade": it is missing'),
        ('[{"user": "a", "grade": {}}]', '[0]: "grade": it is not a single string'),
        ('{"a": {"grade": 1}, "a": {"grade": 2}}', 'the member "a" is there twice'),
        ('{"é": {"grade": 1}, "e\u0301": {"grade": 2}}', "different Unicode forms"),
        ('{"users": []}', "users: expected an object, but found an array"),
        ('[\n{"user": "a",}]', "staff.json: line 2, column"),
    ],
)
def test_json_that_is_not_records_is_refused(tmp_path, data, message):
    assert message in refusal(tmp_path, table(tmp_path, data, name="staff.json"))


@pytest.mark.parametrize("datatype", ["string", "integer"])
@pytest.mark.parametrize(
    ("name", "data"), [("staff.csv", "user,grade\nalice,\n"), ("staff.json", '{"alice": {"grade": ""}}')]
)
def test_an_empty_cell_has_no_values_in_any_format(tmp_path, name, data, datatype):
    with running(tmp_path, table(tmp_path, data, of_type(datatype), name)) as config:
        assert given(config, datatype=datatype) == []


def test_a_key_must_have_exactly_one_value(tmp_path):
    with running(tmp_path, table(tmp_path, "user,grade\nalice,staff\nbob,guest\n")) as config:
        assert given(config, {"id": ["alice", "alice"], "grade": "boss"}) == ["staff"]
        assert given(config, {"id": "nobody", "grade": "boss"}) == []
        assert "has several values" in given(config, {"id": ["alice", "bob"]})
        assert "is missing" in given(config, {"grade": "boss"})
        assert "is missing" in given(config, typed("anyURI", "alice"))
        assert "empty or too long" in given(config, "")
        assert "empty or too long" in given(config, "a" * 2001)
        assert "gives string values, but integer is asked for" in given(config, datatype="integer")


def test_keys_may_be_several_typed_or_from_another_source(tmp_path):
    keys = 'keys.grade = "subject.grade"\nkeys.floor = {category = "resource", id = "floor", type = "integer"}\n'
    doors = table(tmp_path, "grade,floor,door\nstaff,01,a\nstaff,2,b\n", keys + 'attributes.door = "resource.door"')
    with running(tmp_path, doors, table(tmp_path, "user,grade\nalice,staff\n", name="grades.csv")) as config:
        assert given(config, name="resource.door", resource={"floor": 1}) == ["a"]
        assert "is missing" in given(config, "bob", name="resource.door", resource={"floor": 1})


def test_a_file_without_keys_answers_everybody_and_a_fallback_yields(tmp_path):
    with running(
        tmp_path, table(tmp_path, "grade\na\nb\n", 'attributes.grade = "subject.grade"\nfallback = true')
    ) as config:
        assert (given(config, None), given(config, {"grade": "own"})) == (["a", "b"], ["own"])


@pytest.mark.parametrize(
    ("supplied", "read", "warns"),
    [
        ("subject.location", [f"subject.{LOCATION}"], True),
        ("subject.urn:example:grade", ["subject.grade"], True),
        (f"subject.{LOCATION}", [f"subject.{LOCATION}"], False),
        ("subject.location", ["subject.location", f"subject.{LOCATION}"], False),
        ("resource.location", [f"subject.{LOCATION}"], False),
        ("subject.role", ["subject.role"], False),
    ],
)
def test_a_source_that_only_nearly_supplies_what_a_policy_reads_is_pointed_out(tmp_path, supplied, read, warns):
    config = running(tmp_path, table(tmp_path, "grade\na\n", f'attributes.grade = "{supplied}"'))
    pdp = PDP.from_xml(x.policy(x.rule("Permit", *(x.match(name, "a") for name in read))), sources=config.sources)
    assert ["a request can state it" in str(each) for each in pdp.warnings] == [True] * warns


def test_a_file_of_children_expands_a_scope(tmp_path):
    tree = 'keys.parent = "resource.id"\nattributes.child = "resource.urn:xacml-ucon:resource:child"'
    with running(tmp_path, table(tmp_path, "parent,child\na,b\nb,c\nx,y\n", tree)) as config:
        pdp = PDP.from_xml(x.policy(x.rule("Permit", x.match("resource.id", "c"))), sources=config.sources)
        results = pdp.decide(Request(resource={"id": "a", "scope": "Descendants"})).results
    assert [result.decision for result in results] == ["NotApplicable", "NotApplicable", "Permit"]


def test_a_broken_or_missing_file_is_a_failure_until_it_is_mended(tmp_path, caplog):
    file = tmp_path / "staff.csv"
    with running(tmp_path, table(tmp_path, "user,grade\nalice,staff\n")) as config:
        file.write_text("user,grade\nalice,staff,extra\n")
        assert "failed" in given(config)
        assert "staff.csv: line 2" in caplog.text
        file.unlink()
        assert "failed" in given(config)
        file.write_text("user,grade\nalice,guest\n")
        assert given(config) == ["guest"]


def test_half_of_a_save_is_not_read(tmp_path, monkeypatch):
    monkeypatch.setattr("xacml.pip.files.REST_SECONDS", 0.6)
    config = running(tmp_path, table(tmp_path, "user,grade\nalice,staff\n", GRADE + "\ntimeout = 10"))
    with config, (tmp_path / "staff.csv").open("wb", buffering=0) as file:
        file.write(b"user,grade\nalice,gu")
        threading.Timer(0.05, file.write, [b"est\n"]).start()
        assert given(config) == ["guest"]


def test_a_change_that_leaves_no_trace_is_seen_within_the_lifetime(tmp_path, monkeypatch):
    monkeypatch.setattr(FileSource, "_signature", lambda _: (1,))
    with running(tmp_path, table(tmp_path, "user,grade\nalice,staff\n", GRADE + "\nlifetime = 0.1")) as config:
        (tmp_path / "staff.csv").write_text("user,grade\nalice,guest\n")
        time.sleep(0.1)
        assert given(config) == ["guest"]


def test_a_change_is_announced_to_managers_that_are_open(tmp_path, caplog):
    with running(tmp_path, table(tmp_path, "user,grade\nalice,staff\nbob,staff\n")) as config:
        Office(STAFF, sources=config.sources).close()
        with Office(STAFF, sources=config.sources) as office:
            alice, bob = office.open(), office.open("bob")
            (tmp_path / "staff.csv").write_text("user,grade\nbob,staff\n")
            assert eventually(lambda: office.settle() or office.news()) == [(alice.id, "revoked")]
            assert office.state(bob) == "active"
    assert caplog.text == ""
