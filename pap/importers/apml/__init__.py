"""Turns rules in APML, the Access Policy Markup Language, into XACML."""

from .contexts import ContextType
from .importer import import_apml

__all__ = ["ContextType", "import_apml"]
