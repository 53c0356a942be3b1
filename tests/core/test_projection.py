import numpy as np
import pytest

import spectrumpy
from spectrumpy import InputError, api
from tests.support import at


@pytest.mark.parametrize("years", [(1949, 2000), (2000, 2101), (2000, 2000), (2010, 2000)])
def test_years_outside_the_span_are_refused(years):
    with pytest.raises(InputError, match="1950-2100"):
        spectrumpy.new_projection(*years)


def test_an_edit_makes_results_stale_until_they_are_next_needed(epidemic):
    before = at(epidemic, "plhiv", 2000)
    assert not epidemic.is_stale
    assert epidemic.results() is epidemic.results()
    epidemic.set("adult_prevalence", epidemic.get("adult_prevalence") / 2)
    assert epidemic.is_stale
    assert at(epidemic, "plhiv", 2000) == pytest.approx(before / 2, rel=0.05)


@pytest.mark.parametrize("value", [101, -1, np.nan])
def test_a_refused_value_names_its_place_and_changes_nothing(epidemic, value):
    before = epidemic.get("adult_prevalence")
    with pytest.raises(InputError, match=r"Adult HIV prevalence, 1977: .* 0 to 100"):
        epidemic.set("adult_prevalence", np.where(np.arange(len(before)) == 2, value, 1))
    np.testing.assert_array_equal(epidemic.get("adult_prevalence"), before)


def test_unknown_names_are_refused_with_the_known_ones(epidemic):
    with pytest.raises(InputError, match="total_fertility"):
        epidemic.get("tfr")
    with pytest.raises(InputError, match="plhiv"):
        epidemic.results().series("hiv")
    with pytest.raises(InputError, match="15-49"):
        epidemic.results().series("plhiv", age="3-8")
    with pytest.raises(InputError, match="generalized, concentrated"):
        epidemic.set("epidemic_type", "mixed")


def test_a_copy_is_independent(epidemic):
    twin = epidemic.copy()
    twin.set("total_fertility", 1)
    twin.notes["sex_ratio"] = "ours"
    assert epidemic.get("total_fertility").min() > 3
    assert twin.changed_inputs(epidemic) == {"total_fertility", "sex_ratio"}
    with pytest.raises(ValueError, match="read-only"):
        epidemic.get("total_fertility")[0] = 1


def test_changing_the_years_keeps_what_was_typed(epidemic):
    typed = np.linspace(0, 90, len(epidemic.years))
    epidemic.set("adult_art_percent", typed)
    epidemic.set_years(1990, 2000)
    epidemic.set_yearly("adult_art_percent", range(1995, 1996), 3)
    epidemic.set_years(1970, 2025)
    typed[1995 - 1975] = 3
    np.testing.assert_allclose(epidemic.get("adult_art_percent"), [*[0] * 5, *typed, *[90] * 5])


def test_an_inactive_module_keeps_its_inputs(epidemic):
    before = at(epidemic, "plhiv", 2000)
    epidemic.activate([])
    assert "plhiv" not in epidemic.results().indicators
    epidemic.activate(["aim"])
    assert at(epidemic, "plhiv", 2000) == before


def test_rows_follow_their_names(epidemic):
    epidemic.set("regions", ["North", "South"])
    epidemic.set("regional_prevalence", [[1], [2]])
    epidemic.set("regions", ["East", "South", "North"])
    assert epidemic.get("regional_prevalence")[:, 0].tolist() == [0, 2, 1]
    epidemic.set("regions", ["East", "Sud", "North"])
    assert epidemic.get("regional_prevalence")[:, 0].tolist() == [0, 2, 1]


def test_restoring_defaults_brings_back_the_countrys_figures(epidemic):
    original = epidemic.get("total_fertility")
    epidemic.set("total_fertility", 1)
    epidemic.set("latent_tb", 1)
    api.restore_defaults(epidemic, ["total_fertility", "latent_tb"])
    np.testing.assert_array_equal(epidemic.get("total_fertility"), original)
    assert epidemic.get("latent_tb")[0] == 50


def test_every_input_and_indicator_is_declared_once_with_help(epidemic):
    for kind in ("inputs", "indicators"):
        items = [item for module in epidemic.modules for item in getattr(module, kind)]
        assert len({item.id for item in items}) == len(items)
        assert all(item.label and item.help for item in items)
    for input_id in epidemic.declarations:
        epidemic.copy().set(input_id, epidemic.default(input_id))


@pytest.mark.parametrize("module", ["investment", "hepatitis_b"])
def test_a_module_with_nothing_entered_says_so_and_holds_up_no_other(epidemic, module):
    epidemic.activate(["aim", module])
    assert epidemic.results().series("plhiv").max() > 0
    with pytest.raises(InputError, match="Nothing has been entered for"):
        epidemic.results(module)
