"""What is spent on each programme and who pays for it. Arrays are [year, programme], a year."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.records import Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment.inputs.data import filled, known_years, model_years
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _yearly(row: Record, years: range) -> Array:
    found = filled(row, years, zero_before=True)
    return np.zeros(len(years)) if found is None else found


class Withdrawal(NamedTuple):
    source: str
    year: int
    #: A year, of which the programmes that it pays for may not be able to lose all.
    amount: float


class Spending:
    """The figures before the scenarios are the past. Later ones are commitments, which belong to the
    scenario of current spending, and never bear on the past or on a cost-outcome curve."""

    def __init__(self, inputs: Inputs) -> None:
        self._records, self.years = inputs.records, model_years(inputs)
        start, end = (int(inputs[name][0]) for name in ("invest_start", "invest_end"))
        if not self.years.start < start <= end <= self.years[-1]:
            message = _(
                "Investment: the scenarios' years {start}-{end} must lie within {first}-{last}."
            )
            first, last = self.years.start + 1, self.years[-1]
            raise InputError(message.format(start=start, end=end, first=first, last=last))
        #: Indices of the model's years: those of the scenarios, and those of the evaluation.
        self.future = range(self.years.index(start), len(self.years))
        self.evaluated = slice(self.future.start, self.years.index(end) + 1)

        self.rows = [row for row in inputs.records["invest_programmes"] if "name" in row]
        self.names = [row["name"] for row in self.rows]
        kinds = np.array([row.get("kind", "") for row in self.rows], dtype=str)
        self.is_art, self.is_indirect = kinds == "art", kinds == "indirect"
        self.is_direct = self.is_art | (kinds == "prevention")
        self.is_fixed = ~self.is_direct & ~self.is_indirect

        entered = {row["programme"]: row for row in inputs.records["invest_spending"]}
        #: Each programme's figures by year, before the scenarios and in them.
        self.known: list[dict[int, float]] = []
        self.committed: list[dict[int, float]] = []
        #: Its last year is held through the scenarios' years.
        self.past = np.zeros((len(self.years), len(self.names)))
        self.planned = self.past.copy()
        for at, name in enumerate(self.names):
            self._read(at, entered[name], start)
        self.today = self.past[-1]
        follows = self.is_indirect & np.array([not own for own in self.committed], bool)
        self.planned = np.where(follows, self._with_indirect(self.planned, self.past), self.planned)
        #: [programme]: the scenario of current spending, on average over the evaluation.
        self.current = self.planned[self.evaluated].mean(axis=0)

    def _read(self, programme: int, row: Record, start: int) -> None:
        committed = {year: amount for year, amount in known_years(row).items() if year >= start}
        earlier = {key: cell for key, cell in row.items() if key not in map(str, committed)}
        self.known.append(known_years(earlier))
        self.committed.append(committed)
        past = self.past[:, programme] = self.planned[:, programme] = _yearly(earlier, self.years)
        points, future = {start - 1: past[-1], **committed}, slice(self.future.start, None)
        self.planned[future, programme] = np.interp(
            self.years[future], [*points], [*points.values()]
        )

    def _with_indirect(self, spending: Array, usual: Array) -> Array:
        direct, usually = spending @ self.is_direct, usual @ self.is_direct
        growth = np.where(usually > 0, direct / (usually + TINY), 1)
        return np.where(self.is_indirect, usual * growth[..., np.newaxis], spending)

    def with_indirect(self, spending: Array, years: slice = slice(None)) -> Array:
        """[..., year, programme] with each indirect cost in proportion to the direct programmes."""
        return self._with_indirect(spending, self.planned[years])

    @property
    def overhead(self) -> float:
        """All that is spent, indirect costs included, for each unit spent on a direct programme."""
        direct = self.current @ self.is_direct
        return float(1 + self.current @ self.is_indirect / direct) if direct else 1.0

    def reallocated(self, direct: Array) -> Array:
        """[batch, year, programme]: as planned, but with this [batch, programme] direct spending."""
        return np.where(self.is_direct, direct[:, np.newaxis], self.planned)

    @property
    def funding(self) -> dict[str, Array]:
        """What each source gives in each of the model's years."""
        sources = (row for row in self._records["invest_sources"] if "name" in row)
        return {row["name"]: _yearly(row, self.years) for row in sources}

    @property
    def withdrawals(self) -> list[Withdrawal]:
        """In the order of their years. A blank amount is all that the source still gives."""
        found: list[Withdrawal] = []
        funding, first = self.funding, self.years[self.future.start]
        rows = [row for row in self._records["invest_withdrawals"] if row.get("source") in funding]
        for row in sorted(rows, key=lambda row: row.get("year", first)):
            source, year = row["source"], int(row.get("year", first))
            if not first <= year <= self.years[-1]:
                message = _("Investment: a withdrawal must begin within {first}-{last}.")
                raise InputError(message.format(first=first, last=self.years[-1]))
            left = funding[source][self.years.index(year)]
            left -= sum(each.amount for each in found if each.source == source)
            if not 0 < row.get("amount", left) <= left * (1 + 1e-9):
                message = _("Investment: “{source}” does not give that much in {year}.")
                raise InputError(message.format(source=source, year=year))
            found.append(Withdrawal(source, year, float(row.get("amount", left))))
        return found

    def paid_by(self, source: str, year: int) -> Array:
        """[programme]: as typed. The rest of what the source gives is shared among the other direct
        programmes, with their indirect costs, in proportion to their spending."""
        rows = (row for row in self._records["invest_funded"] if row["source"] == source)
        amounts = {row["programme"]: row.get("amount", np.nan) for row in rows}
        typed = np.array([amounts.get(name, np.nan) for name in self.names])
        at, paid = self.years.index(year), np.nan_to_num(typed)
        rest = self.funding[source][at] - paid @ np.where(self.is_direct, self.overhead, 1)
        others = self.planned[at] * (self.is_direct & np.isnan(typed))
        return paid + others * min(max(rest, 0) / self.overhead / (others.sum() + TINY), 1)

    def after_withdrawals(self) -> Array:
        """Each programme loses the same share of what a source pays it as the source withdraws."""
        left = self.planned.copy()
        for source, year, amount in self.withdrawals:
            at = self.years.index(year)
            left[at:] -= self.paid_by(source, year) * amount / self.funding[source][at]
        return self.with_indirect(np.maximum(left, 0))
