"""Calculates ranges in the background for the projections that displays are waiting on."""

from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary, WeakSet

from spectrumpy import api
from spectrumpy.core.projection import Projection
from spectrumpy.core.ranges import DEFAULT_DRAWS, has_uncertainty
from spectrumpy.core.results import Ranges
from spectrumpy.files import project_file
from spectrumpy.gui.background import JobBar
from spectrumpy.text.i18n import _
from spectrumpy.views.display import Shown


class RangesBar(JobBar):
    """An edit makes a new projection, which has no ranges."""

    def __init__(self) -> None:
        super().__init__()
        self.draws, self.seed = DEFAULT_DRAWS, 1
        self._done: WeakKeyDictionary[Projection, Ranges] = WeakKeyDictionary()
        self._cancelled: WeakSet[Projection] = WeakSet()
        self._waiting: list[Projection] = []
        self._displayed: Sequence[Shown] = ()
        self._held: Sequence[Shown] = ()
        self._current: Projection | None = None
        self.job.finished.connect(self._finish)

    def attached(self, shown: Sequence[Shown]) -> list[Shown]:
        return [replace(each, ranges=self._done.get(each.projection)) for each in shown]

    def lacks(self, each: Shown) -> bool:
        return has_uncertainty(each.projection) and each.projection not in self._done

    def is_cancelled(self, each: Shown) -> bool:
        return each.projection in self._cancelled

    def want(self, shown: Sequence[Shown]) -> None:
        """These, and no others but those held, are waited on now."""
        self._displayed = shown
        self._waiting = [
            each.projection
            for each in (*self._held, *shown)
            if self.lacks(each) and not self.is_cancelled(each)
        ]
        if self._current not in self._waiting:
            self._start_next()

    def hold(self, shown: Sequence[Shown]) -> None:
        """Wait on these first, whatever the displays want, as for a report."""
        self._held = shown
        self.want(self._displayed)

    def configure(self, draws: int, seed: int) -> None:
        if (draws, seed) != (self.draws, self.seed):
            self.draws, self.seed = draws, seed
            self._done.clear()
            self.want([])

    def resume(self) -> None:
        self._cancelled.clear()
        self.changed.emit()

    def cancel(self) -> None:
        self._cancelled.update(self._waiting)
        self.want([])
        self.changed.emit()

    def _start_next(self) -> None:
        self.stop()
        self._current = self._waiting[0] if self._waiting else None
        if self._current is not None:
            label, content = _("Ranges: {title}"), project_file.to_bytes(self._current)
            self.start(
                label.format(title=self._current.title),
                api.ranges_of_saved,
                content,
                self.draws,
                self.seed,
            )

    def _finish(self, ranges: Ranges) -> None:
        assert self._current is not None
        self._done[self._current] = ranges
        self._waiting = [
            projection for projection in self._waiting if projection is not self._current
        ]
        self._start_next()
        self.changed.emit()
