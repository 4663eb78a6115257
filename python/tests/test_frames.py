import datetime
from typing import Any

import numpy
import pandas
import pytest
from helpers import SHIPS

import siding

NAMES = ["007", "7", "1e3", "=1+1", "'=1+1", "-5", "@home", "NA", "nan", 'MV "Ö", Kiel; 2']


def ships(**columns: Any) -> Any:
    arrivals = ["2026-05-11 05:00", "2026-05-11 06:00"]
    return pandas.DataFrame({"Ship": ["a", "b"], "Direction": "east", "Arrival": arrivals, "Group": 3} | columns)


def entries(frame: Any, **flags: Any) -> Any:
    timetable = siding.solve(frame, canal="kiel", **flags).timetable()
    return timetable[timetable["Event"] == "entry"]


def test_a_frame_means_what_its_file_does() -> None:
    frame = pandas.read_csv(SHIPS, parse_dates=["Arrival"])
    expected = siding.read(SHIPS, canal="kiel")
    for variant in [
        frame,
        frame.convert_dtypes(),
        frame.set_index("Ship"),
        frame.set_index("Ship", drop=False),
        frame.astype({"Beam (m)": "float32", "Direction": "category"}),
        frame.assign(Arrival=frame["Arrival"].dt.tz_localize("Europe/Berlin").dt.tz_convert("Asia/Kolkata")),
        frame.assign(Departed=pandas.NaT),
        frame.to_dict("records"),
    ]:
        assert siding.read(variant, canal="kiel").jobs == expected.jobs


def test_names_come_back_as_they_went() -> None:
    arrivals = pandas.date_range("2026-05-11", periods=len(NAMES), freq="h")
    assert list(entries(ships(Ship=NAMES, Arrival=arrivals))["Ship"]) == NAMES
    assert list(entries(ships(Ship=numpy.array([9321483, 2**60 + 1])))["Ship"]) == ["9321483", str(2**60 + 1)]


def test_times_keep_their_instants_as_the_clocks_go_back() -> None:
    arrivals = pandas.to_datetime(["2026-10-25 00:30", "2026-10-25 01:30"], utc=True)
    found = entries(ships(Arrival=arrivals))["Arrival"]
    assert str(found.dt.tz) == "Europe/Berlin" and list(found.dt.tz_convert("UTC")) == list(arrivals)
    assert list(entries(ships(Arrival=arrivals), timezone="+05:30")["Arrival"]) == list(arrivals)
    assert entries(ships(Arrival=arrivals.tz_localize(None)), timezone="none")["Arrival"].dt.tz is None


def test_every_kind_of_time() -> None:
    for arrivals in [
        [datetime.time(5), datetime.time(6, 0, 1)],
        pandas.to_timedelta(["5h", "6h 1s"]),
        numpy.array(["2026-05-11T05:00", "2026-05-11T06:00:01"], dtype="datetime64[ns]"),
    ]:
        rows = [
            {"Ship": name, "Direction": "east", "Arrival": time, "Group": 3}
            for name, time in zip("ab", arrivals, strict=True)
        ]
        for table in ships(Arrival=arrivals), rows:
            assert [job.release for job in siding.read(table, canal="kiel", date=datetime.date(2026, 5, 11)).jobs] == [
                0,
                3601,
            ]


@pytest.mark.parametrize("arrivals", [[5.25, 6.25], [pandas.Timestamp("2026-05-11"), pandas.NaT], [[1], [2]]])
def test_what_is_no_time_is_refused(arrivals: list[Any]) -> None:
    with pytest.raises(siding.InputError, match="row [23]"):
        siding.solve(ships(Arrival=arrivals), canal="kiel")


def test_numpy_in_a_dict() -> None:
    def instance(release: Any) -> dict[str, Any]:
        job = {"id": numpy.str_("a"), "direction": "right", "release": release}
        return {"segments": [{"transit": numpy.float32(5), "closed": numpy.array([[0, 2]])}], "jobs": [job]}

    assert siding.solve(instance(numpy.int64(1))).starts == {"a": [2]}
    assert siding.check(instance(numpy.uint8(1)), {"a": numpy.array([3])}).waiting == 2
    for release in numpy.float32(1.5), numpy.timedelta64(1, "ns"), numpy.datetime64(1, "ns"), pandas.Timestamp(0), pandas.NA:
        with pytest.raises(siding.InputError, match="whole number"):
            siding.solve(instance(release))


def test_an_edited_timetable_is_checked_and_kept() -> None:
    frame = pandas.read_csv(SHIPS)
    result = siding.solve(frame, canal="kiel")
    timetable = result.timetable()
    assert (
        timetable["Total wait"].sum().total_seconds() == result.value == siding.check(frame, timetable, canal="kiel").waiting
    )
    timetable.loc[0, "Departure"] -= pandas.Timedelta(minutes=1)
    with pytest.warns(siding.Note, match="only departures count"):
        assert siding.check(frame, timetable, canal="kiel").violations[0].rule == "too-early"

    now = pandas.Timestamp("2026-05-11 08:00", tz="Europe/Berlin")
    held = now + pandas.Timedelta(hours=1, minutes=30)
    later = siding.solve(frame, canal="kiel", keep=result, now=now, hold=("Amber Tern", "Breiholz", held), soft_caps=True)
    assert list(later.timetable().query("Fixed.notna() and Siding == 'Breiholz'")["Departure"]) == [held]
    assert later.data["changes"] and "<img" in later._repr_html_()


def test_the_table_of_gaps() -> None:
    table = siding.compare({"today": pandas.read_csv(SHIPS)}, ["fcfs", lambda _: {}], canal="kiel").table()
    assert list(table["instance"]) == ["today"] * 2 and list(table["valid"]) == [True, False]
    assert table["gap"][0] > 0 and table["gap"].isna()[1] and table["value"].dtype == "Int64"
