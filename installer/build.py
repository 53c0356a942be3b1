"""Build the program that needs no Python, in dist/. Needs only Python 3.11 or later.

python installer/build.py
"""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
#: Apart from .venv, so that nothing a developer installed can slip into the bundle.
ENVIRONMENT = ROOT / "build" / "environment"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def step(failure: str, *command: object) -> None:
    if subprocess.call([str(part) for part in command], cwd=ROOT):
        sys.exit(failure)


def main() -> None:
    if sys.argv[1:]:
        sys.exit(__doc__)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    step(
        "No environment could be made. On Debian and Ubuntu, install python3-venv.",
        *(sys.executable, "-m", "venv", ENVIRONMENT),
    )
    step(
        "The build's packages could not be installed. Check the connection, and try again.",
        *(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"),
        *("--requirement", ROOT / "installer" / "requirements.txt", *project["dependencies"]),
    )
    step("The build failed.", PYTHON, "-m", "installer.package")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
