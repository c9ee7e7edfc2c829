"""Finds mistakes in policies without deciding a request. `xacml check` is the command."""

from .checker import check
from .findings import Code, Finding, Report

__all__ = ["Code", "Finding", "Report", "check"]
