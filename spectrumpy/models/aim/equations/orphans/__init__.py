"""Orphans: living children whose mother, father or both have died, by cause and age.

The method is Spectrum's, after Grassly and Timaeus 2005 (J Acquir Immune Defic Syndr 39:365).
It counts the children of those who die in each year, and follows them until they are 18.
"""

from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.orphans import bereavement, children, stock
from spectrumpy.models.aim.equations.orphans.families import AGE_COUNT, Families, Transmissions

__all__ = ["AGE_COUNT", "Families", "Transmissions", "count"]


def count(families: Families) -> dict[str, Array]:
    """[batch, year, age] for `maternal`, `paternal`, `dual` and `total`, and for each of them with
    `_aids` and `_non_aids`. The kinds add up, and so do the causes."""
    survival = children.yearly_survival(families)
    everyone = families.population[..., :AGE_COUNT].sum(axis=2)
    new_maternal = bereavement.new_maternal_orphans(families, survival)
    new_paternal = bereavement.new_paternal_orphans(families, survival)
    infected = children.yearly_survival_with_hiv(families, survival)
    maternal = stock.accumulate(new_maternal, survival, infected.motherless, everyone)
    paternal = stock.accumulate(new_paternal, survival, infected.fatherless, everyone)
    dual = stock.dual_orphans(maternal, paternal, everyone, families)
    return stock.by_kind_and_cause(maternal, paternal, dual)
