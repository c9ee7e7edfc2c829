"""Tests for policies: finding cases, running them and reporting on them. `xacml test` is the command."""

from .cases import Case, CaseError
from .discovery import find_cases
from .errata import Erratum, read_errata
from .runner import CaseResult, Grade, Runner
from .source_tables import read_sources

__all__ = ["Case", "CaseError", "CaseResult", "Erratum", "Grade", "Runner", "find_cases", "read_errata", "read_sources"]
