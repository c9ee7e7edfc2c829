"""The reloader, on real files. Each test takes the looks itself, so nothing here waits."""

import logging
import os
import shutil

import pytest
from server import always
from xacml.language.request import Request
from xacml.pdp import PDP
from xacml.service import reloading
from xacml.service.reloading import Reloader


@pytest.fixture
def folder(tmp_path, caplog):
    caplog.set_level(logging.INFO)
    (tmp_path / "policies").mkdir()
    (tmp_path / "policies" / "a.xml").write_text(always("Permit"))
    return tmp_path / "policies"


def watch(path):
    return Reloader([path], lambda: PDP.load(path))


def state(reloader, looks=2):
    for _ in range(looks):
        reloader.look()
    return reloader.policies.pdp.decide(Request(action="read")).decision, reloader.policies.stale


def test_files_that_do_not_change_are_not_loaded_again(folder):
    reloader = watch(folder)
    first = reloader.policies.pdp
    (folder / ".a.xml.swp").write_text("an editor's")
    (folder / "notes.txt").write_text("not a policy")
    state(reloader, 3)
    assert reloader.policies.pdp is first


def test_files_are_added_and_removed(folder):
    reloader = watch(folder)
    (folder / "more").mkdir()
    (folder / "more" / "b.xml").write_text(always("Deny", "second"))
    assert state(reloader) == ("Deny", False)
    (folder / "more" / "b.xml").unlink()
    assert state(reloader) == ("Permit", False)


def test_a_file_of_the_same_size_and_date_is_renamed_into_place(folder):
    old, new = folder / "a.xml", folder / ".new"
    new.write_text(always("Deny").ljust(old.stat().st_size))
    os.utime(new, ns=(old.stat().st_atime_ns, old.stat().st_mtime_ns))
    reloader = watch(old)
    new.rename(old)
    assert state(reloader) == ("Deny", False)


@pytest.mark.parametrize("watched", ["", "policy.xml", "..data"])
def test_links_are_swapped_as_kubernetes_does(tmp_path, watched):
    for version, effect in ("..1", "Permit"), ("..2", "Deny"):
        (tmp_path / version).mkdir()
        (tmp_path / version / "policy.xml").write_text(always(effect))
    (tmp_path / "..data").symlink_to("..1")
    (tmp_path / "policy.xml").symlink_to("..data/policy.xml")
    reloader = watch(tmp_path / watched)
    assert state(reloader) == ("Permit", False)
    (tmp_path / "..data_tmp").symlink_to("..2")
    (tmp_path / "..data_tmp").rename(tmp_path / "..data")
    assert state(reloader) == ("Deny", False)


def test_a_change_in_several_steps_is_loaded_only_when_it_rests(folder, caplog):
    (folder / "b.xml").write_text(always("Deny", "second"))
    reloader = watch(folder)
    (folder / "b.xml").unlink()
    assert state(reloader, 1) == ("Deny", False)
    (folder / "b.xml").write_text("<Poli")
    assert state(reloader, 1) == ("Deny", False)
    (folder / "b.xml").write_text(always("Deny", "third"))
    assert state(reloader) == ("Deny", False)
    assert caplog.messages == ["reloaded 2 policies"]


def test_what_changes_while_it_is_read_is_not_put_in_force(folder):
    edits = []

    def load():
        pdp = PDP.load(folder)
        if edits:
            (folder / "a.xml").write_text(edits.pop())
        return pdp

    reloader = Reloader([folder], load)
    (folder / "a.xml").write_text(always("Deny"))
    edits.append(always("Deny", "final"))
    assert state(reloader) == ("Permit", False)
    assert state(reloader) == ("Deny", False)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda folder: (folder / "a.xml").write_text("<Policy"),
        lambda folder: (folder / "a.xml").write_text(""),
        lambda folder: (folder / "a.xml").unlink(),
        lambda folder: (folder / "b.xml").symlink_to("nowhere"),
        shutil.rmtree,
    ],
    ids=["broken", "truncated", "emptied", "dangling", "vanished"],
)
def test_the_last_good_set_stays_until_the_files_are_mended(folder, caplog, monkeypatch, spoil):
    monkeypatch.setattr(reloading, "RETRY_SECONDS", 0)
    reloader = watch(folder)
    spoil(folder)
    assert state(reloader, 6) == ("Permit", True)
    assert caplog.text.count("the last good set stays in force") == 1
    assert str(folder) in caplog.text
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    (folder / "a.xml").write_text(always("Deny"))
    assert state(reloader) == ("Deny", False)


def test_a_passing_fault_of_the_machine_is_tried_again(folder, monkeypatch):
    monkeypatch.setattr(reloading, "RETRY_SECONDS", 0)
    faults = []

    def load():
        if faults:
            raise faults.pop()
        return PDP.load(folder)

    reloader = Reloader([folder], load)
    faults.append(MemoryError())
    (folder / "a.xml").write_text(always("Deny"))
    assert state(reloader) == ("Permit", True)
    assert state(reloader, 1) == ("Deny", False)


def test_files_that_never_rest_are_reported(folder, caplog):
    reloader = watch(folder)
    for spaces in range(reloading.UNSETTLED_LOOKS):
        (folder / "a.xml").write_text(always("Deny") + " " * spaces)
        reloader.look()
    assert state(reloader, 0) == ("Permit", True)
    assert "keep changing" in caplog.text
    assert state(reloader, 1) == ("Deny", False)


def test_a_swap_is_announced_to_every_listener_even_after_one_fails(folder):
    reloader = watch(folder)
    heard = []
    reloader.policies.on_swap(lambda pdp: 1 / 0)
    reloader.policies.on_swap(lambda pdp: heard.append(pdp is reloader.policies.pdp))
    (folder / "a.xml").write_text(always("Deny"))
    assert state(reloader, 4) == ("Deny", False)
    assert heard == [True]
