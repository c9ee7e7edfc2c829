import re
from dataclasses import replace
from functools import partial

import pytest
from lxml import etree
from manual import take
from manual_checkout import run
from postgres import needs_postgres
from programs import needs
from suites import CHECKOUT
from xacml.language import Session
from xacml.pdp import PDP
from xacml.pdp.ucon import SessionManager

from benchmarks import __main__ as harness
from benchmarks import calls, over_http, sessions
from benchmarks.apml import SHAPES
from benchmarks.calls import BenchmarkError
from benchmarks.chart import chart
from benchmarks.cold import cold_figures
from benchmarks.engines import engines
from benchmarks.hard_workloads import HARD_WORKLOADS, write_hard
from benchmarks.report import HARD_ROWS, ROWS, report
from benchmarks.sites import start_alike
from benchmarks.starting import starting_figures
from benchmarks.workloads import expected, write

TINY = ["--only", "small", "--requests", "40", "--rounds", "1"]
SMALL_PARTS = {
    "certificates": "--entries 0",
    "apml": "--rules 10",
    "assurance": "--sizes 3.8 --factors 2 --rounds 1 --markdown",
    "roles": "--trials 1 --readings 10 --speed 5 --markdown",
    "repository": "20",
    "console": "--sizes 10",
}
needs_wrk = needs("wrk")


def written(tmp_path, name="small"):
    write(name, tmp_path / name, seed=1, count=40)
    return tmp_path / name


@pytest.fixture
def wrong(tmp_path):
    """A workload that expects Deny where the policy permits, and the words that tell so."""
    folder = written(tmp_path)
    letters = expected(folder)
    (folder / "expected.txt").write_text(letters.replace("P", "D", 1))
    return folder, f"answers P to request {letters.index('P') + 1}, but D is expected"


def cells(table):
    """The cells of the first workload in a Markdown table, by label and unit."""
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines() if line.startswith("|")]
    return {(label, unit): cell for label, unit, cell, *_ in rows[2:]}


@needs_wrk
def test_make_bench_fills_the_table_of_each_part(tmp_path):
    """Sessions and nodes have commands of their own in the manual, and so tests of their own."""
    every = re.search(r"(?m)^PARTS := (.*)", (CHECKOUT / "Makefile").read_text())[1]
    assert every.split() == ["sessions", "nodes", *SMALL_PARTS]
    variables = {f"ARGS_{part}": flags for part, flags in SMALL_PARTS.items()}
    command = f"{take('make bench')} PARTS='{' '.join(SMALL_PARTS)}'"
    printed = run(command, tmp_path, ARGS_workloads=" ".join([*TINY, "--markdown"]), **variables).stdout
    workloads, certificates, apml, sizes, factors, roles, repository = re.split(r"(?m)^(?=\|.*\n\| ---)", printed)[1:]

    table = cells(workloads)
    assert len(table) == len(ROWS)
    assert {label for (label, _), cell in table.items() if cell == "-"} <= {"Peak memory"}  # which needs Linux
    assert [label for label, _ in cells(certificates)] == ["0"]
    assert list(cells(apml)) == [(shape, "10") for shape in SHAPES]
    sizes, factors = (list(map(float, re.findall(r"[\d.]+", each.splitlines()[2]))) for each in (sizes, factors))
    assert (sizes[:3], factors[0]) == ([3.8, 27, 34], 2)
    assert len(sizes) == len(factors) == 7 and min(sizes + factors) > 0
    table = cells(roles)
    assert (len(table), table["Without the proxy", "calls"]) == (16, "10")
    assert 3 <= int(table["With it, keep-alives and its stream included", "calls"]) < 10
    assert len(cells(repository)) == 7
    assert len(re.findall(r"(?m)^[a-z ]+ [\d.]+ ms +1\.0x$", printed)) == 13, "the console's pages"


def test_without_wrk_the_server_is_skipped_with_the_reason(capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    harness.main([*TINY, "--markdown"])
    output = capsys.readouterr()
    assert "POST /pdp is skipped: wrk is not installed" in output.err
    assert cells(output.out)["POST /pdp", "µs"] == "-"


@pytest.mark.parametrize("name", ["small", "table-400", "scan-100"])
def test_every_engine_gives_the_expected_answers(name, tmp_path):
    folder = written(tmp_path, name)
    assert len(set(expected(folder))) > 1
    for engine, work in engines(folder).items():
        assert len(work.inputs) == 40
        work.check(engine, folder)


@pytest.mark.parametrize("name", HARD_WORKLOADS)
def test_the_hard_workloads_get_their_expected_answers(name, tmp_path):
    write_hard(name, folder := tmp_path / name, seed=1, count=40)
    assert {"P", "D"} <= set(expected(folder))
    for engine, work in engines(folder).items():
        work.check(engine, folder)


def test_a_hard_workload_gets_a_table_and_a_chart(tmp_path):
    table = cells(run(take("make bench ARGS="), tmp_path, "--requests 3 --rounds 1").stdout)
    assert len(table) == len(HARD_ROWS)
    assert {label for (label, _), cell in table.items() if cell == "-"} <= {"Peak memory"}
    assert "bag-500" in etree.parse(tmp_path / "checkout/chart.svg").getroot().itertext()


def test_a_chart_that_cannot_be_written_is_refused_before_the_run(capsys, tmp_path):
    with pytest.raises(SystemExit):
        harness.main([*TINY, "--chart", str(tmp_path / "absent" / "chart.svg")])
    assert "name a file in a folder that exists" in capsys.readouterr().err


def test_the_chart_has_a_log_scale():
    drawn = etree.fromstring(chart({"small": {"decide": 1e-6, "cedarpy": 1e-5, "pycasbin": 1e-3, "load": 9}}))
    ticks = {text.text: float(text.get("x")) for text in drawn.iter("{*}text")}
    marks = {path.get("class"): float(path.get("d")[1:].split()[0]) for path in drawn.iterfind("{*}path[@class]")}
    assert marks == {"decide": ticks["1 µs"], "cedarpy": ticks["10 µs"], "pycasbin": ticks["1 ms"]}
    assert ticks["1 ms"] - ticks["10 µs"] == pytest.approx(2 * (ticks["10 µs"] - ticks["1 µs"]), abs=0.3)


def test_a_wrong_answer_is_caught_on_every_path(wrong):
    folder, message = wrong
    for name, work in engines(folder).items():
        with pytest.raises(BenchmarkError, match=f"small: {name} {message}"):
            work.check(name, folder)
    with pytest.raises(BenchmarkError, match=f"the first pass {message}"):
        cold_figures(folder, 1)
    with pytest.raises(BenchmarkError, match=f"POST /pdp {message}"):
        over_http.http_figures(folder, 1)


def test_a_wrong_answer_of_the_command_is_caught(tmp_path):
    folder = written(tmp_path)
    (folder / "expected.txt").write_text("I" * 40)
    with pytest.raises(BenchmarkError, match=r"xacml decide answers . to request 1, but I is expected"):
        starting_figures(folder, 1)


def test_a_wrong_answer_ends_the_run_without_figures(capsys, monkeypatch):
    def with_a_careless_one(folder):
        real = engines(folder)
        return real | {"pycasbin": replace(real["pycasbin"], function=lambda request: True)}

    monkeypatch.setattr(harness, "engines", with_a_careless_one)
    with pytest.raises(SystemExit, match="small: pycasbin answers P to request"):
        harness.main(TINY)
    assert capsys.readouterr().out == ""


@needs_wrk
def test_refused_requests_are_not_timed(tmp_path):
    folder = written(tmp_path)
    serve = ["-m", "xacml.service", "serve", "policy.xml", "--port", "0"]
    with over_http.server(serve, folder / "log", {}) as (port, _), pytest.raises(BenchmarkError, match="errors in"):
        over_http.burst(port, {}, folder)


@needs_wrk
def test_the_fastest_slice_under_wrk_is_no_slower_than_its_whole_burst(tmp_path):
    folder = written(tmp_path)
    with over_http.server([str(over_http.HERE / "empty.py")], folder / "log", {}) as (port, _):
        seconds, requests, fastest = over_http.load(port, {}, folder, "/pdp")
    slices = max(0, (requests - 100) // 2000)
    assert fastest * 2000 * slices <= seconds
    assert fastest > 0 or not slices


def test_each_slice_counts_with_its_best_round(monkeypatch):
    spent = []
    costs = iter([9, 2, 4, 9])
    monkeypatch.setattr(calls, "perf_counter", lambda: sum(spent))
    assert calls.seconds_per_call({"job": (lambda _: spent.append(next(costs)), "ab")}, rounds=2) == {"job": 3}


def test_only_figures_over_their_target_are_marked():
    figures = {
        "wide-10000": {"L": 20e-6, "decide": 6e-6, "decide_xml": 40e-6, "memory": 351e6},
        "small": {"L": 20e-6, "decide": 2e-6, "memory": 400e6},
    }
    text = report(figures, markdown=True)
    assert {key: cell for key, cell in cells(text).items() if "MISS" in cell} == {
        ("decide", "L"): "MISS 0.30",
        ("decide", "times small"): "MISS 3.00",
        ("Peak memory", "MB"): "MISS 351",
    }
    assert cells(text)["decide_xml", "L"] == "2.00"
    assert text.endswith("(MISS): 3.")


def test_a_tiny_run_of_sessions_fills_its_table(tmp_path):
    flags = "--sessions 20 --trials 3 --idle 1 --slack 10 --markdown"
    figures = cells(run(take("make bench-sessions"), tmp_path, flags).stdout)
    assert len(figures) == 19
    assert float(figures["A change revokes all", "s"].removeprefix("MISS")) > 0


def test_sizes_are_compared_by_how_their_figures_grow():
    figures = {10: [("All", "s", 2.0, 5)], 100: [("All", "s", 60.0, 50)]}
    row = sessions.sizes_table(figures, markdown=True).splitlines()[2]
    assert [cell.strip() for cell in row.split("|")[3:-1]] == ["2.00", "MISS 60.00", "30.0", "5, 50"]


def test_a_copied_session_is_revoked_as_one_that_was_started(tmp_path):
    with SessionManager(PDP.load(sessions.POLICY), tmp_path, background=False) as manager:
        answers = manager._transactions.run(partial(start_alike, ["ann", "bob", "cat"]))
        manager.set_attribute("subject", "bob", "suspended", True)
        states = [manager.get(Session.from_json(answer).id).state for answer in answers]
        assert states == ["active", "revoked", "active"]
        assert [each.values for each in manager.attributes("resource", "film")] == [(2,)]


def test_sessions_that_skip_their_post_updates_give_no_figures(tmp_path, monkeypatch):
    broken = tmp_path / "policy.xml"
    broken.write_text(sessions.POLICY.read_text().replace(">-1<", ">0<"))
    monkeypatch.setattr(sessions, "POLICY", broken)
    with pytest.raises(SystemExit, match="sessions are active, not 5"):
        sessions.main(["--sessions", "5", "--trials", "1", "--idle", "1", "--slack", "10"])


@needs_postgres
@needs_wrk
def test_a_tiny_run_of_nodes_fills_its_table(tmp_path):
    command = take(".venv/bin/python -m benchmarks.nodes")
    figures = cells(run(command, tmp_path, "--sessions 5 --trials 3 --rounds 1 --markdown").stdout)
    assert len(figures) == 9
    assert float(figures["The same, p99", "ms"].removeprefix("MISS")) > 0
    assert float(figures["Decisions on the request alone, two nodes", "a second"]) > 0
