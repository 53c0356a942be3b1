"""Cost-outcome curves: what spending does to behaviour, in the editor's units (annex 1, figure A6)."""

from dataclasses import dataclass

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.records import Record, Rows
from spectrumpy.models.investment.inputs.catalogue import SERIES
from spectrumpy.models.investment.inputs.data import Data, Name, Values, scale_of
from spectrumpy.models.investment.inputs.spending import Spending

#: tanh of this is a half.
_HALF = np.arctanh(0.5)
#: The least and the greatest share of its effect that today's spending is taken to achieve.
_REACHES = 0.005, 0.99


def reach(spending: Array, half: Array | float) -> Array:
    """The share of its greatest effect that a programme achieves: tanh(0.549 s / h), the upper half
    of a logistic curve. s is the spending a year, and h that for half of the effect."""
    return np.tanh(_HALF * spending / half)


@dataclass(frozen=True)
class Curve:
    programme: int
    name: Name
    at_zero: float
    at_most: float
    #: [batch, 1]
    half: Array
    #: [2, point]: past spending, and the behaviour entered for the same year.
    seen: Array

    def outcome(self, spending: Array) -> Array:
        """[batch, ...] behaviour."""
        return self.at_zero + (self.at_most - self.at_zero) * reach(spending, self.half)

    def spending_for(self, share: float) -> float:
        return float(self.half[0, 0] * np.arctanh(share) / _HALF)


def half_through(at_zero: float, at_most: float, spending: float, behaviour: Array) -> Array:
    """The h at which the curve passes through a point, or comes as near as its ends allow."""
    share = np.clip((behaviour - at_zero) / (at_most - at_zero + TINY), *_REACHES)
    return spending * _HALF / np.arctanh(share)


def fitted_half(at_zero: float, at_most: float, seen: Array) -> float:
    """The h of least squares, from a thirtieth of the greatest spending seen to a hundred times it."""
    from scipy import optimize

    spending, behaviour = seen

    def error(log_half: float) -> float:
        fitted = at_zero + (at_most - at_zero) * reach(spending, 10**log_half)
        return float(((fitted - behaviour) ** 2).sum())

    grid = np.log10(spending.max()) + np.linspace(-1.5, 2, 71)
    best = int(np.argmin([error(each) for each in grid]))
    bracket = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    return float(10 ** optimize.minimize_scalar(error, bounds=bracket, options={"xatol": 1e-8}).x)


class Responses:
    """Every curve, for one batch of the model's values.

    With `keeps_ends`, behaviour in a scenario is read from the curves as they were typed. Without,
    each curve is moved up or down until it meets the calibrated behaviour at today's spending.
    """

    def __init__(
        self, rows: Rows, spending: Spending, data: Data, values: Values, keeps_ends: bool
    ) -> None:
        self.spending, self.keeps_ends = spending, keeps_ends
        self._data, self._values = data, values
        self._estimates = data.estimates
        #: None for a row whose programme has had no spending to fit its curve to.
        self.by_row = [self._curve(row) for row in rows]
        self.curves = [curve for curve in self.by_row if curve]
        self._by_name: dict[Name, list[Curve]] = {}
        for curve in self.curves:
            self._by_name.setdefault(curve.name, []).append(curve)

    def calibrated(self, name: Name) -> Array:
        """[batch, year]"""
        return self._values[name[0]][..., self._data.column(name)] / scale_of(name[0])

    def level(self, name: Name) -> Array:
        """[batch, 1]: in the year before the scenarios."""
        return self.calibrated(name)[:, self.spending.future.start - 1, np.newaxis]

    def _curve(self, row: Record) -> Curve | None:
        programme, years = self.spending.names.index(row["programme"]), self._data.years
        name = row["series"], row["population"] if SERIES[row["series"]].applies else ""
        ends, today = (row["at_zero"], row["at_most"]), float(self.spending.today[programme])
        spent = self.spending.known[programme] or {years[self.spending.future.start - 1]: today}
        entered = self._estimates[name[0]][0, :, self._data.column(name)] / scale_of(name[0])
        seen = np.array([[*spent.values()], np.interp([*spent], years, entered)])
        if "half" in row:
            half = np.array([[row["half"]]])
        elif today and self.keeps_ends:
            half = half_through(*ends, today, self.level(name))
        elif seen[0].any():
            half = np.array([[fitted_half(*ends, seen)]])
        else:
            return None
        return Curve(programme, name, *ends, half, seen)

    def _behaviour(self, name: Name, spending: Array, calibrated: Array) -> Array:
        """[batch, year] for [batch, year, programme] spending. Where several programmes change one
        behaviour, their changes from today add up, and stay within the widest of their ends."""
        curves = self._by_name[name]
        todays = [curve.outcome(self.spending.today[curve.programme]) for curve in curves]
        planned = [curve.outcome(spending[..., curve.programme]) for curve in curves]
        change = sum(planned) - sum(todays)
        if not self.keeps_ends:
            return np.clip(calibrated + change, 0, SERIES[name[0]].most)
        ends = [end for curve in curves for end in (curve.at_zero, curve.at_most)]
        return np.clip(sum(todays) / len(curves) + change, min(ends), max(ends))

    def as_used(self, curve: Curve, amounts: Array) -> Array:
        """The behaviour that a scenario gets for each amount, with the other programmes as today."""
        spending = np.tile(self.spending.today, (1, len(amounts), 1))
        spending[..., curve.programme] = amounts
        return self._behaviour(curve.name, spending, self.level(curve.name))[0]

    def under(self, spending: Array) -> Values:
        """The model's values for the scenarios' years, under [batch, year, programme] spending."""
        return self._with(
            {name: self._behaviour(name, spending, self.calibrated(name)) for name in self._by_name}
        )

    def without(self, is_off: Array) -> Values:
        """The model's values had there been no spending where [batch, year, programme] is true.
        Behaviour is then what the curves give for none, unless it was worse than that anyway."""
        past, changed = self.spending.past, {}
        for name, curves in self._by_name.items():
            calibrated = self.calibrated(name)
            if self.keeps_ends:
                worse = np.minimum if curves[0].at_most > curves[0].at_zero else np.maximum
                unfunded = self._behaviour(name, np.where(is_off, 0, past), calibrated)
                is_changed = is_off[..., [curve.programme for curve in curves]].any(axis=-1)
                changed[name] = np.where(is_changed, worse(unfunded, calibrated), calibrated)
                continue
            lost = sum(
                is_off[..., each.programme] * (each.outcome(past[:, each.programme]) - each.at_zero)
                for each in curves
            )
            changed[name] = np.clip(calibrated - lost, 0, SERIES[name[0]].most)
        return self._with(changed)

    def _with(self, behaviours: dict[Name, Array]) -> Values:
        values, batch = dict(self._values), max(map(len, behaviours.values()), default=1)
        for series_id in {name[0] for name in behaviours}:
            table = values[series_id]
            values[series_id] = table.repeat(max(batch // len(table), 1), axis=0)
        for name, behaviour in behaviours.items():
            values[name[0]][..., self._data.column(name)] = behaviour * scale_of(name[0])
        return values
