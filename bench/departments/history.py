"""Writes a year and a half of a department: once steady, and once for each change that a drift check should notice."""
import json
from dataclasses import replace
from pathlib import Path

from department import DAY, Capacity, Department
from patients import RUN_OUT_DAYS, WARM_UP_DAYS, draw_run
from simulation import Change, simulate
from truth import facts_of
from visit_log import stamp, write_visits

CALIBRATED_DAYS = 364
WATCHED_DAYS = 182
# A change comes four to five weeks after the calibration, on a weekday that goes with the seed.
DAYS_TO_CHANGE = 28
DAYS_AFTER_CHANGE = 84


def write_history(department: Department, capacity: Capacity, folder: Path) -> None:
    """Every log has the same patients, so the logs are alike until the change. The facts are written last."""
    run = draw_run(department, "history", CALIBRATED_DAYS + WATCHED_DAYS)
    change_day = CALIBRATED_DAYS + DAYS_TO_CHANGE + department.seed % 7
    change_time, days = (WARM_UP_DAYS + change_day) * DAY, change_day + DAYS_AFTER_CHANGE
    end = (WARM_UP_DAYS + days + RUN_OUT_DAYS) * DAY
    shorter = replace(run, days=days, patients=[patient for patient in run.patients if patient.arrival < end])
    variants = {
        "steady": (run, None),
        "doctors": (shorter, Change(change_time, replace(capacity, doctor_scale=1.15 * capacity.doctor_scale))),
        "boarding": (shorter, Change(change_time, replace(capacity, boarding_scale=1.3))),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, (own_run, change) in variants.items():
        with open(folder / f"{name}.csv", "w") as output:
            write_visits(department, simulate(department, capacity, own_run, change=change), output)
    about = {
        "facts": facts_of(department, capacity),
        "habits": department.habits,
        "limit": department.limit,
        "watchedFrom": stamp((WARM_UP_DAYS + CALIBRATED_DAYS) * DAY)[:10],
        "changedOn": stamp(change_time)[:10],
    }
    (folder / "about.json").write_text(json.dumps(about, indent=2) + "\n")
