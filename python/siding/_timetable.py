"""The columns of `siding timetable` as rows or as a frame."""

from __future__ import annotations

import datetime
import zoneinfo
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

Column = dict[str, Any]


def import_pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("a frame needs pandas: install it, or use timetable_rows() and rows") from error
    module: ModuleType = pandas
    return module


def rows_of(columns: list[Column]) -> list[dict[str, Any]]:
    names = [column["name"] for column in columns]
    return [dict(zip(names, row, strict=True)) for row in zip(*map(_values, columns), strict=True)]


def frame_of(columns: list[Column]) -> pandas.DataFrame:
    pd = import_pandas()
    types = {"text": "string", "integer": "Int64", "seconds": "timedelta64[s]", "time": "datetime64[s]"}
    series = {}
    for column in columns:
        values = _values(column)
        zone = next((value.tzinfo for value in values if isinstance(value, datetime.datetime)), None)
        series[column["name"]] = pd.Series(values, dtype=pd.DatetimeTZDtype("s", zone) if zone else types[column["kind"]])
    return pd.DataFrame(series)


def _values(column: Column) -> list[Any]:
    values: list[Any] = column["values"]
    if column["kind"] == "seconds":
        return [None if value is None else datetime.timedelta(seconds=value) for value in values]
    if column["kind"] != "time":
        return values
    times = [value and datetime.datetime.fromisoformat(value) for value in values]
    try:
        zone = zoneinfo.ZoneInfo(column["zone"])
    except (KeyError, ValueError):  # no zone, an offset, or one that this system lacks: the times keep their offsets
        return times
    return [time and time.astimezone(zone) for time in times]
