"""The policy decision point."""

from __future__ import annotations

import logging
import os
from collections.abc import Callable, Iterable
from typing import Self, Unpack

from ..language.errors import LimitError, PolicyError, Problem, RequestError
from ..language.identifiers import NAMESPACE, PROCESSING_ERROR
from ..language.json import request_reader as json_reader
from ..language.policy import Policy
from ..language.request import Request
from ..language.response import Response
from ..language.sources import AttributeSource, Clock, SystemClock
from ..language.xml import request_reader as xml_reader
from .compiler import Compiler
from .context import DecisionContext, Setting
from .explainer import Explainer
from .files import Document, read_documents
from .loading import Loaded, LoadOptions, load
from .multiple import SCOPE_KEYS, Expansion
from .outcomes import BARE_RESPONSES, Outcome
from .sources import suppliers
from .trace import Explanation, Step

_log = logging.getLogger("xacml.pdp")
_SCOPE, _OLD_SCOPE = SCOPE_KEYS


class PDP:
    """A set of policies that answers requests. It never changes, and any number of threads may share it.

    Make one with `load` or `from_xml`. docs/python.md describes their options.
    """

    policies: tuple[Policy, ...]
    """The outermost policy of each document."""
    roots: tuple[Policy, ...]
    warnings: tuple[Problem, ...]
    may_block: bool
    """Whether a decision may wait for an attribute source."""

    def __init__(self, loaded: Loaded, sources: Iterable[AttributeSource] = (), clock: Clock | None = None) -> None:
        if loaded.tree is None:
            raise PolicyError(problem for problem in loaded.problems if problem.severity == "error")
        self.policies, self.roots, self.warnings = loaded.policies, loaded.tree.roots, loaded.problems
        self._setting = Setting(loaded.tree, suppliers(sources), clock or SystemClock())
        self.may_block = any(each.source.timeout is not None for each in self._setting.suppliers.values())
        self._root = Compiler(self._setting).compile(loaded.tree.root)

    @classmethod
    def load(
        cls,
        *paths: str | os.PathLike[str],
        sources: Iterable[AttributeSource] = (),
        clock: Clock | None = None,
        **options: Unpack[LoadOptions],
    ) -> Self:
        """Load policy files, and the XML files under folders. Raises PolicyError."""
        problems: list[Problem] = []
        loaded = load(read_documents(paths, problems), problems, **options)
        if not loaded.policies and not problems:
            where = ", ".join(map(str, paths)) or "PDP.load"
            raise PolicyError(
                [Problem(where, None, "there is no policy here", "name a policy file, or a folder of them")]
            )
        return cls(loaded, sources, clock)

    @classmethod
    def from_xml(
        cls,
        *documents: bytes | str,
        sources: Iterable[AttributeSource] = (),
        clock: Clock | None = None,
        **options: Unpack[LoadOptions],
    ) -> Self:
        """Load policies from their text. Raises PolicyError."""
        named = [Document(f"<policy {number}>", data) for number, data in enumerate(documents, 1)]
        return cls(load(named, [], **options), sources, clock)

    def decide(self, request: Request) -> Response:
        """Whatever goes wrong in deciding, the answer is Indeterminate and not an exception."""
        bags = request.bags
        context = DecisionContext(request, self._setting)
        if (
            request.parts
            or request.returned
            or request.selects_content
            or request.return_policy_ids
            or request.namespace is not NAMESPACE
            or _SCOPE in bags
            or _OLD_SCOPE in bags
        ):
            return _respond(context, lambda each: self._root(each.request.bags, each))
        try:
            outcome = self._root(bags, context)
        except Exception as error:
            return _failure(request, error)
        response = BARE_RESPONSES.get(outcome)
        return Response((outcome.result(),)) if response is None else response

    def decide_xml(self, data: bytes | str) -> bytes:
        """The response to an XML request, in the request's XACML version."""
        try:
            request = xml_reader.read_request(data)
        except RequestError as error:
            return xml_reader.refusal(data, error).to_xml()
        return self.decide(request).to_xml()

    def decide_json(self, data: bytes | str) -> bytes:
        """The response to a request in the JSON profile."""
        try:
            request = json_reader.read_request(data)
        except RequestError as error:
            return Response.refusal(error.code, str(error)).to_json()
        return self.decide(request).to_json()

    def explain(self, request: Request) -> Explanation:
        """Decide with the plain evaluator, which is much slower, and tell how the decision came about."""
        trees: list[Step] = []

        def evaluate(context: DecisionContext) -> Outcome:
            outcome, tree = Explainer(context).explain()
            trees.append(tree)
            return outcome

        return Explanation(_respond(DecisionContext(request, self._setting), evaluate), tuple(trees))


def _respond(context: DecisionContext, evaluate: Callable[[DecisionContext], Outcome]) -> Response:
    try:
        return Response(Expansion(context, evaluate).results(), context.request.namespace)
    except Exception as error:
        return _failure(context.request, error)


def _failure(request: Request, error: Exception) -> Response:
    if isinstance(error, LimitError):
        return Response.refusal(PROCESSING_ERROR, str(error), request.namespace)
    _log.error("a decision failed", exc_info=error)
    return Response.refusal(
        PROCESSING_ERROR, f"the PDP failed ({type(error).__name__}); see its log", request.namespace
    )
