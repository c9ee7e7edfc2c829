import pytest
from xacml.pap.checks import check


@pytest.fixture
def findings(tmp_path):
    """Checks documents, saved as 0.xml, 1.xml and so on with each rule, policy and variable on a line of its own."""

    def run(*documents, **options):
        files = [tmp_path / f"{number}.xml" for number in range(len(documents))]
        for file, text in zip(files, documents, strict=True):
            for tag in ("<Rule ", "<Policy", "<VariableDefinition "):
                text = text.replace(tag, "\n" + tag)
            file.write_text(text.lstrip())
        return check(*files, **options).findings

    return run


@pytest.fixture
def found(findings):
    """The same, as a (line, code) for each finding."""
    return lambda *documents, **options: [(each.line, each.code) for each in findings(*documents, **options)]
