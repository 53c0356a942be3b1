import re
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from spectrumpy import api
from spectrumpy.api.scenarios import Levers, pull_levers
from spectrumpy.core.content import Table
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.text.i18n import catalogue
from spectrumpy.views import build
from spectrumpy.views.brief import brief_of, rounding
from spectrumpy.views.display import Shown
from spectrumpy.views.paper import DIRECTIONS, without_directions
from spectrumpy.views.report import USUAL_SECTIONS, Contents, Heading, Section, report_blocks
from tests import support
from tests.support import at


def shown(*projections):
    return [Shown(each, style, each.title) for style, each in enumerate(projections)]


def headlines(part):
    return {line.label: line for line in part.headlines}


def number(text):
    return float(text.replace(",", "").replace("−", "-").rstrip("%"))


@pytest.mark.parametrize(
    ("count", "text"),
    [
        (0, "<100"),
        (100, "<200"),
        (499, "<500"),
        (565, "570"),
        (9_450, "9,500"),
        (963_170, "960,000"),
        (996_000, "1,000,000"),
        (1_249_000, "1,200,000"),
        (37_860_000, "37,900,000"),
    ],
)
def test_people_are_rounded_as_unaids_rounds_them(count, text):
    assert rounding.people(count) == text


def test_every_count_that_unaids_published_is_one_that_our_rounding_gives():
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_path(str(support.reference("unaids", "estimates-2019.xlsx")))
    rows = book.get_sheet_by_index(0).to_python()[8:]
    cells = {str(cell).replace(" ", "") for row in rows for cell in row[12:30]}
    counts = {float(cell) for cell in cells if re.fullmatch(r"\d[\d.]*", cell)}
    assert len(counts) > 400
    for count in counts:
        assert number(rounding.people(count * 1.001)) == count
    assert {cell for cell in cells if "<" in cell} == set(map(rounding.people, range(500)))


def test_percents_differences_and_ranges():
    assert [rounding.prevalence(each) for each in (0.09, 5.94)] == ["<0.1", "5.9"]
    assert [rounding.coverage(each) for each in (98.4, 98.6, 104)] == ["98", ">98", ">98"]
    assert [rounding.signed(each) for each in (-2714, 0.2, 68.4)] == ["−2,700", "0", "+68"]
    assert rounding.span(np.array([-1400, 950]), rounding.signed) == "−1,400 to +950"
    assert rounding.span(np.array([150, 640]), rounding.people) == "<200 to 640"
    assert rounding.span(np.array([91.9, 92.1]), rounding.coverage) == ""


def test_an_epidemics_brief_gives_its_figures_their_ranges_and_the_change_since_2010():
    projection = support.epidemic()
    support.add_cascade(projection, 2015)
    (plain,) = shown(projection)
    assert brief_of([plain]).lacks_ranges
    assert "has not been calculated" in brief_of([plain]).parts[0].notes[0]

    brief = brief_of([replace(plain, ranges=estimate_ranges(projection, 20))])
    (part,) = brief.parts
    assert (brief.country, brief.date, part.heading) == ("Malawi", date.today(), "HIV in 2020")
    assert not brief.lacks_ranges
    lines = headlines(part)
    for label, indicator in ("People living with HIV", "plhiv"), ("AIDS deaths", "aids_deaths"):
        value, (low, high) = number(lines[label].value), lines[label].bounds.split("–")
        assert value == pytest.approx(at(projection, indicator, 2020), rel=0.05)
        assert number(low) <= value <= number(high) > number(low)
    change = 100 * (at(projection, "aids_deaths", 2020) / at(projection, "aids_deaths", 2010) - 1)
    way, verb = ("Up", "risen") if change > 0 else ("Down", "fallen")
    assert lines["AIDS deaths"].remark == f"{way} {abs(change):.0f}% since 2010"
    assert f"AIDS deaths have {verb} by {abs(change):.0f}%" in part.sentences[1]
    aware = at(projection, "knows_status_percent", 2015)
    assert lines["Know their HIV status, 2015"].value == f"{aware:.0f}%"
    assert len(part.charts) == 4


def test_the_figures_are_for_the_last_year_that_has_ended():
    part = brief_of(shown(support.epidemic(last_year=2080))).parts[0]
    assert part.heading == f"HIV in {date.today().year - 1}"


def test_a_projection_that_lacks_the_year_of_a_comparison_has_no_figure():
    early, late = support.epidemic(1975, 1995), support.epidemic(2000, 2020)
    early.title = "Early"
    (part,) = brief_of(shown(early, late)).parts
    assert part.heading == "HIV in 2000"
    assert [cell == "–" for cell in part.comparison.rows[0].cells] == [True, False]


def test_scenarios_lead_and_a_cut_in_treatment_adds_deaths():
    baseline = api.open_example("kenya")
    cut, same = (api.make_scenario(baseline, 2025, title) for title in ("Cut", "Same"))
    pull_levers(cut, Levers(by_year=2026, adult_coverage=40))
    scenarios, epidemic = brief_of(shown(baseline, cut, same)).parts
    assert scenarios.comparison.columns == ("Cut", "Same")
    cells = {row.label: row.cells for row in scenarios.comparison.rows}["AIDS deaths, 2025-2030"]
    more = sum(
        at(cut, "aids_deaths", year) - at(baseline, "aids_deaths", year)
        for year in range(2025, 2031)
    )
    assert (cells[0][0], cells[1]) == ("+", "0")
    assert number(cells[0]) == pytest.approx(more, rel=0.05)
    assert epidemic.heading.endswith(baseline.title)


def test_each_module_has_its_part_and_every_figure_leads_to_a_display_that_opens():
    everything = shown(support.two_with_everything()[0])
    brief = brief_of(everything)
    parts = {part.module.id: part for part in brief.parts}
    assert list(parts) == ["aim", "investment", "mot", "hepatitis_b"]
    assert list(brief.warnings) == list(map(str, everything[0].projection.results().warnings))
    for part in brief.parts:
        assert 1 <= len(part.sentences) <= 3
        for each in (*part.headlines, *part.charts):
            assert build.content(each.display, build.usable(each.display, everything)[0]).title
    assert parts["investment"].headlines[1].value.startswith("−")


def test_modes_of_transmission_has_the_guides_figures():
    (part,) = brief_of(shown(api.open_example("mot"))).parts
    assert [line.value for line in part.headlines] == ["41,000", "33%", "23%", "13%"]
    assert "People who inject drugs" in part.sentences[1]


def test_demography_is_a_subject_only_where_there_is_no_other():
    blank = api.new_projection(2000, 2020, country="Senegal")
    assert [part.module.id for part in brief_of(shown(blank)).parts] == ["demography"]
    uzbekistan = shown(api.open_example("uzbekistan"))
    [part] = brief_of(uzbekistan).parts
    assert part.module.id == "investment" and "AIM" not in str(part.notes)
    assert "pays for 11,000 on ART in 2014, against 6,000 the year before" in str(part.notes)
    blocks = report_blocks(uzbekistan, Contents(USUAL_SECTIONS["standard"]))
    assert next(blocks).text == "Investment"


def test_what_cannot_be_calculated_is_said():
    brief = brief_of(shown(api.new_projection(2000, 2020)))
    assert brief.warnings
    assert not any(part.has_figures for part in brief.parts)


def test_assumptions_can_be_limited_to_those_that_differ_from_the_defaults():
    projection = support.epidemic()

    def listed(only_changed):
        contents = Contents(frozenset({Section.ASSUMPTIONS}), only_changed=only_changed)
        blocks = list(report_blocks(shown(projection), contents))
        assert [b.text for b in blocks if isinstance(b, Heading) and b.level == 1] == [
            "Assumptions: Malawi"
        ]
        tables = [block for block in blocks if isinstance(block, Table)]
        return " ".join(" ".join([t.title, *(row.label for row in t.rows)]) for t in tables)

    label = projection.declaration("latent_tb").label
    assert label in listed(False)
    assert label not in listed(True)
    projection.set("latent_tb", 0.9 * projection.get("latent_tb") + 1)
    assert label in listed(True)


def test_directions_to_the_window_are_left_off_paper():
    assert without_directions("It is empty. See Edit > Programmes. Then go on.") == (
        "It is empty. Then go on."
    )
    assert without_directions("Uncalibrated. See the Calculate menu.") == "Uncalibrated."
    kept = "People are counted. Those with CD4 > 500 are few."
    assert without_directions(kept) == kept


@pytest.mark.parametrize("language", ["ru", "fr"])
def test_a_translation_loses_its_directions_where_the_english_does(language):
    mended = [
        own
        for english, own in catalogue(language).items()
        if DIRECTIONS.search(english) and not DIRECTIONS.search(without_directions(english))
    ]
    assert len(mended) > 10
    for own in mended:
        assert without_directions(own) != own
        assert not DIRECTIONS.search(without_directions(own))
