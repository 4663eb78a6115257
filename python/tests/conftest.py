import warnings
from collections.abc import Iterator
from pathlib import Path

import pytest
from helpers import descendants

import siding


@pytest.fixture(autouse=True)
def tidy(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[None]:
    """Run each test in a folder of its own. It may leave no process, no temporary file and no unexpected note."""
    scratch = tmp_path / "temporary"
    scratch.mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    with warnings.catch_warnings():
        warnings.simplefilter("error", siding.Note)
        yield
    assert descendants() == []
    assert list(scratch.iterdir()) == []


@pytest.fixture(scope="session")
def hard() -> siding.Instance:
    """An instance that no test lives to see proved."""
    return siding.generate("rush", jobs=150)
