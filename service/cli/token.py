"""`xacml token`."""

import json
from enum import StrEnum
from typing import Annotated, Any

import typer

from .admin import Admin, as_admin, segment, when
from .common import Format, OutputFormat, print_table, report, seconds_of

app = typer.Typer(help="Make and revoke a running server's tokens.", no_args_is_help=True, rich_markup_mode=None)


class Scope(StrEnum):
    """As `Role`, which takes too long to import for the help."""

    PEP = "pep"
    ADMIN = "admin"
    DEVICE = "device"
    PROXY = "proxy"
    MONITOR = "monitor"


Name = Annotated[str, typer.Argument(metavar="NAME", help="The token's name, which owns the sessions that it starts.")]
Expires = Annotated[str | None, typer.Option(metavar="TIME", help="How long it lasts, as in 90d, 12h, 30m or 45s.")]


@app.command()
@as_admin
def create(
    admin: Admin,
    name: Name,
    scope: Annotated[Scope, typer.Option(help="What it may do.")],
    subject: Annotated[str | None, typer.Option(metavar="ID", help="Whose device it is for: ID or DOMAIN/ID.")] = None,
    reports: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="An attribute or factor that it may report. May be repeated.")
    ] = None,
    expires: Expires = None,
) -> None:
    """Make a token and print its secret, which cannot be shown again."""
    body = _given(name=name, scope=scope, subject=subject, reports=reports, expires_in=seconds_of("--expires", expires))
    _show_secret(admin.call("POST", "/tokens", json=body).json())


@app.command("list")
@as_admin
def list_(
    admin: Admin,
    prefix: Annotated[str, typer.Argument(metavar="PREFIX", help="Only names that begin so.", show_default=False)] = "",
    format: OutputFormat = Format.TEXT,
) -> None:
    """List the stored tokens. In JSON, each has every member."""
    tokens = admin.listed("/tokens", "tokens", prefix=prefix)
    if format is Format.JSON:
        print(json.dumps(tokens, indent=2))
    elif not tokens:
        report(["there are no such tokens; make one with `xacml token create NAME --scope pep`"])
    else:
        print_table(["NAME", "SCOPE", "STATE", "EXPIRES", "SUBJECT"], map(_row, tokens))


@app.command()
@as_admin
def replace(
    admin: Admin,
    name: Name,
    overlap: Annotated[
        str | None, typer.Option(metavar="TIME", help="How long the old secret still works. By default, not at all.")
    ] = None,
    expires: Expires = None,
) -> None:
    """Give a token a new secret, and print that. It keeps its sessions."""
    body = _given(overlap=seconds_of("--overlap", overlap), expires_in=seconds_of("--expires", expires))
    _show_secret(admin.call("POST", f"/tokens/{segment(name)}/secrets", json=body).json())


@app.command()
@as_admin
def revoke(admin: Admin, name: Name) -> None:
    """Stop a token from working. Its sessions expire when their leases run out."""
    token = admin.call("DELETE", f"/tokens/{segment(name)}").json()
    report([f"{token['name']} was revoked at {when(token['revoked_at'])}"])


def _row(token: dict[str, Any]) -> list[str]:
    expires = when(token["expires_at"]) if token["expires_at"] else "-"
    return [token["name"], token["scope"], token["state"], expires, token["subject"] or "-"]


def _given(**members: object) -> dict[str, object]:
    return {name: value for name, value in members.items() if value is not None}


def _show_secret(token: dict[str, Any]) -> None:
    """Only the secret goes to standard output, so that it can be sent to a file."""
    print(token["token"], flush=True)
    ends = f"expires at {when(token['expires_at'])}" if token["expires_at"] else "does not expire"
    report([f"This is the secret of {token['name']}, and cannot be shown again. It {ends}."])
    if token["former_until"]:
        report([f"The old secret works until {when(token['former_until'])}."])
