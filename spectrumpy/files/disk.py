"""Whole-file reads and atomic writes, with failures put in the user's words."""

import errno
import hashlib
import io
import os
import re
import secrets
import shutil
import sys
import tempfile
import time
import zipfile
from contextlib import suppress
from pathlib import Path

from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

MEGABYTE = 2**20
LARGEST_FILE = 50 * MEGABYTE
LARGEST_UNPACKED = 150 * MEGABYTE
MOST_MEMBERS, DEEPEST = 5000, 30
_BAD_NAME_ON_WINDOWS = 123, 206
_LONGEST_PATH_ON_WINDOWS = 259
_DRAFT = re.compile(r"\.[0-9a-f]{12}\.tmp")
#: Seconds. A draft that is younger may be of a save that is still going on.
_DRAFT_LIFE = 60


def _is_bad_name(error: OSError, path: Path) -> bool:
    if sys.platform == "win32" and error.errno == errno.ENOENT:  # So it reports a long path too.
        return len(str(path.absolute())) > _LONGEST_PATH_ON_WINDOWS
    is_refused = error.errno in (errno.EINVAL, errno.ENAMETOOLONG)
    return is_refused or getattr(error, "winerror", 0) in _BAD_NAME_ON_WINDOWS


def _cause(error: OSError, path: Path) -> str:
    with suppress(OSError):
        if path.is_dir():
            return _("it is a folder")
    if _is_bad_name(error, path):
        return _("its name is too long, or has a character that is not allowed")
    causes = {
        errno.ENOENT: _("there is no such file or folder"),
        errno.EACCES: _("permission was refused, or another program has it open"),
        errno.EPERM: _("permission was refused, or another program has it open"),
        errno.ENOTDIR: _("there is no such file or folder"),
        errno.EDQUOT: _("the disk is full"),
        errno.EROFS: _("the disk is read-only"),
        errno.ENOSPC: _("the disk is full"),
    }
    return causes.get(error.errno or 0, error.strerror or str(error))


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(
                min(os.fstat(file.fileno()).st_size or LARGEST_FILE, LARGEST_FILE) + 1
            )
    except OSError as error:
        message = _("{file} cannot be read: {cause}.")
        raise InputError(message.format(file=path, cause=_cause(error, path))) from None
    if len(content) > LARGEST_FILE:
        message = _("{file} is larger than the limit of {limit} MB.")
        raise InputError(message.format(file=path.name, limit=LARGEST_FILE // MEGABYTE))
    return content


def stamp(path: Path) -> str:
    """It changes with the file's content. It is empty where there is no file to be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def too_large_unpacked(name: str, most: int = LARGEST_UNPACKED) -> InputError:
    message = _("{file} unpacks to more than the limit of {limit} MB.")
    return InputError(message.format(file=name, limit=most // MEGABYTE))


def open_archive(content: bytes, name: str, most: int = LARGEST_UNPACKED) -> zipfile.ZipFile:
    """A zip that is within the limit when unpacked. Damage raises zipfile's own errors."""
    if content.count(b"PK\x01\x02") > MOST_MEMBERS:
        message = _("{file} holds more than the limit of {limit} parts.")
        raise InputError(message.format(file=name, limit=MOST_MEMBERS))
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > most:
        raise too_large_unpacked(name, most)
    return archive


def read_member(archive: zipfile.ZipFile, member: str) -> bytes:
    """No more is unpacked than the member claims to hold. Only deflate can be held to that."""
    found = archive.getinfo(member)
    if found.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(member)
    with archive.open(found) as file:
        return file.read(found.file_size + 1)


def too_deep(name: str) -> InputError:
    message = _("{file} is nested more deeply than the limit of {limit} levels.")
    return InputError(message.format(file=name, limit=DEEPEST))


def _swap(draft: Path, target: Path) -> None:
    """On Windows a virus scanner or OneDrive may hold a file for a moment."""
    for _attempt in range(5):
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(0.1)
    draft.replace(target)


def temporary_folder_error(path: Path) -> InputError:
    message = _(
        "{file} was not saved: the temporary folder {folder} is full, or cannot be written to. "
        "Any earlier file of that name is unchanged."
    )
    folder = tempfile.tempdir or os.environ.get("TMPDIR") or os.environ.get("TEMP", "")
    return InputError(message.format(file=path, folder=folder))


def _clear_drafts(folder: Path) -> None:
    """Those of saves that were killed."""
    with suppress(OSError):
        for draft in folder.glob(".*.tmp"):
            with suppress(OSError):
                if (
                    _DRAFT.fullmatch(draft.name)
                    and time.time() - draft.stat().st_mtime > _DRAFT_LIFE
                ):
                    draft.unlink()


def write_bytes(path: Path, content: bytes) -> None:
    """Write beside the target and then swap, so that it is always the old file or the new."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{secrets.token_hex(6)}.tmp"
    _clear_drafts(target.parent)
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        _swap(draft, target)
    except OSError as error:
        message = _("{file} was not saved: {cause}. Any earlier file of that name is unchanged.")
        raise InputError(message.format(file=path, cause=_cause(error, path))) from None
    finally:
        with suppress(OSError):
            draft.unlink()
