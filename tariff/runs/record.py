"""The parts of run.json that reading a run relies on. Other keys are let through, so that it can grow."""

from __future__ import annotations

from datetime import date

from pydantic import BaseModel, Field


class Days(BaseModel):
    first: date = Field(alias="from")
    last: date = Field(alias="to")


class StoredBook(BaseModel):
    name: str
    folder: str
    imports: dict[str, str]


class StoredTable(BaseModel):
    file: str
    given: bool
    sources: list[str]


class StoredInput(BaseModel):
    name: str
    file: str


class Typed(BaseModel):
    recipe: str
    warnings: int = Field(ge=0)


class Output(BaseModel):
    file: str
    indices: dict[str, str]
    kind: str


class Record(BaseModel):
    format: int = Field(ge=1)
    engine_version: str
    rulebook: str
    time_zone: str
    period: Days | None
    known_on: date | None
    version: str | None
    settings: dict[str, str]
    read: dict[str, str] = {}
    accept_gaps: list[str] = []
    outputs: dict[str, Output]
    findings: list[dict[str, object]]
    rulebooks: list[StoredBook] = Field(min_length=1)
    inputs: list[StoredInput]
    unused: list[str]
    tables: dict[str, StoredTable]
    typed: Typed | None = None
    sha256: dict[str, str]
