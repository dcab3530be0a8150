"""The path of a visit through the department. It draws no random numbers."""
from dataclasses import dataclass
from typing import NamedTuple

import simpy

from boarding import BoardingDelay, WardQueue
from department import DAY, MINOR_ACUITY, URGENT_ACUITY, Capacity, Department, Working
from patients import Patient, Run
from resources import URGENT_RANK, Places, Request, Steps, Team

PATIENCE_FACTOR_IN_BED = 1.4
FAST_TRACK_QUEUE_PER_DOCTOR = 3
FAST_TRACK_LAST_ENTRY_MINUTES = 45  # Before it closes.


@dataclass(slots=True)
class Visit:
    """What happened to a patient. Times are in minutes from the start of the warm-up."""

    patient: Patient
    area: str = "main"
    outcome: str = "left"
    triage: float | None = None
    roomed: float | None = None
    doctor: float | None = None
    decision: float | None = None
    departure: float = 0


class Change(NamedTuple):
    """From `time` on, durations take the scales of `capacity`. Staff and beds stay as they were."""

    time: float
    capacity: Capacity


class Simulation:
    def __init__(self, department: Department, capacity: Capacity, run: Run) -> None:
        self.department, self.capacity = department, capacity
        self.env = env = simpy.Environment()
        self.triage_nurses, self.beds = Places(env, capacity.triage_nurses), Places(env, capacity.beds)
        self.doctors = Team(env, capacity.doctors, department.working)
        fast_track, habits = department.fast_track, department.habits
        self.fast_track = Team(env, (fast_track,), Working(), relief=self.doctors) if fast_track else None
        self.nurses = Team(env, capacity.nurses, Working()) if "nurses" in habits else None
        has_ward = "ward queue" in habits
        self.hospital = WardQueue(capacity.ward_beds, run) if has_ward else BoardingDelay(department.boarding, run)

    def arrive(self, visits: list[Visit]) -> Steps:
        """Starts each visit at its arrival, and ends when all of them are over."""
        env = self.env
        for visit in visits:
            yield env.timeout(max(0, visit.patient.arrival - env.now))
            env.process(self._visit(visit))
        while not all(visit.departure for visit in visits):
            yield env.timeout(DAY)

    def apply(self, change: Change) -> Steps:
        yield self.env.timeout(change.time)
        self.capacity = change.capacity

    def _visit(self, visit: Visit) -> Steps:
        patient, rank = visit.patient, self._rank(visit.patient)
        if patient.acuity == 1:
            visit.triage = patient.arrival
        else:
            visit.triage = yield from self.triage_nurses.take(0 if patient.by_ambulance else patient.arrival)
            yield self.env.timeout(patient.triage_minutes)
            self.triage_nurses.release()
        visit.area = self._area(patient)
        if visit.area == "main":
            visit.roomed = yield from self.beds.take(rank, patient.arrival + patient.patience_minutes)
            if visit.roomed is not None:
                if patient.acuity > 1:
                    yield self._nursing(rank, patient.intake_minutes)
                yield from self._treat(visit, rank)
                self.beds.release(patient.cleaning_minutes)
        else:
            yield from self._treat(visit, rank)
        visit.departure = self.env.now

    def _treat(self, visit: Visit, rank: float) -> Steps:
        env, patient, capacity = self.env, visit.patient, self.capacity
        doctors = self.fast_track if self.fast_track and visit.area == "fast track" else self.doctors
        minutes = patient.consultation_minutes * capacity.doctor_scale
        consultation = doctors.see_new(rank, minutes, minutes * self.department.notes_share)
        patience_minutes = patient.patience_minutes * (1 if visit.roomed is None else PATIENCE_FACTOR_IN_BED)
        consultation.give_up_at(patient.arrival + patience_minutes)
        visit.doctor = yield consultation
        if visit.doctor is None:
            return
        for tests in patient.tests:
            yield self._nursing(rank, tests.treatment_minutes)
            yield env.timeout(tests.results_minutes * capacity.tests_scale)
            yield doctors.follow_up(rank, tests.review_minutes * capacity.doctor_scale)
        visit.decision = env.now
        if patient.ward_stay:
            visit.outcome = "admitted"
            # With a ward queue, a scale below 1 sends the patient to a lounge for the rest of the wait.
            yield env.timeout(self.hospital.admit(patient, env.now) * capacity.boarding_scale)
        else:
            visit.outcome = "discharged"
            yield self._nursing(rank, patient.paperwork_minutes)

    def _nursing(self, rank: float, minutes: float) -> Request | simpy.Timeout:
        """A plain delay, unless the department is short of nurses."""
        if self.nurses:
            return self.nurses.follow_up(rank, minutes * self.capacity.nurse_scale)
        return self.env.timeout(minutes)

    def _rank(self, patient: Patient) -> float:
        if patient.acuity <= URGENT_ACUITY:
            return URGENT_RANK * (URGENT_ACUITY + 2 - patient.acuity) + patient.arrival
        return patient.arrival + patient.acuity * self.department.priority_step_minutes

    def _area(self, patient: Patient) -> str:
        if patient.acuity < MINOR_ACUITY:
            return "main"
        if self.fast_track and (shift := self.department.fast_track):
            in_hours = shift.start_hour * 60 < self.env.now % DAY < shift.end_hour * 60 - FAST_TRACK_LAST_ENTRY_MINUTES
            if in_hours and len(self.fast_track.new_patients) < FAST_TRACK_QUEUE_PER_DOCTOR * shift.staff:
                return "fast track"
        return "main" if self.department.minors_need_bed else "minors"


def simulate(
    department: Department, capacity: Capacity, run: Run, extra_arrivals: bool = False, change: Change | None = None
) -> list[Visit]:
    """Returns the visits that began on the measured days, in order of arrival."""
    patients = sorted(run.patients + run.extra_patients, key=lambda x: x.arrival) if extra_arrivals else run.patients
    visits = [Visit(patient) for patient in patients]
    simulation = Simulation(department, capacity, run)
    if change:
        simulation.env.process(simulation.apply(change))
    simulation.env.run(simulation.env.process(simulation.arrive(visits)))
    return [visit for visit in visits if run.measures(visit.patient)]
