"""The brief of a projection that has only its demography."""

from collections.abc import Iterator, Sequence
from functools import partial

from spectrumpy.core.indicators import Layout
from spectrumpy.models.demography import DEMOGRAPHY
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number
from spectrumpy.views.brief import rounding
from spectrumpy.views.brief.parts import Headline, Part, sentences_of, with_headlines
from spectrumpy.views.brief.sources import (
    estimate,
    headline,
    indicator_display,
    latest_year,
    small_chart,
)
from spectrumpy.views.display import Shown


def _people(count: float) -> str:
    return format_number(rounding.significant(count, 3), 0)


_FIGURES: dict[str, tuple[str, rounding.Wording]] = {
    "population": (N_("Population"), _people),
    "births": (N_("Births"), _people),
    "life_expectancy": (N_("Life expectancy (years)"), partial(format_number, decimals=1)),
    "under_five_mortality": (
        N_("Under-five deaths per 1,000 births"),
        partial(format_number, decimals=1),
    ),
}


def _figure(each: Shown, indicator_id: str, year: int, age: str = "all") -> float:
    return estimate(each, indicator_display(DEMOGRAPHY, indicator_id, age), year)[0]


def _headlines(each: Shown, year: int) -> Iterator[Headline]:
    last = each.projection.years[-1]
    for indicator_id, (label, wording) in _FIGURES.items():
        display = indicator_display(DEMOGRAPHY, indicator_id)
        later = wording(_figure(each, indicator_id, last))
        remark = _("In {year}: {figure}").format(year=last, figure=later) if last > year else ""
        yield headline(_(label), display, estimate(each, display, year), wording, remark=remark)


def _sentences(each: Shown, year: int) -> Iterator[str]:
    last, now = each.projection.years[-1], _figure(each, "population", year)
    if not now > 0:
        return
    yield _("In {year} the population was {count}, of whom {percent}% were under 15.").format(
        year=year,
        count=_people(now),
        percent=format_number(100 * _figure(each, "population", year, "0-14") / now, 0),
    )
    if last > year:
        later = _figure(each, "population", last)
        change = rounding.change(100 * (later / now - 1))
        text = _("It is projected to be {count} in {year}, a change of {change}.")
        yield text.format(count=_people(later), year=last, change=change)


def part(shown: Sequence[Shown]) -> Part:
    year = latest_year(shown)
    charts = [
        small_chart(indicator_display(DEMOGRAPHY, name), shown, _(_FIGURES[name][0]))
        for name in ("population", "life_expectancy")
    ]
    pyramids = indicator_display(DEMOGRAPHY, "population", layout=Layout.BY_AGE)
    made = Part(
        DEMOGRAPHY,
        _("The population in {year}").format(year=year),
        sentences_of(shown, lambda each: _sentences(each, year)),
        charts=(*charts, small_chart(pyramids, shown, is_wide=True)),
        notes=(_("No HIV epidemic is modelled in these figures."),),
    )
    return with_headlines(made, shown, lambda each: _headlines(each, year))
