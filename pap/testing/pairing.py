"""Compares two collections whose order means nothing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

Left = TypeVar("Left")
Right = TypeVar("Right")


def unpaired(
    lefts: Sequence[Left], rights: Sequence[Right], fits: Callable[[Left, Right], bool]
) -> tuple[list[Left], list[Right]]:
    """What is left on each side when as many pairs as possible are made.

    Taking the first that fits is not enough: a vague expectation could take the only answer that suits a precise one.
    So each left item in turn searches for a chain of exchanges that ends at a free right item.
    """
    holders: dict[int, int] = {}
    free = dict.fromkeys(range(len(rights)))

    def place(start: int) -> bool:
        # For each left item that could move: the moves, as right item to left item, that would then be made.
        searches: list[tuple[int, dict[int, int]]] = [(start, {})]
        unseen = set(holders)
        for left, moves in searches:
            end = next((right for right in free if fits(lefts[left], rights[right])), None)
            if end is not None:
                del free[end]
                holders.update(moves | {end: left})
                return True
            for right in [right for right in unseen if fits(lefts[left], rights[right])]:
                unseen.remove(right)
                searches.append((holders[right], moves | {right: left}))
        return False

    lacking = [item for index, item in enumerate(lefts) if not place(index)]
    return lacking, [rights[index] for index in free]
