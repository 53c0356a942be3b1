"""Children with HIV, a year at a time."""

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.parameters import (
    CHILD_COUNT,
    STAGE_COUNT,
    ChildParameters,
    to_ages,
)
from spectrumpy.models.aim.inputs.cd4_programmes import CHILD_BANDS

# fmt: off
#: Spectrum's shares, [CD4 percent at four, CD4 count at five]. The first count is not a stage.
_AT_FIVE = np.array([
    [0, 0.6084, 0.1852, 0.1058, 0.0556, 0.0185, 0.0265],
    [0, 0.3387, 0.2226, 0.2935, 0.0935, 0.0355, 0.0162],
    [0, 0.2004, 0.2562, 0.3636, 0.1074, 0.0579, 0.0145],
    [0, 0.0950, 0.1693, 0.3082, 0.2497, 0.1449, 0.0329],
    [0, 0.0388, 0.0903, 0.2759, 0.2599, 0.2557, 0.0794],
    [0, 0.0186, 0.0186, 0.0992, 0.1651, 0.3635, 0.3350],
    [0, 0.0000, 0.0014, 0.0099, 0.0071, 0.0496, 0.9320],
])
#: The same for [CD4 count at fourteen, adult stage].
_AT_FIFTEEN = np.array([
    *[[1, 0, 0, 0, 0, 0, 0]] * 4,
    [0, 1, 0, 0, 0, 0, 0],
    [0, 0, 2 / 3, 1 / 3, 0, 0, 0],
    [0, 0, 0, 0, 0.35, 0.21, 0.44],
])
# fmt: on
_BANDS = to_ages(CHILD_BANDS, 0, CHILD_COUNT)
_ALL, _STAGES = np.ones((1, CHILD_COUNT)), np.ones(STAGE_COUNT)
#: Those of each age whom cotrimoxazole is for because they have HIV: from 18 months to five years.
_YOUNG = np.array([0, 0.5, 1, 1, 1, *[0] * 10])
_OLDER = np.arange(CHILD_COUNT) >= 5
#: (route, age) of each of the five times of infection.
_ROUTES, _AGES_INFECTED = [0, 1, 2, 3, 3], [0, 0, 0, 1, 2]


def _by_age(children: Array) -> Array:
    """[batch, route or duration, sex, stage, age] to [batch, sex, age]."""
    return _STAGES @ children.sum(axis=1)


class Children:
    """`untreated` is [batch, route, sex, stage, age]. `treated` is [batch, duration, sex, stage, age],
    where the first duration is those who started in the past year."""

    def __init__(self, given: ChildParameters, batch: int) -> None:
        self.given = given
        self.untreated: Array = np.zeros((batch, 4, 2, STAGE_COUNT, CHILD_COUNT))
        self.treated: Array = np.zeros((batch, 2, 2, STAGE_COUNT, CHILD_COUNT))
        self.has_art = False

    @property
    def _everyone(self) -> tuple[Array, ...]:
        return (self.untreated, self.treated) if self.has_art else (self.untreated,)

    def scale(self, factor: Array) -> None:
        for children in self._everyone:
            children *= factor[:, np.newaxis, :, np.newaxis]

    @property
    def on_art(self) -> Array:
        return (
            _by_age(self.treated) if self.has_art else np.zeros((len(self.treated), 2, CHILD_COUNT))
        )

    def living(self) -> Array:
        return _by_age(self.untreated) + self.on_art if self.has_art else _by_age(self.untreated)

    def grow_older(self) -> tuple[Array, Array]:
        """Returns those who turn 15 by adult stage: [batch, sex, stage] untreated, and [batch,
        duration, sex, stage] treated."""
        self._on_art_last_year = self.on_art.sum(axis=1) @ _BANDS.T + TINY
        leaving = (
            self.untreated[..., -1].sum(axis=1) @ _AT_FIFTEEN,
            self.treated[..., -1] @ _AT_FIFTEEN,
        )
        for children in self._everyone:
            children[..., 1:] = children[..., :-1].copy()
            children[..., 0] = 0
            children[..., 5] = children[..., 5] @ _AT_FIVE
        return leaving

    def infect(self, year: int, by_time: Array, birth_shares: Array, room: Array) -> Array:
        """Add the year's infections, but no more than there is `room` for. Returns [batch, sex, age]."""
        new = np.zeros((len(room), 4, 2, CHILD_COUNT))
        new[:, _ROUTES, :, _AGES_INFECTED] = by_time.T[..., np.newaxis] * birth_shares
        nosocomial = self.given.nosocomial[:, year, np.newaxis]
        new *= np.minimum(room / (new.sum(axis=1) + TINY), 1)[:, np.newaxis]
        self.untreated += new[..., np.newaxis, :] * self.given.at_infection[:, None, None, :, None]
        total = new.sum(axis=1)
        if nosocomial.any():
            others = np.minimum(nosocomial, np.maximum(room - total, 0))
            self.untreated[:, 0, :, 0] += others * ~_OLDER
            self.untreated[:, 0, :, 1] += others * _OLDER
            total += others
        return total

    def cotrimoxazole_need(self, year: int, exposed_births: Array, birth_shares: Array) -> Array:
        """[batch, sex, age]: exposed infants to 18 months, under-fives with HIV, and older children
        who are without ART and were eligible for it a year before the coverage takes effect."""
        untreated = self.untreated.sum(axis=1)
        need = (
            self.living() * _YOUNG
            + (
                untreated
                * self.given.eligible[:, year - 1 + self.given.cotrimoxazole_lag, np.newaxis]
            ).sum(axis=2)
            * _OLDER
        )
        need[..., :2] += (exposed_births[:, np.newaxis] * birth_shares)[..., np.newaxis] * [1, 0.5]
        return need

    def pass_year(self, year: int, cotrimoxazole: Array) -> Array:
        """Returns the AIDS deaths, [batch, sex, age]. `cotrimoxazole` is the share of the need met."""
        given = self.given
        spared = (1 - cotrimoxazole[:, np.newaxis] * given.cotrimoxazole_effect)[
            ..., None, None, None
        ]
        dying = self.untreated * np.minimum(given.mortality * spared[:, :1], 1)
        living = self.untreated - dying
        falling = (self.untreated + living) / 2 * given.progression
        living -= falling
        living[..., 1:, :] += falling[..., :-1, :]
        self.untreated = _without_deficits(living) if living.min() < 0 else living
        deaths = _by_age(dying)
        self.has_art |= given.has_places[year]
        return deaths + self._treat(year, spared[:, 1:]) if self.has_art else deaths

    def _treat(self, year: int, spared: Array) -> Array:
        given, before = self.given, self.treated
        mortality = np.minimum(given.art_mortality * given.art_trend[:, year], 1)
        eligible = self.untreated * given.eligible[:, year, np.newaxis, np.newaxis]
        starting = (
            eligible
            * self._chance_of_starting(year, eligible, _by_age(before * mortality))[
                :, None, None, None
            ]
        )

        dying = before * mortality * spared
        starters = starting.sum(axis=1)
        dying_starters = starters * (mortality * spared)[:, 0]
        staying = (before - dying).sum(axis=1)
        stopping = np.minimum(
            before.sum(axis=1) * given.interruption[:, year, None, None, None], staying
        )
        # Those who stop rejoin the untreated of their age and stage, whose routes they are given.
        routes = self.untreated + TINY
        self.untreated += (
            stopping[:, np.newaxis] * routes / routes.sum(axis=1, keepdims=True) - starting
        )
        self.treated = np.stack([starters - dying_starters, staying - stopping], axis=1)
        return _by_age(dying) + dying_starters.sum(axis=2)

    def _chance_of_starting(self, year: int, eligible: Array, expected_deaths: Array) -> Array:
        """[batch, age]: what brings the number on ART to the mean of this December's and the last."""
        given, last = self.given, max(year - 1, 0)
        bands = _BANDS if given.is_by_band[year] else _ALL
        on_art, waiting, deaths = (
            by.sum(axis=1) for by in (self.on_art, _by_age(eligible), expected_deaths)
        )
        need = (on_art + waiting + deaths).sum(axis=-1, keepdims=True)
        then, now = (
            given.number[:, at, np.newaxis] + given.share[:, at, np.newaxis] * need
            for at in (last, year)
        )
        if given.is_by_band[year]:
            now = given.by_band[:, year]
            shares = self._on_art_last_year / self._on_art_last_year.sum(axis=-1, keepdims=True)
            then = given.by_band[:, last] if given.is_by_band[last] else then * shares
        staying = on_art * (1 - given.interruption[:, year, np.newaxis]) - deaths
        free = np.maximum((then + now) / 2 - staying @ bands.T, 0)
        free = np.minimum(
            free, (waiting + on_art * given.interruption[:, year, np.newaxis]) @ bands.T
        )
        chance = given.starts[:, year]
        return np.minimum(chance * ((free / ((waiting * chance) @ bands.T + TINY)) @ bands), 1)


def _without_deficits(children: Array) -> Array:
    """Where deaths and progression together took more than a stage held, fewer progress."""
    for stage in range(STAGE_COUNT - 1):
        deficit = np.minimum(children[..., stage, :], 0)
        children[..., stage, :] -= deficit
        children[..., stage + 1, :] += deficit
    return np.maximum(children, 0)
