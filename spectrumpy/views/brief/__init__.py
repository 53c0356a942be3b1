"""The brief: what a projection comes to, as plain data for the overview and for two printed pages."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from spectrumpy.core.module import Module
from spectrumpy.core.ranges import has_uncertainty
from spectrumpy.models.aim import AIM
from spectrumpy.models.demography import DEMOGRAPHY
from spectrumpy.models.demography.countries import countries
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.views import build
from spectrumpy.views.brief import (
    epidemic,
    fit,
    hepatitis,
    investment,
    modes,
    population,
    scenarios,
)
from spectrumpy.views.brief.parts import Brief, Headline, Part, SmallChart, titled
from spectrumpy.views.brief.sources import indicator_display
from spectrumpy.views.display import Display, Shown

__all__ = ["Brief", "Headline", "Part", "SmallChart", "brief_of", "needs_ranges"]


class _Subject(NamedTuple):
    #: A projection has the subject when it can show this.
    main: Display
    part: Callable[[Sequence[Shown]], Part]


_OTHERS = tuple(_Subject(each.MAIN, each.part) for each in (fit, investment, modes, hepatitis))


def _using(module: Module, shown: Sequence[Shown]) -> list[Shown]:
    return [each for each in shown if module in each.projection.used_modules]


def _with_epidemic(shown: Sequence[Shown]) -> list[Shown]:
    kept = build.usable(indicator_display(AIM, "plhiv"), _using(AIM, shown))[0]
    return [each for each in kept if epidemic.has_epidemic(each)]


def _subjects(shown: Sequence[Shown]) -> Iterator[Part]:
    with_epidemic = _with_epidemic(shown)
    made = [each for each in with_epidemic if scenarios.is_scenario(each)]
    if made:
        yield scenarios.part(made)
    if with_epidemic:
        yield epidemic.part([each for each in with_epidemic if each not in made] or made[:1])
    for main, part in _OTHERS:
        # A scenario shares these with its baseline.
        users = _using(main.module, shown)
        kept, lacks = build.usable(main, [each for each in users if each not in made] or users[:1])
        if kept:
            yield part(kept)
        elif lacks and not (main is fit.MAIN and with_epidemic):
            reasons = {lack.shown.title: lack.reason for lack in lacks}
            why = tuple(reason.removeprefix(f"{title}: ") for title, reason in reasons.items())
            yield Part(main.module, _(main.module.label), why[:1], task_id=lacks[0].task_id)


def _parts(shown: Sequence[Shown]) -> list[Part]:
    """Demography is a subject only of a projection that has no other."""
    parts = sorted(
        _subjects(shown), key=lambda part: not (part.headlines or part.charts or part.comparison)
    )
    alone = [
        each
        for each in shown
        if not _with_epidemic([each])
        and not any(_using(main.module, [each]) for main, _part in _OTHERS if main is not fit.MAIN)
    ]
    if kept := build.usable(indicator_display(DEMOGRAPHY, "population"), alone)[0]:
        parts.append(population.part(kept))
    return parts


def _warnings(each: Shown) -> list[str]:
    try:
        return list(map(str, each.projection.on_demand.warnings))
    except InputError as error:
        return [str(error)]


def needs_ranges(each: Shown) -> bool:
    """Whether its headlines would gain from ranges that it does not have."""
    return each.ranges is None and has_uncertainty(each.projection) and bool(_with_epidemic([each]))


def brief_of(shown: Sequence[Shown]) -> Brief:
    """Of one projection, or of several side by side. What cannot be calculated is a warning."""
    names = {country.code: _(country.name) for country in countries()}
    own = dict.fromkeys(names.get(each.projection.country, "") for each in shown)
    return Brief(
        "; ".join(each.title for each in shown),
        ", ".join(filter(None, own)),
        date.today(),
        tuple(_parts(shown)),
        titled(shown, _warnings),
        any(map(needs_ranges, shown)),
    )
