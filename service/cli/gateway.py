"""`xacml gateway`."""

import sys
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from .common import DEFAULT_HOST, Host, Port, TlsCert, TlsKey, fail


def command(
    resources: Annotated[Path, typer.Argument(metavar="FILE", help="The resources to offer, in TOML.")],
    pdp: Annotated[str, typer.Option(metavar="URL", help="Where `xacml serve` is.")] = "http://127.0.0.1:8080",
    token_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Its PEP token, in place of XACML_PEP_TOKEN.")
    ] = None,
    pdp_ca: Annotated[Path | None, typer.Option(metavar="FILE", help="The CA of its TLS certificate, in PEM.")] = None,
    host: Host = DEFAULT_HOST,
    port: Port = 8081,
    tls_cert: TlsCert = None,
    tls_key: TlsKey = None,
) -> None:
    """Give readings to phones that prove a certificate.

    It serves a web page and a JSON API, and asks `xacml serve` about each reading.
    """
    from ...language.errors import ConfigError
    from ...pep.gateway.application import Gateway
    from ...pep.gateway.catalogue import Catalogue
    from ...pep.gateway.readings import Readings
    from ...pip.config_reader import read_table
    from ..gateway import pep_token, run
    from ..settings import ServerError
    from ..tls import Tls
    from ..worker import on_stop_signal

    on_stop_signal(lambda *_: sys.exit(0))
    try:
        catalogue = read_table(resources, Catalogue)
        tls = Tls.of_options(tls_cert, tls_key)
        with closing(Readings(pdp, pep_token(token_file), pdp_ca)) as readings:
            run(Gateway(catalogue, readings), host, port, tls)
    except (ConfigError, ServerError, ValueError) as error:
        fail(*str(error).splitlines())
