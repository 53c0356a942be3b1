"""The module's run: the studies as the model reads them, and the estimates where it is fitted."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.exhibits import ResultRow
from spectrumpy.core.records import Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.hepatitis_b import cautions
from spectrumpy.models.hepatitis_b.equations import model
from spectrumpy.models.hepatitis_b.equations.estimates import Estimates
from spectrumpy.models.hepatitis_b.equations.model import (
    AGES,
    EFFECTS,
    TRANSFORMATIONS,
    Fit,
    interval,
)
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES, Structure
from spectrumpy.models.hepatitis_b.equations.sampler import Data
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import Coverage
from spectrumpy.models.hepatitis_b.inputs.studies import SIMULATED, exclusion, with_defaults
from spectrumpy.text.errors import InputError, NotCalculatedError
from spectrumpy.text.i18n import N_, _

ROW_IDS = {
    "hbsag_prevalence": N_("HBsAg prevalence at ages 0-4 and all, with the country as the group"),
    "hbsag_prevalence_adults": N_("The same at ages 16 and over"),
    "hbsag_prevalence_by_region": N_("With the WHO region or “world” as the group"),
    "hbsag_prevalence_by_year": N_("For the projection's own country"),
    "hbv_effect": N_("On the logit scale, for each effect that the studies identify"),
}


def _shapes(input_id: str) -> dict[str, tuple[int, ...]]:
    effects, countries = len(EFFECTS), len(places.index())
    if input_id == "hbv_comparison":
        return {"structures": (len(STRUCTURES), 2), "transformations": (len(TRANSFORMATIONS), 3)}
    if input_id == "hbv_hold_out":
        return {"studies": (-1, 4)}
    draws = {"effects": (-1, effects), "levels": (-1, countries), "spread": (-1,)}
    return draws | {
        "mixing": (2, effects + 2 + countries),
        "dic": (2,),
        "dispersion": (1,),
        "is_fitted": (effects,),
    }


class Hepatitis:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.coverage = inputs, Coverage(inputs)
        choices, entered = inputs.choices, inputs.records["hbv_studies"]
        self.year, self.seed, self.iterations = (
            int(inputs[f"hbv_{name}"][0]) for name in ("year", "seed", "iterations")
        )
        self.structure = Structure(*(choices[f"hbv_{name}"] for name in Structure._fields))
        self.transformation = choices["hbv_transformation"]
        #: Every row of the table with its defaults, and its number there.
        self.studies = model.with_coverage(
            [{**with_defaults(row), "number": at} for at, row in enumerate(entered, start=1)],
            self.coverage,
        )
        self.used = [study for study in self.studies if not exclusion(study)]
        self.counts = Counter(study["country"] for study in self.used)
        self._kept: dict[str, Mapping[str, Any]] = {}

    def studies_for(self, input_id: str) -> Sequence[Record]:
        """Those that a kept result is made from. Raises InputError where they cannot be fitted."""
        studies = self.used
        if not studies:
            raise InputError(_("There are no studies that the model can use."))
        if input_id == "hbv_refit":
            studies = [study for study in studies if study.get("set_aside") != "yes"]
            if len(studies) == len(self.used):
                raise InputError(_("First mark studies under “Leave out of the refit”."))
        if input_id == "hbv_hold_out" and len(studies) < 10:
            raise InputError(_("The hold-out check needs ten studies."))
        require_both_results(studies)
        return studies

    def places(self, studies: Sequence[Record]) -> list[Record]:
        typed = {row["country"]: row for row in self.inputs.records["hbv_countries"]}
        return [{**place, **typed[place["country"]]} for place in model.located(studies)]

    def positions(self, studies: Sequence[Record]) -> Array:
        return model.positions_of(self.places(studies))

    def fingerprint(self, input_id: str) -> str:
        studies, settings = self.studies_for(input_id), [self.seed, self.iterations]
        chosen = () if input_id == "hbv_comparison" else (*self.structure, self.transformation)
        data = model.data_of(studies, "linear")
        return model.fingerprint(data, self.positions(studies), *settings, *chosen)

    def kept(self, input_id: str) -> Mapping[str, Any]:
        """What the task of the same id found, if it was run on these very studies."""
        if input_id not in self._kept:
            found, wanted = self.inputs.saved[input_id], self.fingerprint(input_id)
            if str(found.get("fingerprint")) != wanted or not model.shaped(
                found, _shapes(input_id)
            ):
                raise NotCalculatedError(input_id, has_run_before=bool(found))
            self._kept[input_id] = found
        return self._kept[input_id]

    def has(self, input_id: str) -> bool:
        try:
            return bool(self.kept(input_id))
        except InputError:
            return False

    @cached_property
    def data(self) -> Data:
        return model.data_of(self.used, self.transformation)

    def _estimates(self, input_id: str) -> Estimates:
        kept = self.kept(input_id)
        fit = Fit.of(kept, self.transformation)
        regions = [place["region"] for place in self.places([])]
        return Estimates(fit, self.coverage, self.year, regions)

    @cached_property
    def estimates(self) -> Estimates:
        return self._estimates("hbv_fit")

    @cached_property
    def refitted(self) -> Estimates:
        return self._estimates("hbv_refit")

    @cached_property
    def fitted(self) -> Array:
        """Each study's share positive by the model."""
        return np.median(self.estimates.fit.of_studies(self.data), axis=0)

    @property
    def held_out(self) -> tuple[NDArray[np.intp], Array]:
        """Their places among the studies used, and [3, study] as predicted, in percent."""
        table = self.kept("hbv_hold_out")["studies"]
        return np.clip(table[:, 0], 0, len(self.used) - 1).astype(np.intp), table[:, 1:].T

    @cached_property
    def warnings(self) -> list[str]:
        found = list(cautions.of_inputs(self.studies, self.coverage))
        is_simulated = {study.get("description") == SIMULATED for study in self.used}
        if len(is_simulated | {SIMULATED in self.inputs.saved["hbv_workbook"]}) > 1:
            found.append(_("The example's simulated data are mixed with other data."))
        try:
            kept = self.kept("hbv_fit")
        except InputError as error:
            return [*found, _("Hepatitis B has no estimates. {cause}").format(cause=error)]
        return [*found, *cautions.of_fit(kept, self.estimates.fit, self.data)]

    def rows(self) -> Iterator[ResultRow]:
        if not self.has("hbv_fit"):
            return
        estimates, own = self.estimates, self.inputs.country

        def row(indicator: str, group: str, age: str, year: int, figures: Array) -> ResultRow:
            is_guess = indicator != "hbv_effect" and group in estimates.guessed[age]
            return ResultRow(
                "unidentified" * is_guess, indicator, group, "both", age, year, *figures.tolist()
            )

        for age in AGES:
            indicator = "hbsag_prevalence_adults" if age == "16+" else "hbsag_prevalence"
            for group, figures in estimates.intervals[age].items():
                name = indicator if group in places.index() else "hbsag_prevalence_by_region"
                yield row(name, group, age, self.year, figures)
        if own in places.index():
            for age, series in estimates.over_time(own, self.inputs.years).items():
                for year, figures in zip(self.inputs.years, series.T, strict=True):
                    yield row("hbsag_prevalence_by_year", own, age, year, figures)
        effects = interval(estimates.fit.effects).T
        for name, figures, is_known in zip(
            EFFECTS, effects, estimates.fit.is_identified, strict=True
        ):
            if is_known:
                yield row("hbv_effect", name, "all", self.year, figures)


def require_both_results(studies: Sequence[Record]) -> None:
    positive, tested = (sum(study[name] for study in studies) for name in ("positive", "tested"))
    if not 1 <= positive <= tested - 1:
        raise InputError(_("The studies must hold at least one positive and one negative result."))
