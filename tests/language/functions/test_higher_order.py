import operator
from dataclasses import replace

import pytest
from applying import Meter, function, parameter_types, run
from hypothesis import given, settings
from hypothesis import strategies as st
from xacml.language.datatypes import BOOLEAN, DOUBLE, INTEGER
from xacml.language.errors import EvaluationError, LimitError
from xacml.language.functions import Function


def over(name, applied, *arguments, meter=None):
    """Applies a higher-order function. An argument that is a list is a bag."""
    applied = function(applied) if isinstance(applied, str) else applied
    kinds = zip(parameter_types(applied, len(arguments)), arguments, strict=True)
    types = [kind.datatype.bag if isinstance(argument, list) else kind for kind, argument in kinds]
    bound = function(name).bind(applied, types)
    assert bound.id == function(name).id
    return run(bound, *arguments, meter=meter)


@pytest.mark.parametrize(
    ("name", "applied", "arguments", "expected"),
    [
        ("any-of", "integer-greater-than", (3, [5, 2]), True),
        ("any-of", "integer-greater-than", ([1, 3], 3), False),
        ("any-of", "string-equal", ("a", []), False),
        ("any-of", "not", ([True, False],), True),
        ("any-of", "double-equal", ("NaN", ["NaN"]), True),
        ("any-of", "time-in-range", ("10:00:00", ["11:00:00", "09:00:00"], "10:30:00"), True),
        ("1.0:any-of", "string-regexp-match", ("^a+$", ["b", "aa"]), True),
        ("all-of", "integer-greater-than", (3, [1, 2]), True),
        ("all-of", "integer-greater-than", ([4, 3], 3), False),
        ("1.0:all-of", "string-equal", ("a", []), True),
        ("any-of-any", "n-of", ([3, 2], [False, True], True, [False]), True),
        ("any-of-any", "and", ([True], [False, False]), False),
        ("any-of-any", "string-equal", ("a", "a"), True),
        ("1.0:any-of-any", "string-starts-with", (["x", "ab"], ["b", "abc"]), True),
        ("all-of-any", "integer-greater-than", ([2, 9], [1, 10]), True),
        ("all-of-any", "integer-greater-than", ([1, 11], [1, 10]), False),
        ("all-of-any", "integer-greater-than", ([], []), True),
        ("any-of-all", "integer-greater-than", ([1, 11], [1, 10]), True),
        ("any-of-all", "integer-greater-than", ([2, 9], [1, 10]), False),
        # Each of the second bag has a partner, though no one value is the partner of them all.
        ("any-of-all", "string-starts-with", (["a", "b"], ["ax", "bx"]), True),
        ("any-of-all", "integer-greater-than", ([], []), True),
        ("all-of-all", "integer-greater-than", ([5, 6], [1, 4]), True),
        ("all-of-all", "integer-equal", ([5, 6], [5, 6]), False),
        ("map", "integer-subtract", ([5, 5, 1], 2), (3, 3, -1)),
        ("map", "string-concatenate", ("<", ["a", "b"], ">"), ("<a>", "<b>")),
        ("1.0:map", "string-from-integer", ([],), ()),
    ],
)
def test_result(name, applied, arguments, expected):
    assert over(name, applied, *arguments) == expected


def test_map_gives_a_bag_of_the_functions_type():
    assert function("map").bind(function("integer-to-double"), [INTEGER.bag]).returns is DOUBLE.bag


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("any-of", (["(", "a"], "a"), True),
        ("all-of", (["(", "b"], "a"), False),
        ("any-of-any", (["(", "a"], ["b", "a"]), True),
        ("all-of-any", (["(", "b"], ["a"]), False),
        ("any-of-all", (["(", "a"], ["a", "aa"]), True),
        ("all-of-all", (["(", "a"], ["a", "b"]), False),
    ],
)
def test_a_deciding_application_wins_over_an_earlier_error(name, arguments, expected):
    assert over(name, "string-regexp-match", *arguments) is expected


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("any-of", (["(", "b", "["], "a")),
        ("all-of", (["a", "("], "a")),
        ("all-of-any", (["(", "a"], ["a"])),
        ("any-of-all", (["(", "a"], ["a", "b"])),
        ("map", (["a", "("], "a")),
    ],
)
def test_otherwise_the_first_error_is_the_result(name, arguments):
    with pytest.raises(EvaluationError, match=r'expression "\("'):
        over(name, "string-regexp-match", *arguments)


BAGS = st.lists(st.integers(0, 3), max_size=4)


@settings(derandomize=True)
@given(st.sampled_from(["any-of-any", "all-of-any", "any-of-all"]), BAGS, BAGS)
def test_equality_by_hashing_agrees_with_trying_every_pair(name, first, second):
    pairwise = replace(function("integer-equal"), call=lambda a, b: a == b)
    assert over(name, "integer-equal", first, second) == over(name, pairwise, first, second)


def test_equality_of_two_large_bags_is_within_the_limit():
    first, second = [f"a{n}" for n in range(25_000)], [f"b{n}" for n in range(25_000)]
    assert not over("any-of-any", "string-equal", first, second)


def test_an_applications_equality_may_mix_types():
    same = Function("urn:example:same", (INTEGER.one, DOUBLE.one), BOOLEAN.one, operator.eq)
    assert over("any-of", same, 2, [1.5, 2.0])


@pytest.mark.parametrize(
    ("name", "applied", "arguments"),
    [
        ("all-of-all", "integer-less-than", ([1] * 2000, [2] * 2000)),
        ("any-of-any", "and", [[True, False]] * 200),
        ("any-of", "string-contains", (["b"] * 100, "a" * 2**20)),
        ("map", "string-concatenate", ("a" * 2**20, ["b"] * 100)),
        ("map", "integer-mod", (10**999, [7] * 20_000)),
        ("any-of-any", "time-less-than", [[f"00:00:00.{'7' * 999}"] * 100] * 2),
        ("any-of-any", "x500Name-match", [["cn=" + "a" * 4000] * 100] * 2),
    ],
)
def test_too_much_work_is_refused_before_any_is_done(name, applied, arguments):
    calls = []
    with pytest.raises(LimitError):
        over(name, replace(function(applied), call=lambda *values: calls.append(values)), *arguments)
    assert not calls


def test_the_applied_functions_own_work_is_charged_too():
    plain, contextual = Meter(), Meter()
    over("all-of", "string-contains", "a", ["a"] * 100, meter=plain)
    over("all-of", "string-regexp-match", "a", ["a"] * 100, meter=contextual)
    assert 100 <= plain.spent < contextual.spent - 100
