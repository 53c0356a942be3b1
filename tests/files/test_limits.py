"""Input past the limits, and any mutation of a valid file, gives our own message."""

import datetime
import io
import json
import re
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spectrumpy
from spectrumpy import InputError
from spectrumpy.files import disk, project_file
from spectrumpy.files.tables import read_tables
from spectrumpy.files.workbook.writer import write_workbook
from spectrumpy.text import delimited
from tests import support
from tests.files import pjnz_maker
from tests.files.test_country_tables import LAYOUTS
from tests.models.investment.cases import injectors, with_programmes

SHEET = "xl/worksheets/sheet1.xml"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def members_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook(*rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


def with_sheet(xml):
    return zipped(members_of(workbook()) | {SHEET: xml})


def test_a_workbooks_cells_are_read_as_excel_shows_them():
    content = workbook([1990, 2.5, "a\u00a0 b", True, None, datetime.date(2020, 2, 29), "=1+1"])
    cells = ["1990", "2.5000000000000000e+00", "a b", "True", "", "2020-02-29", "=…"]
    assert read_tables(content, "a.xlsx")[0].rows == [cells]
    xml = (
        '<x:worksheet xmlns:x="x"><x:sheetData><x:row><x:c t="inlineStr"><x:is><x:r><x:t>a</x:t></x:r>'
        "<x:r><x:t>b</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c><x:c><x:f>1+1</x:f><x:v>2</x:v>"
        '</x:c></x:row><x:row r="1048576"><x:c r="XFD1048576" s="0"/></x:row>'
        "</x:sheetData></x:worksheet>"
    )
    assert read_tables(with_sheet(xml), "a.xlsx")[0].rows == [["ab", "2"]]


@pytest.mark.parametrize(
    ("name", "make", "reason"),
    [
        ("a.csv", lambda: b"1" * (disk.LARGEST_FILE + 1), "larger than the limit"),
        ("a.csv", lambda: b"1,2\n" * (delimited.MOST_ROWS + 1), "200,000 rows"),
        ("a.csv", lambda: b"1\n" * 2000 + b"," * 2000, "3,000,000 cells"),
        ("a.SPT", lambda: b"\n" * (delimited.MOST_ROWS + 1), "200,000 rows"),
        ("a.xlsx", lambda: with_sheet(b" " * (disk.LARGEST_UNPACKED + 1)), "unpacks to more"),
        (
            "a.xlsx",
            lambda: with_sheet('<w><row r="999999"><c><v>1</v></c></row></w>'),
            "200,000 rows",
        ),
        ("a.xlsx", lambda: with_sheet("<a>" * 1000), "nested more deeply"),
        ("a.xlsx", lambda: with_sheet('<!DOCTYPE w [<!ENTITY a "b">]><w>&a;</w>'), "is damaged"),
        (
            "a.spectrumpy",
            lambda: zipped({"projection.json": "[" * 99 + "]" * 99}),
            "nested more deeply",
        ),
        (
            "a.spectrumpy",
            lambda: zipped({"projection.json": "[]," * 600_000}),
            "more than the limit",
        ),
        (
            "a.spectrumpy",
            lambda: zipped({"projection.json": "{}"}, zipfile.ZIP_BZIP2),
            "is damaged",
        ),
        ("a.PJNZ", lambda: zipped(dict.fromkeys(map(str, range(5001)), "")), "5000 parts"),
        ("a.PJNZ", lambda: zipped({"a.DP": "\n" * 600_000, "a.PJN": ""}), "500,000 rows"),
    ],
)
def test_input_past_a_limit_is_refused(tmp_path, epidemic, name, make, reason):
    path = tmp_path / name
    path.write_bytes(make())
    with pytest.raises(InputError, match=f"{name}.*{reason}"):
        if path.suffix in (".spectrumpy", ".PJNZ"):
            spectrumpy.open_projection(path)
        else:
            spectrumpy.read_prevalence(epidemic, path)


def test_opening_writes_nothing_whatever_the_members_are_called(tmp_path, epidemic, monkeypatch):
    (tmp_path / "in").mkdir()
    monkeypatch.chdir(tmp_path / "in")
    path = tmp_path / "in" / "a.spectrumpy"
    path.write_bytes(zipped(members_of(project_file.to_bytes(epidemic)) | {"../out.txt": "x"}))
    assert spectrumpy.open_projection(path).title == epidemic.title
    assert sorted(tmp_path.rglob("*")) == [path.parent, path]


_PIECES = [
    b"",
    b",",
    b";",
    b"\n",
    b'"',
    b"<",
    b">",
    b"-",
    b"e9",
    b"9" * 400,
    b"\xff",
    b"\0",
    b"NA",
    b"%",
    b"==",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(_PIECES)), min_size=1, max_size=4
)


def mutated(content, edits):
    for share, length, piece in edits:
        at = int(share * len(content))
        content = content[:at] + piece + content[at + length :]
    return content


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("mutations")


@pytest.fixture(scope="module")
def namibia():
    return spectrumpy.new_projection(1980, 2020, country="NAM")


TEXTS = [
    *LAYOUTS,
    support.spt_text(),
    "region,year,prevalence,population\nA,1990,2,100\nB,1990,6,300\n",
]


@settings(max_examples=300)
@given(st.sampled_from([*(text.encode() for text in TEXTS), None]), EDITS)
def test_a_mutated_table_loads_or_is_refused_whole(folder, namibia, content, edits):
    if content is None:
        members = members_of(workbook(["year", "prevalence"], [1990, 1.5], [2000, 6]))
        content = zipped(members | {SHEET: mutated(members[SHEET], edits)})
    else:
        content = mutated(content, edits)
    (folder / "a.csv").write_bytes(content)
    projection = namibia.copy()
    try:
        spectrumpy.read_prevalence(projection, folder / "a.csv")
    except InputError as error:
        assert "a.csv" in str(error)
        assert not projection.differs_from(namibia)
    else:
        assert projection.stored("adult_prevalence") is not None


@pytest.fixture(scope="module")
def small():
    return with_programmes(injectors())


def opens_and_saves_or_is_refused(path):
    try:
        projection = spectrumpy.open_projection(path)
    except InputError as error:
        assert path.name in str(error)
        return
    assert project_file.from_bytes(project_file.to_bytes(projection), "").title == projection.title
    with suppress(InputError):
        list(projection.results().rows())


ODD = st.sampled_from(
    [None, -1, 0, 1e308, 10**400, float("nan"), "", "x", True, [], {}, [[]], [{"": 1}], [None]]
)


@pytest.fixture(scope="module")
def document(small):
    return json.dumps(support.saved_document(small))


@settings(max_examples=80)
@given(st.randoms(use_true_random=False), ODD)
def test_a_project_with_any_value_replaced_opens_or_is_refused(folder, document, random, odd):
    whole = holder = json.loads(document)
    key = "inputs" if random.random() < 0.8 else random.choice([*whole])
    while isinstance(holder[key], list | dict) and holder[key] and random.random() < 0.9:
        holder = holder[key]
        key = random.choice([*holder] if isinstance(holder, dict) else range(len(holder)))
    holder[key] = odd
    (folder / "a.spectrumpy").write_bytes(zipped({"projection.json": json.dumps(whole)}))
    opens_and_saves_or_is_refused(folder / "a.spectrumpy")


@pytest.fixture(scope="module")
def template(folder):
    projection = spectrumpy.open_example("mot")
    projection.set_years(2004, 2006)
    write_workbook(projection, folder / "whole.xlsx")
    return members_of((folder / "whole.xlsx").read_bytes())


@settings(max_examples=60)
@given(st.randoms(use_true_random=False), st.sampled_from([b"", b"0", b"-1", b"1e400", b"7"]))
def test_a_workbook_with_any_cell_replaced_opens_or_is_refused(folder, template, random, value):
    member = random.choice([name for name in template if b"<v>" in template[name]])
    parts = template[member].split(b"<v>")
    at = random.randrange(1, len(parts))
    parts[at] = value + parts[at][parts[at].index(b"</v>") :]
    (folder / "a.xlsx").write_bytes(zipped(template | {member: b"<v>".join(parts)}))
    opens_and_saves_or_is_refused(folder / "a.xlsx")


@pytest.fixture(scope="module")
def spectrum_file(folder):
    path = pjnz_maker.write(folder / "whole.PJNZ", pjnz_maker.tags(pjnz_maker.model()))
    return members_of(path.read_bytes())


@settings(max_examples=50)
@given(st.randoms(use_true_random=False), st.sampled_from(_PIECES))
def test_a_spectrum_file_with_any_tag_damaged_opens_or_is_refused(
    folder, spectrum_file, random, piece
):
    member = "a.DP" if random.random() < 0.9 else "a.PJN"
    content = spectrum_file[member]
    at = random.choice(
        [*re.finditer(rb"^<(?!End)", content, re.MULTILINE)]
    ).end() + random.randrange(90)
    (folder / "a.PJNZ").write_bytes(
        zipped(spectrum_file | {member: content[:at] + piece + content[at + 2 :]})
    )
    opens_and_saves_or_is_refused(folder / "a.PJNZ")
