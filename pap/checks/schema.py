"""What the XSD rejects in a file that loads. Other engines validate, so they may refuse it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from lxml import etree

from ...language import limits
from ...language.identifiers import NAMESPACE
from ...language.xml.parsing import split_tag, stream
from ...pdp.files import Document
from ...schemas import schema_path
from .findings import Code, Finding, warning

_QUALIFIER = f"{{{NAMESPACE}}}"
_MESSAGE_LENGTH = 300
# The reader reports stray attributes itself, so one that it has let pass is a usage-control mark.
_UNDECLARED_ATTRIBUTE = (
    etree.ErrorTypes.SCHEMAV_CVC_COMPLEX_TYPE_3_2_1,
    etree.ErrorTypes.SCHEMAV_CVC_COMPLEX_TYPE_3_2_2,
)


def schema_findings(documents: Iterable[Document]) -> Iterator[Finding]:
    """The documents must be policies that the loader has read."""
    schema = etree.XMLSchema(file=str(schema_path()))
    for document in documents:
        yield from islice(_breaches(schema, document), limits.PROBLEMS)


def _breaches(schema: etree.XMLSchema, document: Document) -> Iterator[Finding]:
    for policy in stream(document.data, "{*}Policy", "{*}PolicySet"):
        if split_tag(policy.tag)[0] != NAMESPACE:
            return
        if not schema.validate(policy):
            for error in schema.error_log:
                if error.type in _UNDECLARED_ATTRIBUTE:
                    continue
                cause = error.message.replace(_QUALIFIER, "").removesuffix(".")[:_MESSAGE_LENGTH]
                message = f"the XACML 3.0 schema rejects this: {cause}"
                yield warning(
                    Code.SCHEMA, document.name, error.line, message, "mend it, or other engines may refuse it"
                )
        # An empty reference is valid in its place, so a large file is never in memory whole or validated twice.
        policy.clear(keep_tail=True)
        policy.tag = _QUALIFIER + "PolicyIdReference"
