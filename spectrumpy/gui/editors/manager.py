"""The Projection Manager: title, years, active modules and EasyProj."""

from datetime import date
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QDialog,
    QFormLayout,
    QGroupBox,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from spectrumpy import api
from spectrumpy.core.inputs import Choice
from spectrumpy.core.projection import Projection
from spectrumpy.gui import prompts
from spectrumpy.gui.widgets import (
    MUTED_STYLE,
    REFUSAL_STYLE,
    Picker,
    ok_cancel,
    plain_label,
    tick_box,
    year_box,
)
from spectrumpy.models.demography.countries import countries, find_country
from spectrumpy.models.demography.inputs.easyproj import VARIANTS, load_country, load_variant
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.words import plain


class Manager(QDialog):
    """Makes a new projection, or an edited copy of the one given."""

    done_with = Signal(Projection)

    def __init__(
        self, parent: QWidget, projection: Projection | None = None, path: Path | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Projection Manager"))
        self._is_new = projection is None
        self._given = given = projection or api.new_projection(
            1970, (date.today().year + 14) // 10 * 10
        )
        self.title = QLineEdit(
            "" if self._is_new else given.title,
            placeholderText=_("The country's name, if left empty"),
        )
        self.first_year, self.last_year = year_box(given.years.start), year_box(given.years[-1])
        form = QFormLayout()
        form.addRow(_("&Title"), self.title)
        form.addRow(_("&First year"), self.first_year)
        form.addRow(_("&Last year"), self.last_year)
        form.addRow(
            "",
            plain_label(_("Start a year or two before the epidemic did, or earlier."), MUTED_STYLE),
        )
        if path:
            form.addRow(_("File"), QLineEdit(str(path), readOnly=True, frame=False))

        self.message = plain_label(style=REFUSAL_STYLE, wraps=True)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        for widget in (self._easyproj(), self._modules(), self.message, ok_cancel(self)):
            layout.addWidget(widget)
        self.setMinimumWidth(500)
        # Qt would size it for a width at which its hints take fewer lines.
        width = max(self.minimumWidth(), self.sizeHint().width())
        self.resize(width, layout.totalHeightForWidth(width))

    def _easyproj(self) -> QGroupBox:
        origin = self._given.origin
        self.country = QComboBox(
            editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=20
        )
        names = {country.code: _(country.name) for country in countries()}
        self._codes = {name: code for code, name in names.items()}
        self.country.addItems(["", *sorted(self._codes, key=plain)])
        self.country.setCurrentText(names.get(origin.get("country", ""), ""))
        if (completer := self.country.completer()) and (box := self.country.lineEdit()):
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            box.setPlaceholderText(_("None: I will enter the figures myself"))
        self.variant = Picker(
            {name: _(label) for name, label in VARIANTS.items()}, origin.get("variant", "medium")
        )
        hint = _("Fills in the demography from the UN's World Population Prospects.")
        if not self._is_new:
            hint = _(
                "Another country replaces all demographic inputs, and another variant replaces "
                "total fertility. Edit > Undo brings them back."
            )
        group = QGroupBox(_("EasyProj"))
        form = QFormLayout(group)
        form.addRow(_("&Country"), self.country)
        form.addRow(_("Fertility &variant"), self.variant)
        form.addRow(plain_label(hint, MUTED_STYLE, wraps=True))
        return group

    def _modules(self) -> QGroupBox:
        group = QGroupBox(_("Active modules"))
        form = QFormLayout(group)
        self.modules, self.settings = {}, {}
        for module in self._given.modules:
            tick = tick_box(_(module.label), self._given.is_active(module.id))
            tick.setEnabled(not module.always_on)
            self.modules[module.id] = tick
            form.addRow(tick)
            for item in module.settings:
                if isinstance(item, Choice) and len(item.options) > 1 and not item.is_retired:
                    picker = Picker(
                        {key: _(label) for key, label in item.options.items()},
                        self._given.get(item.id),
                    )
                    self.settings[item.id] = picker
                    form.addRow(_(item.label), picker)
                    form.addRow(plain_label(_(item.help), MUTED_STYLE, wraps=True))
        return group

    def _edited(self) -> tuple[Projection, list[str]]:
        projection = self._given.copy()
        notices = projection.set_years(self.first_year.value(), self.last_year.value())
        projection.activate(name for name, tick in self.modules.items() if tick.isChecked())
        for input_id, picker in self.settings.items():
            if picker.value != projection.get(input_id):
                projection.set(input_id, picker.value)
        name = self.country.currentText().strip()
        country = find_country(self._codes.get(name, name)) if name else None
        if country is None:
            for key in ("country", "variant"):
                projection.origin.pop(key, None)
        elif country.code != projection.origin.get("country"):
            load_country(projection, country.code, self.variant.value)
            notices = []
        elif self.variant.value != projection.origin.get("variant"):
            load_variant(projection, self.variant.value)
        projection.title = self.title.text().strip() or (
            _(country.name) if country else _(projection.title)
        )
        return projection, notices

    def accept(self) -> None:
        try:
            projection, notices = self._edited()
        except InputError as error:
            self.message.setText(str(error))
            return
        if notices:
            prompts.tell(self, "\n\n".join(notices))
        super().accept()
        if self._is_new or projection.differs_from(self._given):
            self.done_with.emit(projection)
