"""Policy versions and the patterns that references match them with (5.12, 5.13)."""

import math

from ..language.policy import Reference


def numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, version.split(".")))


def accepts(reference: Reference, version: str) -> bool:
    found = numbers(version)
    return (
        (reference.version is None or _matches(reference.version.split("."), found))
        and (reference.earliest is None or found >= _bound(reference.earliest, 0))
        and (reference.latest is None or found <= _bound(reference.latest, math.inf))
    )


def _matches(pattern: list[str], version: tuple[int, ...]) -> bool:
    """`*` stands for one number, and a final `+` for one or more."""
    if len(version) < len(pattern) or (len(version) > len(pattern) and pattern[-1] != "+"):
        return False
    return all(part in "*+" or int(part) == number for part, number in zip(pattern, version, strict=False))


def _bound(pattern: str, wildcard: float) -> tuple[float, ...]:
    """The lowest or the highest version that a pattern matches."""
    return tuple(wildcard if part in "*+" else int(part) for part in pattern.split("."))
