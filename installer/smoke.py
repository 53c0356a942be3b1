"""Test the frozen program, with no Python on its PATH. Linux needs a display, such as xvfb-run's.

python installer/smoke.py [FOLDER]    FOLDER is dist/spectrumpy unless given
"""

import os
import re
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
#: What the test wrote stays here, to be looked at. Users' folders have such names.
OUTPUT = ROOT / "build" / "smoke" / "Проекция été"
_PASSED_ON = (
    *("DISPLAY", "XAUTHORITY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "LANG", "QT_QPA_PLATFORM"),
    *("SYSTEMROOT", "SYSTEMDRIVE", "WINDIR", "USERPROFILE", "TEMP", "TMP", "OPENBLAS_CORETYPE"),
)


def check(holds: object, fault: str) -> None:
    if not holds:
        sys.exit(f"The smoke test failed: {fault}")


def run(program: Path, *arguments: str, expected: int = 0) -> str:
    """Returns what the program printed."""
    environment = {name: os.environ[name] for name in _PASSED_ON if name in os.environ}
    environment |= dict.fromkeys(("PATH", "HOME", "APPDATA", "LOCALAPPDATA"), str(OUTPUT))
    command, began = " ".join((program.name, *arguments)), time.monotonic()
    # The windowed program gets no pipes, as when it is started from the Start menu.
    pipe = None if program.name == "spectrumpy.exe" else subprocess.PIPE
    done = subprocess.run(
        [program, *arguments], cwd=OUTPUT, env=environment, stdout=pipe, stderr=pipe, timeout=600
    )
    said = (done.stdout + done.stderr).decode("utf-8", errors="replace") if pipe else ""
    print(f"{command} ({time.monotonic() - began:.1f} s)")
    if "--self-test" in arguments and (OUTPUT / "steps.txt").exists():
        for line in (OUTPUT / "steps.txt").read_text(encoding="utf-8").splitlines():
            print(f"    {line}")
    check(done.returncode == expected, f"{command} ended with {done.returncode}.\n{said}")
    check("Traceback" not in said, f"{command} showed a traceback.\n{said}")
    return said


def check_report(name: str) -> None:
    content = (OUTPUT / name).read_bytes()
    check(content.startswith(b"%PDF") and b"%%EOF" in content[-16:], f"{name} is not a whole PDF.")
    check(len(re.findall(rb"/Type /Page\b", content)) > 2, f"{name} has too few pages.")
    check(b"/FontFile" in content, f"{name} has no text.")


def check_folder(folder: Path) -> None:
    window = folder / ("spectrumpy.exe" if os.name == "nt" else "spectrumpy")
    commands = folder / "spectrumpy-cli.exe" if os.name == "nt" else window
    check(window.is_file(), f"there is no {window}. Run installer/build.py first.")
    check(any(folder.glob("licences/*/LGPL-3.0.txt")), "Qt's licence is missing.")
    shutil.rmtree(OUTPUT, ignore_errors=True)
    OUTPUT.mkdir(parents=True)

    project = "Кения.spectrumpy"
    run(commands, "example", "kenya", "-o", project)
    run(commands, "new", "--country", "Malawi", "--years", "1970-2030", "-o", "new.spectrumpy")
    run(commands, "run", project, "-o", "results.xlsx")
    with zipfile.ZipFile(OUTPUT / "results.xlsx") as book:
        check(any(b"plhiv" in book.read(name) for name in book.namelist()), "no plhiv in results.")
    run(commands, "report", project, "-o", "command.pdf")
    check_report("command.pdf")
    refusal = run(commands, "run", "нет.spectrumpy", "-o", "none.csv", expected=1)
    check("нет.spectrumpy" in refusal, f"the refusal does not name the file: {refusal}")

    run(window, "--self-test", project, ".")
    check_report("report.pdf")
    check(not any(OUTPUT.rglob("errors.log")), f"the program logged an error in {OUTPUT}.")


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)  # type: ignore[union-attr]
    try:
        check_folder(Path(sys.argv[1] if sys.argv[1:] else ROOT / "dist" / "spectrumpy").resolve())
    except (OSError, subprocess.TimeoutExpired) as error:
        check(False, str(error))
    print(f"The smoke test passed. Its picture and reports are in {OUTPUT.relative_to(ROOT)}.")
