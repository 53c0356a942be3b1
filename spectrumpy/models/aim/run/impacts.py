"""The epidemic's effects on tuberculosis and on working life (the manual, chapter VI.B)."""

from spectrumpy.core.ages import ADULTS, band_matrix
from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.inputs.impacts import WORKING_BANDS
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.models.demography.equations.life_table import years_lived


def tb_without_hiv(run: Epidemic) -> Array:
    """[batch, year, sex] cases a year that all adults 15+ would have in any case."""
    incidence = run.inputs["tb_incidence_without_hiv"] / 1000
    return incidence[..., None] * run.population[..., ADULTS].sum(axis=-1)


def tb_from_hiv(run: Epidemic) -> Array:
    """[batch, year, sex] further cases a year among adults with both HIV and latent TB."""
    incidence = run.inputs["latent_tb"] / 100 * run.inputs["tb_incidence_with_hiv"] / 100
    return incidence[..., None] * run.plhiv[..., ADULTS].sum(axis=-1)


def productive_years(run: Epidemic) -> Array:
    """[batch, year, sex] years that a newborn can expect in the labour force at ages 15-64."""
    lived = years_lived(run.survival) @ band_matrix(WORKING_BANDS)
    return (lived * run.inputs.by_year("labour_participation") / 100).sum(axis=-1)
