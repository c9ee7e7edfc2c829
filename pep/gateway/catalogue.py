"""The file that lists a gateway's resources."""

from __future__ import annotations

from collections import Counter
from typing import Annotated

from pydantic import Field, field_validator

from ...language.errors import quoted
from ...pip.settings import Table
from . import limits

_Name = Annotated[str, Field(min_length=1, max_length=limits.NAME_CHARACTERS)]


class Resource(Table):
    id: _Name
    name: _Name
    unit: str = Field("", max_length=limits.NAME_CHARACTERS)


class Catalogue(Table):
    title: _Name = "Gateway"
    resources: list[Resource] = Field(alias="resource", min_length=1, max_length=limits.RESOURCES)

    @field_validator("resources")
    @classmethod
    def _distinct(cls, resources: list[Resource]) -> list[Resource]:
        for resource_id, count in Counter(each.id for each in resources).items():
            if count > 1:
                raise ValueError(f"the id {quoted(resource_id)} is used {count} times; give each resource its own")
        return resources
