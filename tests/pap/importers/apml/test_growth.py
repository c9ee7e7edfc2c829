"""The cost of a decision, in steps of the interpreter, and the size of the XACML, as rule sets grow."""

import sys

import pytest
from apml_text import apml, apr, asking, loaded, resources, subjects
from xacml.pap.importers.apml import import_apml

from benchmarks.apml import SHAPES, request, rule_set


def steps_run(pdp, asked):
    assert pdp.decide(asked).decision == "Permit"  # This also compiles what the request reaches.
    count, before = 0, sys.gettrace()

    def trace(frame, event, argument):
        nonlocal count
        frame.f_trace_opcodes = True
        count += 1
        return trace

    sys.settrace(trace)
    try:
        pdp.decide(asked)
    finally:
        sys.settrace(before)
    return count


@pytest.mark.parametrize("shape", SHAPES)
def test_a_decision_costs_much_the_same_with_10_rules_and_with_2000(shape):
    few, many = (steps_run(loaded(rule_set(shape, rules)), request(rules)) for rules in (10, 2000))
    assert many < 2 * few


def test_a_table_of_large_groups_costs_one_row_and_not_the_table():
    def steps(side):
        lines = [subjects(f"G{n}", *(f"u{n}-{m}@A" for m in range(20))) for n in range(side)]
        lines += [resources(f"R{n}", *(f"r{n}-{m}" for m in range(20))) for n in range(side)]
        lines += [apr("allow", f"G{n}", f"R{m}") for n in range(side) for m in range(side)]
        return steps_run(loaded(apml(*lines)), asking(f"u{side - 1}-0@A", f"r{side - 1}-0"))

    assert steps(40) < 4 * steps(10)


def test_nested_groups_and_the_rules_on_them_add_up_and_do_not_multiply():
    def size(depth, members, rules):
        """Each level holds both groups of the level below, so 2 ** depth paths lead to a member."""
        lines = [subjects(f"{side}0", *(f"{side}{n}@A" for n in range(members))) for side in "LR"]
        lines += [resources(f"{side}0", *(f"r{side}{n}" for n in range(members))) for side in "LR"]
        for group in (subjects, resources):
            lines += [group(f"{side}{n + 1}", f"L{n}", f"R{n}") for n in range(depth) for side in "LR"]
        lines += [apr("allow", f"L{depth}", f"x{n}") + apr("deny", f"u{n}@B", f"R{depth}") for n in range(rules)]
        data = apml(*lines)
        return len(import_apml(data, "a.xml").xml) / len(data)

    assert max(size(30, 100, 100), size(30, 500, 200), size(2, 10, 200)) < 40
