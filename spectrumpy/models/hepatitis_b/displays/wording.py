"""The names, flags and notes that every display of an estimate carries."""

from collections.abc import Iterable, Mapping, Sequence

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Figure
from spectrumpy.models.hepatitis_b import cautions
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence
from spectrumpy.models.hepatitis_b.equations.prevalence import AGES
from spectrumpy.models.hepatitis_b.equations.regression import EFFECTS, VACCINE_EFFECTS
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import _


def age_options(run: Hepatitis) -> Mapping[str, str]:
    return {age: _(label) for age, label in AGES.items()}


def prevalence_title(age: str) -> str:
    label = AGES.get(age, EFFECTS["age_5_15"])
    return _("HBsAg prevalence (%): {ages}").format(ages=_(label))


def figures(values: Array, decimals: int = 2) -> tuple[Figure, ...]:
    return tuple(Figure(value, decimals) for value in values.tolist())


def bounds_labels() -> tuple[str, str]:
    return _("Lower bound"), _("Upper bound")


def joined(*parts: str) -> str:
    return " · ".join(dict.fromkeys(filter(None, parts)))


def group_label(group: str) -> str:
    if group == "world":
        return _("World")
    return places.names().get(group) or _(places.REGIONS[group])


def lacks_coverage(run: Hepatitis, group: str) -> bool:
    """Whether it is a country without a figure where others have one."""
    is_known = run.coverage.is_known
    return bool(group in places.index() and is_known.any() and not is_known[places.index()[group]])


def flagged(name: str, kinds: Iterable[Evidence], is_unvaccinated: bool = False) -> str:
    """The flags lead, so that they stay when a long name is cut short."""
    is_extrapolated = not all(kind.is_quotable for kind in kinds)
    return f"{'*' * is_extrapolated}{'†' * is_unvaccinated} {name}".strip()


def warning(names: Iterable[str]) -> str:
    """For a subtitle, where any of these names is flagged."""
    is_flagged = any(name.startswith("*") for name in names)
    return _("* Extrapolated beyond the data: do not quote") if is_flagged else ""


def _unknown_vaccines(run: Hepatitis) -> list[str]:
    """Those that somebody is given, and whose effect is not identified."""
    labels, is_given = (
        list(EFFECTS.values())[VACCINE_EFFECTS],
        run.coverage.percents.any(axis=(1, 2)),
    )
    is_unknown = is_given & ~run.estimates.fit.is_identified[VACCINE_EFFECTS]
    return [_(label) for label, chosen in zip(labels, is_unknown, strict=True) if chosen]


def method_note(runs: Sequence[Hepatitis], names: Iterable[str] = ()) -> str:
    """Which prevalence the figures are, and what was assumed of vaccination."""
    parts = [
        _("The mean prevalence over all communities, with a 95% credible interval.")
        if run.has_study_effects
        else _("WHO's binomial model, whose 95% intervals are too narrow where studies disagree.")
        for run in runs
    ]
    if not all(run.coverage.is_known.any() for run in runs):
        parts.append(
            _("No vaccine coverage is entered, so all estimates are for unvaccinated people.")
        )
    if unknown := dict.fromkeys(name for run in runs for name in _unknown_vaccines(run)):
        text = _(
            "Effect not identified: {names}. Figures may be too high where people have had it."
        )
        parts.append(text.format(names=", ".join(unknown)))
    parts += [text for run in runs for text in cautions.of_sources(run.data)]
    if any("†" in name[:2] for name in names):
        parts.append(_("† No coverage figure: taken as unvaccinated"))
    return " ".join(dict.fromkeys(parts))
