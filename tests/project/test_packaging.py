import shutil
import subprocess
import sys
import tomllib
import zipfile

from suites import CHECKOUT

SETUPTOOLS = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["tool"]["setuptools"]
FOLDERS = SETUPTOOLS["package-dir"]


def python(*arguments, cwd):
    done = subprocess.run([sys.executable, *arguments], cwd=cwd, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_python_m_pip_works_in_the_checkout():
    assert not (CHECKOUT / "pip" / "__init__.py").exists()
    assert python("-m", "pip", "--version", cwd=CHECKOUT).startswith("pip ")


def test_every_folder_is_a_typed_package():
    assert sorted(SETUPTOOLS["packages"]) == sorted(FOLDERS)
    assert [folder for folder in FOLDERS.values() if not (CHECKOUT / folder / "py.typed").is_file()] == []


def test_the_wheel_holds_every_source_and_data_file_and_nothing_else(tmp_path):
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(CHECKOUT / name, tmp_path)
    for folder in FOLDERS.values():
        shutil.copytree(CHECKOUT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pip/new/deeper/source.py", "service/new/page.html", "store/new/__pycache__/stale.pyc"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    expected = {
        f"{package.replace('.', '/')}/{path.relative_to(tmp_path / folder).as_posix()}"
        for package, folder in FOLDERS.items()
        for path in (tmp_path / folder).rglob("*")
        if path.is_file() and path.suffix != ".pyc"
    }

    # This makes a source distribution and builds the wheel from that, so a file has to be in both.
    python("-m", "build", "--no-isolation", cwd=tmp_path)

    with zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))) as wheel:
        names = set(wheel.namelist())
    assert {name for name in names if ".dist-info/" not in name} == expected
    assert any(name.endswith(".dist-info/licenses/LICENSE") for name in names)


def test_importing_the_pdp_loads_no_heavy_library(tmp_path):
    loaded = set(python("-c", "from xacml.pdp import PDP; import sys; print(*sys.modules)", cwd=tmp_path).split())
    assert "xacml.pdp" in loaded
    assert loaded & {"flask", "sqlalchemy", "cryptography", "elementpath", "xmlschema"} == set()
