"""The menu bar and toolbar. Edit and Display are built from the modules' declarations."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from spectrumpy import api
from spectrumpy.api.write_back import original_name
from spectrumpy.core.module import Editor, Module, Task
from spectrumpy.gui import help_window, language
from spectrumpy.gui.displays.pane import DisplayPane
from spectrumpy.gui.toolbar import Toolbar
from spectrumpy.gui.widgets import Shortcut, add_action, add_menu, menu_text
from spectrumpy.models import MODULES
from spectrumpy.text.i18n import LANGUAGES, N_, _
from spectrumpy.views.display import Display, displays_of

if TYPE_CHECKING:
    from spectrumpy.gui.main_window import MainWindow

_Keys = QKeySequence.StandardKey
Condition = Callable[[], object]


class Menus:
    def __init__(self, window: MainWindow) -> None:
        self._window, self._workspace = window, window.workspace
        self._conditions: dict[QAction, Condition] = {}
        self._shown_if: dict[QAction, Condition] = {}
        self.toolbar = Toolbar()
        window.addToolBar(self.toolbar)
        #: The editors that the active projection uses, for the toolbar.
        self._editors = QMenu(window)
        for title, fill in (
            (_("&File"), self._file),
            (_("&Edit"), self._edit),
            (_("&Calculate"), self._calculate),
            (_("&Display"), self._display),
            (_("&Window"), self._windows),
            (_("&Language"), self._languages),
            (_("&Help"), self._help),
        ):
            menu = QMenu(title, window.menuBar())
            window.menuBar().addMenu(menu)
            fill(menu)
        self._fill_toolbar()

    def _fill_toolbar(self) -> None:
        bar = self.toolbar
        bar.addSeparator()
        bar.add_tool(self._overview, "overview", _("Overview"))
        editors = bar.add_list(self._editors, "inputs", _("Inputs"))
        tasks = bar.add_list(self._tasks, "calculate", _("&Calculate").replace("&", ""))
        displays = bar.add_list(self._displays, "display", _("Display"))
        bar.add_tool(self._report, "report", _("Report"))
        search = bar.add_at_end(self._window.search)
        self._conditions |= dict.fromkeys((editors, displays, search), self._has_active)
        self._shown_if[tasks] = self._shown_if[self._tasks.menuAction()]

    def refresh(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(bool(condition()))
        for action, condition in self._shown_if.items():
            action.setVisible(bool(condition()))
        self._overview.setChecked(self._window.is_on_overview)

    def _add(
        self,
        menu: QMenu,
        text: str,
        run: Callable[[], object],
        when: Condition | None = None,
        keys: Shortcut = "",
        tool: tuple[str, str] | None = None,
    ) -> QAction:
        """`tool` is its icon and its text on the toolbar."""
        action = add_action(menu, text, run, keys)
        if when:
            self._conditions[action] = when
        if tool:
            self.toolbar.add_tool(action, *tool)
        return action

    def _on_display(self, action: Callable[[DisplayPane], None]) -> None:
        if pane := self._window.area.current:
            action(pane)

    def _has_active(self) -> bool:
        return self._workspace.active is not None

    def _is_imported(self) -> bool:
        active = self._workspace.active
        return active is not None and bool(original_name(active.projection))

    def _has_content(self) -> bool:
        pane = self._window.area.current
        return pane is not None and pane.content is not None

    def _active_uses(self, module_id: str) -> bool:
        return self._workspace.active is not None and self._workspace.active.projection.is_active(
            module_id
        )

    def _can_edit(self, module: Module, editor: Editor) -> bool:
        active = self._workspace.active
        return self._active_uses(module.id) and any(
            active and active.projection.meets(tab.applies) for tab in editor.tabs
        )

    def _offers(self, display: Display) -> bool:
        condition = display.indicator.applies if display.indicator else None
        projections = (document.projection for document in self._workspace.documents)
        return any(p.is_active(display.module.id) and p.meets(condition) for p in projections)

    def _any_uses(self, module: Module) -> bool:
        return any(
            document.projection.is_active(module.id) for document in self._workspace.documents
        )

    def _can_travel(self, steps: int) -> bool:
        return self._workspace.active is not None and self._workspace.active.history.can_move(steps)

    def _file(self, menu: QMenu) -> None:
        window, documents, add = self._window, self._window.documents, partial(self._add, menu)
        add(_("&New projection…"), documents.new, keys=_Keys.New, tool=("new", _("New")))
        add(
            _("&Open projection…"),
            documents.choose_and_open,
            keys=_Keys.Open,
            tool=("open", _("Open")),
        )
        recent = add_menu(menu, _("Open &recent"))
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        examples = add_menu(menu, _("Open e&xample"))
        for name, recipe in api.examples().items():
            add_action(examples, _(recipe["title"]), partial(documents.open_example, name))
        menu.addSeparator()
        add(
            _("&Save projection"), documents.save, self._has_active, _Keys.Save, ("save", _("Save"))
        )
        add(
            _("Save projection &as…"),
            partial(documents.save, ask_name=True),
            self._has_active,
            "Ctrl+Shift+S",
        )
        add(_("Save into a Spectrum &file…"), documents.save_into_spectrum_file, self._is_imported)
        self.close = add(_("&Close projection"), documents.close, self._has_active)
        menu.addSeparator()
        add(
            _("Save &display as…"),
            partial(self._on_display, DisplayPane.save),
            self._has_content,
        )
        add(_("&Export all results…"), documents.export_results, self._workspace.visible)
        add(_("Export &inputs to Excel…"), documents.export_inputs, self._has_active)
        add(_("I&mport inputs from Excel…"), documents.import_inputs)
        menu.addSeparator()
        add(_("Page set-&up…"), lambda: window.printing.set_up_page(window))
        add(
            _("&Print…"),
            window.print_display,
            lambda: window.is_on_overview or self._has_content(),
            _Keys.Print,
        )
        self._report = add(_("Summary repor&t…"), window.print_report, self._workspace.visible)
        menu.addSeparator()
        add(_("&Quit"), window.close, keys="Ctrl+Q")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._window.documents.recent():
            add_action(menu, menu_text(str(path)), partial(self._window.documents.open, path))
        if menu.isEmpty():
            menu.addAction(_("None yet")).setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        window, documents, add = self._window, self._window.documents, partial(self._add, menu)
        add(_("&Undo"), partial(documents.travel, -1), partial(self._can_travel, -1), _Keys.Undo)
        add(_("&Redo"), partial(documents.travel, 1), partial(self._can_travel, 1), "Ctrl+Y")
        add(
            _("&Copy display"),
            partial(self._on_display, DisplayPane.copy),
            self._has_content,
            _Keys.Copy,
        )
        add(_("&Find an indicator or input"), window.search.begin, self._has_active, _Keys.Find)
        menu.addSeparator()
        self.manage = add(_("&Projection…"), documents.manage, self._has_active)
        self._editors.addAction(self.manage)
        for module in MODULES:
            menu.addSeparator()
            self._editors.addSeparator()
            for editor in module.editors:
                label = _(editor.label)
                edit, is_used = (
                    partial(documents.edit, editor),
                    partial(self._can_edit, module, editor),
                )
                add(menu_text(f"{label}…"), edit, is_used)
                self._shown_if[add_action(self._editors, menu_text(f"{label}…"), edit)] = is_used
        menu.addSeparator()
        comparison = Display(N_("Compare inputs"), MODULES[0])
        self.scenarios = [
            add(_("New &scenario…"), documents.new_scenario, partial(self._active_uses, "aim")),
            add(_("&Duplicate projection"), documents.duplicate, self._has_active),
            add(_("Make &no-AIDS twin"), documents.add_twin, partial(self._active_uses, "aim")),
            add(
                _("Compare &inputs"),
                partial(window.area.open, comparison),
                lambda: len(self._workspace.visible()) > 1,
            ),
        ]

    def _calculate(self, menu: QMenu) -> None:
        def run(task: Task) -> None:
            assert self._workspace.active is not None
            self._window.tasks.run(self._workspace.active, task)

        self._tasks = menu
        having = [module for module in MODULES if module.tasks]
        self._shown_if[menu.menuAction()] = lambda: any(self._active_uses(m.id) for m in having)
        for module in having:
            menu.addSeparator()
            for task in module.tasks:
                action = self._add(menu, menu_text(_(task.label)), partial(run, task))
                action.setStatusTip(_(task.help))
                self._shown_if[action] = partial(self._active_uses, module.id)

    def _display(self, menu: QMenu) -> None:
        self._displays = menu
        for module in MODULES:
            menu.addSeparator()
            is_used = partial(self._any_uses, module)
            for group in module.menus:
                displays = list(displays_of(group, MODULES))
                target = menu if len(displays) == 1 else add_menu(menu, _(group.label))
                if target is not menu:
                    self._conditions[target.menuAction()] = is_used
                for at, display in enumerate(displays):
                    if at and display.summary and not displays[at - 1].summary:
                        target.addSeparator()
                    action = self._add(
                        target,
                        menu_text(_(display.label)),
                        partial(self._window.area.open, display),
                        partial(self._offers, display),
                    )
                    about = display.indicator or display.exhibit
                    action.setStatusTip(_(about.help) if about else "")

    def _windows(self, menu: QMenu) -> None:
        area, add = self._window.area, partial(self._add, menu)
        self._overview = add(_("&Overview"), self._toggle_overview, self._has_active, "Ctrl+0")
        self._overview.setCheckable(True)
        menu.addSeparator()
        add(_("&Tile"), partial(self._arrange, area.tileSubWindows), lambda: area.panes)
        add(_("&Cascade"), partial(self._arrange, area.cascadeSubWindows), lambda: area.panes)
        add(_("Close &all displays"), area.closeAllSubWindows, lambda: area.panes)
        menu.addSeparator()
        menu.aboutToShow.connect(partial(self._list_windows, menu, len(menu.actions())))

    def _toggle_overview(self) -> None:
        if self._window.is_on_overview and self._window.area.panes:
            self._window.show_displays()
        else:
            self._window.show_overview()

    def _arrange(self, arrange: Callable[[], None]) -> None:
        self._window.show_displays()
        arrange()

    def _list_windows(self, menu: QMenu, fixed: int) -> None:
        for action in menu.actions()[fixed:]:
            menu.removeAction(action)
            action.deleteLater()
        area = self._window.area
        for window in area.subWindowList():
            raise_it = partial(area.bring_forward, window)
            add_action(
                menu,
                menu_text(window.windowTitle()),
                raise_it,
                checked=window.widget() is area.current,
            )

    def _languages(self, menu: QMenu) -> None:
        for code, name in {"": _("As the system"), **LANGUAGES}.items():
            ask = partial(self._window.language_chosen.emit, code)
            action = add_action(menu, name, ask, checked=code == language.chosen())
            self._conditions[action] = lambda: (
                not (self._window.tasks.job.is_running or self._window.exports.queue)
            )

    def _help(self, menu: QMenu) -> None:
        self._add(
            menu,
            _("&Manual"),
            partial(help_window.show_manual, self._window),
            keys="F1",
        )
        self._add(menu, _("&About spectrumpy"), partial(help_window.show_about, self._window))
