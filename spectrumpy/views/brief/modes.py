"""The part of a brief that says in which groups new infections occur."""

from collections.abc import Iterator, Sequence

import numpy as np

from spectrumpy.models.mot import MOT, displays
from spectrumpy.models.mot.run import Transmission
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number
from spectrumpy.views.brief import rounding
from spectrumpy.views.brief.parts import Headline, Part, sentences_of, with_headlines
from spectrumpy.views.brief.sources import exhibit_display, headline, small_chart
from spectrumpy.views.display import Shown

MAIN = exhibit_display(MOT, displays.DISTRIBUTION)
_COUNTS = exhibit_display(MOT, displays.MENU.exhibits[1])
_LEADING = 3


def _run(each: Shown) -> Transmission:
    run: Transmission = each.projection.on_demand.run(MOT.id)
    return run


def _whole(percent: float) -> str:
    return "<1" if percent < 0.5 else format_number(percent, 0)


def _leading(run: Transmission) -> list[int]:
    order = np.argsort(-run.infections, kind="stable")[:_LEADING]
    return [at for at in order.tolist() if run.infections[at] > 0]


def _headlines(each: Shown) -> Iterator[Headline]:
    run = _run(each)
    figures = run.total, run.bounds(run.draws.sum(axis=1))
    label = _("New infections in adults, {year}").format(year=run.year)
    yield headline(label, _COUNTS, figures, rounding.people)
    for at in _leading(run):
        figures = float(run.shares[at]), run.bounds(run.share_draws[:, at])
        yield headline(run.labels[at], MAIN, figures, _whole, True, _("of new infections"))


def _sentences(each: Shown) -> Iterator[str]:
    run = _run(each)
    if not run.total:
        yield _("No new infections are expected from the figures entered.")
        return
    first = _leading(run)[0]
    yield _(
        "The expected number of new infections among adults in {year} is {count}, and the largest "
        "share, {percent}%, is in the group “{group}”."
    ).format(
        year=run.year,
        count=rounding.people(run.total),
        percent=_whole(run.shares[first]),
        group=run.labels[first],
    )
    highest = int(np.nanargmax(run.rates))
    yield _(
        "The risk is highest in the group “{group}”, with {rate} new infections per 100,000 a year."
    ).format(group=run.labels[highest], rate=rounding.about(run.rates[highest]))
    if run.among_partners:
        text = _("The steady partners of people at high risk have {percent}% of new infections.")
        yield text.format(percent=_whole(100 * run.among_partners / run.total))


def part(shown: Sequence[Shown]) -> Part:
    title = _("Share of new infections (%)")
    made = Part(
        MOT,
        _(MOT.label),
        sentences_of(shown, _sentences),
        charts=(small_chart(MAIN, shown, title, is_wide=True),),
    )
    return with_headlines(made, shown, _headlines)
