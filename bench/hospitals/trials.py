"""Writes SYNTHETIC years in which something changes in the last eight weeks, with the true effects. A seed decides them all.

`impact` has a change and a shift in demand or on the wards at about the same time, and the same year without the change.
`explain` has a steady year without seasons, and that year with each one of the causes put in.
"""
import gc
import json
import sys
from bisect import bisect_left
from pathlib import Path
from random import Random

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).parent.with_name("departments")))

from dataclasses import replace
from statistics import fmean

from department import DAY
from files import write_records
from flow import Boarding, HospitalVisit, simulate
from hospital import Hospital, Setup, changed, draw_hospital
from patients import WARM_UP_DAYS, Patient, draw_run
from sizes import size
from visit_log import stamp

DAYS, CHANGE_DAY = 280, 224
CHANGES = ("staff.senior+1@10-22", "durations.tests-15%", "pace-12%", "staff.junior+2@14-24", "durations.tests+12%")
SHIFTS = ("arrivals+6%", "wards.stay+4%", "wards.stay-4%", "arrivals+4%")


def year(hospital: Hospital, setups: dict[int, Setup], folder: Path | None, boarding: Boarding | None = None) -> list[HospitalVisit]:
    """Writes its files if there is a folder."""
    dated = {0: setups[0]} | {WARM_UP_DAYS + day: own for day, own in setups.items() if day}
    records = simulate(hospital, dated, draw_run(hospital.department, "trial", DAYS), boarding)
    if folder:
        write_records(hospital, setups[0], records, DAYS, folder)
    return records.visits


def stay_since_change(visits: list[HospitalVisit]) -> float:
    since = (WARM_UP_DAYS + CHANGE_DAY) * DAY
    return fmean(x.departure - x.patient.arrival for x in visits if x.patient.arrival >= since and x.outcome != "left")


def boarding_as_in(visits: list[HospitalVisit]) -> Boarding:
    """A patient who was not admitted there boards for as long as the next one who was."""
    admitted = [x for x in visits if x.outcome == "admitted"]

    def minutes(patient: Patient) -> float:
        own = admitted[min(len(admitted) - 1, bisect_left(admitted, patient.arrival, key=lambda x: x.patient.arrival))]
        return own.departure - own.decision

    return minutes


def impact(seed: int, hospital: Hospital, setup: Setup, folder: Path) -> dict[str, object]:
    """The truth is against the department as it was, with the same arrivals and the same waits for a ward bed."""
    change, shift = CHANGES[seed % len(CHANGES)], SHIFTS[seed % len(SHIFTS)]
    shifted, day = changed(setup, shift), CHANGE_DAY - Random(f"{seed}/shift").randint(1, 14)
    year(hospital, {0: setup, day: shifted}, folder / "without")
    done = year(hospital, {0: setup, day: shifted, CHANGE_DAY: changed(shifted, change)}, folder / "with")
    as_it_was = year(hospital, {0: setup, day: shifted}, None, boarding_as_in(done))
    return {"change": change, "shift": shift, "effect": stay_since_change(done) - stay_since_change(as_it_was)}


def explain(hospital: Hospital, setup: Setup, folder: Path) -> dict[str, object]:
    evening = [post for post in setup.posts if post.grade != "nurse" and 11 <= post.start_hour <= 16]
    fewer = list(setup.posts)
    for post in sorted(evening, key=lambda own: own.grade != "junior")[: max(2, round(0.4 * len(evening)))]:
        fewer.remove(post)
    causes = {
        "demand": changed(setup, "arrivals+10%"),
        "staffing": replace(setup, posts=tuple(fewer)),
        "beds": changed(setup, f"beds.majors-{round(0.25 * setup.beds['majors'])}"),
        "wards": changed(setup, "wards.stay+8%"),
        "workUp": changed(setup, "durations.tests+25%"),
        "pace": changed(setup, "pace+18%"),
    }
    department = hospital.department
    flat = replace(hospital, department=replace(department, demand=replace(department.demand, season_amplitude=0)))
    steady = stay_since_change(year(flat, {0: setup}, folder / "steady"))
    stays = {name: stay_since_change(year(flat, {0: setup, CHANGE_DAY: own}, folder / name)) for name, own in causes.items()}
    return {"effects": {name: stay - steady for name, stay in stays.items()}}


def main() -> None:
    kind, seed, folder = sys.argv[1], int(sys.argv[2]), Path(sys.argv[3])
    gc.set_threshold(200_000)
    hospital = draw_hospital(seed)
    setup = size(hospital)
    truth = impact(seed, hospital, setup, folder) if kind == "impact" else explain(hospital, setup, folder)
    (folder / "truth.json").write_text(json.dumps(truth | {"since": stamp((WARM_UP_DAYS + CHANGE_DAY) * DAY)[:10]}))


if __name__ == "__main__":
    main()
