"""The package as a user gets it: in a new environment outside the checkout, with no Go, no pandas and no cache."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from helpers import ROOT, SHIPS

slow = pytest.mark.skipif(os.environ.get("SIDING_SLOW") != "1", reason="it compiles everything again; set SIDING_SLOW=1")

USE = """
import importlib.util, shutil, siding, sys
assert not importlib.util.find_spec("pandas") and not shutil.which("go") and siding.__file__.startswith(sys.prefix)
result = siding.solve("ships.csv", canal="kiel", certificate="plan.cert")
assert result.status == "optimal" and result.timetable_rows()[0]["Ship"] == "Amber Tern" and "<img" in result._repr_html_()
assert siding.verify("ships.csv", "plan.cert", canal="kiel").bound == result.value
lock = siding.generate("lock", jobs=5)
assert siding.solve(lock, method="milp", warm_start="none").evidence == "highs"
assert siding.compare(lock, siding.solve).rows[0]["optimal"]
try:
    result.timetable()
except ImportError as error:
    print(error)
"""


def run(*words: str | Path, env: dict[str, str] | None = None) -> str:
    return subprocess.run(words, env=env, check=True, stdout=subprocess.PIPE, text=True).stdout


def install_and_use(requirement: str) -> None:
    venv.create("env", symlinks=True)
    scripts = Path("env/bin").absolute()
    pip = [sys.executable, "-m", "pip", "--python", str(scripts / "python"), "--disable-pip-version-check"]
    unset = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    run(*pip, "install", "--quiet", "--no-compile", requirement, env=unset)
    Path("ships.csv").write_bytes(SHIPS.read_bytes())
    bare = {"PATH": str(scripts), "HOME": str(Path("home").absolute())}
    assert "needs pandas" in run("python", "-c", USE, env=bare)

    assert str(scripts.parent) in run("siding", "highs", "status", env=bare)
    run("siding", "generate", "lock", "--jobs=5", "-o", "lock.json", env=bare)
    assert '"evidence":"highs"' in run(
        "siding", "solve", "lock.json", "--method=milp", "--warm-start=none", "--json", env=bare
    )
    assert "valid" in run("python", "-m", "siding", "verify", "ships.csv", "plan.cert", "--canal=kiel", env=bare)


def build(target: str) -> Path:
    folder = Path("built").absolute()
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", target, "-d", folder], cwd=ROOT, check=True)
    (built,) = folder.iterdir()
    return built


def test_the_wheel() -> None:
    install_and_use(f"{build('wheel')}[highs]")
    if sys.platform == "linux":  # what the manylinux tag rests on
        program = Path("env/bin/siding").read_bytes()
        assert b"libc.so.6\0" in program and b"GLIBC_2." not in program


@slow
def test_the_sdist() -> None:
    install_and_use(f"{build('sdist')}[highs]")


@slow
def test_a_git_url() -> None:
    install_and_use(f"siding[highs] @ git+file://localhost{ROOT}")  # older pips insist on a host
