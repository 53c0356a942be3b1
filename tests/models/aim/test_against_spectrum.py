"""Real Spectrum files against the results stored in them, in every year from 1990.

The tolerances are the project's targets. A target that is missed is marked, with the reason.
"""

import functools

import pytest

import spectrumpy
from benchmarks.validation import largest_difference
from tests.support import reference

ADULT = "plhiv", "new_infections", "aids_deaths"
TARGETS = [
    *(
        (name, "population", "all", 0.5)
        for name in (
            "botswana-5.63",
            "botswana-6.13-adults",
            "botswana-6.37-children",
            "dominican-republic-5.56",
            "france-6.43",
            "malawi-6.21",
            "malawi-6.35",
            "south-africa-6.43-no-hiv",
        )
    ),
    *(("botswana-6.13-adults", indicator, "15+", 0.5) for indicator in ADULT),
    *(
        (name, indicator, "15+", percent)
        for name in (
            "botswana-5.63",
            "botswana-6.37-children",
            "malawi-6.21",
            "malawi-6.35",
            "dominican-republic-5.56",
        )
        for indicator, percent in zip(ADULT, (2, 2, 5), strict=True)
    ),
    *(("botswana-6.37-children", indicator, "0-14", 2) for indicator in ADULT),
    *(
        (name, indicator, "0-14", 5)
        for name in ("malawi-6.21", "malawi-6.35")
        for indicator in ADULT
    ),
    *(
        (name, f"orphans_{parent}", "0-17", 10)
        for name in ("botswana-5.63", "malawi-6.21", "malawi-6.35")
        for parent in ("maternal", "paternal")
    ),
]
MISSED = {
    ("botswana-6.13-adults", "aids_deaths"),
    ("dominican-republic-5.56", "aids_deaths"),
}


@functools.cache
def opened(name):
    return spectrumpy.open_projection(reference("spectrum", f"{name}.PJNZ"))


@pytest.mark.parametrize(
    ("name", "indicator", "age", "percent"),
    [
        pytest.param(
            *target,
            marks=pytest.mark.xfail(
                target[:2] in MISSED, reason="See docs/validation.md.", strict=True
            ),
        )
        for target in TARGETS
    ],
)
def test_target(name, indicator, age, percent):
    difference, _year = largest_difference(
        opened(name), reference("spectrum", f"{name}.expected.csv"), indicator, age
    )
    assert abs(difference) <= percent


def test_a_file_whose_results_come_from_goals_opens_and_says_so():
    assert any(
        "do not follow from the file's inputs" in text
        for text in opened("zimbabwe-goals").results().warnings
    )
    assert not any("do not follow" in text for text in opened("malawi-6.35").results().warnings)
