"""What a brief is made of. Every text is translated, and every figure rounded, ready to show."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from spectrumpy.core.content import Picture, Row, Table
from spectrumpy.core.module import Module
from spectrumpy.text.i18n import _
from spectrumpy.views.display import Display, Shown

#: The value of a headline that has no figure to quote.
NO_FIGURE = "–"


@dataclass(frozen=True)
class Headline:
    label: str
    value: str
    #: The display that shows it in full.
    display: Display
    #: Its 95% range, or "" where it has none.
    bounds: str = ""
    #: A short line under it, such as the change since 2010.
    remark: str = ""


@dataclass(frozen=True)
class SmallChart:
    #: It has no note: what must be said of it is in its part's `notes`.
    picture: Picture
    display: Display
    #: Whether it needs the width of two.
    is_wide: bool = False


@dataclass(frozen=True)
class Part:
    """One subject of a brief."""

    module: Module
    heading: str
    sentences: tuple[str, ...] = ()
    headlines: tuple[Headline, ...] = ()
    #: With several projections, their headlines side by side, in place of `headlines`.
    comparison: Table | None = None
    #: The most telling first.
    charts: tuple[SmallChart, ...] = ()
    #: More figures, for a page that has room.
    table: Table | None = None
    #: What was assumed, for small print.
    notes: tuple[str, ...] = ()
    #: The long calculation that would complete it, if one would.
    task_id: str = ""

    @property
    def has_figures(self) -> bool:
        return bool(self.headlines or self.comparison or self.charts)


@dataclass(frozen=True)
class Brief:
    #: The projections' titles.
    title: str
    #: Empty where no projection has one.
    country: str
    date: date
    #: The projection's own subject comes first.
    parts: tuple[Part, ...]
    warnings: tuple[str, ...]
    #: Whether some headline would have a range, were the projection's ranges calculated.
    lacks_ranges: bool = False


def titled(shown: Sequence[Shown], texts: Callable[[Shown], Iterable[str]]) -> tuple[str, ...]:
    """Each projection's texts. One that they do not all share follows its projections' titles."""
    owners: dict[str, list[str]] = {}
    for each in shown:
        for text in dict.fromkeys(filter(None, texts(each))):
            owners.setdefault(text, []).append(each.title)
    return tuple(
        text if len(titles) == len(shown) else f"{'; '.join(titles)}: {text}"
        for text, titles in owners.items()
    )


def sentences_of(
    shown: Sequence[Shown], sentences: Callable[[Shown], Iterable[str]]
) -> tuple[str, ...]:
    """All of one projection's sentences, or the first of each of several."""
    return titled(shown, lambda each: list(sentences(each))[: 1 if len(shown) > 1 else None])


def _cell(headline: Headline | None) -> str:
    if headline is None:
        return ""
    bounds = headline.bounds and f"[{headline.bounds}]"
    return "\n".join(filter(None, (headline.value, bounds)))


def with_headlines(
    part: Part, shown: Sequence[Shown], headlines: Callable[[Shown], Iterable[Headline]]
) -> Part:
    found = [tuple(headlines(each)) for each in shown]
    lines = [line for own in found for line in own]
    if any(line.bounds for line in lines):
        part = replace(part, notes=(_("Brackets hold 95% ranges."), *part.notes))
    elif not part.module.always_on and any(line.value != NO_FIGURE for line in lines):
        lack = _("The uncertainty of these estimates has not been calculated.")
        part = replace(part, notes=(lack, *part.notes))
    if len(shown) == 1:
        return replace(part, headlines=found[0])
    columns = [{line.label: line for line in own} for own in found]
    labels = dict.fromkeys(label for column in columns for label in column)
    rows = [Row(label, tuple(_cell(column.get(label)) for column in columns)) for label in labels]
    table = Table("", "", "", tuple(each.title for each in shown), rows)
    return replace(part, comparison=table if rows else None)
