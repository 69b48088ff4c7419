"""Whatever goes wrong in writing, the original stays whole and nothing half-written is left."""

import errno
import os
import subprocess
import sys

import pytest

from spanbook_addin.tables.problems import Refused
from spanbook_addin.xlsx.saving import save_atomically


@pytest.fixture(params=["unnamed draft", "named draft"])
def original(request, tmp_path, monkeypatch):
    if request.param == "named draft":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    path = tmp_path / "a.xlsx"
    path.write_bytes(b"old")
    return path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


def test_the_file_is_replaced_and_keeps_its_permissions(original):
    original.chmod(0o640)
    mode = original.stat().st_mode
    save_atomically(original, b"new")
    assert (contents(original.parent), original.stat().st_mode) == ({"a.xlsx": b"new"}, mode)


@pytest.mark.parametrize(
    ("call", "number", "words"),
    [
        ("fsync", errno.ENOSPC, "the disk is full"),
        ("fsync", errno.EROFS, "may not write in its folder"),
        ("fsync", errno.EACCES, "may not write in its folder"),
        ("replace", errno.EACCES, "Close it in Excel"),
        ("replace", errno.EIO, "cannot be written"),
    ],
)
def test_a_fault_is_refused_in_plain_words(original, monkeypatch, call, number, words):
    monkeypatch.setattr(os, call, failing(number))
    with pytest.raises(Refused, match=words):
        save_atomically(original, b"new")
    assert contents(original.parent) == {"a.xlsx": b"old"}


def test_a_missing_folder_and_a_folder_as_target_are_refused(tmp_path):
    with pytest.raises(Refused, match="folder does not exist"):
        save_atomically(tmp_path / "none" / "a.xlsx", b"new")
    with pytest.raises(Refused, match="this is a folder"):
        save_atomically(tmp_path, b"new")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("owner", ["~$a.xlsx", ".~lock.a.xlsx#"])
def test_a_file_held_open_by_excel_or_libreoffice_is_refused(original, owner):
    original.with_name(owner).write_bytes(b"owner")
    with original.open("rb"), pytest.raises(Refused, match="Excel"):
        save_atomically(original, b"new")
    assert original.read_bytes() == b"old"


def test_a_kill_while_writing_leaves_the_original(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(b"old")
    script = (
        "import os, pathlib; from spanbook_addin.xlsx.saving import save_atomically;"
        "os.fsync = lambda _: os._exit(9); save_atomically(pathlib.Path('a.xlsx'), b'new')"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path, timeout=60).returncode == 9
    left = contents(tmp_path)
    assert left.pop("a.xlsx") == b"old"
    assert all(name.startswith(".spanbook-") for name in left)
