import random

from xacml.pep import limits
from xacml.pep.threads import pause_after


def test_pauses_vary_and_leave_the_applications_random_numbers_alone():
    before = random.getstate()
    pauses = {pause_after(1) for _ in range(10)}
    assert random.getstate() == before
    assert len(pauses) > 1
    longest = min(limits.FIRST_PAUSE, limits.LONGEST_PAUSE)
    assert all(longest / 2 <= pause <= longest for pause in pauses)
