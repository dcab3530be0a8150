"""Sizes a department: staff from load formulas, then durations and beds from a short deterministic pilot run."""
import math
from dataclasses import replace
from itertools import accumulate
from random import Random
from statistics import fmean
from typing import Callable

from boarding import WardQueue
from department import DAY, MINOR_ACUITY, SHIFT_HOURS, Capacity, Department, Roster, Shift
from measures import measure
from patients import RUN_OUT_DAYS, WARM_UP_DAYS, Patient, Run, draw_run
from simulation import Visit, simulate

PILOT_PATIENTS = 24_000
UNLIMITED_BEDS = 10_000
MOST_LEAVING = 0.03
# By limit: the doctors' utilisation, and the share of the queueing that they cause. Beds cause the rest.
DOCTORS_UTILISATION = {"doctors": 0.8, "both": 0.72, "beds": 0.55}
DOCTORS_SHARE = {"doctors": 1.0, "both": 0.5, "beds": 0.15}
# Where nurses are short, they take this share of the queueing first.
NURSES_SHARE = 0.4


def roster(run: Run, work_minutes: Callable[[Patient], float], utilisation: float, fewest: int) -> Roster:
    """Staffs each shift for the mean work that reaches it. Work falls due about 90 minutes after the arrival."""
    minutes_by_hour = [0.0] * 24
    for patient in run.patients:
        minutes_by_hour[int((patient.arrival + 90) % DAY // 60)] += work_minutes(patient)
    days = WARM_UP_DAYS + run.days + RUN_OUT_DAYS
    return tuple(
        Shift(start, end, max(fewest, round(fmean(minutes_by_hour[start:end]) / (60 * days * utilisation))))
        for start, end in SHIFT_HOURS
    )


def tripled(shifts: Roster) -> Roster:
    return tuple(replace(shift, staff=3 * shift.staff) for shift in shifts)


def staff_by_load(department: Department, run: Run) -> Capacity:
    def doctor_minutes(patient: Patient) -> float:
        minutes = patient.consultation_minutes * (1 + department.notes_share)
        minutes += sum(tests.review_minutes for tests in patient.tests)
        track = department.fast_track
        if track and patient.acuity >= MINOR_ACUITY and track.start_hour <= patient.arrival % DAY / 60 < track.end_hour:
            return 0.4 * minutes  # The fast track takes the rest.
        return minutes

    def nurse_minutes(patient: Patient) -> float:
        treatment = sum(tests.treatment_minutes for tests in patient.tests)
        return patient.intake_minutes + treatment + (0 if patient.ward_stay else patient.paperwork_minutes)

    peak_visits_per_minute = department.demand.visits_per_day * max(department.demand.hour_shares) / 60
    return Capacity(
        doctors=roster(run, doctor_minutes, DOCTORS_UTILISATION[department.limit], fewest=1),
        nurses=roster(run, nurse_minutes, 0.7, fewest=2),
        triage_nurses=math.ceil(peak_visits_per_minute * department.triage_minutes / 0.75),
        beds=UNLIMITED_BEDS,
        ward_beds=size_ward(department, run) if "ward queue" in department.habits else 0,
    )


def fewest(low: int, high: int, is_enough: Callable[[int], bool]) -> int:
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if is_enough(middle) else (middle + 1, high)
    return low


def largest_scale(low: float, high: float, is_acceptable: Callable[[float], bool]) -> float:
    for _ in range(5):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if is_acceptable(middle) else (low, middle)
    return math.sqrt(low * high)


def size_ward(department: Department, run: Run) -> int:
    """The fewest ward beds that keep to the department's mean boarding, if every decision takes three hours."""
    admitted = [patient for patient in run.patients if patient.ward_stay]

    def is_enough(beds: int) -> bool:
        ward = WardQueue(beds, run)
        waits = [(patient, ward.admit(patient, patient.arrival + 180)) for patient in admitted]
        return fmean(wait for patient, wait in waits if run.measures(patient)) <= department.boarding.mean_minutes

    return fewest(1, 1000, is_enough)


def beds_in_use(visits: list[Visit]) -> list[int]:
    """The number of beds in use just after each patient was roomed, in rising order."""
    roomed = [visit for visit in visits if visit.roomed is not None]
    changes = sorted([(x.roomed, 1) for x in roomed] + [(x.departure + x.patient.cleaning_minutes, -1) for x in roomed])
    counts = accumulate(change for _, change in changes)
    return sorted(count for count, (_, change) in zip(counts, changes) if change > 0)


def size(department: Department) -> Capacity:
    """Adds one source of queueing at a time (nurses, doctors, beds) until the pilot has the seed's target wait."""
    dice = Random(f"{department.seed}/targets")
    target_stay, target_wait = dice.uniform(195, 290), dice.uniform(32, 62)
    run = draw_run(department, "pilot", round(PILOT_PATIENTS / department.demand.visits_per_day))
    staffed = staff_by_load(department, run)
    capacity = replace(staffed, doctors=tripled(staffed.doctors), nurses=tripled(staffed.nurses))

    def keeps_to(wait: float, trial: Capacity) -> bool:
        measures = measure(simulate(department, trial, run))
        return measures.mean_door_to_doctor <= wait and measures.share_left <= MOST_LEAVING

    # With staff and beds to spare, the wait comes only from triage and the department's habits.
    wait = measure(simulate(department, capacity, run)).mean_door_to_doctor
    target_wait = max(target_wait, wait + 18)
    if "nurses" in department.habits:
        wait += NURSES_SHARE * (target_wait - wait)
        capacity = replace(capacity, nurses=staffed.nurses)
        scale = largest_scale(0.6, 1.6, lambda x: keeps_to(wait, replace(capacity, nurse_scale=x)))
        capacity = replace(capacity, nurse_scale=scale)
    wait += DOCTORS_SHARE[department.limit] * (target_wait - wait)
    capacity = replace(capacity, doctors=staffed.doctors)
    scale = largest_scale(0.55, 1.6, lambda x: keeps_to(wait, replace(capacity, doctor_scale=x)))
    capacity = replace(capacity, doctor_scale=scale)

    # Tests make up the difference between the target stay and the rest of the visit.
    missing_minutes = target_stay - (target_wait - wait) - measure(simulate(department, capacity, run)).mean_stay
    tests_minutes = fmean(sum(tests.results_minutes for tests in patient.tests) for patient in run.patients)
    capacity = replace(capacity, tests_scale=min(1.7, max(0.6, 1 + missing_minutes / tests_minutes)))

    in_use = beds_in_use(simulate(department, capacity, run))
    ample = in_use[int(0.985 * len(in_use))]
    if department.limit == "doctors":
        return replace(capacity, beds=ample)
    # A whole bed is a large step, so the wait may end a little above its target.
    beds = fewest(in_use[len(in_use) // 2], ample, lambda x: keeps_to(1.08 * target_wait, replace(capacity, beds=x)))
    return replace(capacity, beds=beds)
