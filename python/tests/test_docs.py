import re
import runpy
from pathlib import Path

import pytest
from helpers import ROOT


@pytest.mark.parametrize(
    "page", [page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if "```python" in page.read_text()]
)
def test_a_page_runs_and_prints_what_it_says(page: Path, capsys: pytest.CaptureFixture[str]) -> None:
    """A comment after print is its output."""
    Path("examples").symlink_to(ROOT / "examples")
    code = "".join(re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text()))
    exec(compile(code, page, "exec"), {})  # noqa: S102
    printed = iter(capsys.readouterr().out.splitlines())
    for promised in re.findall(r"(?m)^print\(.*\) +# (.*)$", code):
        assert promised in printed


def test_the_example(capsys: pytest.CaptureFixture[str]) -> None:
    example = runpy.run_path(str(ROOT / "examples" / "dispatch.py"))
    assert all(row["valid"] and row["proved"] for row in example["comparison"].rows)
    assert example["worst"]["instance"] in capsys.readouterr().out
    assert "shortest_first" in Path("report.html").read_text()
