import pytest

from benchmarks import assurance


@pytest.mark.parametrize("size", assurance.THESIS)
def test_the_policies_have_the_sizes_of_the_thesis(size):
    assert len(assurance.permissions(size)[0]) / 1024 == pytest.approx(size, abs=0.5)


def test_a_figure_over_its_target_is_marked():
    text = assurance.size_table({3.8: [5, 45, 200], 35.6: [5, 95, 200], 511.8: [5, 101, 200]}, markdown=False)
    assert [text.count(each) for each in ("MISS 2.11", "MISS 101.0", "MISS 2.24", "(MISS): 3.")] == [1] * 4
