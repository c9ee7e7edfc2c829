"""Replays the fuzzer's seeds, and the inputs with which it has found faults. This does not need the fuzzer."""

from pathlib import Path

import pytest

from tests.fuzz.run import NAMES
from tests.fuzz.seeds import SEEDS
from tests.fuzz.targets import TARGETS

FINDINGS = sorted(Path(__file__).parent.glob("findings/*/*"))


@pytest.mark.parametrize("name", NAMES)
def test_every_seed_is_accepted_and_nonsense_is_not(name):
    assert [seed for seed in SEEDS[name] if not TARGETS[name](seed)] == []
    assert not TARGETS[name](b"(\xff")


@pytest.mark.parametrize("file", FINDINGS, ids=lambda file: f"{file.parent.name}/{file.name}")
def test_a_finding_stays_mended(file):
    """The assertions are the target's."""
    TARGETS[file.parent.name](file.read_bytes())
