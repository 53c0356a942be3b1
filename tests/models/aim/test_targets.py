"""The 95-95-95 cascade, UNAIDS's other measures, and surveys beside the projection."""

import numpy as np
import pytest

from spectrumpy import InputError
from spectrumpy.core.exhibits import Case
from spectrumpy.models.aim.displays import surveys, targets
from tests import support
from tests.support import at


@pytest.fixture
def projection():
    return support.add_cascade(support.cd4_epidemic())


def cases(*projections):
    return [Case(f"P{n}", n, each.results().run("aim")) for n, each in enumerate(projections)]


def test_the_three_steps_worked_by_hand(projection):
    for sex, age, aware, suppressed in (
        ("both", "all", 700_000, 85),
        ("both", "15+", 650_000, 620 / 7),
        ("male", "15+", 250_000, 85),
        ("female", "15+", 400_000, 90),
        ("both", "0-14", 50_000, 60),
    ):
        plhiv, on_art = (at(projection, name, 2010, sex, age) for name in ("plhiv", "on_art"))
        names = "knows_status_percent", "treated_percent", "suppressed_percent"
        assert [at(projection, name, 2010, sex, age) for name in names] == pytest.approx(
            [100 * aware / plhiv, 100 * on_art / aware, suppressed]
        )


def test_a_year_or_a_group_without_data_shows_none(projection):
    rows = [row for row in projection.results().rows() if row.indicator == "treated_percent"]
    assert [row.year for row in rows] == [2010] * 5
    projection.set("knows_status_number", [[0], [9e5], [9e5]])
    assert np.isnan(at(projection, "knows_status_percent", 2010))
    projection.set_years(1975, 2025)
    assert np.isfinite(projection.results().series("treated_percent", age="15+"))[-6:].sum() == 1


def test_each_step_above_100_is_warned_of_and_not_capped(projection):
    assert not [text for text in projection.results().warnings if "More people" in text]
    projection.set_yearly("knows_status_number", range(2011, 2013), [[0], [5e6], [10]])
    projection.set_yearly("viral_load_suppressed", range(2010, 2011), 1001)
    assert [text.split(" than ")[1] for text in projection.results().warnings[-3:]] == [
        "are living with HIV: Men 15+ (2011-2012).",
        "are entered as knowing their status: Women 15+ (2011-2012).",
        "were tested: Children 0-14 (2010).",
    ]
    assert at(projection, "suppressed_percent", 2010, age="0-14") == pytest.approx(100.1)
    assert "were tested: Children" in targets.cascade_chart(cases(projection)).note


def test_the_charts_show_the_latest_complete_year_with_their_targets(projection):
    projection.set_yearly("knows_status_number", range(2015, 2016), 1e5)
    projection.set("viral_load_threshold", 400)
    steps, of_all = (targets.cascade_chart(cases(projection), of_all=f) for f in (False, True))
    assert steps.subtitle == "P0 · 2010"
    assert [s.name for s in steps.series] == ["All ages", "Women 15+", "Men 15+", "Children 0-14"]
    assert of_all.series[1].values == pytest.approx(100 * (steps.series[1].values / 100).cumprod())
    assert [target.value for target in of_all.targets] == pytest.approx([95, 90.25, 85.7375])
    assert "under 400 copies/ml" in steps.note
    with pytest.raises(InputError, match="Edit > 95-95-95"):
        targets.cascade_chart(cases(support.epidemic()))


def test_without_children_the_total_is_of_adults_and_projections_stand_side_by_side(projection):
    projection.set("knows_status_number", projection.get("knows_status_number") * [[0], [1], [1]])
    chart = targets.cascade_chart(cases(projection, support.epidemic(1975, 2005)))
    assert chart.subtitle == "Adults 15+ · 2010"
    assert [np.isfinite(series.values).sum() for series in chart.series] == [3, 0]


def test_change_since_2010_and_the_ratio_of_incidence_to_prevalence(projection):
    lines = targets.change_chart(cases(projection)).series
    for name, flow, line in zip(
        ("infections", "deaths"), ("new_infections", "aids_deaths"), lines, strict=True
    ):
        wanted = 100 * (at(projection, flow, 2020) / at(projection, flow, 2010) - 1)
        assert at(projection, f"{name}_change_since_2010", 2020) == pytest.approx(wanted)
        assert line.values[[0, -1]] == pytest.approx([0, wanted])
        assert np.isnan(at(projection, f"{name}_change_since_2010", 2009))
    assert np.isnan(support.epidemic(2012).results().series("deaths_change_since_2010")).all()
    assert at(projection, "incidence_prevalence_ratio", 2015) == pytest.approx(
        100 * at(projection, "new_infections", 2015) / at(projection, "plhiv", 2015)
    )


def test_the_final_transmission_rate_leaves_out_infections_in_health_care(epidemic):
    risk = np.zeros((11, 2))
    risk[:3] = 20, 1
    projection = support.cd4_epidemic(
        mother_to_child_risk=risk, not_breastfeeding=0, nosocomial_infections=500
    )
    assert at(projection, "final_mtct_rate", 2000) == pytest.approx(100 - 80 * 0.995 * 0.98**17)
    assert at(epidemic, "final_mtct_rate", 2000) == pytest.approx(
        100
        * at(epidemic, "new_infections", 2000, age="0-14")
        / at(epidemic, "births_to_hiv_mothers", 2000)
    )


def test_a_survey_stands_beside_the_projection_of_its_year_sex_and_age(projection):
    row = {"survey": "DHS", "year": 2004, "sex": "female", "age": "25-29", "prevalence": 15}
    others = [{"age": "15-19", "lower": 12, "upper": 19}, {"sex": "male"}, {"year": 2060}]
    projection.set("prevalence_by_age_surveys", [row, *(row | other for other in others)])
    shown = cases(projection)
    assert list(surveys.EXHIBIT.options(shown[0].run)) == ["DHS (2004)"]
    ours, theirs = surveys.EXHIBIT.make(shown, "DHS (2004)").panels[1].traces
    assert ours.y[1] == pytest.approx(at(projection, "prevalence", 2004, "female", "25-29"))
    assert (theirs.x.tolist(), theirs.bounds[:, 0].tolist()) == ([17.5, 27.5], [12, 19])
