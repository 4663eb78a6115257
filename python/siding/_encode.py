"""Python's values as the command's JSON, CSV and flags. Nothing is rounded: the command refuses what does not fit."""

import csv
import dataclasses
import datetime
import decimal
import enum
import io
import json
import numbers
import os
import re
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InputError

_SURROGATE = re.compile("[\ud800-\udfff]")
_FORMULA = re.compile(r"[' \t\r\n]*[-=+@]")
_CLOCK_TIME = re.compile(r"\d\d?\.\d\d")


def is_record(value: object) -> bool:
    return isinstance(value, Mapping) or dataclasses.is_dataclass(value) and not isinstance(value, type)


def is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not (isinstance(value, str | bytes) or is_record(value) or is_frame(value))


def fields_of(record: Any) -> Mapping[Any, Any]:
    """Return a mapping's or a dataclass's fields. None is left out only where it is the default, so it hides no gap."""
    if isinstance(record, Mapping):
        return record
    pairs = ((field, getattr(record, field.name)) for field in dataclasses.fields(record))
    return {field.name.removesuffix("_"): value for field, value in pairs if value is not None or field.default is not None}


def to_json(content: object) -> bytes:
    try:
        return json.dumps(content, default=_plain).encode()
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(str(error)) from None


def _plain(value: Any) -> object:
    if is_record(value):
        return dict(fields_of(value))
    if isinstance(value, enum.Enum):
        return value.value
    if _numpy_kind(value) not in ("m", "M"):  # tolist would give nanoseconds
        if hasattr(value, "tolist"):
            return value.tolist()
        if isinstance(value, numbers.Rational | decimal.Decimal) and (whole := round(value)) == value:
            return whole
        if is_several(value):
            return list(value)
    raise TypeError(f"{value!r} cannot go into an instance or a schedule, whose numbers and times are whole numbers")


def _numpy_kind(value: object) -> str | None:
    return getattr(getattr(value, "dtype", None), "kind", None)


def to_csv(table: Any) -> bytes:
    """Write a frame, or rows that are mappings or dataclasses."""
    header, rows = _frame_cells(table) if is_frame(table) else _record_cells(table)
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(_cell(name) for name in header)
    for number, row in enumerate(rows, 2):
        try:
            writer.writerow(_cell(value) for value in row)
        except InputError as error:
            raise InputError(f"row {number}: {error}") from None
    return text.getvalue().encode()


def _frame_cells(frame: Any) -> tuple[list[object], Iterable[Iterable[object]]]:
    if levels := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(levels)
    header = [" ".join(map(str, name)) if isinstance(name, tuple) else name for name in frame.columns]
    # Column by column, since a row would bring its numbers to one type.
    return header, zip(*(_column_values(column) for _, column in frame.items()), strict=True)


def _record_cells(records: Iterable[object]) -> tuple[list[object], Iterable[Iterable[object]]]:
    rows = []
    for record in records:
        if not is_record(record):
            raise InputError(f"a row must be a dict or a dataclass, not {type(record).__name__}")
        rows.append(fields_of(record))
    header = list({name: None for row in rows for name in row})
    return header, ([row.get(name) for name in header] for row in rows)


def _column_values(column: Any) -> Iterable[object]:
    # tolist is quicker, but would make 25.200000762939453 of a float32's 25.2.
    values: Iterable[object] = column.array if column.dtype.kind == "f" and column.dtype != "float64" else column.tolist()
    return values


def _cell(value: Any) -> str:
    if isinstance(value, enum.Enum):
        value = value.value
    if isinstance(value, str):
        if not value.isascii() and _SURROGATE.search(value):
            raise InputError(f"{value!r} was decoded wrongly; read its file in the right encoding")
        return "'" + value if _FORMULA.match(value) else value  # the command takes this guard off
    if not isinstance(value, float) and is_several(value):
        raise InputError(f"{value!r} cannot go into one cell")
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None) or value != value:  # noqa: PLR0124
        return ""  # NaN and NaT differ from themselves
    text = _number(value) if isinstance(value, float) else to_text(value)
    return text + "0" if _CLOCK_TIME.fullmatch(text) else text  # 6.25 would pass for 06:25


def to_text(value: Any) -> str:
    """Write a cell or a flag's value."""
    if isinstance(value, enum.Enum):
        value = value.value
    elif _numpy_kind(value) in ("m", "M"):
        value = value.astype(value.dtype.kind + "8[us]").item()
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return _duration(value)
    if isinstance(value, bool) or _numpy_kind(value) == "b":
        return str(value).lower()
    if isinstance(value, numbers.Real | decimal.Decimal):
        return _number(value)
    if isinstance(value, datetime.tzinfo):
        return str(value)
    raise InputError(f"{value!r} is no text, number or time")


def _number(value: object) -> str:
    return str(value).removesuffix(".0")  # pandas makes floats of whole numbers beside a NaN


def _duration(value: datetime.timedelta) -> str:
    minutes, seconds = divmod(abs(value).days * 86400 + abs(value).seconds, 60)
    fraction = f".{abs(value).microseconds:06}" if value.microseconds else ""
    return f"{'-' if value.days < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}{fraction}"


def to_schedule(schedule: Any) -> bytes:
    """Write a schedule file's content, a DISPLIB solution, a result, or the starts by job."""
    if hasattr(schedule, "starts") and hasattr(schedule, "data"):
        if schedule.starts is None:
            raise InputError(f"the result has no schedule: its status is {schedule.status}")
        return to_json(schedule.data)
    if not is_record(schedule):
        raise InputError(f"a schedule is a dict of each job's starts, not {type(schedule).__name__}")
    fields = fields_of(schedule)
    for key in ("jobs", "events"):  # or the name of a job
        if isinstance(listed := fields.get(key), list | tuple) and all(map(is_record, listed)):
            return to_json(fields)
    return to_json({"jobs": [{"id": job, "starts": starts} for job, starts in fields.items()]})
