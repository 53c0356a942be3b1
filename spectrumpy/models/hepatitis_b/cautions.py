"""What the user must be told about the studies, the coverage and the fit."""

from collections.abc import Iterator, Sequence

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.equations.estimates import Estimates
from spectrumpy.models.hepatitis_b.equations.evidence import FEW_COUNTRIES
from spectrumpy.models.hepatitis_b.equations.regression import EFFECTS, VACCINE_EFFECTS, Data
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import Coverage
from spectrumpy.models.hepatitis_b.inputs.studies import exclusion
from spectrumpy.text.i18n import _, ngettext

#: The thresholds of Vehtari et al. (2021) for four chains.
MOST_R_HAT, LEAST_EFFECTIVE = 1.01, 400
#: An effect that only so many countries have studied may be theirs alone.
_FEW_SOURCES = 2


def listed(names: Sequence[str], most: int = 12) -> str:
    return "; ".join(names[:most]) + ("…" if len(names) > most else "")


def of_inputs(studies: Sequence[Record], coverage: Coverage) -> Iterator[str]:
    for reason in dict.fromkeys(filter(None, map(exclusion, studies))):
        numbers = [str(study["number"]) for study in studies if exclusion(study) == reason]
        message = minor(
            _("Studies excluded: {count}"),
            _("Studies excluded ({reason}): {count}. They are numbers {numbers}."),
            "hbv_studies",
        )
        yield message.format(reason=reason, count=len(numbers), numbers=listed(numbers))
    for column, label in ("prevalence", _("Prevalence")), ("hepb3", _("Three doses")):
        figures = [study[column] for study in studies if study.get(column, 0) > 0]
        if len(figures) >= 5 and max(figures) <= 1:
            message = serious(
                _("Check the unit: {column}"),
                _("{column} is at most 1% in every study. Check that it is in percent."),
                "hbv_studies",
            )
            yield message.format(column=label)
    lacking = [
        name for code, name in places.names().items() if not coverage.is_known[places.index()[code]]
    ]
    if not coverage.is_known.any():
        yield serious(
            _("No vaccine coverage is entered"),
            _("No vaccine coverage is entered, so all estimates are for unvaccinated people."),
            "hbv_hepb3",
        )
    elif lacking:
        message = minor(
            _("Some countries have no coverage"),
            _("Countries with no coverage figure are estimated as unvaccinated: {names}."),
            "hbv_hepb3",
        )
        yield message.format(names=listed(lacking))


def of_sources(data: Data) -> Iterator[str]:
    """The model has one effect of age and one of the vaccine for the whole world, and its intervals
    do not widen when only a country or two have measured them."""
    texts = {
        "under_5": _("Children under five were studied only in: {names}."),
        "hepb3": _("Mostly vaccinated people were studied only in: {names}."),
    }
    codes, names, found = list(places.index()), places.names(), []
    for effect, text in texts.items():
        sources = np.unique(data.country[data.covariates[:, list(EFFECTS).index(effect)] > 0.5])
        if 0 < len(sources) <= _FEW_SOURCES and len(sources) < len(np.unique(data.country)):
            found.append(text.format(names=listed([names[codes[at]] for at in sources])))
    if found:
        assumed = _(
            "Other countries' figures assume the same effects, and may be further out than "
            "their intervals show."
        )
        yield serious(
            _("Effects rest on few countries"), " ".join([*found, assumed]), "hbv_studies"
        )


def of_fit(mixing: Array, estimates: Estimates) -> Iterator[str]:
    fit, reach, r_hat, size = estimates.fit, estimates.reach, mixing[0].max(), mixing[1].min()
    if r_hat > MOST_R_HAT or size < LEAST_EFFECTIVE:
        yield serious(
            _("The fit has not converged"),
            _(
                "The chains have mixed poorly (R-hat {r_hat:.3f}, effective sample size {size:.0f}). "
                "Raise the iterations and fit again."
            ),
            "hbv_iterations",
        ).format(r_hat=r_hat, size=size)
    if unknown := [
        _(label)
        for label, known in zip(EFFECTS.values(), fit.is_identified, strict=True)
        if not known
    ]:
        yield serious(
            _("Some effects cannot be identified"),
            _(
                "The studies cannot identify these effects: {names}. Do not quote estimates "
                "that rest on them."
            ),
            "hbv_studies",
        ).format(names=", ".join(unknown))
    if reach.is_studied.sum() < FEW_COUNTRIES:
        yield serious(
            _("Few countries have studies"),
            _("Few countries have studies. Do not quote the estimates for the others."),
            "hbv_studies",
        )
    elif distant := int((~reach.is_near).sum()):
        yield minor(
            _("Countries far from any study: {count}"),
            ngettext(
                "{count} country is far from every study. Do not quote its estimates.",
                "{count} countries are far from every study. Do not quote their estimates.",
                distant,
            ),
            "hbv_studies",
        ).format(count=distant)
    if fit.dispersion > 1:
        yield serious(
            _("The intervals are too narrow"),
            _(
                "The studies vary {ratio:.1f} times as much as the model allows, so its intervals are too "
                "narrow. On the Model tab, give each study a random effect."
            ),
            "hbv_variation",
        ).format(ratio=fit.dispersion)
    if (np.percentile(fit.effects[:, VACCINE_EFFECTS], 2.5, axis=0) > 0).any():
        yield serious(
            _("A vaccine seems to raise prevalence"),
            _(
                "The fit has a vaccine raising prevalence. Check the studies before quoting any estimate."
            ),
            "hbv_studies",
        )
