"""The manual's `pip install` lines. The dependencies are this environment's, so that nothing is downloaded."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from manual import take
from server import environment
from suites import CHECKOUT


@pytest.mark.parametrize(("command", "has_postgres"), [(take("pip install ."), False), (take("pip install '.["), True)])
def test_pip_installs_the_command(command, has_postgres, tmp_path):
    unwanted = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "tests")
    checkout, own = shutil.copytree(CHECKOUT, tmp_path / "checkout", ignore=unwanted), tmp_path / "venv"
    venv.create(own, symlinks=True)
    packages = Path(sysconfig.get_path("purelib"))
    (own / packages.relative_to(sys.prefix) / "dependencies.pth").write_text(str(packages))

    def shell(line, folder):
        variables = environment(PATH=f"{own}/bin:/usr/bin:/bin")
        done = subprocess.run(line, shell=True, cwd=folder, env=variables, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    printed = shell(f"python -m {command} --no-index --no-build-isolation --no-compile", checkout)
    assert ("already satisfied: psycopg" in printed) == has_postgres
    shutil.rmtree(checkout)
    assert "decide" in shell(f"{own}/bin/xacml --help", tmp_path)
