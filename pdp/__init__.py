"""Deciding: the PDP, and what an application needs to add a combining algorithm."""

from .combining import Algorithm, Child
from .engine import PDP
from .outcomes import Verdict
from .trace import Explanation, Step

__all__ = ["PDP", "Algorithm", "Child", "Explanation", "Step", "Verdict"]
