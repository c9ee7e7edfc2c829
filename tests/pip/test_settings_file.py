"""Reading the settings file, and kinds of source from other packages."""

import re
import subprocess
import sys
import textwrap

import pytest
import xacml_text as x
from configs import GRADE, STAFF, given, refusal, running, written
from manual import examples, take
from server import xacml
from xacml.language import AttributeSource, ConfigError, Request
from xacml.pip.config import Config

FILE = 'kind = "file"\npath = "staff.csv"\n'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "staff.csv").write_text("user,grade\nalice,staff\n")
    (tmp_path / "policy.xml").write_text(STAFF.replace("ongoing-authorization", "plain"))
    (tmp_path / "request.json").write_bytes(Request(subject="alice").to_json())
    return tmp_path


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (FILE + GRADE + "\nlifetme = 3", 'unknown key "lifetme"; did you mean "lifetime"?'),
        ('kind = "files"', 'kind: "files" is not installed; did you mean "file"?'),
        (GRADE, "kind: it is missing, or not text; use one of file, http, serial, sql"),
        ('kind = "file"\n' + GRADE, "path: it is missing; add it"),
        (FILE.replace("staff", "stuff") + GRADE, 'path: there is no file "stuff.csv"'),
        (FILE + GRADE + '\ntimeout = "2s"', "timeout: the value is of the wrong kind; give a number, without quotes"),
        (FILE + GRADE + "\ntimeout = 0", "timeout: the value cannot be used; make it greater than 0"),
        (FILE + GRADE + "\nlifetime = inf", "lifetime: the value cannot be used; make it a finite number"),
        (FILE + GRADE + '\nfallback = "no"', "fallback: the value is of the wrong kind; give true or false"),
        (FILE + GRADE + '\nencoding = "ansi-ish"', 'encoding: unknown encoding "ansi-ish"'),
        (FILE + "attributes = {}", "attributes: there are none"),
        (FILE + 'attributes.grade = "grade"', 'attributes.grade: "grade" has no category'),
        (FILE + 'attributes.grade = "subjet.grade"', 'attributes.grade.category: unknown category "subjet"; did'),
        (FILE + 'attributes.grade = "session.grade"', "attributes.grade: only the store has attributes of the"),
        (FILE + 'attributes.a = {category = "subject", id = "a", typ = "date"}', 'attributes.a: unknown key "typ"'),
        (FILE + 'attributes.a = {category = "subject", id = "a", type = "intger"}', "attributes.a.type: unknown data"),
        (FILE + GRADE + '\nattributes.user = "subject.grade"', 'attributes: "grade" and "user" are one attribute'),
        (FILE + GRADE + '\nattributes.user = "subject.id"', "keys: they go round in a circle"),
    ],
)
def test_an_error_names_the_key_and_the_remedy(folder, table, message):
    assert refusal(folder, table).startswith(f"source 1: {message}")


def test_every_source_is_checked_in_one_pass(folder):
    errors = refusal(folder, FILE + GRADE, FILE + GRADE + "\ntimeout = -1\nissuer = 3", FILE + GRADE).splitlines()
    assert [line.split(": ")[:2] for line in errors] == [
        ["source 2", "timeout"],
        ["source 2", "issuer"],
        ["source 3", "attributes"],
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"[[sources]]", 'unknown key "sources"; did you mean "source"?'),
        (b"[source]", "source: it is a single table; head each one [[source]]"),
        (b"\n\nkind = file", "not valid TOML: Invalid value (at line 3, column 8)"),
        (b"#\n# caf\xe9\n", "line 2: the byte 0xE9 is not UTF-8; save the file as UTF-8"),
        (b"a = " + b"[" * 5000, "lists or tables are nested too deeply"),
        (b" " * (2**20 + 1), "it is larger than the limit of 1 MiB"),
        (None, "it cannot be read: No such file"),
    ],
    ids=range(7),
)
def test_a_file_that_cannot_be_read_is_refused(tmp_path, data, message):
    if data:
        (tmp_path / "x.toml").write_bytes(data)
    with pytest.raises(ConfigError, match=re.escape(f"x.toml: {message}")):
        Config.load(tmp_path / "x.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_is_read_and_paths_start_at_the_file(folder, encoding, monkeypatch):
    file = written(folder, "# Çağ\n" + FILE + GRADE)
    file.write_bytes(file.read_text().replace("\n", "\r\n").encode(encoding))
    monkeypatch.chdir(folder.parent)
    config = Config.load(file.relative_to(folder.parent))
    monkeypatch.chdir("/")
    with config:
        assert given(config) == ["staff"]


@pytest.mark.parametrize(
    "table",
    [
        'kind = "sql"\nquery = "SELECT :user"\nurl = { env = "SECRET" }',
        'kind = "sql"\nquery = "SELECT :user"\nurl = "postgress://me:hunter2@127.0.0.1/db"',
        'kind = "sql"\nquery = "SELECT :user"\nurl = "postgresql://me:x@hunter2@127.0.0.1/db"',
        'kind = "sql"\nquery = "SELECT :user"\nurl = { env = "hunter2" }',
        'kind = "sql"\nquery = "SELECT :user"\nurl = ["hunter2"]',
        'kind = "http"\nurl = "http://me:hunter2@127.0.0.1/{user}"',
        'kind = "http"\nurl = "http://127.0.0.1:hunter2/{user}"',
        'kind = "http"\nurl = "http://127.0.0.1/{user}"\nheaders.Key = { env = "SECRET" }',
    ],
)
def test_no_error_repeats_a_secret(tmp_path, table, monkeypatch):
    monkeypatch.setenv("SECRET", "hunter2\nhunter2")
    message = refusal(tmp_path, f"{table}\n{GRADE}")
    assert re.match(r"source 1: (url|headers\.Key): ", message)
    assert "hunter2" not in message


def test_a_variable_that_is_not_set_is_named(tmp_path):
    message = refusal(tmp_path, 'kind = "http"\nurl = { env = "NO_SUCH_URL" }\n' + GRADE)
    assert message.startswith("source 1: url: the environment variable NO_SUCH_URL is not set")


def test_sources_answer_only_while_they_run(folder):
    config = running(folder, FILE + GRADE)
    assert "is not running" in given(config)
    for _ in range(2):
        with config:
            assert given(config) == ["staff"]
            with pytest.raises(ConfigError, match="already running"), config:
                pass
        assert "is not running" in given(config)


def test_a_source_that_cannot_start_stops_the_earlier_ones(folder):
    class Broken(AttributeSource):
        fetch = None

        def start(self):
            raise OSError("hunter2")

    good = running(folder, FILE + GRADE)
    with pytest.raises(ConfigError, match=r"^source 2 \(Broken\) failed to start with OSError; check"):
        Config([*good.sources, Broken()]).__enter__()
    assert "is not running" in given(good)


def test_decide_uses_the_sources_and_both_commands_refuse_a_bad_file(folder):
    decide = ["decide", "-p", "policy.xml", "request.json", "--config", "xacml.toml"]
    written(folder, FILE + GRADE)
    assert xacml(*decide, cwd=folder).returncode == 0
    written(folder, FILE + GRADE + "\npth = 1")
    for arguments in decide, ["serve", "policy.xml", "--port", 0, "--config", "xacml.toml"]:
        done = xacml(*arguments, cwd=folder)
        assert (done.returncode, done.stderr) == (2, 'xacml.toml: source 1: unknown key "pth"; did you mean "path"?\n')


def test_without_a_file_pydantic_is_not_imported():
    code = "import sys; from xacml.pip.config import Config; Config().__enter__(); sys.exit('pydantic' in sys.modules)"
    assert subprocess.run([sys.executable, "-P", "-c", code], timeout=30).returncode == 0


def test_the_manuals_plug_in_works_once_it_is_installed(folder):
    code, project = examples("docs/sources.md", "python")[-1], take("[project.entry-points", whole=True)
    (folder / "package").mkdir()
    (folder / "package/site_source.py").write_text(code)
    others = """
        sql = "site_source:SiteSettings"
        plain = "site_source:Site"
        absent = "no_such_module:Settings"
        [project]
        name = "site-source"
        version = "1"
    """
    (folder / "package/pyproject.toml").write_text(project + textwrap.dedent(others))
    install = ["install", "--no-index", "--no-build-isolation", "--target", "installed", "./package"]
    subprocess.run([sys.executable, "-m", "pip", *install], cwd=folder, check=True, capture_output=True, timeout=120)
    (folder / "policy.xml").write_text(x.policy(x.rule("Permit", x.match("environment.site", "Ankara"))))

    def decide(*tables):
        arguments = ["decide", "-p", "policy.xml", "request.json", "--config", written(folder, *tables)]
        return xacml(*arguments, cwd=folder, env={"PYTHONPATH": str(folder / "installed")})

    assert decide('kind = "site"\nname = "Ankara"').returncode == 0
    errors = decide('kind = "site"\nnme = "Ankara"', 'kind = "sql"', 'kind = "plain"', 'kind = "absent"').stderr
    for part in 'did you mean "name"?', "uninstall one", "does not derive from", "cannot be imported":
        assert part in errors
