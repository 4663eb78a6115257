"""Compiles the command into the wheel, for this machine or for GOOS and GOARCH, and tags the wheel to match."""

import os
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The Linux program cannot be static, since only glibc's loader can load HiGHS. It asks for no versioned symbol.
TAGS = {
    "linux-amd64": "manylinux_2_17_x86_64",
    "linux-arm64": "manylinux_2_17_aarch64",
    "darwin-amd64": "macosx_{macos}_0_x86_64",
    "darwin-arm64": "macosx_{macos}_0_arm64",
    "windows-amd64": "win_amd64",
    "windows-arm64": "win_arm64",
}


def oldest_macos(program: Path) -> int:
    """Return the major version that a Mach-O file asks for, which depends on the release of Go."""
    build_version, place, data = 0x32, 32, program.read_bytes()
    while True:
        command, size, _, version = struct.unpack_from("<4I", data, place)
        if command == build_version:
            return int(version >> 16)
        place += size


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not shutil.which("go"):
            raise RuntimeError("building Siding needs Go on the path; without it, install a wheel (docs/install.md)")
        system, machine = self.go("env", "GOOS", "GOARCH").split()
        if (tag := TAGS.get(f"{system}-{machine}")) is None:
            raise RuntimeError(f"there is no wheel for {system}-{machine}, only for {', '.join(TAGS)}")
        self.folder = tempfile.TemporaryDirectory()
        program = Path(self.folder.name, "siding.exe" if system == "windows" else "siding")
        self.go("build", "-tags=urfave_cli_no_docs", "-buildvcs=false", "-ldflags=-s -w", "-o", str(program), "./cmd/siding")
        if system == "darwin":
            tag = tag.format(macos=oldest_macos(program))
        build_data.update(pure_python=False, tag=f"py3-none-{tag}")
        build_data["shared_scripts"][str(program)] = program.name

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()

    def go(self, *words: str) -> str:
        return subprocess.check_output(["go", *words], cwd=self.root, env=os.environ | {"CGO_ENABLED": "0"}, text=True)
