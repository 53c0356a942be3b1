"""Editors and dialogs show all that they hold."""

from PySide6.QtWidgets import QLabel

import spectrumpy
from tests import support


def test_a_yearly_list_whose_headings_have_a_unit_is_charted(user):
    projection = support.epidemic()
    projection.activate(["aim", "surveillance"])
    projection.set("surveillance_groups", [{"name": "Urban"}])
    projection.set("surveillance_sizes", [{"region": "Urban", "1990": 20, "2000": 30}])
    user.open(projection)
    user.window.navigator.show_input(user.window.workspace.active, "surveillance_sizes")
    user.settle()
    handles = user.top.page._live.drawing.handles
    assert [(each.place, each.value) for each in handles] == [(1990, 20), (2000, 30)]


def test_a_tab_of_rare_settings_alone_is_not_empty(user):
    projection = spectrumpy.new_projection(2000, 2030, modules=["investment"])
    user.window.workspace.add(projection, is_saved=True)
    editor, tab = next(
        (editor, tab)
        for editor in projection.used_modules[-1].editors
        for tab in editor.tabs
        if tab.label == "MCMC"
    )
    boxes = user.edit(editor.label, tab.label).page.fields.boxes.values()
    assert any(box.isVisible() for box in boxes)


def test_the_projection_manager_clips_no_hint(user):
    user.press("Ctrl+N")
    hints = [each for each in user.top.findChildren(QLabel) if each.wordWrap() and each.text()]
    assert hints
    assert all(each.height() >= each.heightForWidth(each.width()) for each in hints)


def test_every_example_is_in_view_on_a_small_screen(user):
    user.window.resize(1366, 690)
    user.settle()
    assert user.window.start_page.verticalScrollBar().maximum() == 0
