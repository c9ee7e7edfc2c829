"""What a function is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..datatypes.base import Type
from ..identifiers import short

if TYPE_CHECKING:
    from fractions import Fraction

    from ..context import Context


@dataclass(frozen=True, eq=False, repr=False)
class Function:
    """A function that policies can apply.

    `call` takes plain values, and tuples for bags. It must be pure: the engine may skip or repeat a call. It raises
    EvaluationError to be Indeterminate. `rest` is the type of any number of further arguments. A `contextual` function
    gets the decision's Context before its arguments. `work` takes the arguments too, and gives the units of work that
    the call will cost.

    `check` is called at load with the arguments that are constants, and None for the others. It raises EvaluationError
    to refuse the policy. `next_change` is for a function with one dateTime argument. It takes the arguments, and gives
    the seconds by which that one can advance before the result may differ, or None if it never will.
    """

    id: str
    parameters: Sequence[Type]
    returns: Type
    call: Callable[..., Any]
    _: KW_ONLY
    rest: Type | None = None
    contextual: bool = False
    work: Callable[..., int] | None = None
    check: Callable[..., object] | None = None
    next_change: Callable[..., Fraction | float | None] | None = None

    @cached_property
    def in_context(self) -> Callable[..., Any] | None:
        """What a decision calls, with its Context and the arguments. None if `call` with the arguments will do."""
        call, work, contextual = self.call, self.work, self.contextual
        if work is None:
            return call if contextual else None

        def charged(context: Context, *arguments: Any) -> Any:
            if units := work(*arguments):
                context.spend(units)
            return call(context, *arguments) if contextual else call(*arguments)

        return charged

    @property
    def takes_bags(self) -> bool:
        return any(kind and kind.is_bag for kind in (*self.parameters, self.rest))

    @property
    def name(self) -> str:
        return short(self.id)

    def __repr__(self) -> str:
        return f"<Function {self.name}>"


@dataclass(frozen=True, eq=False)
class HigherOrder:
    """A function whose first argument is a <Function> (A.3.12).

    `bind` takes that function and the types of the other arguments. It gives an ordinary Function of those arguments,
    with this one's id, or raises TypeMismatch.
    """

    id: str
    bind: Callable[[Function, Sequence[Type]], Function]
