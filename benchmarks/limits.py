"""CPU time and memory at the usual size and ten times it, and how soon oversized input is refused.

python benchmarks/limits.py
"""

import io
import tempfile
import tracemalloc
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import process_time

import numpy as np
import openpyxl

import spectrumpy
from spectrumpy.models.demography.countries import countries

SHEET = "xl/worksheets/sheet1.xml"


def read_curve(path: Path) -> None:
    spectrumpy.read_prevalence(spectrumpy.new_projection(1990, 2022, country="KEN"), path)


def measure(name: str, job: Callable[[], object]) -> None:
    """Twice, because tracing memory slows the job."""

    def attempt() -> str:
        try:
            job()
        except spectrumpy.InputError as error:
            return str(error)
        return ""

    began, refusal = process_time(), attempt()
    seconds = process_time() - began
    tracemalloc.start()
    attempt()
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    print(f"{name:36} {seconds:6.2f} s {peak:5.0f} MB  {refusal}")


def workbook(rows: list[list[object]]) -> bytes:
    book, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def zipped(members: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def in_proportion(folder: Path, times: int) -> None:
    rows: list[list[object]] = [["country", "year", "prevalence (%)", "low", "high"]]
    rows += [[c.name, y, 2.5, 1.5, 3.5] for c in countries() for y in range(1990, 2020)] * times
    (folder / "t.csv").write_text("\n".join(";".join(map(str, row)) for row in rows), "utf-8")
    (folder / "t.xlsx").write_bytes(workbook(rows))
    for name in ("t.csv", "t.xlsx"):
        measure(f"{name}, {len(rows) - 1} rows", partial(read_curve, folder / name))
    projection, count = spectrumpy.open_example("kenya"), 47 * times
    projection.set("regions", [f"Region {at}" for at in range(count)])
    for name in ("regional_prevalence", "regional_population"):
        projection.set(name, np.random.default_rng(1).random(projection.get(name).shape))
    spectrumpy.save_projection(projection, folder / "p.spectrumpy")
    measure(
        f"{count} regions", lambda: spectrumpy.open_projection(folder / "p.spectrumpy").results()
    )


def past_the_limits(folder: Path) -> None:
    with zipfile.ZipFile(io.BytesIO(workbook([]))) as archive:
        empty = {name: archive.read(name) for name in archive.namelist()}
    files = {
        "large.csv": b"1,2\n" * 15_000_000,
        "long.csv": b"1,2\n" * 12_000_000,
        "bomb.xlsx": zipped(empty | {SHEET: b" " * 200_000_000}),
        "cells.xlsx": zipped(empty | {SHEET: b"<w><row>" + b"<c><v>1</v></c>" * 9_000_000}),
        "rows.xlsx": zipped(empty | {SHEET: b"<w>" + b"<row><c><v>1</v></c></row>" * 300_000}),
        "far.xlsx": zipped(empty | {SHEET: b'<w><row><c r="XFD199999"><v>1</v></c></row></w>'}),
        "deep.xlsx": zipped(empty | {SHEET: b"<a>" * 1_000_000}),
        "deep.spectrumpy": zipped({"projection.json": b"[" * 900_000}),
        "long.spectrumpy": zipped({"projection.json": b"[" + b"0," * 25_000_000}),
        "long.PJNZ": zipped({"a.DP": b"," * 140_000_000, "a.PJN": b""}),
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
        is_table = name.endswith((".csv", ".xlsx"))
        measure(
            name, partial(read_curve if is_table else spectrumpy.open_projection, folder / name)
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        for times in (1, 10):
            in_proportion(Path(name), times)
        past_the_limits(Path(name))
