import pytest
from xacml.pip.certificates.authority import Authority


@pytest.fixture
def metu(tmp_path):
    return Authority.create(tmp_path / "metu", "METU")


@pytest.fixture
def itu(tmp_path):
    return Authority.create(tmp_path / "itu", "ITU")
