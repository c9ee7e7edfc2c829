"""The demos that have a name, each of one sample."""

from __future__ import annotations

import sys
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from ..language.errors import printable
from ..pep import Refused
from .demo_domains import show_domains
from .demonstration import Story
from .settings import ServerError


def demonstrate_sample(name: str, stay: bool) -> bool:
    """Whether every outcome was the expected one. Raises ServerError."""
    story = Story()
    with (
        resources.as_file(resources.files("xacml.samples")) as samples,
        TemporaryDirectory(prefix="xacml-demo-") as folder,
    ):
        try:
            if name != "sensors":
                show_domains(story, samples / name, Path(folder))
            elif sys.platform == "win32":
                raise ServerError("the simulated board needs a pseudo-terminal, which Windows lacks; run it under WSL")
            else:
                from .demo_sensors import show_sensors

                show_sensors(story, samples / name, Path(folder), stay)
        except (Refused, httpx.HTTPError, ValueError) as error:
            raise ServerError(f"the demo's server gave no proper answer: {error}") from None
        story.end()
        story.console.print(printable(f"The rules are in {samples / name}"))
    return not story.wrong
