"""The module's run: infections, their bounds, the inputs that matter most, and the checks."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import AGES_15_49
from spectrumpy.core.arrays import Array, ratio
from spectrumpy.core.cautions import serious
from spectrumpy.core.exhibits import ResultRow
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.mot import equations
from spectrumpy.models.mot.inputs.columns import COLUMNS, FIGURES, nation, with_defaults
from spectrumpy.models.mot.inputs.published import GROUPS
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number

DRAWS = 4000
#: How far each input is moved for the ranking, where no low and high figures are entered.
NUDGE = 0.1
#: The short line of each check that fails.
_UNMET = (
    N_("The groups do not add up to the population"),
    N_("The groups' prevalence is not the nation's"),
)
#: How far the groups may be from the national size and prevalence, as shares of them.
_SIZE_TOLERANCE, _PREVALENCE_TOLERANCE = 0.001, 0.02

ROW_IDS = {
    "mot_new_infections": N_("Infections in the coming year, by group. With no group, the total."),
    "mot_share": N_("The group's percent of all new infections."),
    "mot_rate": N_("New infections per 100,000 people of the group, or of all adults."),
    "mot_partner_infections": N_("New infections among the steady partners of high-risk people."),
}


class Effect(NamedTuple):
    """The change in all new infections when one input is at its low and its high."""

    label: str
    at_low: float
    at_high: float


class Transmission:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs, self.nation = inputs, nation(inputs)
        self.year = int(inputs["mot_year"][0])
        self._rows = rows = with_defaults(inputs)
        self.names = [row["group"] for row in rows]
        self.labels = [_(GROUPS[name].label) if name in GROUPS else name for name in self.names]
        counted = [row["group"] for row in rows if row["route"] not in equations.MEDICAL]
        meets = [row.get("exposed_to") if row["group"] in counted else "" for row in rows]
        self.mixing = equations.Mixing(
            np.array([row["route"] for row in rows], dtype=str),
            np.array(
                [self.names.index(n) if n in counted else equations.ALL_ADULTS for n in meets], int
            ),
            inputs.choices["mot_sti_rule"] == "higher",
        )
        self.figures = {
            column.id: np.array([row.get(column.id, 0.0) * column.is_used(row) for row in rows])
            for column in FIGURES
        }
        self.figures["acts_per_partner"][~self.mixing.is_counted] = 1
        self.sizes = self.figures["size"]
        self.adults = float(self.sizes @ self.mixing.is_counted)
        self._require_figures()
        self.prevalence = float(
            equations.mean_of_adults(self.mixing, self.figures, "hiv_prevalence")[0]
        )
        self.infections = equations.new_infections(self.mixing, self.figures)
        self.total = float(self.infections.sum())
        self.is_partner = self.mixing.routes == "partner"
        self.among_partners = float(self.infections @ self.is_partner)
        self._ends = self._low_and_high()
        self.warnings = [
            serious(_(line), _("Modes of transmission: {text}"), "mot_groups").format(text=text)
            for line, (is_met, text) in zip(_UNMET, self.checks, strict=True)
            if not is_met
        ]

    def _require_figures(self) -> None:
        typed = self._inputs.records["mot_groups"]
        by_percent = [row for row in typed if "size" not in row and row.get("percent")]
        if not self.nation.adults and any(
            self.mixing.is_counted[typed.index(row)] for row in by_percent
        ):
            raise InputError(
                _("Modes of transmission: sizes in percent need the adult population.")
            )
        if not self.adults:
            raise InputError(_("No risk groups are entered yet. See Edit > Modes of transmission."))
        met = set(
            self.mixing.exposed_to[(self.sizes > 0) & (self.mixing.routes != "none")].tolist()
        )
        for at, row in enumerate(self._rows):
            needed = [
                c
                for c in (*FIGURES, COLUMNS[-1])
                if c.is_used(row) and c.id not in row and c.id != "sti_prevalence"
            ]
            for column in needed:
                if self.sizes[at] or (at in met and column.id == "hiv_prevalence"):
                    message = _("Modes of transmission: “{column}” is blank for “{group}”.")
                    raise InputError(message.format(group=self.labels[at], column=_(column.label)))

    @property
    def checks(self) -> list[tuple[bool, str]]:
        adults, prevalence = self.nation.adults, self.nation.prevalence
        size = _("The groups add up to {groups} adults.").format(
            groups=format_number(self.adults, 0)
        )
        mean = _("Their mean HIV prevalence is {groups}%.").format(
            groups=format_number(self.prevalence, 2)
        )
        if adults:
            size += " " + _("The adult population is {national}.").format(
                national=format_number(adults, 0)
            )
        if prevalence:
            mean += " " + _("The national figure is {national}%.").format(
                national=format_number(prevalence, 2)
            )
        return [
            (not adults or abs(self.adults - adults) <= _SIZE_TOLERANCE * adults, size),
            (
                not prevalence or abs(self.prevalence / prevalence - 1) <= _PREVALENCE_TOLERANCE,
                mean,
            ),
        ]

    @property
    def shares(self) -> Array:
        return 100 * ratio(self.infections, np.array(self.total))

    @property
    def rates(self) -> Array:
        return 100_000 * ratio(self.infections, self.sizes)

    @cached_property
    def aim_infections(self) -> float:
        """AIM's new infections at ages 15-49 in the same year, or NaN."""
        inputs = self._inputs
        if not (inputs.others and inputs.others.has("aim") and self.year in inputs.years):
            return np.nan
        try:
            infections = inputs.others.run("aim").infections
        except InputError:
            return np.nan
        return float(infections[0, inputs.years.index(self.year), :, AGES_15_49].sum())

    def _low_and_high(self) -> tuple[dict[str, Array], dict[str, Array]]:
        """Every figure at its low, and at its high. One that has neither stays as it is."""
        ends = []
        for input_id, farther in (("mot_low", np.minimum), ("mot_high", np.maximum)):
            typed = {row["group"]: row for row in self._inputs.records[input_id]}
            end = {}
            for column in FIGURES:
                end[column.id] = best = self.figures[column.id].copy()
                for at, (name, row) in enumerate(zip(self.names, self._rows, strict=True)):
                    value = typed[name].get(column.id) if column.is_used(row) else None
                    if value is not None and farther(value, best[at]) != value:
                        message = _(
                            "The low and high “{column}” of “{group}” do not enclose {best:g}."
                        )
                        raise InputError(
                            message.format(
                                column=_(column.label), group=self.labels[at], best=best[at]
                            )
                        )
                    best[at] = best[at] if value is None else value
            ends.append(end)
        return ends[0], ends[1]

    @property
    def has_bounds(self) -> bool:
        low, high = self._ends
        return any((low[column] != high[column]).any() for column in low)

    @cached_property
    def draws(self) -> Array:
        """[draw, group] infections, with each input drawn apart from a triangular distribution."""
        low, high = self._ends
        random, drawn = np.random.default_rng(int(self._inputs["mot_seed"][0])), {}
        for column, best in self.figures.items():
            width = high[column] - low[column]
            peak = (best - low[column]) / np.where(width > 0, width, 1)
            drawn[column] = low[column] + width * random.triangular(0, peak, 1, (DRAWS, len(best)))
        return equations.new_infections(self.mixing, drawn)

    def bounds(self, values: Array) -> Array | None:
        """[2, ...]: the central 95% of values by draw."""
        return np.percentile(values, [2.5, 97.5], axis=0) if self.has_bounds else None

    @property
    def share_draws(self) -> Array:
        return 100 * ratio(self.draws, self.draws.sum(axis=1, keepdims=True))

    @cached_property
    def effects(self) -> list[Effect]:
        """One input at a time, the largest effect first."""
        found = []
        for column in FIGURES:
            best = self.figures[column.id]
            ends = np.array([end[column.id] for end in self._ends])
            if not self.has_bounds:
                assert column.bounds
                ends = np.minimum(best * [[1 - NUDGE], [1 + NUDGE]], column.bounds[1])
            # [end, group moved, group]
            moved = np.where(np.eye(len(best), dtype=bool), ends[:, np.newaxis], best)
            change = (
                equations.new_infections(self.mixing, {**self.figures, column.id: moved}).sum(-1)
                - self.total
            )
            found += [
                Effect(f"{self.labels[at]}: {_(column.label)}", *change[:, at].tolist())
                for at, row in enumerate(self._rows)
                if column.is_used(row) and np.abs(change[:, at]).max() > 1e-9 * self.total
            ]
        return sorted(found, key=lambda effect: -abs(effect.at_high - effect.at_low))

    def rows(self) -> Iterator[ResultRow]:
        groups, sizes = [*self.names, ""], np.append(self.sizes, self.adults)
        counts = np.append(self.infections, self.total)
        drawn = np.column_stack([self.draws, self.draws.sum(axis=1)])
        for indicator, names, values, bounds in (
            ("mot_new_infections", groups, counts, self.bounds(drawn)),
            ("mot_share", self.names, self.shares, self.bounds(self.share_draws)),
            ("mot_rate", groups, 100_000 * ratio(counts, sizes), None),
            (
                "mot_partner_infections",
                [""],
                [self.among_partners],
                self.bounds(self.draws @ self.is_partner[:, None]),
            ),
        ):
            for at, name in enumerate(names):
                ends = () if bounds is None else bounds[:, at].tolist()
                yield ResultRow(
                    "", indicator, name, "both", "15-49", self.year, float(values[at]), *ends
                )
