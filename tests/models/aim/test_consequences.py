"""Orphans, tuberculosis, productive years and the regional table."""

import numpy as np
import pytest

import spectrumpy
from spectrumpy import api
from spectrumpy.models.aim.equations.orphans import dual_share
from tests.support import at, spt_text


def test_orphans_add_up_by_kind_cause_and_age(epidemic):
    cube = epidemic.results().cube
    for cause in ("", "_aids", "_non_aids"):
        maternal, paternal, dual, total = (
            cube(f"orphans_{kind}{cause}") for kind in ("maternal", "paternal", "dual", "total")
        )
        np.testing.assert_allclose(total, maternal + paternal - dual, atol=1e-6)
        assert (dual <= np.minimum(maternal, paternal) + 1e-6).all()
        np.testing.assert_allclose(total[..., 0], total[..., 2:].sum(axis=-1))
        np.testing.assert_allclose(total[..., 1], total[..., 2:17].sum(axis=-1))
    np.testing.assert_allclose(
        cube("orphans_total"), cube("orphans_total_aids") + cube("orphans_total_non_aids")
    )


def test_there_are_no_aids_orphans_without_aids(epidemic):
    twin = api.without_aids(epidemic)
    assert not twin.results().cube("orphans_total_aids").any()
    assert at(epidemic, "orphans_total", 2005) > 1.5 * at(twin, "orphans_total", 2005) > 0


def test_orphans_under_a_constant_death_rate_worked_by_hand():
    projection = spectrumpy.new_projection(2000, 2002)
    projection.set("method", "aim4")
    projection.set("base_population", 1000)
    projection.set("mortality_pattern", 20)
    # Mothers have been at risk for half a year when infants are counted, and fathers for 1.25.
    # For two years, the motherless have twice the usual risk added to their own.
    assert at(projection, "orphans_maternal", 2000, age="10") == pytest.approx(
        2000 * (1 - 0.99 * 0.98**10) * 0.98**4
    )
    assert at(projection, "orphans_paternal", 2000, age="10") == pytest.approx(
        2000 * (1 - 0.975 * 0.98**10)
    )


def test_the_dual_orphan_equation_worked_by_hand():
    shares = dual_share(np.full(11, 0.1), np.full(11, 0.2), np.array(20.0), np.array(5.0))
    # 1.3478 + 0.7539 ln 2 - 0.2108 - 0.07835 ln 20 + 0.09887 ln 5 = 1.58397
    assert 100 * shares[10] == pytest.approx(np.exp(1.58397), rel=1e-4)
    assert dual_share(np.full(11, 0.1), np.full(11, 0.2), np.array(0.0), np.array(0.0)).max() <= 0.1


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
