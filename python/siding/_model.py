"""The instance file as dataclasses. docs/formats.md explains the fields; the command alone judges their values."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ._encode import to_json


@dataclass(kw_only=True)
class Segment:
    name: str | None = None
    transit: int = 0
    siding: int = 0
    compatible: Literal["all"] | list[list[str]] | None = None
    passage: int | None = None
    tracks: int | dict[str, int] | None = None
    room: int | dict[str, int] | None = None
    closed: list[list[int]] | None = None


@dataclass(kw_only=True)
class Leg:
    processing: int | None = None
    transit: int | None = None
    dwell: int | None = None
    earliest: int | None = None
    window: list[int | None] | None = None


@dataclass
class Job:
    id: str
    direction: Literal["right", "left"]
    release: int = 0
    processing: int = 0
    from_: int | None = None
    to: int | None = None
    headway: int = 0
    group: int | None = None
    length: int | None = None
    weight: int = 1
    due: int | None = None
    max_wait: int | None = None
    max_stop: int | None = None
    legs: list[Leg] | None = None


@dataclass
class Separation:
    segment: int
    jobs: list[str]
    gaps: list[int]


@dataclass
class Instance:
    segments: list[Segment]
    jobs: list[Job]
    separations: list[Separation] = field(default_factory=list)
    name: str | None = None
    unit: str | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the content of its file, for json.dump."""
        content: dict[str, Any] = json.loads(to_json(self))
        return content


def instance_of(content: Mapping[str, Any]) -> Instance:
    """Convert an instance that the command wrote."""
    return Instance(
        segments=[Segment(**segment) for segment in content["segments"]],
        jobs=[_job_of(job) for job in content["jobs"]],
        separations=[Separation(**separation) for separation in content.get("separations", [])],
        name=content.get("name"),
        unit=content.get("unit"),
    )


def _job_of(content: Mapping[str, Any]) -> Job:
    fields = dict(content)
    if "legs" in fields:
        fields["legs"] = [Leg(**leg) for leg in fields["legs"]]
    return Job(from_=fields.pop("from", None), **fields)
