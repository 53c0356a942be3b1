"""Small files that were each once misread or refused. They lie beside the reference files."""

import pytest

import spectrumpy
from spectrumpy import InputError
from tests.support import read_curve, reference

KENYA = [9.1, 6.8, 5.7]
#: Each file's national figures, whether it has bounds, and its number of regions.
CURVES = {
    **dict.fromkeys(("a1", "a8", "a14"), (KENYA[:2], False, 0)),
    **dict.fromkeys(("a3", "a9", "e1", "e2", "e3", "e4", "e5"), (KENYA, False, 0)),
    **dict.fromkeys(("a13", "d1", "d3"), (KENYA[:2], True, 0)),
    **dict.fromkeys(("d2", "d7"), (KENYA, True, 0)),
    **dict.fromkeys(("a2", "a12"), ([2.5, 2.3], False, 2)),
    **dict.fromkeys(("a4", "d4"), ([0.6, 0.8, 0.9], False, 0)),
    "a5": ([0.0095, 0.0382, 0.0794], False, 0),
    "a6": ([0.3, 0.8, 1.2], False, 0),
    "a11": ([2.5, 2.3], False, 4),
    "a15": ([9, 6, 5], False, 0),
    "d5": ([8.9, 6.6, 5.7], False, 0),
    "d6": ([9.13, 6.84, 5.71], True, 0),
    "d8": ([6.7, 6.3], False, 0),
    "d9": ([0.6, 0.8], False, 0),
    "d10": ([0.1, 0.2], False, 0),
    "d11": ([1.5, 2.2], True, 0),
}


def case(name):
    return next(reference("..", "cases").glob(f"{name}-*"))


@pytest.mark.parametrize("name", CURVES)
def test_curves(name):
    curve = read_curve(case(name), "KGZ" if name == "d10" else "KEN")
    figures = [curve.national[year] for year in sorted(curve.national)]
    assert (figures, bool(curve.bounds), len(curve.regions)) == CURVES[name]


@pytest.mark.parametrize(
    ("name", "words"), [("a7", "other than HIV prevalence"), ("a10", "rows: 5"), ("a16", "B4:B5")]
)
def test_refusals(name, words):
    with pytest.raises(InputError, match=words):
        read_curve(case(name), "KEN")


@pytest.mark.parametrize(
    ("name", "column", "cells"),
    [
        ("b1", "positive", [20, 64]),
        ("b2", "prevalence", [4.2, 8.1]),
        ("b3", "prevalence", [4.2, 8.1]),
        ("b4", "age_to", [4, 4]),
        ("c1-mot-own", "group", ["sex_workers", "clients"]),
        ("c2", "transmission_no_sti", [0.008, 0.004]),
    ],
)
def test_lists(name, column, cells):
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b", "mot"])
    input_id = "hbv_studies" if name[0] == "b" else "mot_groups"
    spectrumpy.read_table(projection, input_id, case(name))
    assert [row[column] for row in projection.get(input_id)] == cells
