"""A block as a candidate for holding a country's prevalence."""

from functools import cached_property

from spectrumpy.core.inputs import MOST_NAMES
from spectrumpy.files.prevalence.evidence import weigh
from spectrumpy.files.prevalence.level import is_at_known_level
from spectrumpy.files.prevalence.roles import Roles
from spectrumpy.files.prevalence.scope import is_of_a_part
from spectrumpy.files.tables.countries import ForCountry
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: A region may have a prevalence, two bounds and a population.
_MOST_SERIES = 4 * (MOST_NAMES + 1)


def too_many_regions(name: str) -> InputError:
    return InputError(
        _("{file} has more than {limit} regions.").format(file=name, limit=MOST_NAMES)
    )


class Candidate:
    """A block, read for one country."""

    def __init__(self, found: ForCountry, country: str, file_name: str) -> None:
        self.found, self._country = found, country
        self.block = found.gathered.layout.block
        self._titles = [*self.block.titles[::-1], self.block.table.sheet, file_name]

    @cached_property
    def roles(self) -> Roles:
        if len(self.found.series) > _MOST_SERIES:
            raise too_many_regions(self.block.table.name)
        context = self.found.gathered.context
        titles = [] if self.found.name else self._titles
        part = next((title for title in titles if is_of_a_part(title, self._country)), "")
        found = weigh(self.found.series, context, self._titles, self._country)
        for each in found:
            each.is_at_known_level = is_at_known_level(each, self._country)
        return Roles(found, part)

    @property
    def merit(self) -> tuple[bool, ...]:
        return self.roles.merit if len(self.found.series) <= _MOST_SERIES else (False,) * 3

    @property
    def figures(self) -> object:
        """Two blocks with the same figures are no rivals."""
        best = self.roles.national if any(self.merit) else None
        return tuple(sorted(best.values.items())) if best else self
