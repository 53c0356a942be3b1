"""Next year's infections in each risk group (the source's appendix 1)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import TINY, Array

#: Routes that reach people who are counted in another group already.
MEDICAL = ("injections", "transfusion")
SEXUAL = ("sex", "partner")
#: Stands in `Mixing.exposed_to` for the prevalence of all adults.
ALL_ADULTS = -1

#: Column id to [..., group] values in the editor's units.
Figures = Mapping[str, Array]


@dataclass(frozen=True)
class Mixing:
    routes: NDArray[np.str_]
    #: For each group, the index of the group whose prevalence it meets.
    exposed_to: NDArray[np.int_]
    #: Whether the higher STI prevalence of the pair counts, and not the partner's.
    takes_higher_sti: bool

    @property
    def is_counted(self) -> NDArray[np.bool_]:
        """The groups that together make up the adults."""
        return ~np.isin(self.routes, MEDICAL)


def mean_of_adults(mixing: Mixing, figures: Figures, column: str) -> Array:
    """[..., 1]: a percentage weighted by the groups' sizes."""
    sizes = figures["size"] * mixing.is_counted
    return (sizes * figures[column]).sum(-1, keepdims=True) / (sizes.sum(-1, keepdims=True) + TINY)


def _met(mixing: Mixing, figures: Figures, column: str) -> Array:
    """The share of each group's partners who have HIV, or an STI."""
    own = figures[column][..., mixing.exposed_to]
    return (
        np.where(mixing.exposed_to == ALL_ADULTS, mean_of_adults(mixing, figures, column), own)
        / 100
    )


def risk_from_one_partner(mixing: Mixing, figures: Figures) -> Array:
    """The probability that a partner who has HIV passes it on within the year."""
    sti = _met(mixing, figures, "sti_prevalence")
    if mixing.takes_higher_sti:
        sti = np.maximum(sti, figures["sti_prevalence"] / 100)
    sti = sti * np.isin(mixing.routes, SEXUAL)
    unprotected = 1 - figures["protected"] / 100
    acts = figures["acts_per_partner"] * unprotected
    spared = sti * (1 - figures["transmission_with_sti"]) ** acts
    spared = spared + (1 - sti) * (1 - figures["transmission_no_sti"]) ** acts
    # A unit of blood is screened or it is not, so the share scales the risk and not the exponent.
    return np.where(
        mixing.routes == "transfusion", unprotected * figures["transmission_no_sti"], 1 - spared
    )


def new_infections(mixing: Mixing, figures: Figures) -> Array:
    """[..., group] people infected in a year."""
    everyone = mean_of_adults(mixing, figures, "hiv_prevalence")
    infected = np.where(mixing.is_counted, figures["hiv_prevalence"], everyone) / 100
    per_partner = _met(mixing, figures, "hiv_prevalence") * risk_from_one_partner(mixing, figures)
    risk = 1 - np.clip(1 - per_partner, 0, 1) ** figures["partners"]
    return figures["size"] * (1 - infected) * risk * (mixing.routes != "none")
