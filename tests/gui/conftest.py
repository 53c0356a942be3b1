import multiprocessing

import pytest

from spectrumpy import InputError
from spectrumpy.gui.system import require_qt
from tests import support

try:
    require_qt(needs_screen=False)
except InputError:
    collect_ignore_glob = ["test_*.py"]  # tests/test_packaging.py says which packages are missing.


@pytest.fixture
def user(qtbot, qapp, own_folders):
    """Someone at a freshly started window. The test fails on a question that it did not expect."""
    from PySide6.QtCore import QLocale, QSettings, Qt

    from spectrumpy.gui import application
    from tests.gui.user import User

    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, own_folders)
    QLocale.setDefault(QLocale("en_GB"))
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    application.prepare(qapp)
    person = User(qtbot)
    yield person
    person.leave()
    assert multiprocessing.active_children() == []


@pytest.fixture
def working(user):
    """The same, with a projection open."""
    user.open(support.epidemic())
    return user
