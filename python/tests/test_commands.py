import base64
import dataclasses
import datetime
import enum
import json
import re
import shutil
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest
from helpers import INTRO, ROOT, SHIPS

import siding
from siding import Instance, Job, Segment


def two_jobs(**second: Any) -> dict[str, Any]:
    jobs = [{"id": "a", "direction": "right", "max_wait": 0}, {"id": "b", "direction": "left", "release": 1} | second]
    return {"segments": [{"transit": 5}], "jobs": jobs}


def test_files_dicts_and_dataclasses_are_one_instance() -> None:
    sources: list[Any] = [INTRO, str(INTRO), json.loads(INTRO.read_text()), siding.read(INTRO), siding.read(INTRO).to_dict()]
    for source in sources:
        result = siding.solve(source)
        assert (result.status, result.value, result.bound, result.gap) == ("optimal", 24, 24, 0)


def test_a_users_own_dataclasses() -> None:
    class Way(enum.Enum):
        UP = "right"
        DOWN = "left"

    @dataclasses.dataclass
    class Barge:
        id: str
        direction: Way
        from_: int | None = None

    instance = {"segments": [Segment(transit=5), Segment(transit=3)], "jobs": (Barge("a", Way.UP, 2), Barge("b", Way.DOWN))}
    assert [len(starts) for starts in (siding.solve(instance).starts or {}).values()] == [1, 2]


def test_the_dataclasses_have_the_fields_of_the_schema() -> None:
    schema = json.loads((ROOT / "schemas/instance.schema.json").read_text())
    described = [set(part.get("properties", [])) for part in schema["$defs"].values()]
    for kind in Segment, Job, siding.Leg, siding.Separation:
        assert {field.name.removesuffix("_") for field in dataclasses.fields(kind)} in described
    assert {field.name for field in dataclasses.fields(Instance)} == set(schema["properties"]) - {"$schema", "version"}


@pytest.mark.parametrize("family", ["places", "line", "graph", "zero"])
def test_reading_loses_nothing(family: str) -> None:
    instance = siding.generate(family, jobs=8, seed=3)
    assert siding.read(instance) == instance != siding.generate(family, jobs=8, seed=4)


@pytest.mark.parametrize(
    "release", [1.5, float("nan"), None, "1", True, Fraction(3, 2), Decimal("inf"), Decimal("1.0000000000000000001")]
)
def test_a_time_that_is_no_whole_number_is_refused(release: Any) -> None:
    for instance in two_jobs(release=release), Instance([Segment()], [Job("a", "right", release)]):
        with pytest.raises(siding.InputError, match=r"^instance: (jobs\[\d\]\.release|.* whole numbers|.*Infinity)"):
            siding.solve(instance)


def test_bad_input_raises_the_commands_message() -> None:
    lost = [{"Ship": name, "Direction": "up", "ETA": "5:00", "Group": 1} for name in "ab"]
    for message, instance, flags in [
        ("^gone.json: no such file", "gone.json", {}),
        ("^--json: no such file", "--json", {}),
        ("no flag --time-limt; did you mean --time-limit", INTRO, {"time_limt": 1}),
        ('--method "best": choose from', INTRO, {"method": "best"}),
        ("needs --canal", SHIPS, {}),
        ("(?s)^instance: 2 problems.*row 2.*row 3", lost, {"canal": "kiel"}),
        ("^instance: row 2: .* decoded wrongly", [{"Ship": "M\udcf6we"}], {"canal": "kiel"}),
        ("^instance: give a path", 7, {}),
        ('^start: "red" has 1 start', INTRO, {"start": {"red": [0]}}),
    ]:
        with pytest.raises(siding.InputError, match=message):
            siding.solve(instance, **flags)  # type: ignore[arg-type]


def test_infeasible_and_unknown_are_results() -> None:
    result = siding.solve(two_jobs(max_wait=1), certificate="none.cert")
    assert (result.status, result.value, result.starts, result.gap) == ("infeasible", None, None, None)
    assert siding.verify(two_jobs(max_wait=1), "none.cert").status == "infeasible"
    assert "infeasible" in result._repr_html_()
    with pytest.raises(siding.InputError, match="no schedule"):
        result.timetable_rows()
    assert siding.solve(two_jobs(max_wait=1), method="fcfs").status == "unknown"


def test_a_failure_keeps_the_result(monkeypatch: pytest.MonkeyPatch) -> None:
    with pytest.raises(siding.Error, match="no space") as caught:
        siding.solve(INTRO, certificate="/dev/full")
    assert caught.value.result and caught.value.result.value == 24
    monkeypatch.setenv("SIDING_HIGHS", "off")
    with pytest.raises(siding.Error, match="HiGHS is not available") as caught:
        siding.solve(INTRO, method="milp")
    assert not isinstance(caught.value, siding.InputError)


def test_check_and_start_take_every_kind_of_schedule() -> None:
    result = siding.solve(two_jobs(), output="plan.csv")
    schedules: list[Any] = [result, result.starts, result.data, "plan.csv", result.timetable_rows()]
    for schedule in schedules:
        assert siding.check(two_jobs(), schedule).waiting == siding.solve(two_jobs(), start=schedule).value == 4
    verdict = siding.check(two_jobs(id="jobs"), {"a": [0], "jobs": [1]})
    assert not verdict and [(v.rule, v.jobs) for v in verdict.violations] == [("opposing", ["a", "jobs"])]


def test_certificates() -> None:
    assert siding.solve(INTRO, certificate=Path("intro.cert")).evidence == "certificate"
    assert (verdict := siding.verify(INTRO, "intro.cert")) and verdict.bound == 24
    assert not (verdict := siding.verify(two_jobs(), "intro.cert")) and verdict.error


def test_a_checkpoint_carries_on() -> None:
    assert siding.solve(INTRO, checkpoint=Path("work"), certificate="intro.cert").value == 24
    again = siding.solve(INTRO, checkpoint="work", drop_checked=True)
    assert (again.status, again.method, again.evidence) == ("optimal", "checkpoint", "exact")
    assert "not a certificate" in again.notes[0]
    with pytest.raises(siding.InputError, match="another instance"):
        siding.solve(two_jobs(), checkpoint="work")


def test_keywords_reach_flags() -> None:
    def read(**flags: Any) -> Instance:
        return siding.read(SHIPS, canal="kiel", **flags)

    assert read(max_stop=datetime.timedelta(minutes=7)).jobs[0].max_stop == 420
    assert read(max_stop=0).jobs[0].max_stop == 0
    assert read(following_distance=[700, 900]) == read(following_distance="700,900") != read(following_distance=900)
    noon = datetime.datetime(2026, 5, 11, 10, tzinfo=datetime.UTC)
    closed = read(
        close=[("Schülp..Audorf-Rade", noon, "2026-05-11 13:00"), "Schülp..Audorf-Rade,2026-05-11 14:00,2026-05-11 15:00"]
    )
    assert [segment.closed for segment in closed.segments if segment.closed] == [[[25200, 28800], [32400, 36000]]]


def test_notes_are_warnings() -> None:
    ships = [{"Ship": "Alk", "Direction": "east", "Arrival": "2026-05-11 05:00", "Group": 3, "Flag": "DE"}]
    with pytest.warns(siding.Note, match='^instance: note: ignored columns: "Flag"') as caught:
        assert any("Flag" in note for note in siding.solve(ships, canal="kiel").notes)
    assert caught[0].filename == __file__


def test_a_railway_and_displib_minimise_lateness() -> None:
    trains = siding.solve(ROOT / "examples/trains.csv", canal=ROOT / "examples/line.csv")
    assert trains.objective == "lateness" and trains.timetable_rows()[0]["Train"] == "R 101"
    problem = json.loads((ROOT / "testdata/displib/problem.json").read_text())
    result = siding.solve(problem, output="solution.json")
    assert result.objective == "lateness"
    assert siding.check(problem, json.loads(Path("solution.json").read_text())).lateness == result.value


def test_a_result_outlives_its_files() -> None:
    result = siding.solve(shutil.copy(SHIPS, "today.csv"), canal="kiel", speed=10, output="solved.txt")
    Path("today.csv").write_text("gone")
    result.write_timetable("written.txt")
    assert Path("written.txt").read_text() == Path("solved.txt").read_text()
    result.draw("plan.html", title="Monday", from_="08:00")
    assert "Monday" in Path("plan.html").read_text()


def test_names_stay_text_in_a_notebook() -> None:
    name = "<b>$x$</b>&"
    page = siding.solve(two_jobs(id=name))._repr_html_()
    assert [element.tag for element in ElementTree.fromstring(f"<div>{page}</img></div>").iter()] == [
        "div",
        "p",
        "code",
        "img",
    ]
    picture = ElementTree.fromstring(base64.b64decode(re.findall('base64,([^"]+)', page)[0]))
    assert name in [element.text for element in picture.iter("{http://www.w3.org/2000/svg}text")]
