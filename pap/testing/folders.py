"""Finds the policies that a folder's cases are about."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from ...language.errors import PolicyError
from ...language.xml.parsing import Element, XmlError, parse, split_tag
from ...pdp.files import policy_files, read_documents
from .cases import CaseError, Setup, unusable

_ROOT_REFERENCES = ("{*}rootPolicyRef", "{*}policyRef")


class Folders:
    """Remembers each folder's policies, since many cases look to the same one."""

    def __init__(self) -> None:
        self._setups: dict[Path, Setup] = {}

    def setup(self, folder: Path) -> Setup:
        """The policies of the folder, or of the nearest one above that has some. Raises CaseError."""
        for place in upwards(folder):
            if place not in self._setups:
                self._setups[place] = _own_setup(place)
            if self._setups[place].policies:
                return self._setups[place]
        return Setup(())


def upwards(folder: Path) -> Iterator[Path]:
    """A folder and those above it, as far as the top of its git repository."""
    while True:
        yield folder
        real = folder.resolve()
        if real == real.parent or (real / ".git").exists():
            return
        folder = folder / ".." if folder.name in ("", "..") else folder.parent


def entries(folder: Path) -> list[Path]:
    """What is in a folder and not hidden, in name order. Raises CaseError."""
    try:
        return sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    except OSError as error:
        raise unusable(folder, f"cannot be read: {error.strerror}", "check its permissions") from None


def policy_ids(files: Iterable[Path]) -> tuple[str, ...]:
    """The ids of the files' policies. A file without one is left for loading to explain."""
    roots = (root for root in map(_root, files) if root is not None)
    return tuple(filter(None, (root.get("PolicySetId", root.get("PolicyId", "")).strip() for root in roots)))


def _own_setup(folder: Path) -> Setup:
    """The folder's policy files and its policies folder. AuthzForce also has refPolicies, and a root in pdp.xml."""
    inside = entries(folder)
    own = list(filter(is_policy, inside))
    named = {entry.name.lower(): entry for entry in inside}
    below = [named[name] for name in ("policies", "refpolicies") if name in named and named[name].is_dir()]
    try:
        files = (*own, *filter(is_policy, policy_files(below)))
    except PolicyError as error:
        raise CaseError(error.problems) from None
    configuration = _root(named["pdp.xml"]) if "pdp.xml" in named else None
    references = () if configuration is None else configuration.iter(*_ROOT_REFERENCES)
    root = tuple((reference.text or "").strip() for reference in references)
    return Setup(files, root or (policy_ids(own) if "refpolicies" in named else ()))


def is_policy(file: Path) -> bool:
    """Whether a file is meant as a policy. A broken one counts, or its cases would run on other policies unawares."""
    if file.suffix.lower() not in (".xml", ".xacml") or not file.is_file():
        return False
    root = _root(file)
    namespace, name = ("", None) if root is None else split_tag(root.tag)
    if name in ("Policy", "PolicySet"):
        return True
    broken = name is None or (":xacml:" in namespace and name not in ("Request", "Response"))
    return broken and not file.stem.lower().endswith(("request", "response"))


def _root(file: Path) -> Element | None:
    try:
        return next((parse(document.data) for document in read_documents([file], [])), None)
    except XmlError:
        return None
