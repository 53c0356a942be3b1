"""The Display menu of Hepatitis B."""

from collections.abc import Callable
from functools import partial

from spectrumpy.core.exhibits import Exhibit, Shape
from spectrumpy.core.indicators import Menu
from spectrumpy.models.hepatitis_b.displays import (
    checks,
    countries,
    over_time,
    own_country,
    posteriors,
    tables,
)
from spectrumpy.models.hepatitis_b.displays.over_time import country_options
from spectrumpy.models.hepatitis_b.displays.wording import age_options
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import N_


def _needs(*input_ids: str) -> Callable[[Hepatitis], object]:
    return lambda run: [run.saved(input_id) for input_id in input_ids]


_fitted = partial(Exhibit, needs=_needs("hbv_fit"))
_OVER_TIME = N_("The projection's country, or another, as its vaccinated cohorts grow up.")
_FIRST = N_("Every country, for the first projection shown.")

_ESTIMATES = (
    _fitted(
        N_("HBsAg by region"),
        N_("The world, WHO's regions and the projection's country, weighted by population."),
        Shape.TABLE,
        tables.by_region,
    ),
    _fitted(
        N_("Country page"),
        N_("One country's studies and estimates, the target for 2030, and infections averted."),
        Shape.PICTURE,
        own_country.page_plots,
        country_options,
    ),
    _fitted(
        N_("Country figures"),
        N_("One country before vaccination, now and in 2030."),
        Shape.TABLE,
        own_country.page_figures,
        country_options,
    ),
    _fitted(
        N_("Country studies"),
        N_("One country's studies, as the model reads them."),
        Shape.TABLE,
        own_country.page_studies,
        country_options,
    ),
    *(
        _fitted(label, _OVER_TIME, Shape.YEARS, partial(over_time.chart, age), country_options)
        for age, label in (
            ("0-4", N_("HBsAg under five over time")),
            ("all", N_("HBsAg in all ages over time")),
        )
    ),
    _fitted(
        N_("Map of HBsAg"), _FIRST, Shape.PICTURE, countries.prevalence_map, countries.map_options
    ),
    _fitted(
        N_("Countries ranked"), _FIRST, Shape.PICTURE, countries.ranking, countries.ranking_options
    ),
    _fitted(
        N_("Countries above or below the average"),
        N_("Each country's odds of infection against the average country with studies."),
        Shape.PICTURE,
        countries.risks,
        countries.risk_options,
    ),
    _fitted(
        N_("HBsAg by country"),
        N_("Estimates with their intervals, and what each rests on."),
        Shape.TABLE,
        tables.by_country,
        age_options,
    ),
    _fitted(
        N_("HBsAg by sex"),
        N_("For each sex, in every country and region"),
        Shape.TABLE,
        tables.by_sex,
        age_options,
        in_report=False,
    ),
    _fitted(
        N_("HBsAg before vaccination"),
        N_("With nobody vaccinated, in every country and region"),
        Shape.TABLE,
        tables.before_vaccination,
        age_options,
        in_report=False,
    ),
)
_CHECKS = (
    _fitted(
        N_("Effects and convergence"),
        N_("Each effect with its interval, R-hat and effective sample size."),
        Shape.TABLE,
        checks.effects,
    ),
    _fitted(
        N_("Posterior distributions"),
        N_("Each parameter alone, or against another."),
        Shape.PICTURE,
        posteriors.posteriors,
        posteriors.posterior_options,
    ),
    _fitted(
        N_("Observed against fitted"),
        N_("For each study, and pooled for each country."),
        Shape.PICTURE,
        checks.observed,
    ),
    Exhibit(
        N_("Hold-out check"),
        N_("Fit to a random 90% of the studies, and predict the rest."),
        Shape.PICTURE,
        checks.hold_out,
        needs=_needs("hbv_hold_out"),
        is_optional=True,
    ),
    Exhibit(
        N_("Models compared"),
        N_("Fit 36 neighbourhood structures and six forms of the birth dose."),
        Shape.TABLE,
        checks.comparison,
        needs=_needs("hbv_comparison"),
        is_optional=True,
    ),
    Exhibit(
        N_("With studies left out"),
        N_("The refit shows how much the estimates depend on these studies."),
        Shape.TABLE,
        checks.refit,
        age_options,
        needs=_needs("hbv_fit", "hbv_refit"),
        is_optional=True,
    ),
    Exhibit(N_("Excluded studies"), N_("Each with its reason."), Shape.TABLE, checks.excluded),
)
MENU = Menu("hepatitis_b", N_("Hepatitis B"), exhibits=(*_ESTIMATES, *_CHECKS))
