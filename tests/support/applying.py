"""Applies the standard functions to values written as text, outside any policy."""

from xacml.language.datatypes import coerce
from xacml.language.errors import LimitError
from xacml.language.functions import FUNCTIONS
from xacml.language.limits import WORK


class Meter:
    """The part of a decision's context that counts work."""

    def __init__(self):
        self.spent = 0

    def spend(self, work):
        self.spent += work
        if self.spent > WORK:
            raise LimitError("too much work")


def function(name):
    """A function by its short name, in its newest version unless the name starts with one, as in "1.0:map"."""
    version, _, name = name.rpartition(":")
    uris = [f"urn:oasis:names:tc:xacml:{v}:function:{name}" for v in ([version] if version else ["3.0", "2.0", "1.0"])]
    return next(FUNCTIONS[uri] for uri in uris if uri in FUNCTIONS)


def parameter_types(applied, count):
    return [*applied.parameters, *[applied.rest] * count][:count]


def run(applied, *arguments, meter=None):
    """The result of a Function. A list is a bag, and each value is whatever `coerce` takes."""
    values = [
        tuple(coerce(kind.datatype, member) for member in given) if kind.is_bag else coerce(kind.datatype, given)
        for kind, given in zip(parameter_types(applied, len(arguments)), arguments, strict=True)
    ]
    return applied.call(meter or Meter(), *values) if applied.contextual else applied.call(*values)


def apply(name, *arguments, meter=None):
    return run(function(name), *arguments, meter=meter)
