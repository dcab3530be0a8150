"""Writes visits as the department's records would show them."""
import csv
from datetime import datetime, timedelta
from random import Random
from typing import TextIO

from department import Capacity, Department
from patients import WARM_UP_DAYS, draw_run
from simulation import Visit, simulate

COLUMNS = "arrival,acuity,mode,triage,roomed,doctor,decision,departure,outcome,area".split(",")
WARM_UP_START = datetime(2025, 1, 6) - timedelta(days=WARM_UP_DAYS)
LOG_DAYS = 365


class LateStamps:
    """Enters some times late and rounds others. The arrival stays exact, and a visit's times stay in order."""

    def __init__(self, seed: int) -> None:
        self.dice = dice = Random(f"{seed}/stamps")
        # For triage, roomed, doctor, decision and departure: the chance of a late entry, and its mean delay.
        self.habits = [(dice.uniform(0.15, 0.55), minutes * dice.uniform(0.6, 1.4)) for minutes in (3, 6, 14, 12, 16)]
        self.rounded_share, self.step_minutes = dice.uniform(0.2, 0.6), dice.choice((5, 10, 15))

    def record(self, arrival: float, times: list[float | None]) -> list[float | None]:
        recorded, latest = [], arrival
        for time, (late_chance, delay_minutes) in zip(times, self.habits):
            if time is not None:
                if self.dice.random() < late_chance:
                    time += self.dice.expovariate(1 / delay_minutes)
                if self.dice.random() < self.rounded_share:
                    time = round(time / self.step_minutes) * self.step_minutes
                time = latest = max(time, latest)
            recorded.append(time)
        return recorded


def stamp(time: float | None) -> str:
    return "" if time is None else f"{WARM_UP_START + timedelta(minutes=int(time)):%Y-%m-%d %H:%M}"


def write_log(department: Department, capacity: Capacity, output: TextIO) -> None:
    write_visits(department, simulate(department, capacity, draw_run(department, "log", LOG_DAYS)), output)


def write_visits(department: Department, visits: list[Visit], output: TextIO) -> None:
    late_stamps = LateStamps(department.seed) if "late stamps" in department.habits else None
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(COLUMNS)
    for visit in visits:
        patient = visit.patient
        times = [visit.triage, visit.roomed, visit.doctor, visit.decision, visit.departure]
        if late_stamps:
            times = late_stamps.record(patient.arrival, times)
        mode = "ambulance" if patient.by_ambulance else "walk-in"
        writer.writerow([stamp(patient.arrival), patient.acuity, mode, *map(stamp, times), visit.outcome, visit.area])
