"""Real Spectrum files against the results stored in them, in every year from 1990."""

import functools

import numpy as np
import pytest

import spectrumpy
from benchmarks.validation import COLUMNS, largest_difference
from tests.support import at, reference

#: Percent, in the order of `COLUMNS` without the orphans, and then for orphans.
VERSION_6 = 0.1, 0.3, 0.3, 1, 1, 2.5, 2.5, 4
VERSION_5_7 = 0.1, 0.5, 0.3, 1.5, 4, 4, 10, 6
VERSION_5_6 = 0.5, 1, 0.5, 5, None, None, None, 10
TARGETS = {
    "botswana-5.56": VERSION_5_6,
    "botswana-5.63": VERSION_5_6,
    "botswana-6.13-adults": VERSION_6,
    "botswana-6.37-children": VERSION_6,
    "dominican-republic-5.56": VERSION_5_6,
    "france-6.43": VERSION_6,
    "malawi-6.21": VERSION_6,
    "malawi-6.35": VERSION_6,
    "malawi-central-5.87": VERSION_5_7,
    "netherlands-5.56": VERSION_5_6,
    "south-africa-6.43-no-hiv": (0.1, *[None] * 7),
}


@functools.cache
def opened(name):
    return spectrumpy.open_projection(reference("spectrum", f"{name}.PJNZ"))


@pytest.mark.parametrize("name", TARGETS)
def test_targets(name):
    stored, (*percents, orphans) = reference("spectrum", f"{name}.expected.csv"), TARGETS[name]
    for (column, key), percent in zip(COLUMNS.items(), (*percents, orphans, orphans), strict=True):
        if percent:
            assert abs(largest_difference(opened(name), stored, *key)[0]) <= percent, column


def test_malawis_cascade_and_surveys_are_the_files():
    projection = opened("malawi-6.35")
    assert at(projection, "suppressed_percent", 2022, "female", "15+") == pytest.approx(
        100 * 211131 / 222942
    )
    assert at(projection, "knows_status_percent", 2015, "male", "15+") == pytest.approx(
        100 * 279103.5649 / 355645.9, rel=2e-3
    )
    assert np.isnan(at(projection, "suppressed_percent", 2024))
    assert opened("malawi-6.21").get("viral_load_tested")[0, 2012 - 1970] == 358
    first = projection.get("prevalence_by_age_surveys")[0]
    assert tuple(first.values()) == ("2004 DHS", 2004, "male", "15-19", 0.40652, 0.09687, 1.68922)


def test_a_file_whose_results_come_from_goals_opens_and_says_so():
    assert any(
        "do not follow from the file's inputs" in text
        for text in opened("zimbabwe-goals").results().warnings
    )
    assert not any("do not follow" in text for text in opened("malawi-6.35").results().warnings)
