"""The editor of the calibration."""

from dataclasses import replace

from spectrumpy.core.inputs import seed_input
from spectrumpy.core.module import Editor, Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.models.investment.inputs.catalogue import CONSTANTS, FACTORS, SERIES
from spectrumpy.models.investment.inputs.columns import FIGURE, POPULATION, data_years, number_input
from spectrumpy.models.investment.inputs.data import TABLES, Data
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import short_number


def _data_of(projection: Projection) -> Data:
    records = {
        name: projection.get(name) for name in ("invest_populations", "invest_constants", *TABLES)
    }
    return Data(records, data_years(projection))


def _parameters(projection: Projection) -> list[Record]:
    priors = sorted(
        _data_of(projection).priors,
        key=lambda prior: (prior.name[0] not in FACTORS, prior.name[0] in CONSTANTS),
    )
    return [
        {"parameter": prior.name[0], **({"population": prior.name[1]} if prior.name[1] else {})}
        | dict(zip(("low", "best", "high"), prior.shown, strict=True))
        for prior in priors
    ]


def _range_text(row: Record) -> str:
    figures = {end: short_number(row[end], 4) for end in ("low", "best", "high")}
    return _("Estimated at {best}, and held between {low} and {high}.").format(**figures)


EDITOR = Editor(
    "invest_calibration",
    N_("Calibration"),
    (
        Tab(
            "invest_calibration",
            N_("Calibration"),
            (
                Records(
                    id="invest_calibration",
                    label=N_("Calibration"),
                    help=N_(
                        "Every input that has bounds. A yearly one moves as a whole, and its last "
                        "figure is shown."
                    ),
                    keys=(
                        Column(
                            id="parameter",
                            label=N_("Input"),
                            options={
                                n: e.label
                                for kind in (SERIES, CONSTANTS, FACTORS)
                                for n, e in kind.items()
                            },
                        ),
                        POPULATION,
                    ),
                    hidden=tuple(replace(FIGURE, id=end) for end in ("low", "best", "high")),
                    columns=(
                        replace(FIGURE, id="value", label=N_("Calibrated"), help="", decimals=4),
                    ),
                    fixed_rows=_parameters,
                    help_of=_range_text,
                    implied=lambda projection: [
                        {"value": row["best"]} for row in _parameters(projection)
                    ],
                ),
            ),
        ),
        Tab(
            "invest_sampling",
            N_("MCMC"),
            (
                replace(
                    number_input(
                        "invest_iterations",
                        N_("Iterations"),
                        "",
                        N_("The most for each of 24 chains, which stop sooner if they converge."),
                        50_000,
                        6000,
                    ),
                    bounds=(300, 50_000),
                    decimals=0,
                    is_advanced=True,
                ),
                seed_input("invest_seed"),
            ),
        ),
    ),
)
