"""Who infects whom: each year's hazards of infection, for each unit of the source's prevalence."""

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.investment.inputs.catalogue import PARTNERSHIPS
from spectrumpy.models.investment.inputs.data import Data, Values

_RISKS = "injection", "male_insertive", "male_receptive", "insertive", "receptive"


def injecting_modifier(values: Values) -> Array:
    """s (1 - c e) (1 - m g): the shares of injections shared s, of those cleaned c, and of people on
    methadone m (table A8), with their effects e and g (table A9)."""
    unclean = values["sharing"] * (1 - values["cleaning"] * values["cleaning_effect"])
    return unclean * (1 - values["methadone"] * values["methadone_effect"])


def risk_factor(values: Values, elapsed: Array) -> Array:
    """[batch, year, population]: F E ^ max(1 - t / T, 0), t years after the start.

    F is the population's calibrated factor. Its risk starts E times as high, and comes down over T
    years, which stands for the changes of behaviour that the data do not record.
    """
    early = np.maximum(1 - elapsed / (values["early_years"] + TINY), 0)
    return values["force"] * values["early_risk"] ** early


class Transmission:
    """A contact is one direction of a partnership. Arrays by contact are [batch, year, contact]."""

    def __init__(self, data: Data) -> None:
        links, count = data.links, len(data.names)
        self.count, kinds = (
            count,
            np.array([list(PARTNERSHIPS).index(kind) for kind in links.kinds], int),
        )
        #: The exposed population and its partners'. Within one population the two roles are the two contacts.
        self.own, self.other = (
            np.concatenate(ends)
            for ends in ((links.first, links.second), (links.second, links.first))
        )
        self.kinds, self._weights = np.tile(kinds, 2), np.tile(links.weights, 2)
        self._reverse = np.roll(np.arange(len(self.own)), len(kinds))
        self._same_acts = 1.0 * (
            (self.own[:, None] == self.own) & (self.kinds[:, None] == self.kinds)
        )
        self._halves = np.where(self.own == self.other, 0.5, 1)
        self._cells = np.eye(count * count)[self.own * count + self.other]
        self._is_sex = self.kinds < 3

        is_first = np.arange(len(self.own)) < len(kinds)
        is_male, has_male = data.is_male[self.own], data.is_male[self.other]
        roles = [
            ~self._is_sex,
            is_male & has_male & is_first,
            is_male & has_male,
            is_male,
            has_male,
        ]
        #: [role, contact], in the order of `_RISKS`. Two women have none.
        self._roles = np.eye(6)[np.select(roles, range(5), 5)].T[:5]
        self._is_insertive = self._roles[1] + self._roles[3]
        self._has_births = ~data.is_male
        self._is_born_into = data.is_general if data.is_general.any() else np.ones(count, bool)

    def _by_kind(self, values: Values, prefix: str) -> Array:
        """The exposed population's figure for each contact's kind of partnership."""
        tables = [values.get(f"{prefix}_{kind}", values["size"][:1] * 0) for kind in PARTNERSHIPS]
        return np.concatenate(np.broadcast_arrays(*tables), axis=-1)[
            ..., self.kinds * self.count + self.own
        ]

    def _agreed(self, values: Values, reported: Array) -> Array:
        """(M x + N y) / (N + M), where populations of N and M people report x and y of one
        partnership. The smaller one's report counts for more, as in Optima."""
        size, partners = values["size"][..., self.own], values["size"][..., self.other]
        weighted = partners / (size + partners) * reported
        return weighted + weighted[..., self._reverse]

    def acts(self, values: Values) -> Array:
        """Acts a person-year. Each population shares its acts (table A7) among its partners by
        their sizes and weights, and the two sides then agree on the partnership's total."""
        size = values["size"][..., self.own]
        offered = values["size"][..., self.other] * self._weights * self._halves
        shares = offered / (offered @ self._same_acts + TINY)
        return self._agreed(values, self._by_kind(values, "acts") * size * shares) / size

    def sexual_modifier(self, values: Values) -> Array:
        """(1 - c e) (1 + s (f - 1)) (1 - m g): condoms c, an STI in either partner s and circumcision
        of the insertive partner m, as shares, with their effects e, f and g (table A9)."""
        condoms = self._agreed(values, self._by_kind(values, "condoms"))
        has_no_sti = 1 - values["sti"]
        with_sti = (1 - has_no_sti[..., self.own] * has_no_sti[..., self.other]) * (
            values["sti_effect"] - 1
        )
        circumcised = (
            values["circumcised"][..., self.own]
            * self._is_insertive
            * values["circumcision_effect"]
        )
        return (1 - condoms * values["condom_effect"]) * (1 + with_sti) * (1 - circumcised)

    def by_contact(self, values: Values, elapsed: Array) -> Array:
        """The hazard a year, for each unit of the partners' infectious prevalence:
        acts x -ln(1 - risk an act) x modifier x the population's factor (annex 1)."""
        risks = np.concatenate(np.broadcast_arrays(*(values[name] for name in _RISKS)), axis=-1)
        per_act = -np.log1p(-risks) @ self._roles * risk_factor(values, elapsed)[..., self.own]
        modifier = np.where(self._is_sex, self.sexual_modifier(values), injecting_modifier(values))
        return self.acts(values) * per_act * modifier

    def from_mothers(self, values: Values) -> Array:
        """[batch, year, mother's population]: the hazard a year to each of the J people whom infants
        join, for each unit of the mothers' prevalence: births x risk x (1 - PMTCT x effect) / J."""
        risk = values["mother"] * (1 - values["pmtct"] * values["pmtct_effect"])
        joined = (values["size"] @ self._is_born_into)[..., np.newaxis]
        return values["births"] / 1000 * self._has_births * values["size"] * risk / joined

    def matrix(self, by_contact: Array, from_mothers: Array) -> Array:
        """[batch, year, exposed, 2 x source]: first for infectious prevalence, then for plain prevalence."""
        partners = (by_contact @ self._cells).reshape(*by_contact.shape[:2], self.count, self.count)
        mothers = from_mothers[:, :, np.newaxis] * self._is_born_into[:, np.newaxis]
        return np.concatenate(np.broadcast_arrays(partners, mothers), axis=-1)
