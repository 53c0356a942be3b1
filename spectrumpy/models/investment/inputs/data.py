"""From the tables as entered to arrays: sparse series filled in, and the uncertain ones drawn."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.records import Record, Rows
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment.inputs.catalogue import CONSTANTS, FACTORS, SERIES
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

TABLES = tuple(dict.fromkeys(series.table for series in SERIES.values()))
#: The inputs that the model's fit depends on.
MODEL_INPUTS = (
    "invest_first_year",
    "invest_populations",
    "invest_partnerships",
    "invest_movements",
    "invest_constants",
    *TABLES,
)
#: The log of the factor by which an observation with no bounds may be out, at 95%.
_USUAL_ERROR = np.log(1.4)

#: Id to shares, rates or counts: [batch, year, population], with one year for a constant and one
#: population for the nation.
Values = dict[str, Array]
#: (id, population), with "" for the nation.
Name = tuple[str, str]


def model_years(inputs: Inputs) -> range:
    years = range(int(inputs["invest_first_year"][0]), inputs.years.stop)
    if len(years) < 2:
        raise InputError(
            _("Investment: the model's first year must come before the projection's last.")
        )
    return years


def known_years(row: Record) -> dict[int, float]:
    return dict(sorted((int(column), value) for column, value in row.items() if column.isdecimal()))


def filled(row: Record, years: range, zero_before: bool = False) -> Array | None:
    """A straight line between the years with data, and level beyond; or else the assumption."""
    if known := known_years(row):
        return np.interp(years, [*known], [*known.values()], left=0 if zero_before else None)
    return np.full(len(years), row["assumed"]) if "assumed" in row else None


def label_of(name: Name) -> str:
    item = SERIES.get(name[0]) or {**CONSTANTS, **FACTORS}[name[0]]
    return ", ".join(filter(None, (_(item.label), name[1])))


class Prior(NamedTuple):
    """Yearly figures in the editor's units. A position of -1 is the low ones, and 1 the high."""

    name: Name
    low: Array
    best: Array
    high: Array

    def at(self, position: Array) -> Array:
        """[batch, year]. A range that does not reach zero is crossed in equal ratios."""
        end, share = np.where(position[:, None] < 0, self.low, self.high), np.abs(position[:, None])
        if self.low.min() > 0:
            return self.best * (end / self.best) ** share
        return self.best + share * (end - self.best)

    @property
    def shown(self) -> tuple[float, float, float]:
        """The low, best and high of the last year in which they differ."""
        year = np.flatnonzero(self.low < self.high)[-1]
        return float(self.low[year]), float(self.best[year]), float(self.high[year])

    def value(self, position: float) -> float:
        return float(self.at(np.array([position]))[0, np.flatnonzero(self.low < self.high)[-1]])

    def position(self, value: float) -> float:
        low, best, high = self.shown
        ends = np.array([low, best, high, min(max(value, low), high)])
        low, best, high, value = np.log(ends) if self.low.min() > 0 else ends
        return (
            0.0
            if value == best
            else float((value - best) / (high - best if value > best else best - low))
        )


class Observation(NamedTuple):
    name: Name
    year: int
    value: float
    low: float
    high: float

    @property
    def error(self) -> float:
        """The standard deviation of its logarithm."""
        has_bounds = 0 < self.low < self.high
        return float((np.log(self.high / self.low) / 2 if has_bounds else _USUAL_ERROR) / 1.96)


@dataclass(frozen=True)
class Links:
    """The partnerships, each as the indices of its two populations."""

    kinds: tuple[str, ...]
    first: NDArray[np.int_]
    second: NDArray[np.int_]
    weights: Array


class Data:
    def __init__(self, records: Mapping[str, Rows], years: range) -> None:
        self.years, populations = years, records["invest_populations"]
        self.names = [row["name"] for row in populations if "name" in row]
        self.is_male, self.injects, self.is_general = (
            np.array(
                [row.get(column) == wanted for row in populations if "name" in row], dtype=bool
            )
            for column, wanted in (("sex", "male"), ("injects", "yes"), ("is_general", "yes"))
        )
        # As plain dicts, so that the data can be sent to another process.
        self._partnerships = [dict(row) for row in records.get("invest_partnerships", ())]
        self._movements = [dict(row) for row in records.get("invest_movements", ())]
        self.priors: list[Prior] = []
        self.observations: list[Observation] = []
        self._best: Values = {}
        rows = {
            (row["series"], row.get("population", ""), row.get("bound", "")): row
            for table in TABLES
            for row in records[table]
        }
        for series_id in SERIES:
            self._read_series(series_id, rows)
        for row in records["invest_constants"]:
            low, best, high = (
                np.array([row.get(end, row["best"])]) for end in ("low", "best", "high")
            )
            self._add((row["constant"], row.get("population", "")), low, best, high)

    def _read_series(self, series_id: str, rows: Mapping[tuple[str, str, str], Record]) -> None:
        series = SERIES[series_id]
        for population in self.names if series.applies else [""]:
            low, best, high = (
                rows.get((series_id, population, end), {}) for end in ("low", "", "high")
            )
            if series.is_observed:
                self.observations += [
                    Observation(
                        (series_id, population),
                        year,
                        value,
                        low.get(str(year), 0),
                        high.get(str(year), 0),
                    )
                    for year, value in known_years(best).items()
                    if year in self.years
                ]
                continue
            middle = filled(best, self.years, series.zero_before)
            middle = np.zeros(len(self.years)) if middle is None else middle
            lowest, highest = (filled(end, self.years, series.zero_before) for end in (low, high))
            self._add(
                (series_id, population),
                middle if lowest is None else np.minimum(lowest, middle),
                middle,
                middle if highest is None else np.maximum(highest, middle),
            )

    def _add(self, name: Name, low: Array, best: Array, high: Array) -> None:
        shape = 1, len(best), len(self.names) if name[1] else 1
        self._best.setdefault(name[0], np.zeros(shape))[0, :, self.column(name)] = best * scale_of(
            name[0]
        )
        if (low < high).any():
            self.priors.append(Prior(name, low, best, high))

    def column(self, name: Name) -> int:
        return self.names.index(name[1]) if name[1] else 0

    @property
    def estimates(self) -> Values:
        """The values before calibration, as a batch of one."""
        return self._best

    def values(self, positions: Array) -> Values:
        """For [batch, prior] positions from -1 to 1."""
        values, batch = dict(self._best), len(positions)
        for value_id in {prior.name[0] for prior in self.priors}:
            values[value_id] = values[value_id].repeat(batch, axis=0)
        for prior, position in zip(self.priors, positions.T, strict=True):
            values[prior.name[0]][..., self.column(prior.name)] = prior.at(position) * scale_of(
                prior.name[0]
            )
        return values

    def positions(self, calibration: Iterable[Record]) -> Array:
        chosen = {
            (row["parameter"], row.get("population", "")): row.get("value") for row in calibration
        }
        return np.array(
            [[0 if (v := chosen.get(p.name)) is None else p.position(v) for p in self.priors]],
            float,
        )

    @property
    def links(self) -> Links:
        rows = self._partnerships
        first, second = (
            np.array([self.names.index(row[end]) for row in rows], int)
            for end in ("first", "second")
        )
        return Links(
            tuple(row["kind"] for row in rows),
            first,
            second,
            np.array([r.get("weight", 1.0) for r in rows]),
        )

    @property
    def movements(self) -> tuple[Array, Array]:
        """[from, to] yearly rates, and the shares in which the leavers of a shrinking population go."""
        rates, shares = np.zeros((2, len(self.names), len(self.names)))
        for row in self._movements:
            at = self.names.index(row["from"]), self.names.index(row["to"])
            rates[at] += row["rate"] / 100
            shares[at] += row["rate"] + 1e-9
        return rates, shares / np.maximum(shares.sum(axis=1, keepdims=True), 1e-12)

    def require_sizes(self) -> None:
        if not self.names:
            raise InputError(_("Investment has no populations yet. See Edit > Investment data."))
        smallest = self.values(-np.ones((1, len(self.priors))))["size"][0].min(axis=0)
        for name in np.array(self.names)[smallest < 1]:
            raise InputError(
                _("Investment: “{name}” needs a size, above zero in every year.").format(name=name)
            )


def scale_of(value_id: str) -> float:
    """From the editor's units to the model's."""
    item = SERIES.get(value_id) or CONSTANTS.get(value_id) or FACTORS[value_id]
    return 0.01 if item.is_percent else 1
