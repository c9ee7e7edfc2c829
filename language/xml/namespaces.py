"""The XML namespaces of XACML's versions."""

from typing import Final

from ..errors import quoted
from ..identifiers import NAMESPACE, XACML_1, XACML_2

XML: Final = "http://www.w3.org/XML/1998/namespace"
XSI: Final = "http://www.w3.org/2001/XMLSchema-instance"

LEGACY_POLICIES: Final = (XACML_2 + "policy:schema:os", XACML_2 + "policy:schema:cd:04", XACML_1 + "policy")
LEGACY_CONTEXTS: Final = (XACML_2 + "context:schema:os", XACML_2 + "context:schema:cd:04", XACML_1 + "context")


def wrong_namespace(name: str, namespace: str, legacy: str) -> tuple[str, str]:
    """The cause and the remedy for a root element in a namespace that is not XACML's."""
    found = f"is in the namespace {quoted(namespace)}" if namespace else "has no namespace"
    return f"<{name}> {found}", f'write xmlns="{NAMESPACE}" on it for XACML 3.0, or xmlns="{legacy}" for 2.0'
