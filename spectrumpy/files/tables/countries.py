"""One country's series from a block, which may list many."""

from collections.abc import Callable
from dataclasses import replace

from spectrumpy.files.tables.labels import Label
from spectrumpy.files.tables.series import Gathered, Layout
from spectrumpy.models.demography.countries import country_code


class ForCountry:
    def __init__(
        self,
        layout: Layout,
        country: str,
        says: Callable[[str], object],
        carries: Callable[[Label], bool] = lambda label: not label.countries,
        name: str = "",
    ) -> None:
        """`country` is an ISO code, and `name` the table's own name for it if the user has picked one."""
        labels = layout.filled_labels(carries)
        self.listing = [label for label in labels if label.countries]
        others = [label for label in labels if label not in self.listing]
        everything = range(len(layout.block.rows))
        #: The names among which one was picked. Empty for a table of one place.
        self.names: list[str] = []
        #: As the table writes it. Empty where it names none, or lacks this one.
        self.name = ""
        rows = list(everything)
        if self.listing:
            fullest = max(self.listing, key=lambda label: sum(map(len, label.countries)))
            self.names = [text for text in dict.fromkeys(fullest.texts) if text]
            if name or len(self.names) == 1:
                rows = [at for at in everything if fullest.texts[at] == (name or self.names[0])]
            else:
                rows = [at for at in everything if self._is_of(at, country)]
            self.name = fullest.texts[rows[0]] if rows else ""
        self.gathered = Gathered(layout, others, dict.fromkeys(rows, ""), says)
        self.series = self.gathered.series
        if not self.listing:
            self._pick_columns(country, name)

    def _is_of(self, at: int, country: str) -> bool:
        return any(label.countries.get(label.texts[at]) == country for label in self.listing)

    def _pick_columns(self, country: str, name: str) -> None:
        """Countries may also stand side by side."""
        for level in range(min((len(each.labels) for each in self.series), default=0)):
            heads = Label(None, "", [each.labels[level] for each in self.series])
            if len(set(heads.countries.values())) > 1:
                self.names = list(dict.fromkeys(heads.texts))
                ours = (text for text in self.names if country and country_code(text) == country)
                self.name = name or next(ours, "")
                self.series = [
                    replace(each, labels=each.labels[:level] + each.labels[level + 1 :])
                    for each in self.series
                    if each.labels[level] == self.name
                ]
                return
