"""Compiles the Windows installer around a frozen folder. It works on Linux too."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path, PureWindowsPath

from spectrumpy import InputError, __version__


def find_compiler() -> str | None:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    return shutil.which("makensis") or shutil.which("makensis", path=usual)


def removal(folder: Path) -> str:
    """The uninstaller's lines. They name each file, and so cannot take one that a user added."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):  # A folder comes after what it holds.
        name = str(PureWindowsPath(path.relative_to(folder))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def compile_installer(folder: Path, icon: Path, output: Path, target: str = "x86") -> None:
    """`target` is the installer's own architecture. NSIS for Windows comes with x86 only."""
    if not (compiler := find_compiler()):
        raise InputError("The installer was not made: it needs NSIS 3, which is not installed.")
    with tempfile.TemporaryDirectory() as work:
        listing = Path(work, "removal.nsh")
        listing.write_text(removal(folder), encoding="utf-8-sig")
        values = {
            "VERSION": __version__,
            "TARGET": target,
            "FILES": folder / "*",
            "KILOBYTES": sum(path.stat().st_size for path in folder.rglob("*")) // 1024,
            "REMOVAL": listing,
            "ICON": icon,
            "OUTPUT": output,
        }
        command = [compiler, "-V2", "-WX", "-INPUTCHARSET", "UTF8"]
        command += [f"-D{name}={value}" for name, value in values.items()]
        if subprocess.call([*command, str(Path(__file__).with_name("spectrumpy.nsi"))]):
            raise InputError("NSIS stopped.")
