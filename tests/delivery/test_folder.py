import errno
import os
import re
import stat

import pytest
from delivery.office import about

from gridcover.backoffice.delivery import FolderChannel, render


def test_a_repeated_message_is_still_one_text_and_one_pdf(breach, tmp_path):
    channel = FolderChannel(tmp_path / "new" / "out")
    assert channel(breach) and channel(breach)
    pdf, file = sorted((tmp_path / "new" / "out").iterdir())
    assert pdf == file.with_suffix(".pdf")
    assert file.name == f"20260303T090000-acme-breach-user-{breach.id}.txt"
    assert file.read_text("utf-8") == "\n\n".join(render(breach))


@pytest.mark.parametrize("user", ["../../up", "/root", "a\\b:c*?", "..", "CON", "-rf", "電" * 200])
def test_a_file_name_is_safe_whatever_the_user_is_called(breach, tmp_path, user):
    FolderChannel(tmp_path / "a" / "out")(about(breach, user))
    _, file = sorted(path for path in tmp_path.rglob("*") if path.is_file())
    assert file.parent == tmp_path / "a" / "out"
    assert re.fullmatch(r"\d[\w-]{1,200}\.txt", file.name, re.ASCII)
    assert f"To: {user}\n" in file.read_text("utf-8")


def test_a_file_is_on_disk_before_it_has_its_name_and_its_name_before_success(
    breach, tmp_path, monkeypatch
):
    synced = []

    def fsync(descriptor):
        synced.append(
            (stat.S_ISDIR(os.fstat(descriptor).st_mode), len(list(tmp_path.glob("*.txt"))))
        )

    monkeypatch.setattr(os, "fsync", fsync)
    FolderChannel(tmp_path)(breach)
    assert synced == [(False, 0), (False, 0), (True, 1)]


def test_a_full_disk_is_a_failure_that_leaves_no_part_of_a_file(breach, tmp_path, monkeypatch):
    def fsync(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OSError, match="No space left on device"):
        FolderChannel(tmp_path)(breach)
    assert list(tmp_path.iterdir()) == []


def test_a_path_that_is_a_file_is_a_failure_that_names_it(breach, tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(OSError, match="out: File exists"):
        FolderChannel(tmp_path / "out")(breach)
