"""The brief: what a projection comes to, as plain data for the overview and for two printed pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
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


def _named(part: Part, about: Sequence[Shown], shown: Sequence[Shown]) -> Part:
    """A part about one of several projections says which."""
    is_unclear = len(about) == 1 < len(shown)
    return replace(part, heading=f"{part.heading} · {about[0].title}") if is_unclear else part


def _unavailable(module: Module, lack: build.Lack) -> Part:
    reason = lack.reason.removeprefix(f"{lack.shown.title}: ")
    return Part(module, _(module.label), (reason,), task_id=lack.task_id)


def _subjects(shown: Sequence[Shown]) -> Iterator[tuple[Part, list[Shown]]]:
    """Each part, and the projections that it is about."""
    with_epidemic = _with_epidemic(shown)
    made = [each for each in with_epidemic if scenarios.is_scenario(each)]

    def originals(users: Sequence[Shown]) -> list[Shown]:
        """A scenario shares all but its own part with its baseline."""
        return [each for each in users if each not in made] or list(users[:1])

    if made:
        yield scenarios.part(made), made
    if with_epidemic:
        yield epidemic.part(originals(with_epidemic)), originals(with_epidemic)
    covered = list(with_epidemic)
    for main, part in _OTHERS:
        users = _using(main.module, shown)
        kept, lacks = build.usable(main, originals(users))
        if kept:
            yield part(kept), kept
        for lack in lacks:
            # A Spectrum file brings its surveillance data, whether or not the user means to fit them.
            if main is not fit.MAIN or lack.shown not in with_epidemic:
                yield _unavailable(main.module, lack), [lack.shown]
        covered += users
    others = [each for each in shown if each not in covered]
    if kept := build.usable(indicator_display(DEMOGRAPHY, "population"), others)[0]:
        yield population.part(kept), kept


def _parts(shown: Sequence[Shown]) -> list[Part]:
    """Demography is a subject only of a projection that has no other."""
    parts = [_named(part, about, shown) for part, about in _subjects(shown)]
    return sorted(parts, key=lambda part: not part.has_figures)


def _warnings(each: Shown) -> list[str]:
    try:
        return list(map(str, each.projection.on_demand.warnings))
    except InputError as error:
        return [str(error)]


def _place(each: Shown) -> str:
    """A region's figures must not pass for its country's. EasyProj's are always national."""
    origin = each.projection.origin
    name = next((_(c.name) for c in countries() if c.code == each.projection.country), "")
    region = "" if "country" in origin else origin.get("region", "")
    return f"{name} ({region})" if name and region else name or region


def needs_ranges(each: Shown) -> bool:
    """Whether its headlines would gain from ranges that it does not have."""
    return each.ranges is None and has_uncertainty(each.projection) and bool(_with_epidemic([each]))


def brief_of(shown: Sequence[Shown]) -> Brief:
    """Of one projection, or of several side by side. What cannot be calculated is a warning."""
    own = dict.fromkeys(map(_place, shown))
    return Brief(
        "; ".join(each.title for each in shown),
        ", ".join(filter(None, own)),
        date.today(),
        tuple(_parts(shown)),
        titled(shown, _warnings),
        any(map(needs_ranges, shown)),
    )
