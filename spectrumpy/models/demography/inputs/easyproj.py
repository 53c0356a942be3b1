"""EasyProj: fill a projection's demography from the UN's figures for a country."""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.models.demography.countries import YEARS, Country, find_country
from spectrumpy.models.demography.equations.life_table import life_expectancy
from spectrumpy.models.demography.equations.reconstruction import history
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

VARIANTS = {"low": N_("Low"), "medium": N_("Medium"), "high": N_("High")}
_FIRST_PROJECTED_YEAR = 2024
_LOWEST_FERTILITY = 0.3


def _fertility_offset(variant: str) -> Array:
    """The UN's variants lie 0.25 children from the medium for five years, 0.4 for five, then 0.5."""
    elapsed = np.array(YEARS) - _FIRST_PROJECTED_YEAR
    distance = np.select([elapsed < 0, elapsed < 5, elapsed < 10], [0, 0.25, 0.4], 0.5)
    return distance * {"low": -1, "medium": 0, "high": 1}[variant]


def _base_population(country: Country, year: int) -> Array:
    return history(country).population[YEARS.index(year)].T.round()


def load_variant(projection: Projection, variant: str) -> None:
    """Replace total fertility by a variant of the projection's country."""
    _check(variant)
    country = find_country(projection.origin["country"])
    total = 5 * history(country).fertility.sum(axis=1) + _fertility_offset(variant)
    projection.set_yearly("total_fertility", YEARS, np.maximum(total, _LOWEST_FERTILITY).round(3))
    projection.origin["variant"] = variant
    projection.notes["total_fertility"] = _source_notes(country, variant)["total_fertility"]


def load_country(projection: Projection, name: str, variant: str = "medium") -> None:
    """Replace every demographic input. All years are filled, so the span can grow later."""
    _check(variant)
    country = find_country(name)
    past = history(country)
    yearly = {
        "fertility_pattern": (
            100 * past.fertility / past.fertility.sum(axis=1, keepdims=True)
        ).round(2),
        "sex_ratio_at_birth": past.sex_ratio_at_birth.round(1),
        "life_expectancy": life_expectancy(past.survival).round(2),
        "mortality_pattern": np.maximum(1000 * (1 - past.survival), 0.001).round(3),
        "migration": past.migration.round() + 0.0,
    }
    for input_id, values in yearly.items():
        projection.set_yearly(input_id, YEARS, np.moveaxis(values, 0, -1))
    projection.set("base_population", _base_population(country, projection.years.start))
    projection.origin["country"] = country.code
    projection.notes.update(_source_notes(country, variant))
    load_variant(projection, variant)


def _check(variant: str) -> None:
    if variant not in VARIANTS:
        message = _("There is no variant “{name}”. The variants are: {known}.")
        raise InputError(message.format(name=variant, known=", ".join(VARIANTS)))


def _source_notes(country: Country, variant: str) -> dict[str, str]:
    source = N_(
        "EasyProj for {country}, derived from United Nations, World Population Prospects 2024 and "
        "2022 (CC BY 3.0 IGO)."
    ).format(country=country.name)
    if country.figures("aids_share").any():
        aids = N_("AIDS deaths were taken out, using the UNAIDS 2019 estimates.")
    else:
        aids = N_("AIDS deaths were not taken out: UNAIDS puts them very low or gives no estimate.")
    remarks = {
        "base_population": "",
        "total_fertility": N_("Variant: {variant}.").format(variant=VARIANTS[variant]),
        "fertility_pattern": "",
        "sex_ratio_at_birth": N_("Inferred from the boys and girls under five."),
        "life_expectancy": aids,
        "mortality_pattern": aids,
        "migration": N_(
            "The residual that lands on the UN's populations, not a count of migrants."
        ),
    }
    return {input_id: f"{source}\n{remark}".strip() for input_id, remark in remarks.items()}


def move_base_population(projection: Projection, former_year: int) -> list[str]:
    """EasyProj's base population follows the first year. One that the user entered is kept."""
    base, year = projection.get("base_population"), projection.years.start
    if "country" in projection.origin:
        country = find_country(projection.origin["country"])
        if np.array_equal(base, _base_population(country, former_year)):
            projection.set("base_population", _base_population(country, year))
            return []
    if not base.any():
        return []
    message = _(
        "The base population that you entered for {former} is kept and now stands for {year}. "
        "Check it under Edit > Demography."
    )
    return [message.format(former=former_year, year=year)]
