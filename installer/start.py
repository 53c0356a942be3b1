"""Set spectrumpy up in .venv on first use, and then start it. Needs only Python 3.11 or later.

python installer/start.py [ARGUMENTS]          the window, or any spectrumpy command
python installer/start.py --test [ARGUMENTS]   the tests
"""

import hashlib
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def succeeds(*command: object, quietly: bool = False) -> bool:
    sink = subprocess.DEVNULL if quietly else None
    return subprocess.call([str(part) for part in command], stdout=sink, stderr=sink) == 0


def link_by_relative_path(environment: Path, root: Path) -> None:
    """pip writes the checkout's path into a .pth file as UTF-8. On Windows, Python 3.11 reads it in
    the local code page, and then cannot start in a folder such as Иван. A relative path is ASCII."""
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(environment)}))
    for link in packages.glob("*spectrumpy*.pth"):
        link.write_text(os.path.relpath(root, packages) + "\n", encoding="ascii")


def set_up(extras: str) -> None:
    """Does nothing, and needs no network, until pyproject.toml changes or the folder moves."""
    stamp = ENVIRONMENT / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Setting spectrumpy up. This needs the internet, once.", file=sys.stderr)
    has_pip = PYTHON.exists() and succeeds(PYTHON, "-m", "pip", "--version", quietly=True)
    if not has_pip and not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit("No environment could be made. On Debian and Ubuntu, install python3-venv.")
    pip = PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"
    if not succeeds(*pip, "--editable", f"{ROOT}{extras}"):
        sys.exit("The packages could not be installed. Check the connection, and try again.")
    link_by_relative_path(ENVIRONMENT, ROOT)
    stamp.write_text(wanted, encoding="ascii")


def run_tests(arguments: "list[str]") -> int:
    set_up("[test]")
    options = []
    if not succeeds(PYTHON, "-c", "import PySide6.QtWidgets", quietly=True):
        options = ["-p", "no:pytest-qt"]  # The window's tests skip, naming the missing packages.
    return subprocess.call([str(PYTHON), "-m", "pytest", *options, *arguments], cwd=ROOT)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("spectrumpy needs Python 3.11 or later.")
    if arguments[:1] == ["--test"]:
        return run_tests(arguments[1:])
    set_up("")
    return subprocess.call([str(PYTHON), "-m", "spectrumpy", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
