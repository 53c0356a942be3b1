"""Hepatitis B's part of a brief: the country's page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from spectrumpy.core.arrays import Array
from spectrumpy.models.hepatitis_b import HEPATITIS_B
from spectrumpy.models.hepatitis_b.displays import own_country, wording
from spectrumpy.models.hepatitis_b.displays.menu import MENU
from spectrumpy.models.hepatitis_b.displays.over_time import chosen_country, country_options
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence
from spectrumpy.models.hepatitis_b.equations.impact import TARGET_PERCENT, TARGET_YEAR
from spectrumpy.models.hepatitis_b.equations.prevalence import AGES, interval
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number
from spectrumpy.views.brief.parts import (
    NO_FIGURE,
    Headline,
    Part,
    SmallChart,
    sentences_of,
    titled,
    with_headlines,
)
from spectrumpy.views.brief.sources import exhibit_display, headline
from spectrumpy.views.display import Shown

MAIN, _FIGURES = (
    exhibit_display(HEPATITIS_B, next(each for each in MENU.exhibits if each.make is make))
    for make in (own_country.page_plots, own_country.page_figures)
)
_HBSAG = N_("HBsAg is the sign in the blood of a current hepatitis B infection.")


def _country(each: Shown) -> tuple[Hepatitis, str]:
    """The projection's own, or else the one with the most studies."""
    run: Hepatitis = each.projection.on_demand.run(HEPATITIS_B.id)
    return run, chosen_country(run, next(iter(country_options(run))))


def _percent(value: float) -> str:
    return format_number(value, 2)


def _prevalence(each: Shown, age: str, year: int) -> tuple[Array, Evidence]:
    """Its draws, and what they rest on."""
    run, code = _country(each)
    course = run.estimates.over_time(code, range(year, year + 1))[age]
    return course.draws[:, 0], course.evidence[0]


def _headlines(each: Shown) -> Iterator[Headline]:
    now = _country(each)[0].year
    for age, year in dict.fromkeys([*((age, now) for age in AGES), ("0-4", TARGET_YEAR)]):
        draws, kind = _prevalence(each, age, year)
        label = _("HBsAg: {ages}, {year}").format(ages=_(AGES[age]), year=year)
        if kind.is_quotable:
            figures = interval(draws)
            found = float(figures[0]), figures[1:]
            yield headline(label, _FIGURES, found, _percent, True, _(kind.value))
        else:
            yield Headline(label, NO_FIGURE, _FIGURES, remark=_(kind.value))


def _sentences(each: Shown, page: own_country.CountryPage) -> Iterator[str]:
    year = _country(each)[0].year
    for age, text in (
        ("0-4", _("In {year} an estimated {percent}% of children under five had hepatitis B.")),
        ("16+", _("In {year} an estimated {percent}% of adults had hepatitis B.")),
    ):
        draws, kind = _prevalence(each, age, year)
        if kind.is_quotable:
            yield text.format(year=year, percent=_percent(interval(draws)[0]))
            break
    else:
        yield _("The studies are too few to give this country's prevalence in {year}.").format(
            year=year
        )
    draws, kind = _prevalence(each, "0-4", TARGET_YEAR)
    if kind.is_quotable:
        chance = round(100 * float((draws <= TARGET_PERCENT).mean()))
        yield _(
            "The chance of meeting the target for {year}, of {percent}% in children under five, is {chance}%."
        ).format(
            year=TARGET_YEAR,
            percent=format_number(TARGET_PERCENT, 1),
            chance={0: "<1", 100: ">99"}.get(chance, chance),
        )
    yield page.findings[-1]


def part(shown: Sequence[Shown]) -> Part:
    pages = {each.title: own_country.country_page(*_country(each)) for each in shown}
    names = dict.fromkeys(wording.group_label(_country(each)[1]) for each in shown)
    made = Part(
        HEPATITIS_B,
        _("Hepatitis B: {country}").format(country=", ".join(names)),
        sentences_of(shown, lambda each: _sentences(each, pages[each.title])),
        notes=titled(shown, lambda each: [_(_HBSAG), pages[each.title].figures.note]),
    )
    if len(shown) == 1:
        (page,) = pages.values()
        plots = replace(page.plots, title="", subtitle="", note="")
        made = replace(
            made,
            charts=(SmallChart(plots, MAIN, is_wide=True),) if plots.panels else (),
            table=replace(
                page.figures, title="", subtitle="", corner=page.figures.subtitle, note=""
            ),
        )
    return with_headlines(made, shown, _headlines)
