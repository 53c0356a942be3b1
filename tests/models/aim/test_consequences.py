"""Tuberculosis, productive years and the regional table."""

import pytest

import spectrumpy
from tests.support import at, spt_text


def test_tb_cases_worked_by_hand(epidemic):
    epidemic.set("latent_tb", 40)
    epidemic.set("tb_incidence_with_hiv", 5)
    adults, infected = (at(epidemic, name, 2000, age="15+") for name in ("population", "plhiv"))
    assert at(epidemic, "tb_cases_hiv", 2000) == pytest.approx(0.02 * infected)
    assert at(epidemic, "tb_cases", 2000) == pytest.approx(0.0024 * adults + 0.02 * infected)


def test_productive_years_follow_participation(epidemic):
    whole = at(epidemic, "productive_years", 1980)
    assert 25 < whole < 50
    epidemic.set("labour_participation", 60)
    assert at(epidemic, "productive_years", 1980) == pytest.approx(0.6 * whole)


def test_regions_share_out_the_national_results(epidemic, tmp_path):
    path = tmp_path / "a.SPT"
    path.write_text(spt_text(), encoding="utf-8")
    spectrumpy.read_prevalence(epidemic, path)
    for indicator in ("plhiv", "new_infections", "aids_deaths"):
        national = at(epidemic, indicator, 2000, age="15-49")
        assert at(epidemic, indicator, 2000, group="Urban") == pytest.approx(0.75 * national)
        assert at(epidemic, indicator, 2000, group="Rural") == pytest.approx(0.25 * national)
    assert at(epidemic, "prevalence", 2000, group="Urban") == pytest.approx(18)
