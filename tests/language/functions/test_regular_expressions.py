import re
import subprocess
import sys

import pytest
from applying import Meter, apply
from hypothesis import given, settings
from hypothesis import strategies as st
from xacml.language.errors import EvaluationError, LimitError
from xacml.language.functions import pattern_problem, patterns
from xacml.language.identifiers import PROCESSING_ERROR
from xacml.language.limits import PATTERN_DEPTH, PATTERN_LENGTH


def matches(pattern, text, meter=None):
    return apply("string-regexp-match", pattern, text, meter=meter)


@pytest.mark.parametrize(
    ("pattern", "matching", "others"),
    [
        ("", ["", "a"], []),
        ("bra", ["abracadabra"], ["BRA"]),
        ("^ab", ["abc"], ["cab", "c\nab"]),
        ("ab$", ["cab"], ["abc", "ab\n"]),
        ("^a\\.b$", ["a.b"], ["axb", "a.b\n"]),
        ("^a+$", ["aa"], ["aa\n", "b\naa"]),
        ("^/api/.*", ["/api/", "/api/\n"], ["x/api/"]),
        ("^/api/.*$", ["/api/x"], ["/api/x\ny"]),
        (".*a\\$", ["\na$b"], ["a"]),
        ("a\\.*", ["a"], ["."]),
        ("a\\\\$", ["a\\"], ["a$", "a\\b"]),
        ("^read|write$", ["reader", "rewrite"], ["bread", "writer"]),
        ("^(read|write|)$", ["read", ""], ["reader"]),
        ("^.$", ["\U0001f600", "\0"], ["\n", "\r", "ab"]),
        ("^\\d+$", ["42", "\u0664\u0662"], ["4a", "\xb2"]),
        ("^\\w+$", ["a1", "é$+"], ["a_b", "a-b", "é b"]),
        ("^\\W$", ["_", "\u2014", "\U000e0080"], ["é", "a"]),
        ("^\\s$", [" ", "\t", "\n", "\r"], ["\x0c", "\xa0"]),
        ("^\\i\\c*$", ["_a-1", "é:b."], ["1a", "-", "a b"]),
        ("^\\I\\C$", ["1 "], ["a ", "1-"]),
        ("^\\p{Lu}\\P{L}$", ["A1", "É."], ["a1", "AÉ"]),
        ("^\\p{IsBasicLatin}+\\p{IsGreek}?$", ["a", "aλ"], ["é", "λ"]),
        ("^\\P{IsLatin-1Supplement}$", ["a", "λ"], ["é"]),
        ("^[a-z-[aeiou]]$", ["b"], ["a", "-"]),
        ("^[a-z-[a-m-[c]]]$", ["c", "n"], ["b"]),
        ("^[^a-z-[0-9]]$", ["A", "é"], ["a", "0"]),
        ("^[\\w-[\\d]]$", ["a", "é"], ["1", "\u0664"]),
        ("^[^a\\D]$", ["1", "\u0664"], ["a", "b"]),
        ("^[\\D\\S]$", ["1", " "], [""]),
        ("[a-[a]]", [], ["a", "", "é"]),
        ("^[-a][a-][\\w-.][+--][a^$.]$", ["---,^"], ["aaa.a"]),
        ("^[a--[a]]$", ["-"], ["a"]),
        ("^[\\--\\]]\\n$", ["A\n"], ["a\n"]),
        ("^a{2}b{1,}c{0,2}d{0}$", ["aab", "aabbbcc"], ["ab", "aa", "aabccc", "aabd"]),
        ("^a+?b*?c??d{1,2}?$", ["aabd"], ["bd"]),
        ("^a{1500,2500}$", ["a" * 1500, "a" * 2500], ["a" * 1499, "a" * 2501]),
        ("^a{1001,}$", ["a" * 1001, "a" * 3000], ["a" * 1000]),
        ("^([a-z]{1,63}\\.){2,127}$", ["ab.c.", "a." * 127], ["ab.", "a." * 128, "a" * 64 + ".b."]),
        ("^\\w{1,255}$", ["a" * 255, "é" * 255], ["a" * 256]),
        ("^*a$?", ["ba"], ["b"]),
        ("^(?:a\\/)+$", ["a/a/"], ["a"]),
        ("^(a+)+$", ["aaa"], ["a" * 10_000 + "!"]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_matching(pattern, matching, others):
    assert pattern_problem(pattern) is None
    assert [text for text in matching + others if matches(pattern, text)] == matching


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("anyURI", "http://Example.com/"),
        ("ipAddress", "[2001:DB8::1]:80"),
        ("dnsName", "*.Example.com"),
        ("rfc822Name", "ann@EXAMPLE.com"),
        ("x500Name", "CN=Ann,  o=Example"),
    ],
)
def test_other_types_are_matched_as_they_were_written(name, text):
    assert apply(f"{name}-regexp-match", f"^{re.escape(text)}$".replace("\\ ", " "), text)
    assert not apply(f"{name}-regexp-match", "example|db8", text)


@pytest.mark.parametrize(
    "pattern",
    [
        *("(", "a)", "[", "[a", "[]", "[^]", "a]", "[[a]]", "[[:alpha:]]", "[z-a]", "[a-\\d]", "[a-[b]c]", "[a-"),
        *("*", "a**", "a*+", "a|+", "(*)", "a{", "a{,2}", "a{3,2}", "a{1}{2}", "a}", "\\", "[\\1]", "\\0"),
        *("\\b", "\\x41", "\\Qa", "\\z", "\\é", "(?i)a", "(?=a)", "\\pL", "\\p{Foo}", "\\p{IsFoo}", "[\\p{IsFoo}]"),
    ],
)
def test_an_invalid_pattern_is_indeterminate(pattern):
    with pytest.raises(EvaluationError, match=r"is not valid at character \d+: ") as raised:
        matches(pattern, "a")
    assert raised.value.code == PROCESSING_ERROR
    assert pattern_problem(pattern) == str(raised.value)


@pytest.mark.parametrize(
    ("pattern", "why"),
    [
        ("(a)\\1", "back-reference"),
        ("a" * (PATTERN_LENGTH + 1), "characters, which is the limit"),
        ("(" * (PATTERN_DEPTH + 1) + ")" * (PATTERN_DEPTH + 1), "nested"),
        ("[a-" * 2000, "nested"),
        ("a{0,200000}", "too large"),
        ("a{" + "9" * 5000 + "}", "too large"),
        ("((a{1000}){1000}){1000}", "too large"),
        ("\\w{1000}", "too large"),
        ("[" + "\\w" * 4000 + "]", "too large"),
    ],
    ids=lambda value: value[:20],
)
def test_a_pattern_past_a_limit_stops_the_decision(pattern, why):
    with pytest.raises(LimitError, match=why):
        matches(pattern, "é")
    assert why in pattern_problem(pattern)


def test_a_costly_match_is_refused_and_a_cheap_one_of_the_same_text_is_not():
    text = "ab" * 2**21
    assert not matches("^a+c", text)
    with pytest.raises(LimitError):
        matches("a[ab]{500}c", text)


def test_compiling_is_charged_once_until_the_pattern_is_pushed_out(monkeypatch):
    monkeypatch.setattr(patterns, "PATTERN_MEMORY", 2**20)

    def cost():
        meter = Meter()
        assert matches("^cached+$", "cached", meter)
        return meter.spent

    first = cost()
    assert cost() < 10 < first
    for number in range(20):
        matches(f"other+{number}", "")
    assert cost() == first


def test_common_patterns_load_no_large_library_and_nothing_is_logged():
    program = """
import sys
from types import SimpleNamespace
from xacml.language.functions import FUNCTIONS
match = FUNCTIONS["urn:oasis:names:tc:xacml:1.0:function:string-regexp-match"].call
context = SimpleNamespace(spend=lambda work: None)
assert all(match(context, pattern, "a.b") for pattern in (r"^a\\.b$", "^a.*", ".*b$", r"\\."))
assert "re2" not in sys.modules
assert match(context, r"^\\w\\d\\p{Lu}$", "a1B")
assert "elementpath" not in sys.modules
# This one fills RE2's cache of states, which it would report.
assert not match(context, "1[01]{30}2", "".join(f"{n:b}" for n in range(3000)))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, "")


ATOMS = st.sampled_from(["a", "b", "é", ".", "\\.", "[ab]", "[^a]", "[a-é]", "^", "$", ".*"])
QUANTIFIERS = st.sampled_from(["?", "*", "+", "+?", "{2}", "{0,2}", "{2,}"])
PATTERNS = st.recursive(
    ATOMS,
    lambda inner: st.one_of(
        st.lists(inner, max_size=4).map("".join),
        st.builds("{}|{}".format, inner, inner),
        st.builds("({}){}".format, inner, QUANTIFIERS),
    ),
    max_leaves=6,
)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(PATTERNS, st.lists(st.text("abé.\n", max_size=5), min_size=3, max_size=3))
def test_python_agrees_where_the_two_syntaxes_do(pattern, texts):
    for text in texts:
        assert matches(pattern, text) == bool(re.search(pattern.replace("$", r"\Z"), text))


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("a-^$[](){}|?*+\\.,02dpé", max_size=8))
def test_the_checker_and_the_function_agree_on_any_text(pattern):
    try:
        matches(pattern, "é")
    except (EvaluationError, LimitError) as error:
        assert pattern_problem(pattern) == str(error)
    else:
        assert pattern_problem(pattern) is None
