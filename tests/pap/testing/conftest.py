import pytest
import typer
from typer.testing import CliRunner
from xacml.service.cli.test import command


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Write files into an empty repository, and run the command there."""
    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)
    app = typer.Typer()
    app.command()(command)

    def run(files, *arguments):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return CliRunner().invoke(app, list(arguments) or ["."], catch_exceptions=False)

    return run
