"""What a result should be, and how an answer differs from that."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypeVar

from ...language.datatypes import DOUBLE, STRING
from ...language.datatypes.paths import XPathExpression
from ...language.errors import quoted
from ...language.expressions import Designator, Value
from ...language.identifiers import OK, short
from ...language.response import Attribute, Decision, Notice, PolicyId, Result
from .pairing import unpaired

Part: TypeAlias = Literal[
    "decision", "status", "missing", "obligations", "advice", "attributes", "policies", "resource", "results", "load"
]
"""What differs: a part of a result, the number of results, or that the case could not be loaded."""
ScriptPart: TypeAlias = Literal["step", "error", "state", "reason", "failures", "stored", "session"]
"""What else the lines about a failed step begin with."""

Wanted = TypeVar("Wanted")
Got = TypeVar("Got")


@dataclass(frozen=True, slots=True)
class Difference:
    part: Part | ScriptPart
    text: str

    def __str__(self) -> str:
        return f"{self.part}: {self.text}"


@dataclass(frozen=True, slots=True)
class ExpectedNotice:
    """An obligation or advice. If it is `loose`, its assignments have no category or issuer and text suits any type."""

    id: str
    assignments: tuple[Attribute, ...] | None = None
    loose: bool = False


@dataclass(frozen=True, slots=True)
class Expected:
    """One result. A part that is None may be anything."""

    decision: Decision
    status: str | None = None
    missing: tuple[Designator, ...] | None = None
    obligations: tuple[ExpectedNotice, ...] | None = None
    advice: tuple[ExpectedNotice, ...] | None = None
    attributes: tuple[Attribute, ...] | None = None
    policies: tuple[PolicyId, ...] | None = None
    resource_id: str | None = None

    @classmethod
    def whole(cls, result: Result) -> Expected:
        """All of a result from a response document, but for what a PDP is free to add (5.48, 5.54)."""
        without_status = result.decision is Decision.INDETERMINATE and result.status.code == OK
        return cls(
            result.decision,
            None if without_status else result.status.code,
            result.status.missing or None,
            tuple(ExpectedNotice(notice.id, notice.assignments) for notice in result.obligations),
            tuple(ExpectedNotice(notice.id, notice.assignments) for notice in result.advice),
            result.attributes,
            result.policies or (),
            result.resource_id,
        )


def differences(expected: Sequence[Expected], results: Sequence[Result]) -> list[Difference]:
    """Nothing if the results are those expected, in any order."""
    if len(expected) == len(results) == 1:
        return list(_of_result(expected[0], results[0]))
    lacking, extra = unpaired(expected, results, lambda wanted, got: not any(_of_result(wanted, got)))
    found = []
    if len(expected) != len(results):
        found.append(Difference("results", f"expected {len(expected)}, got {len(results)}"))
    for wanted in lacking:
        label = quoted(wanted.resource_id) if wanted.resource_id else f"result {expected.index(wanted) + 1}"
        if not extra:
            found.append(Difference("results", f"lacks {label}, {wanted.decision}"))
            continue
        got = _nearest(wanted, extra)
        extra.remove(got)
        found += [Difference(one.part, f"{label}: {one.text}") for one in _of_result(wanted, got)]
    for got in extra:
        resource = f" for {quoted(got.resource_id)}" if got.resource_id else ""
        found.append(Difference("results", f"unexpected {got.decision}{resource}"))
    return found


def notice_differences(
    part: Part, wanted: Sequence[ExpectedNotice] | None, got: Sequence[Notice]
) -> Iterator[Difference]:
    """One that is there with other assignments is shown by just those."""
    if wanted is None:
        return
    lacking, extra = unpaired(wanted, got, _same_notice)
    for notice in lacking:
        namesake = next((other for other in extra if other.id == notice.id), None)
        if namesake is None:
            yield Difference(part, f"lacks {_notice_text(notice)}")
            continue
        extra.remove(namesake)
        yield from (Difference(part, f"{notice.id}: {one.text}") for one in _of_assignments(part, notice, namesake))
    yield from (Difference(part, f"unexpected {_notice_text(notice)}") for notice in extra)


def _of_assignments(part: Part, wanted: ExpectedNotice, got: Notice) -> list[Difference]:
    fits = _same_loosely if wanted.loose else _same
    return list(_of_bag(part, wanted.assignments or (), got.assignments, fits, _attribute_text))


def _nearest(wanted: Expected, results: Sequence[Result]) -> Result:
    same_resource = [got for got in results if got.resource_id == wanted.resource_id]
    return min(same_resource or results, key=lambda got: len(list(_of_result(wanted, got))))


def _of_result(wanted: Expected, got: Result) -> Iterator[Difference]:
    if wanted.resource_id not in (None, got.resource_id):
        actual = "none" if got.resource_id is None else quoted(got.resource_id)
        yield Difference("resource", f"expected {quoted(wanted.resource_id)}, got {actual}")
    reason = f" ({got.status.message})" if got.status.message else ""
    if wanted.decision != got.decision:
        yield Difference("decision", f"expected {wanted.decision}, got {got.decision}{reason}")
        reason = ""
    if wanted.status not in (None, got.status.code):
        codes = [wanted.status or "", got.status.code]
        if short(codes[0]) != short(codes[1]):
            codes = [short(code) for code in codes]
        yield Difference("status", f"expected {codes[0]}, got {codes[1]}{reason}")
    if wanted.missing is not None:
        yield from _of_bag("missing", _keys(wanted.missing), _keys(got.status.missing), str.__eq__, str)
    yield from notice_differences("obligations", wanted.obligations, got.obligations)
    yield from notice_differences("advice", wanted.advice, got.advice)
    if wanted.attributes is not None:
        yield from _of_bag("attributes", _singly(wanted.attributes), _singly(got.attributes), _same, _attribute_text)
    if wanted.policies is not None:
        # A policy that two references reach may be listed once or twice.
        listed = list(dict.fromkeys(wanted.policies)), list(dict.fromkeys(got.policies or ()))
        yield from _of_bag("policies", *listed, _same_policy, _policy_text)


def _of_bag(
    part: Part,
    wanted: Sequence[Wanted],
    got: Sequence[Got],
    fits: Callable[[Wanted, Got], bool],
    text: Callable[[Wanted | Got], str],
) -> Iterator[Difference]:
    lacking, extra = unpaired(wanted, got, fits)
    yield from (Difference(part, f"lacks {text(one)}") for one in lacking)
    yield from (Difference(part, f"unexpected {text(one)}") for one in extra)


def _keys(designators: Iterable[Designator]) -> list[str]:
    return sorted({" ".join(filter(None, designator.key)) for designator in designators})


def _singly(attributes: Iterable[Attribute]) -> list[Attribute]:
    """One attribute for each value, since it means nothing how a bag is spread over elements."""
    return [Attribute(one.category, one.id, (value,), one.issuer) for one in attributes for value in one.values]


def _same_notice(wanted: ExpectedNotice, got: Notice) -> bool:
    if wanted.id != got.id or wanted.assignments is None:
        return wanted.id == got.id
    return not any(unpaired(wanted.assignments, got.assignments, _same_loosely if wanted.loose else _same))


def _same(wanted: Attribute, got: Attribute) -> bool:
    names = (wanted.id, wanted.category, wanted.issuer) == (got.id, got.category, got.issuer)
    return names and equal(wanted.values[0], got.values[0])


def _same_loosely(wanted: Attribute, got: Attribute) -> bool:
    value, actual = wanted.values[0], got.values[0]
    if wanted.id != got.id:
        return False
    if value.datatype is not STRING:
        return equal(value, actual)
    try:
        return equal(Value(actual.datatype, actual.datatype.parse(value.value)), actual)
    except ValueError:
        return value.text == actual.text


def equal(one: Value, other: Value) -> bool:
    """XACML's equality, except that NaN equals itself."""
    first, second = one.value, other.value
    if one.datatype.id != other.datatype.id:
        return False
    if isinstance(first, XPathExpression) and isinstance(second, XPathExpression):
        # The prefixes in scope differ from one document to the next, whether or not the path uses them.
        return (first.path.strip(), first.category) == (second.path.strip(), second.category)
    return bool(first == second) or (one.datatype is DOUBLE and first != first and second != second)


def _same_policy(wanted: PolicyId, got: PolicyId) -> bool:
    return (wanted.id, wanted.is_set) == (got.id, got.is_set) and wanted.version in ("", got.version)


def _notice_text(notice: ExpectedNotice | Notice) -> str:
    return notice.id + (f" [{', '.join(map(_attribute_text, notice.assignments))}]" if notice.assignments else "")


def _attribute_text(attribute: Attribute) -> str:
    value = attribute.values[0]
    category = f" of {short(attribute.category)}" if attribute.category else ""
    issuer = "" if attribute.issuer is None else f" from {quoted(attribute.issuer)}"
    return f"{attribute.id}{category}{issuer} = {value.datatype.name} {quoted(value.text, 400)}"


def _policy_text(policy: PolicyId) -> str:
    return f"{'PolicySet' if policy.is_set else 'Policy'} {policy.id} {policy.version}".rstrip()
