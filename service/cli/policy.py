"""`xacml policy`: the repository of a running server."""

from __future__ import annotations

import json
import sys
from base64 import b64encode
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..limits import MOST_LISTED
from .admin import Admin, as_admin, segment, when
from .common import Format, OutputFormat, fail, print_table, report

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Manage the policies of a running server.")


class Role(StrEnum):
    ROOT = "root"
    LIBRARY = "library"


Id = Annotated[str, typer.Argument(metavar="ID", help="The policy's PolicyId or PolicySetId.")]
Comment = Annotated[str, typer.Option("--comment", "-m", metavar="TEXT", help="Why, for the history.")]
Expect = Annotated[
    int | None,
    typer.Option("--expect", metavar="N", min=0, help="Refuse unless the policy is at version N. 0: unless it is new."),
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Change nothing, and show the warnings and the revocations.")]


@app.command()
@as_admin
def put(
    admin: Admin,
    paths: Annotated[list[Path], typer.Argument(metavar="PATH", help="Policy files, or folders of them.")],
    role: Annotated[
        Role | None, typer.Option(help="Needed for a new policy. A library decides only where it is referred to.")
    ] = None,
    source: Annotated[Path | None, typer.Option(metavar="FILE", help="What the policy was made from.")] = None,
    delete: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="A policy to delete in the same change. May be repeated.")
    ] = None,
    comment: Comment = "",
    expect: Expect = None,
    dry_run: DryRun = False,
) -> None:
    """Put policies in force, all or none. With --dry-run, the exit status is 1 if the change would be refused."""
    drafts = {id: {"xml_base64": b64encode(xml).decode()} for id, xml in _read(paths).items()}
    if len(drafts) > 1 and (source or expect is not None):
        fail("--source and --expect are about one policy, but several are named; put them one at a time")
    for draft in drafts.values():
        draft |= {"role": role.value} if role else {}
        draft |= {"source_base64": b64encode(_bytes(source)).decode()} if source else {}
    change = {"put": drafts, "delete": delete or [], "expected": _expected(drafts, expect), "comment": comment}
    _send(admin, "/policies", change, dry_run, deleted=delete or [])


@app.command("list")
@as_admin
def list_policies(
    admin: Admin,
    search: Annotated[str, typer.Argument(metavar="WORDS", help="To look for in ids and descriptions.")] = "",
    deleted: Annotated[bool, typer.Option("--deleted", help="List the deleted policies instead.")] = False,
    format: OutputFormat = Format.TEXT,
) -> None:
    """List the policies in force, and where each is from."""
    entries = admin.listed("/policies", "policies", q=search, limit=MOST_LISTED, deleted=_flag(deleted))
    if format is Format.JSON:
        print(json.dumps(entries, indent=2))
    elif not entries:
        report(["no policy matches" if search or deleted else "there is no policy; add one with `xacml policy put`"])
    else:
        print_table(["ID", "ROLE", "VERSION", "FROM"], ([each["id"], each["role"], *_origin(each)] for each in entries))


@app.command()
@as_admin
def get(
    admin: Admin,
    id: Id,
    version: Annotated[int | None, typer.Option(metavar="N", min=1, help="An earlier version.")] = None,
    source: Annotated[bool, typer.Option("--source", help="Print what the policy was made from instead.")] = False,
) -> None:
    """Print a policy, byte for byte as it was put."""
    path = _path(id) + ("/source" if source else "")
    reply = admin.call("GET", path, params={"version": version} if version else None)
    sys.stdout.buffer.write(reply.content)


@app.command()
@as_admin
def history(admin: Admin, id: Id, format: OutputFormat = Format.TEXT) -> None:
    """List a policy's versions, the newest first."""
    found = admin.listed(_path(id) + "/history", "versions", limit=MOST_LISTED)
    if format is Format.JSON:
        print(json.dumps(found, indent=2))
        return
    rows = (
        [
            str(each["number"]),
            "deleted" if each["deleted"] else each["role"],
            when(each["at"]),
            each["who"],
            each["comment"],
        ]
        for each in found
    )
    print_table(["VERSION", "ROLE", "WHEN", "WHO", "COMMENT"], rows)


@app.command()
@as_admin
def diff(
    admin: Admin,
    id: Id,
    old: Annotated[int | None, typer.Argument(metavar="FROM", min=0, help="By default, the one before TO.")] = None,
    new: Annotated[int | None, typer.Argument(metavar="TO", min=0, help="By default, the latest version.")] = None,
) -> None:
    """Show how two versions of a policy differ."""
    from ...language.errors import printable

    query = {name: number for name, number in (("from", old), ("to", new)) if number is not None}
    text = admin.call("GET", _path(id) + "/difference", params=query).text
    for line in text.split("\n")[:-1]:
        print("\t".join(map(printable, line.removesuffix("\r").split("\t"))))


@app.command()
@as_admin
def rollback(
    admin: Admin,
    id: Id,
    to: Annotated[int, typer.Argument(metavar="VERSION", min=1, help="The version to go back to.")],
    comment: Comment = "",
    expect: Expect = None,
    dry_run: DryRun = False,
) -> None:
    """Put an earlier version in force again, as a new version. This also brings back a deleted policy."""
    headers = {} if expect is None else {"If-Match": f'"{expect}"'}
    _send(admin, _path(id) + "/rollback", {"to": to, "comment": comment}, dry_run, headers=headers)


@app.command("delete")
@as_admin
def delete_policies(
    admin: Admin,
    ids: Annotated[list[str], typer.Argument(metavar="ID", help="The policies' ids.")],
    comment: Comment = "",
    expect: Expect = None,
    dry_run: DryRun = False,
) -> None:
    """Take policies out of force, all or none. Their history is kept."""
    if len(ids) > 1 and expect is not None:
        fail("--expect is about one policy, but several are named; delete them one at a time")
    change = {"delete": ids, "expected": _expected(ids, expect), "comment": comment}
    _send(admin, "/policies", change, dry_run, deleted=ids)


def _read(paths: Sequence[Path]) -> dict[str, bytes]:
    """By id. As in `xacml serve`, requests and responses that lie in a folder are passed over."""
    from ...language.errors import PolicyError, Problem, quoted
    from ...language.xml.policy_reader import NotAPolicy
    from ...pap.repository import policy_id
    from ...pdp.files import Document, read_documents

    problems: list[Problem] = []
    found: dict[str, Document] = {}
    try:
        documents = list(read_documents(paths, problems))
    except PolicyError as error:
        fail(*error.problems)
    for document in documents:
        try:
            id = policy_id(document.as_bytes(), document.name)
        except PolicyError as error:
            problems += () if document.found and isinstance(error, NotAPolicy) else error.problems
            continue
        if found.setdefault(id, document) is not document:
            problems.append(Problem(document.name, None, f"{quoted(id)} is also in {found[id].name}", "name only one"))
    if problems:
        fail(*problems)
    if not found:
        fail(f"{paths[0]}: there is no policy here; name a policy file, or a folder of them")
    return {id: document.as_bytes() for id, document in found.items()}


def _bytes(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        fail(f"{file}: cannot be read: {error.strerror}; check the path")


def _path(id: str) -> str:
    return f"/policies/{segment(id)}" if id else fail("the id is empty; `xacml policy list` shows the ids")


def _expected(ids: Iterable[str], version: int | None) -> dict[str, int]:
    return {} if version is None else dict.fromkeys(ids, version)


def _flag(value: bool) -> str:
    return "true" if value else "false"


def _send(
    admin: Admin,
    path: str,
    body: object,
    dry_run: bool,
    deleted: Sequence[str] = (),
    headers: dict[str, str] | None = None,
) -> None:
    answer = admin.call("POST", path, json=body, params={"dry_run": _flag(dry_run)}, headers=headers).json()
    if dry_run:
        _show_review(answer)
        return
    changed = set(answer["changed"])
    for id, number in answer["versions"].items():
        state = "deleted, as" if id in deleted else "now at" if id in changed else "unchanged, at"
        _say(f"{id}: {state} version {number}")


def _show_review(review: dict[str, Any]) -> None:
    from ...language.errors import Problem

    for finding in review["problems"] + review["warnings"]:
        _say(str(Problem(**{name: value for name, value in finding.items() if name != "code"})))
    if review["problems"]:
        _say("The change would be refused.")
        raise typer.Exit(1)
    sessions = review["sessions"]
    for each in sessions["revoked"]:
        _say(
            f"Would revoke {each['session']} ({each['subject'] or '-'} on {each['resource'] or '-'}): {each['reason']}"
        )
    _say(f"Would change: {', '.join(review['changed']) or 'nothing'}")
    _say(f"Would revoke {len(sessions['revoked'])} of {sessions['active']} active sessions. Nothing was changed.")
    if not sessions["complete"]:
        _say(f"The dry run reached its limit after {sessions['examined']} sessions, so there may be more.")


def _origin(entry: dict[str, Any]) -> list[str]:
    version = entry["version"]
    return [str(version["number"]), f"{version['who']}, {when(version['at'])}"] if version else ["-", entry["file"]]


def _say(line: str) -> None:
    from ...language.errors import printable

    print(printable(line))
