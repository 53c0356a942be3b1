"""Templates, what comes from the other modules, and what is said when inputs are missing."""

import pytest

import spectrumpy
from spectrumpy.models.investment.displays import checklist, fit, scenarios
from spectrumpy.models.investment.inputs import other_modules, templates
from spectrumpy.text import i18n
from spectrumpy.views.brief import brief_of
from spectrumpy.views.display import Shown
from tests import support
from tests.models.investment.cases import (
    changed,
    fixed,
    injectors,
    run_of,
    series,
    shown,
    with_programmes,
)


def said(projection):
    return " ".join(run_of(projection).warnings)


def needed(projection):
    steps = checklist.checklist(projection.inputs(), run_of(projection))
    return " ".join(item.text for items in steps.values() for item in items if item.is_needed)


def figure(projection, table, name, population=None):
    rows = (row for row in projection.get(table) if "bound" not in row)
    return next(row for row in rows if (row["series"], row.get("population")) == (name, population))


@pytest.fixture
def observed():
    return changed(
        injectors(),
        constants=[{**fixed("force", 1, "A"), "low": 0.9, "high": 1.1}],
        observations=[series("prevalence", "A", y2005=1, y2010=1)],
    )


@pytest.mark.parametrize("blank", [series("acts_injecting", "A"), series("sharing")])
def test_no_acts_is_said_and_is_not_calibrated(observed, blank):
    projection = changed(observed, injecting=[blank])
    assert "no partnership has any acts" in said(projection)
    with pytest.raises(spectrumpy.InputError, match="no epidemic to fit"):
        spectrumpy.run_task(projection, "calibrate")


def test_a_partnership_without_acts_and_acts_without_a_partnership_are_named(observed):
    partnerships = [
        *observed.get("invest_partnerships"),
        {"kind": "casual", "first": "A", "second": "A"},
    ]
    text = said(
        changed(observed, partnerships=partnerships, acts=[series("acts_regular", "A", assumed=9)])
    )
    assert "little or no HIV: Casual acts a year, A." in text
    assert "are not used: Regular acts a year, A." in text


def test_a_poor_fit_is_said_in_the_warnings_and_on_the_chart(observed):
    spectrumpy.run_task(observed, "calibrate")
    assert "fit is poor for “HIV prevalence (%), A”" in said(observed)
    assert "in 2010, against 1 in the data" in shown(fit.FIT, observed).note


def test_programmes_that_can_do_nothing_are_named():
    projection = with_programmes(injectors())
    needles, _bleach, methadone = projection.get("invest_effects")
    text = said(changed(projection, effects=[needles, {**methadone, "half": None}]))
    assert "half of their effect: Methadone." in text
    assert "change nothing: Bleach." in text


def country(example, template):
    projection = spectrumpy.open_example(example)
    projection.set_years(projection.years.start, 2016)
    projection.activate(["aim", "investment"])
    projection = changed(projection, start=2012, end=2016)
    templates.start_from(template, projection, {})
    return projection


@pytest.mark.parametrize(
    ("example", "template"), [("kenya", templates.GENERALIZED), ("ukraine", templates.CONCENTRATED)]
)
def test_a_template_calibrates_to_aim_and_its_checklist_empties(example, template):
    projection = country(example, template)
    assert "in AIM." in said(projection)
    for lacking in (
        "people living with HIV",
        "people on ART",
        "survey",
        "currency",
        "the spending",
    ):
        assert lacking in needed(projection)

    other_modules.take_aim(projection, {})
    aim = {name: projection.results().series(name, age="all") for name in ("plhiv", "aids_deaths")}
    at, deaths = (
        projection.years.index(2011),
        figure(projection, "invest_observations", "aids_deaths"),
    )
    assert (deaths["2011"], "2012" in deaths) == (round(aim["aids_deaths"][at]), False)
    adults = projection.results().series("population", age="15+")[at]
    assert run_of(projection).data.estimates["size"][0, 11].sum() == pytest.approx(adults)

    rows = projection.get("invest_spending")
    projection = changed(
        projection,
        currency=["USD"],
        observations=[series("prevalence", "People who inject drugs", y2010=20)],
        spending=[{**row, "2011": 1e7} for row in rows],
    )
    spectrumpy.run_task(projection, "calibrate")
    assert needed(projection) == ""
    unsurveyed = (
        said(projection).partition("no survey of HIV prevalence for: ")[2].partition(".")[0]
    )
    assert "Sex workers" in unsurveyed and "inject" not in unsurveyed
    notes = " ".join(brief_of([Shown(projection, 0, "A")]).parts[-1].notes)
    assert "separate model from AIM" in notes
    ours, theirs = shown(fit.BESIDE_AIM, projection).panels[0].traces
    assert theirs.y[11] == aim["plhiv"][at] == pytest.approx(ours.y[11], rel=0.1)
    assert shown(scenarios.EXHIBITS[0], projection, "aids_deaths").series[-1].name == "AIM"
    floors = {row["name"]: row.get("floor_percent") for row in projection.get("invest_programmes")}
    assert floors["Sex worker programmes"] == floors["MSM programmes"] == 100


def test_groups_come_from_modes_of_transmission_whatever_the_templates_language():
    i18n.set_language("ru")
    projection = support.add_risk_groups(country("kenya", templates.CONCENTRATED))
    i18n.set_language("en")
    workers = projection.get("invest_populations")[2]["name"]
    projection.set("invest_observations", [series("prevalence", workers, y2010=7)])
    (notice,) = other_modules.take_groups(projection, {})
    size = projection.results("mot").run("mot").sizes[2]
    assert figure(projection, "invest_sizes", "size", workers)["2005"] == size
    assert figure(projection, "invest_acts", "acts_commercial", workers)["2005"] == 300 * 2
    surveys = figure(projection, "invest_observations", "prevalence", workers)
    assert (surveys["2005"], surveys["2010"]) == (9, 7)
    assert figure(projection, "invest_injecting", "sharing")["2005"] == 20
    assert "general populations: Partners of people who inject" in notice


def test_without_a_demography_the_general_populations_are_the_rest_of_the_groups():
    projection = spectrumpy.open_example("mot")
    projection.activate(["mot", "investment"])
    templates.start_from(templates.CONCENTRATED, projection, {})
    other_modules.take_groups(projection, {})
    assert run_of(projection).data.estimates["size"][0, 0].sum() == pytest.approx(36_985_969)


def test_a_template_without_a_demography_asks_for_sizes():
    projection = spectrumpy.new_projection(2000, 2030, modules=["investment"])
    templates.start_from(templates.GENERALIZED, projection, {})
    first = next(iter(checklist.checklist(projection.inputs(), None).values()))[0]
    assert first.text.startswith("Enter the size of: Other men")
    with pytest.raises(spectrumpy.InputError, match="is not active"):
        other_modules.take_aim(projection, {})
