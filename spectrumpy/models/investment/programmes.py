"""Programmes: what was spent on them, and what spending does to behaviour."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.records import Record, Rows
from spectrumpy.models.investment.catalogue import SERIES
from spectrumpy.models.investment.data import Data, Name, Values, filled, known_years, label_of
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: tanh of this is a half.
_HALF = np.arctanh(0.5)


@dataclass(frozen=True)
class Curve:
    """The upper half of a logistic curve, in the editor's units."""

    programme: int
    name: Name
    at_zero: float
    at_most: float
    #: The yearly spending that gives half of the effect.
    half: float
    #: [2, point]: spending, and the behaviour seen in the same year.
    seen: Array

    def reach(self, spending: Array) -> Array:
        return np.tanh(_HALF * spending / self.half)

    def outcome(self, spending: Array) -> Array:
        return self.at_zero + (self.at_most - self.at_zero) * self.reach(spending)

    def spending_for(self, reach: float) -> float:
        return float(self.half * np.arctanh(reach) / _HALF)


def fitted_half(at_zero: float, at_most: float, seen: Array) -> float:
    """By least squares, over a grid that narrows."""
    spending, outcome = seen
    halves = spending.max() * np.logspace(-1.5, 2, 71)
    for _round in range(3):
        errors = (
            at_zero + (at_most - at_zero) * np.tanh(_HALF * spending / halves[:, None]) - outcome
        ) ** 2
        best = int(errors.sum(axis=1).argmin())
        halves = np.geomspace(halves[max(best - 1, 0)], halves[min(best + 1, 70)], 71)
    return float(halves[35])


class Programmes:
    def __init__(self, records: Mapping[str, Rows], data: Data) -> None:
        rows, self._data = [row for row in records["invest_programmes"] if "name" in row], data
        self.rows, self.names = rows, [row["name"] for row in rows]
        kinds = np.array([row.get("kind", "") for row in rows], dtype=str)
        self.is_art, self.is_indirect = kinds == "art", kinds == "indirect"
        self.is_direct = self.is_art | (kinds == "prevention")
        spent = {row["programme"]: row for row in records["invest_spending"]}
        self._known = [known_years(spent[name]) for name in self.names]
        yearly = (filled(spent[name], data.years, zero_before=True) for name in self.names)
        #: [year, programme]
        self.past = np.array(
            [np.zeros(len(data.years)) if each is None else each for each in yearly]
        ).T
        self.current = self.past[-1] if self.names else np.zeros(0)
        self._estimates = data.values(np.zeros((1, len(data.priors))))
        self._effects = records["invest_effects"]

    @property
    def curves(self) -> list[Curve]:
        return [self.curve(row) for row in self._effects]

    def curve(self, row: Record) -> Curve:
        if (
            not {"programme", "series", "at_zero", "at_most"} <= row.keys()
            or row["programme"] not in self.names
        ):
            raise InputError(_("Fill in the row to see its curve."))
        programme, data = self.names.index(row["programme"]), self._data
        name = row["series"], row.get("population", "") if SERIES[row["series"]].applies else ""
        if SERIES[name[0]].applies and name[1] not in data.names:
            raise InputError(_("Fill in the row to see its curve."))
        behaviour = self._estimates[name[0]][0, :, data.column(name)] * (
            100 if SERIES[name[0]].is_percent else 1
        )
        spent = self._known[programme] or {data.years[-1]: self.current[programme]}
        seen = np.array([[*spent.values()], np.interp([*spent], data.years, behaviour)])
        half = row.get("half")
        if half is None and not seen[0].any():
            message = _(
                "Nothing was spent on “{programme}”, so enter the spending for half of its effect on {what}."
            )
            raise InputError(message.format(programme=row["programme"], what=label_of(name)))
        return Curve(
            programme,
            name,
            row["at_zero"],
            row["at_most"],
            half or fitted_half(row["at_zero"], row["at_most"], seen),
            seen,
        )

    def art_cost(self, entered: float) -> float:
        """A year of first-line ART: as entered, or the latest spending on ART over the people on it then."""
        if entered or not self.is_art.any():
            return entered
        art = int(self.is_art.argmax())
        year = max(self._known[art], default=self._data.years[-1])
        people = np.interp(year, self._data.years, self._estimates["on_art"][0, :, 0])
        if not people or not self.current[art]:
            raise InputError(_("Investment: enter the cost of a year of first-line ART."))
        return float(self.current[art] / people)


def shifted(values: Values, data: Data, changes: Sequence[tuple[Name, Array]]) -> Values:
    """The values with [batch, year] changes added, in the editor's units, and kept within their range."""
    values, batch = dict(values), max((len(change) for _name, change in changes), default=1)
    for series_id in {name[0] for name, _change in changes}:
        series, table = SERIES[series_id], values[series_id]
        table = table.repeat(max(batch // len(table), 1), axis=0)
        for name, change in changes:
            if name[0] == series_id:
                table[..., data.column(name)] += change * (0.01 if series.is_percent else 1)
        values[series_id] = table.clip(0, 1 if series.is_percent else series.most)
    return values
