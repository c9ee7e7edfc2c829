"""Variables and documents that no decision can come to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...language.errors import quoted
from ...language.expressions import Variable
from ...language.policy import Policy, Reference
from ...pdp.linking import Tree, descendants
from .findings import Code, Finding, named, warning
from .walking import Owner, policies_in, rules_of, written_in


def unused_variables(documents: Iterable[Policy]) -> Iterator[Finding]:
    for document in documents:
        for policy in policies_in(document):
            unused = dict.fromkeys(policy.variables)
            pending: list[Owner] = [policy, *rules_of(policy)]
            while pending and unused:
                for part in written_in(pending.pop()):
                    if isinstance(part, Variable) and part in unused:
                        del unused[part]
                        pending.append(part)
            for variable in unused:
                message = f"no rule, obligation or advice uses the variable {quoted(variable.id)}"
                yield warning(Code.UNUSED_VARIABLE, policy.file, variable.line, message, "refer to it, or remove it")


def unreached_documents(tree: Tree, roots_named: bool) -> Iterator[Finding]:
    reached, pending = set(tree.roots), list(tree.roots)
    while pending:
        for node in descendants(pending.pop()):
            if isinstance(node, Reference) and (linked := tree.links.get(node)) and linked not in reached:
                reached.add(linked)
                pending.append(linked)
    # Where the linker chooses the roots, it has warned of their older versions.
    reported = set() if roots_named else {(root.id, root.is_set) for root in tree.roots}
    for document in tree.policies:
        if document not in reached and (document.id, document.is_set) not in reported:
            message = f"no root reaches version {document.version} of {named(document)}"
            remedy = "refer to it, make it a root, or remove it"
            yield warning(Code.UNREACHED, document.file, document.line, message, remedy)
