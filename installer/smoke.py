"""Test the frozen program, with no Python on its PATH. Linux needs a display, such as xvfb-run's.

python installer/smoke.py [FOLDER]    FOLDER is dist/spectrumpy unless given
"""

import csv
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
    "QT_QPA_FONTDIR",  # Off screen, Qt on Windows finds no fonts without it.
)
#: Made-up data of one clinic and one survey, which pins prevalence in 2005 to 8%.
_SURVEILLANCE = """\
region,kind,site,year,prevalence_pct,n,se_pct
National,anc_sentinel,Central,1992,4,400,
National,anc_sentinel,Central,1997,10,400,
National,anc_sentinel,Central,2002,12,400,
National,anc_sentinel,Central,2007,10,400,
National,survey,DHS,2005,8,,0.2
"""
_LICENSED = ("Python", "numpy", "scipy", "pandas", "pyqtgraph", "python?calamine", "openpyxl")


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


def check_report(name: str, fewest_pages: int) -> None:
    content = (OUTPUT / name).read_bytes()
    check(content.startswith(b"%PDF") and b"%%EOF" in content[-16:], f"{name} is not a whole PDF.")
    pages = len(re.findall(rb"/Type /Page\b", content))
    check(pages >= fewest_pages, f"{name} has too few pages.")
    check(b"/FontFile" in content, f"{name} has no text.")


def result(commands: Path, project: str, indicator: str, year: int, age: str = "all") -> float:
    table = Path(project).with_suffix(".csv").name
    run(commands, "run", project, "-o", table)
    wanted = {"indicator": indicator, "group": "", "sex": "both", "age": age, "year": str(year)}
    with (OUTPUT / table).open(encoding="utf-8") as file:
        found = [row for row in csv.DictReader(file) if wanted.items() <= row.items()]
    check(found, f"{table} has no {indicator} for {year}.")
    return float(found[0]["value"])


def check_licences(folder: Path) -> None:
    check((folder / "LICENSE.txt").is_file(), "spectrumpy's licence is missing.")
    check(any(folder.glob("*/LGPL-3.0.txt")), "Qt's licence is missing.")
    for name in _LICENSED:
        check(any(folder.glob(f"{name}/LICEN*")), f"the licence of {name} is missing.")


def check_example(commands: Path) -> None:
    """Its results, its report, its workbook of inputs read back, and a cut in its treatment."""
    project, workbook, cut = "Кения.spectrumpy", "données.xlsx", "сокращение.spectrumpy"
    run(commands, "example", "kenya", "-o", project)
    run(commands, "run", project, "-o", "results.xlsx")
    with zipfile.ZipFile(OUTPUT / "results.xlsx") as book:
        check(any(b"plhiv" in book.read(name) for name in book.namelist()), "no plhiv in results.")
    run(commands, "report", project, "-o", "command.pdf")
    check_report("command.pdf", fewest_pages=3)

    run(commands, "convert", project, "-o", workbook)
    run(commands, "scenario", project, "--from=2025", "--art-coverage=40", "--by=2027", "-o", cut)
    usual, read_back, after_cut = (
        result(commands, name, "new_infections", 2030) for name in (project, workbook, cut)
    )
    check(abs(read_back / usual - 1) < 1e-6, f"the workbook gives {read_back}, and not {usual}.")
    check(after_cut > 1.1 * usual, f"a cut gives {after_cut} infections, against {usual}.")


def check_fit(commands: Path, fitted: str) -> None:
    (OUTPUT / "надзор.csv").write_text(_SURVEILLANCE, encoding="utf-8")
    run(commands, "new", "--country", "Malawi", "--years", "1980-2012", "-o", "new.spectrumpy")
    run(commands, "fit", "new.spectrumpy", "--surveillance", "надзор.csv", "-o", fitted)
    prevalence = result(commands, fitted, "prevalence", 2005, "15-49")
    check(abs(prevalence - 8) < 0.4, f"the fit gives {prevalence}%, where the survey found 8%.")


def check_folder(folder: Path) -> None:
    window = folder / ("spectrumpy.exe" if os.name == "nt" else "spectrumpy")
    commands = folder / "spectrumpy-cli.exe" if os.name == "nt" else window
    check(window.is_file(), f"there is no {window}. Run installer/build.py first.")
    check_licences(folder / "licences")
    shutil.rmtree(OUTPUT, ignore_errors=True)
    OUTPUT.mkdir(parents=True)

    fitted = "Малави.spectrumpy"
    check_example(commands)
    check_fit(commands, fitted)
    run(commands, "example", "hepatitis-b", "-o", "hépatite.spectrumpy")  # It fits its model.
    refusal = run(commands, "run", "нет.spectrumpy", "-o", "none.csv", expected=1)
    check("нет.spectrumpy" in refusal, f"the refusal does not name the file: {refusal}")

    run(window, "--self-test", fitted, ".")
    check_report("report.pdf", fewest_pages=1)  # The window offers the brief first.
    check("the fit arrives" in (OUTPUT / "steps.txt").read_text("utf-8"), "the window made no fit.")
    check(not any(OUTPUT.rglob("errors.log")), f"the program logged an error in {OUTPUT}.")


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)  # type: ignore[union-attr]
    try:
        check_folder(Path(sys.argv[1] if sys.argv[1:] else ROOT / "dist" / "spectrumpy").resolve())
    except (OSError, subprocess.TimeoutExpired) as error:
        check(False, str(error))
    print(f"The smoke test passed. Its picture and reports are in {OUTPUT.relative_to(ROOT)}.")
