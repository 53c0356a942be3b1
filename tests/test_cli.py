import re
import subprocess
import sys

import openpyxl
import pytest

import spectrumpy
from spectrumpy import api
from spectrumpy.cli import main
from tests.support import ROOT, at, read_rows, spt_text

NEW = "new --country Botswana --years 1975-2000 --method aim4"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.SPT").write_text(spt_text(), encoding="utf-8")
    assert main(f"{NEW} --prevalence a.SPT -o a.spectrumpy".split()) == 0
    return tmp_path


def test_run_writes_the_tidy_table(folder):
    assert main(["run", "a.spectrumpy", "-o", "r.csv"]) == 0
    header = (folder / "r.csv").read_text(encoding="utf-8").splitlines()[0]
    assert header == "projection,scenario,indicator,group,sex,age,year,value,lower,upper"
    rows = read_rows("r.csv")
    found = {
        (r["indicator"], r["group"], r["sex"], r["age"], r["year"]): float(r["value"]) for r in rows
    }
    assert len(found) == len(rows)
    assert found["prevalence", "", "both", "15-49", "2000"] == pytest.approx(12)
    assert found["prevalence", "Urban", "both", "15-49", "2000"] == pytest.approx(18)
    projection = spectrumpy.open_projection("a.spectrumpy")
    for name in ("population", "plhiv", "prevalence", "new_infections", "aids_deaths", "on_art"):
        for sex in ("both", "male", "female"):
            for age in ("all", "0-14", "15-49", "15+"):
                assert found[name, "", sex, age, "2000"] == pytest.approx(
                    at(projection, name, 2000, sex, age)
                )
    for name in ("births", "deaths", "life_expectancy", "births_to_hiv_mothers"):
        assert found[name, "", "both", "all", "2000"] > 0
    for kind in ("maternal", "paternal", "dual", "total"):
        for cause in ("", "_aids", "_non_aids"):
            young, older = (
                found[f"orphans_{kind}{cause}", "", "both", a, "2000"] for a in ("0-14", "0-17")
            )
            assert 0 < young < older


def test_run_with_draws_writes_bounds():
    assert main(["run", "a.spectrumpy", "--draws", "20", "-o", "r.csv"]) == 0
    rows = [row for row in read_rows("r.csv") if row["lower"]]
    assert all(float(row["lower"]) <= float(row["value"]) <= float(row["upper"]) for row in rows)
    last = next(r for r in rows if (r["indicator"], r["year"]) == ("plhiv", "2000"))
    assert float(last["upper"]) > 1.1 * float(last["lower"])


def test_two_projections_of_one_title_are_told_apart_in_excel():
    assert (
        main(
            [
                "new",
                "--country",
                "BWA",
                "--years",
                "2000-2001",
                "--title",
                "=A1",
                "-o",
                "b.spectrumpy",
            ]
        )
        == 0
    )
    assert main(["run", "b.spectrumpy", "b.spectrumpy", "-o", "r.xlsx"]) == 0
    titles = openpyxl.load_workbook("r.xlsx").active["A"]
    assert {(cell.value, cell.data_type) for cell in titles[1:]} == {("=A1", "s"), ("=A1 (2)", "s")}


def test_new_takes_the_variant_and_the_pattern():
    assert main(f"{NEW} --variant high --epidemic concentrated -o b.spectrumpy".split()) == 0
    projection = spectrumpy.open_projection("b.spectrumpy")
    assert (projection.origin["variant"], projection.get("epidemic_type")) == (
        "high",
        "concentrated",
    )


@pytest.mark.parametrize("name", api.examples())
def test_every_example_runs_without_a_warning(name):
    assert main(["example", name, "-o", "e.spectrumpy"]) == 0
    assert spectrumpy.open_projection("e.spectrumpy").results().warnings == []


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("new --country Narnia --years 1970-2030 -o out.spectrumpy", "no country “Narnia”"),
        ("new --country Kenya --years 1970 -o out.spectrumpy", "FIRST-LAST"),
        ("new --country Kenya --years 2030-1970 -o out.spectrumpy", "cannot be projected"),
        (f"{NEW} --prevalence none.csv -o out.spectrumpy", "none.csv cannot be read"),
        (f"{NEW} --prevalence a.SPT -o a.SPT", "would be overwritten"),
        ("run a.spectrumpy a.SPT -o out.csv", "a.SPT is not a spectrumpy projection"),
        ("run a.spectrumpy -o out.doc", "must end in .csv or .xlsx"),
        ("run a.spectrumpy -o none/out.csv", "was not saved"),
        ("run a.spectrumpy --draws -5 -o out.csv", "number of draws"),
        ("report a.spectrumpy -o out.csv", "must end in .pdf"),
        ("example narnia -o out.spectrumpy", "kenya"),
    ],
)
def test_bad_input_gets_one_message_and_no_output(command, reason, folder, capsys):
    capsys.readouterr()
    assert main(command.split()) == 1
    assert re.fullmatch(f"spectrumpy: .*{reason}.*\n", capsys.readouterr().err)
    assert sorted(path.name for path in folder.iterdir()) == ["a.SPT", "a.spectrumpy"]


def test_the_programs_own_error_is_logged_and_not_shown(monkeypatch, capsys):
    monkeypatch.setattr(api, "write_results", lambda *_args, **_options: 1 / 0)
    assert main(["run", "a.spectrumpy", "-o", "r.csv"]) == 70
    message = capsys.readouterr().err
    assert "Traceback" not in message
    log = re.search(r"details are in (.*)\.$", message)[1]
    with open(log, encoding="utf-8") as file:  # noqa: PTH123
        assert "Traceback" in file.read()


def test_commands_without_a_window_never_load_qt(folder):
    script = "import sys; from spectrumpy.cli import main; main(); print('PySide6' in sys.modules)"
    command = [sys.executable, "-c", script, "run", folder / "a.spectrumpy", "-o", folder / "r.csv"]
    assert subprocess.check_output(command, cwd=ROOT, text=True).strip() == "False"
