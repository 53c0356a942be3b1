"""Finds displays, inputs and long calculations by their words, in the user's language or English."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from spectrumpy.core.inputs import Choice, Input, Quantity
from spectrumpy.core.module import Task
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.text.i18n import _
from spectrumpy.text.words import plain
from spectrumpy.views.display import Display, displays_of
from spectrumpy.views.places import places, unmet, why_unused

#: A word this long may differ in its last two letters, as plurals and Russian cases do.
_LONG_WORD = 6


def _words(text: str) -> list[str]:
    return [plain(word) for word in re.findall(r"[^\W_]+", text)]


def _in_both_languages(texts: Sequence[str]) -> set[str]:
    return {word for text in texts for version in {text, _(text)} for word in _words(version)}


@dataclass(frozen=True)
class Hit:
    target: Display | Input | Task
    #: The menus that lead to it.
    path: str
    #: Why the projection does not use it, or "".
    obstacle: str
    #: Untranslated: the names of what it stands in, and whatever else is said of it.
    context: tuple[str, ...]
    details: tuple[str, ...]

    @property
    def label(self) -> str:
        """With its unit, which tells a number from a percent."""
        return self.target.heading if isinstance(self.target, Quantity) else _(self.target.label)

    @cached_property
    def _tiers(self) -> list[set[str]]:
        texts = [self.target.label], self.context, self.details
        return [_in_both_languages(each) for each in texts]

    def distance(self, stems: Sequence[str]) -> int | None:
        """Zero if its label has every word, more the farther they lie from it, None if one lacks."""
        total = 0
        for stem in stems:
            has = [any(word.startswith(stem) for word in tier) for tier in self._tiers]
            if not any(has):
                return None
            total += has.index(True)
        return total


def _displays(projection: Projection) -> Iterator[Hit]:
    for menu in (menu for module in projection.modules for menu in module.menus):
        for display in displays_of(menu, projection.modules):
            item, about = display.indicator, display.indicator or display.exhibit
            yield Hit(
                display,
                f"{_('Display')} > {_(menu.label)}",
                why_unused(projection, display.module, item.applies if item else None),
                (menu.label, *((item.label, item.id) if item else ())),
                (about.help,) if about else (),
            )


def _parts_of(item: Input) -> list[str]:
    if isinstance(item, Records):
        return [column.label for column in item.columns]
    if isinstance(item, Choice):
        return list(item.options.values())
    return [name for axis in getattr(item, "axes", ()) for name in axis.items]


def _inputs(projection: Projection) -> Iterator[Hit]:
    edit = _("&Edit").replace("&", "")
    for place in places(projection).values():
        yield Hit(
            place.item,
            f"{edit} > {place.path}",
            why_unused(projection, place.module, unmet(projection, place)),
            (place.editor.label, place.tab.label, place.item.id, getattr(place.item, "unit", "")),
            (place.item.help, *_parts_of(place.item)),
        )
    for module in projection.modules:
        for item in module.settings:
            if isinstance(item, Choice) and not item.is_retired:
                obstacle = why_unused(projection, module, None)
                yield Hit(item, f"{edit} > {_('Projection')}", obstacle, (), (*_parts_of(item),))


def _tasks(projection: Projection) -> Iterator[Hit]:
    for module in projection.modules:
        for task in module.tasks:
            path, obstacle = _("&Calculate").replace("&", ""), why_unused(projection, module, None)
            yield Hit(task, path, obstacle, (module.label,), (task.help,))


def everything(projection: Projection) -> list[Hit]:
    return [*_displays(projection), *_inputs(projection), *_tasks(projection)]


def search(hits: Sequence[Hit], query: str) -> list[Hit]:
    """Those that have every word. What the projection uses comes first, then the closest."""
    stems = [word[:-2] if len(word) >= _LONG_WORD else word for word in _words(query)]
    ranked = [
        ((bool(hit.obstacle), distance, len(_(hit.target.label))), hit)
        for hit in hits
        if stems and (distance := hit.distance(stems)) is not None
    ]
    return [hit for _rank, hit in sorted(ranked, key=lambda pair: pair[0])]
