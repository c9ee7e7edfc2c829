"""From documents to a checked tree: read, type-check, link."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypedDict

from ..language.datatypes import DataType
from ..language.errors import Problem, nearest, quoted
from ..language.functions import Function
from ..language.identifiers import short
from ..language.policy import Policy
from ..language.vocabulary import Vocabulary, extended, with_datatypes, with_functions
from ..language.xml.policy_reader import NotAPolicy, read_policy
from .combining import POLICY_ALGORITHMS, RULE_ALGORITHMS, Algorithm
from .files import Document
from .linking import Linker, Roots, Tree


class LoadOptions(TypedDict, total=False):
    root: str | Sequence[str] | None
    strict: bool
    combine: str
    functions: Iterable[Function]
    datatypes: Iterable[DataType]
    algorithms: Iterable[Algorithm]
    allow_unresolved: bool


@dataclass(frozen=True)
class Loaded:
    """`policies` are the documents that could be read. There is no tree if one of the problems is an error."""

    tree: Tree | None
    policies: tuple[Policy, ...]
    problems: tuple[Problem, ...]


def load(
    documents: Iterable[Document],
    problems: list[Problem],
    *,
    thorough: bool = False,
    root: str | Sequence[str] | None = None,
    strict: bool = False,
    combine: str = "deny-overrides",
    functions: Iterable[Function] = (),
    datatypes: Iterable[DataType] = (),
    algorithms: Iterable[Algorithm] = (),
    allow_unresolved: bool = False,
) -> Loaded:
    """Read every document, so that all errors are found at once. `problems` may grow as `documents` is consumed."""
    added = [(algorithm.id, algorithm) for algorithm in algorithms]
    for_rules, for_policies = extended(RULE_ALGORITHMS, added), extended(POLICY_ALGORITHMS, added)
    vocabulary = Vocabulary(with_datatypes(datatypes), with_functions(functions), for_rules, for_policies)
    policies = []
    for document in documents:
        try:
            policy, found = read_policy(document.data, document.name, vocabulary, strict, thorough)
        except NotAPolicy as error:
            policy, found = None, [] if document.found else list(error.problems)
        problems += found
        if policy is not None:
            policies.append(policy)

    combining = next((uri for uri in for_policies if combine in (uri, short(uri))), "")
    if not combining:
        remedy = f"did you mean {short(nearest(combine, for_policies, 0) or '')}?"
        problems.append(Problem("combine", None, f"unknown policy-combining algorithm {quoted(combine)}", remedy))
    tree = None
    # After an error, a reference to the broken file would only add a second, misleading one.
    all_read = not _failed(problems)
    linker = Linker(policies, problems if all_read else [])
    links = linker.links(allow_unresolved)
    if not _failed(problems):
        roots = tuple(linker.roots([root] if isinstance(root, str) else root or ()))
        top = roots[0] if len(roots) == 1 else Roots("the roots", True, "", combining, children=roots)
        tree = Tree(top, tuple(policies), roots, links, for_rules | for_policies)
    return Loaded(None if _failed(problems) else tree, tuple(policies), tuple(problems))


def _failed(problems: list[Problem]) -> bool:
    return any(problem.severity == "error" for problem in problems)
