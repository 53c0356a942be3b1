"""The module's run: the studies as the model reads them, and the estimates where it is fitted."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import blocking, serious
from spectrumpy.core.records import Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.hepatitis_b import cautions
from spectrumpy.models.hepatitis_b.equations import evidence
from spectrumpy.models.hepatitis_b.equations.estimates import Estimates
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence, Reach
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES, Structure
from spectrumpy.models.hepatitis_b.equations.regression import Data
from spectrumpy.models.hepatitis_b.inputs import defaults, places
from spectrumpy.models.hepatitis_b.inputs.coverage import Coverage
from spectrumpy.models.hepatitis_b.inputs.methods import TRANSFORMATIONS
from spectrumpy.models.hepatitis_b.inputs.studies import SIMULATED, exclusion, with_defaults
from spectrumpy.models.hepatitis_b.run.saved import Saved, fingerprint, fit_of, is_whole
from spectrumpy.text.errors import InputError, NotCalculatedError
from spectrumpy.text.i18n import _


class Hepatitis:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.coverage = inputs, Coverage(inputs)
        choices, entered = inputs.choices, inputs.records["hbv_studies"]
        self.year, self.seed, self.iterations = (
            int(inputs[f"hbv_{name}"][0]) for name in ("year", "seed", "iterations")
        )
        self.structure = Structure(*(choices[f"hbv_{name}"] for name in Structure._fields))
        self.transformation = choices["hbv_transformation"]
        self.has_study_effects = choices["hbv_variation"] == "random_effect"
        #: Every row of the table with its defaults, and its number there.
        self.studies = defaults.with_coverage(
            [
                {**with_defaults(row, choices["hbv_risk_words"]), "number": at}
                for at, row in enumerate(entered, start=1)
            ],
            self.coverage,
        )
        self.used = [study for study in self.studies if not exclusion(study)]
        self.counts = Counter(study["country"] for study in self.used)
        self._saved: dict[str, Saved] = {}

    def studies_for(self, input_id: str) -> Sequence[Record]:
        """Those that a saved result is made from. Raises InputError where they cannot be fitted."""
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
        return [{**place, **typed[place["country"]]} for place in defaults.located(studies)]

    def positions(self, studies: Sequence[Record]) -> Array:
        """[country, (latitude, longitude, income)]"""
        rows, names = self.places(studies), ("latitude", "longitude", "income")
        return np.column_stack([defaults.column(rows, name) for name in names])

    def fingerprint(self, input_id: str) -> str:
        studies = self.studies_for(input_id)
        settings: list[object] = [self.seed, self.iterations]
        settings += [] if input_id == "hbv_comparison" else [*self.structure, self.transformation]
        # WHO's model adds nothing, so that the fits in files of version 1 still hold.
        settings += ["random_effect"] if self.has_study_effects else []
        return fingerprint(Data.of(studies, "linear"), self.positions(studies), *settings)

    def saved(self, input_id: str) -> Saved:
        """What the task of the same id found, if it was run on these very studies."""
        if input_id not in self._saved:
            found = self.inputs.saved[input_id]
            is_current = str(found.get("fingerprint")) == self.fingerprint(input_id)
            if not (is_current and is_whole(input_id, found, self.has_study_effects)):
                raise NotCalculatedError(input_id, has_run_before=bool(found))
            self._saved[input_id] = found
        return self._saved[input_id]

    def has(self, input_id: str) -> bool:
        try:
            return bool(self.saved(input_id))
        except InputError:
            return False

    @cached_property
    def data(self) -> Data:
        return Data.of(self.used, self.transformation)

    def _estimates(self, input_id: str) -> Estimates:
        fit = fit_of(self.saved(input_id), self.transformation, self.has_study_effects)
        studies, regions = self.studies_for(input_id), [row["region"] for row in self.places([])]
        reach = Reach(Data.of(studies, self.transformation), self.positions(studies), regions)
        return Estimates(fit, reach, self.coverage, self.year)

    @cached_property
    def estimates(self) -> Estimates:
        return self._estimates("hbv_fit")

    @cached_property
    def by_sex(self) -> dict[str, Estimates]:
        return {sex: replace(self.estimates, sex=sex) for sex in ("male", "female")}

    @cached_property
    def before_vaccination(self) -> Estimates:
        return replace(self.estimates, is_vaccinated=False)

    def level_evidence(self, country: str) -> Evidence:
        """What a country's place among the others rests on."""
        return evidence.of_level(self.estimates.fit, self.estimates.reach, places.index()[country])

    @cached_property
    def refitted(self) -> Estimates:
        return self._estimates("hbv_refit")

    @cached_property
    def fitted(self) -> Array:
        """Each study's share positive by the model."""
        return np.median(self.estimates.fit.study_shares(self.data), axis=0)

    def lowest_dic(self) -> dict[str, str]:
        """The options of the best model of the comparison."""
        found = self.saved("hbv_comparison")
        structure = STRUCTURES[found["structures"][:, 0].argmin()]
        transformation = list(TRANSFORMATIONS)[found["transformations"][:, 0].argmin()]
        return {**structure._asdict(), "transformation": transformation}

    @property
    def held_out(self) -> tuple[NDArray[np.intp], Array]:
        """Their places among the studies used, and [3, study] as predicted, in percent."""
        table = self.saved("hbv_hold_out")["studies"]
        return np.clip(table[:, 0], 0, len(self.used) - 1).astype(np.intp), table[:, 1:].T

    @cached_property
    def warnings(self) -> list[str]:
        found = list(cautions.of_inputs(self.studies, self.coverage))
        is_simulated = {study.get("description") == SIMULATED for study in self.used}
        if len(is_simulated | {SIMULATED in self.inputs.saved["hbv_workbook"]}) > 1:
            found.append(
                serious(
                    _("Simulated data are mixed in"),
                    _("The example's simulated data are mixed with other data."),
                    "hbv_studies",
                )
            )
        try:
            mixing = self.saved("hbv_fit")["mixing"]
        except InputError as error:
            return [
                *found,
                blocking(
                    _("Hepatitis B is not fitted"),
                    _("Hepatitis B has no estimates. {cause}"),
                    "hbv_studies",
                    "hbv_fit",
                ).format(cause=error),
            ]
        return [*found, *cautions.of_fit(mixing, self.estimates), *cautions.of_sources(self.data)]


def require_both_results(studies: Sequence[Record]) -> None:
    positive, tested = (sum(study[name] for study in studies) for name in ("positive", "tested"))
    if not 1 <= positive <= tested - 1:
        raise InputError(_("The studies must hold at least one positive and one negative result."))
