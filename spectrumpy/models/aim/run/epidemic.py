"""The run that AIM's indicators read, whichever method made it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from spectrumpy.core.ages import AGES_15_49
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations import orphans, regions, targets
from spectrumpy.models.demography.equations.cohorts import Population


def adult_prevalence(plhiv: Array, population: Array) -> Array:
    """[batch, year] share at ages 15-49."""
    with_hiv, adults = (people[..., AGES_15_49].sum(axis=(2, 3)) for people in (plhiv, population))
    return with_hiv / (adults + TINY)


@dataclass(frozen=True, kw_only=True)
class Epidemic(Population):
    """Arrays are [batch, year, sex, age] unless noted."""

    inputs: Inputs
    plhiv: Array
    infections: Array
    aids_deaths: Array
    #: Deaths of people with HIV from other causes.
    other_deaths: Array
    migrants_with_hiv: Array
    art_need: Array
    on_art: Array
    #: [batch, year]: births to women with HIV, and those of them that PMTCT covers.
    exposed_births: Array
    pmtct: Array
    #: [batch, year]: children infected around birth or by breastfeeding.
    infected_by_mothers: Array
    #: Ages 0-14 only.
    cotrimoxazole_need: Array
    on_cotrimoxazole: Array
    #: It is called only when orphans are asked for.
    families: Callable[[], orphans.Families]

    @cached_property
    def orphans(self) -> dict[str, Array]:
        years = len(self.inputs.years)
        return {kind: by_age[:, -years:] for kind, by_age in orphans.count(self.families()).items()}

    @cached_property
    def cascade(self) -> targets.Cascade:
        entered = "knows_status_number", "viral_load_tested", "viral_load_suppressed"
        projected = targets.by_group(self.plhiv), targets.by_group(self.on_art)
        return targets.cascade(*projected, *map(self.inputs.by_year, entered))

    @cached_property
    def _regions(self) -> dict[str, Array]:
        if not self.inputs.names["regions"]:
            return {}
        national = self.population, self.plhiv, self.infections, self.aids_deaths
        return regions.share_out(
            self.inputs.by_year("regional_prevalence"),
            self.inputs.by_year("regional_population"),
            *(people[..., AGES_15_49].sum(axis=(2, 3)) for people in national),
        )

    def by_region(self, indicator_id: str) -> dict[str, Array]:
        if indicator_id not in self._regions:
            return {}
        names = self.inputs.names["regions"]
        return {name: self._regions[indicator_id][..., at] for at, name in enumerate(names)}
