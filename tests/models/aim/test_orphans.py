import dataclasses

import numpy as np
import pytest

import spectrumpy
from spectrumpy import api
from spectrumpy.core.ages import FEMALE, MALE
from spectrumpy.files import project_file
from spectrumpy.models.aim.equations import orphans
from spectrumpy.models.aim.equations.orphans import bereavement, children, stock
from spectrumpy.models.demography.equations.cohorts import Rates
from tests import support
from tests.support import at

YEARS = 30


def families(survival=1.0, **changes):
    """1,000 people of each age and sex in every year, and 0.1 births a woman at 15-49."""
    people, yearly = np.full((1, YEARS, 2, 81), 1000.0), np.ones((1, YEARS))
    fertility = np.zeros((1, YEARS, 81))
    fertility[..., 15:50] = 0.1
    rates = Rates(people[:, 0], np.full((1, YEARS, 2, 82), survival), fertility, yearly, 0 * people)
    usual = orphans.Families(
        rates=rates,
        population=people,
        plhiv=0 * people,
        on_art=0 * people,
        births=3500 * yearly,
        exposed_births=100 * yearly,
        transmissions=orphans.Transmissions(10 * yearly, 20 * yearly, 30 * yearly),
        fertility_ratio=np.full((1, YEARS, 81), 0.8),
        aids_deaths=(0 * people,) * 3,
    )
    return dataclasses.replace(usual, **changes)


def dying(sex, duration=0):
    """100 AIDS deaths at age 40, in the last year."""
    deaths = np.zeros((3, 1, YEARS, 2, 81))
    deaths[duration, 0, -1, sex, 40] = 100
    return tuple(deaths)


def test_a_dying_mothers_children_worked_by_hand():
    plhiv = np.zeros((1, YEARS, 2, 81))
    plhiv[..., :15] = 6
    own = families(plhiv=plhiv, aids_deaths=dying(FEMALE))
    new = bereavement.new_maternal_orphans(own, children.yearly_survival(own)).aids
    # 10 children of each age, or 8 once she had HIV. Of 30 infected in 100 births, 12 are alive.
    expected = [8 * 0.9, 8 * 0.8, *[8 * 0.7] * 12, *[10] * 4]
    assert new.uninfected[0, -1] == pytest.approx(expected)
    assert new.infected[0, -1] == pytest.approx([0, *[8 * 0.12] * 13, *[0] * 4])


def test_years_on_art_move_the_infection_back_and_restore_fertility():
    on_art = np.zeros((1, YEARS, 2, 81))
    on_art[:, -3:, :, 40] = 500
    own = families(on_art=on_art, aids_deaths=dying(FEMALE, duration=2))
    new = bereavement.new_maternal_orphans(own, children.yearly_survival(own)).aids
    assert new.uninfected[0, -1] == pytest.approx([9, 8, 7, *[8 * 0.7] * 14, 10])


def test_a_dying_fathers_children_worked_by_hand():
    plhiv = np.zeros((1, YEARS, 2, 81))
    plhiv[:, :, FEMALE, 15:], plhiv[:, :, MALE, 15:] = 200, 100
    own = families(plhiv=plhiv, aids_deaths=dying(MALE))
    new = bereavement.new_paternal_orphans(own, children.yearly_survival(own)).aids
    # The schedule adds up to 0.999995. logistic(0.9881) = 0.72871, and (0.2 - 0.072871) / 0.9 = 0.14125.
    level, lost = 100 * 3.5 / 0.999995, 1 - 0.8 * 0.7
    assert new.uninfected[0, -1, [3, 16]] == pytest.approx(
        [level * 0.031862 * (1 - 0.72871 * lost), level * 0.018191 * (1 - 0.14125 * lost)], rel=1e-4
    )


def test_orphans_under_a_constant_death_rate_worked_by_hand():
    counts = orphans.count(families(survival=0.99))
    # The mothers of 35 children of each age die in a year.
    infants = 35 * 0.938 / 2
    one_year = 35 * 0.968 * 0.938 + infants * 0.99
    two_years = 35 * 0.99 * 0.968 * 0.938 + one_year * 0.99
    assert counts["maternal"][0, -1, :3] == pytest.approx(
        [infants, (infants + one_year) / 2, (one_year + two_years) / 2]
    )
    np.testing.assert_allclose(counts["maternal"][0, 0], counts["maternal"][0, -1])


def test_orphans_with_hiv_survive_as_other_children_with_hiv():
    plhiv = np.zeros((1, YEARS, 2, 81))
    plhiv[..., :15] = np.cumprod(0.7 + np.arange(15) / 100)
    own = families(plhiv=plhiv)
    motherless, fatherless = children.yearly_survival_with_hiv(own, children.yearly_survival(own))
    assert motherless[0, -1, [1, 5, 17]] == pytest.approx([1, 0.74, 0.82])
    assert fatherless[0, -1, [5, 13, 14]] == pytest.approx([0.82, 0.82, 0.83])


def test_the_dual_orphan_equation_worked_by_hand():
    shares = np.full(18, 0.1), np.full(18, 0.2)
    dual = stock.dual_share(*shares, np.array(20.0), np.array(5.0))
    # 1.3478 + 0.7539 ln 2 - 0.02108 x 10.95 - 0.071486 ln 20 + 0.09887 ln 5 = 1.58451
    assert 100 * dual[10] == pytest.approx(np.exp(1.58451), rel=1e-4)
    assert dual[13] != dual[14] == dual[17]
    floor, none = (stock.dual_share(*shares, np.array(p), np.array(p)) for p in (0.5, 0.0))
    assert (floor == none).all()


@pytest.mark.parametrize("make", [support.epidemic, support.cd4_epidemic])
def test_orphans_add_up_by_kind_cause_and_age(make):
    cube = make().results().cube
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
    assert twin.results().cube("orphans_total_aids").max() < 1e-6
    assert at(epidemic, "orphans_total", 2005) > 1.5 * at(twin, "orphans_total", 2005) > 0


def test_spectrums_count_is_higher_once_art_has_cut_untreated_mortality():
    own, theirs = support.cd4_epidemic(), support.cd4_epidemic(orphan_deaths="spectrum")
    ratios = [
        at(theirs, "orphans_total_aids", year) / at(own, "orphans_total_aids", year)
        for year in (2003, 2020)
    ]
    assert 0.9 < ratios[0] < 1.1 < ratios[1]
    assert at(theirs, "aids_deaths", 2020) == at(own, "aids_deaths", 2020)


def test_the_marriage_inputs_are_in_no_editor_and_stay_in_files(epidemic, tmp_path):
    epidemic.set("marriage_survey", "KEN")
    epidemic.set("monogamous", 61)
    assert not epidemic.applies(epidemic.declaration("monogamous"))
    spectrumpy.save_projection(epidemic, tmp_path / "a.xlsx")
    saved = project_file.from_bytes(project_file.to_bytes(epidemic), "")
    for reopened in (saved, spectrumpy.open_projection(tmp_path / "a.xlsx")):
        assert (reopened.get("marriage_survey"), reopened.get("monogamous")) == ("KEN", 61)
