"""The path of a visit through the hospital. Every variant of a run meets the same random numbers."""
import math
from dataclasses import dataclass
from random import Random
from typing import Callable, NamedTuple

import simpy

from department import DAY, MINOR_ACUITY, URGENT_ACUITY
from doctors import Doctors, Job
from hospital import Hospital, Post, Setup
from patients import EXTRA_ARRIVALS_SHARE, Patient, Run, WardStay
from resources import URGENT_RANK, Places, Request, Steps, take_first
from simulation import Visit
from wards import Stay, Wards

ADVISERS = frozenset(("senior", "middle"))
# By acuity, the chances of resuscitation and of minors. The rest go to majors.
RESUS_CHANCE = (1, 0.12, 0, 0, 0)
MINORS_CHANCE = (0, 0, 0.15, 0.9, 1)
# A patient's minutes of boarding, in place of the wards' own.
Boarding = Callable[[Patient], float]


@dataclass(slots=True)
class HospitalVisit(Visit):
    handover: float | None = None
    grade: str = ""


class Duty(NamedTuple):
    post: Post
    day: int
    is_worked: bool


class Records(NamedTuple):
    visits: list[HospitalVisit]
    duties: list[Duty]
    stays: list[Stay]


class Beds:
    """An area's beds, of which a changing number are open."""

    def __init__(self, env: simpy.Environment) -> None:
        self.env, self.open, self.used = env, 0, 0
        self.queue: list[Request] = []

    def ask(self, rank: float, deadline: float) -> Request:
        request = Request(self.env, rank)
        request.join(self.queue)
        self.fill()
        request.give_up_at(deadline)
        return request

    def fill(self, freed: int = 0) -> None:
        self.used -= freed
        while self.queue and self.used < self.open:
            self.used += 1
            take_first(self.queue).succeed(self.env.now)


def luck(patient: Patient, digits: int) -> float:
    """A uniform number from digits of the arrival that nothing else depends on."""
    return patient.arrival * 10**digits % 1


class Flow:
    def __init__(self, hospital: Hospital, setups: dict[int, Setup], run: Run, boarding: Boarding | None) -> None:
        self.boarding = boarding
        self.hospital, self.setups, self.run, self.setup = hospital, setups, run, setups[0]
        self.env = env = simpy.Environment()
        self.triage_nurses, self.corridor = Places(env, self.setup.triage_nurses), Beds(env)
        self.beds = {area: Beds(env) for area in self.setup.beds}
        self.doctors, self.wards = Doctors(env, hospital), Wards(env, hospital, lambda: self.setup)
        self.nurses = 0
        self.duties: list[Duty] = []
        self.visits: list[HospitalVisit] = []
        doctors = frozenset(hospital.paces) - {"practitioner"}
        in_minors = frozenset(hospital.paces) - (set() if hospital.juniors_see_minors else {"junior"})
        self.grades = {"resus": ADVISERS, "majors": doctors, "minors": in_minors}

    def days(self) -> Steps:
        env, day = self.env, 0
        while True:
            self.setup = self.setups.get(day, self.setup)
            self._add_nurses(0)
            for index, post in enumerate(self.setup.posts):
                self._start_duty(post, day, self.setup.posts[:index].count(post))
            env.process(self.wards.run_day(day, self._electives(day)))
            yield env.timeout(DAY)
            day += 1

    def arrive(self) -> Steps:
        extra = set(map(id, self.run.extra_patients))
        for patient in sorted(self.run.patients + self.run.extra_patients, key=lambda x: x.arrival):
            yield self.env.timeout(max(0, patient.arrival - self.env.now))
            if id(patient) not in extra or luck(patient, 1) * EXTRA_ARRIVALS_SHARE < self.setup.extra_arrivals:
                self.visits.append(visit := HospitalVisit(patient))
                self.env.process(self._visit(visit))
        while not all(visit.departure for visit in self.visits):
            yield self.env.timeout(DAY)

    def _electives(self, day: int) -> list[WardStay]:
        """The run's planned patients are half as many as its emergencies, and come a day earlier in the week."""
        planned = self.run.planned_admissions[day - 1] if 0 < day <= len(self.run.planned_admissions) else []
        return [plan for plan in planned if plan.discharge_minute * 100 % 1 < 2 * self.hospital.wards.elective_share]

    def _start_duty(self, post: Post, day: int, copy: int) -> None:
        """The first place of each shift is always covered."""
        dice = Random(f"{self.hospital.department.seed}/{post}/{day}/{copy}")
        is_worked = copy == 0 or dice.random() > self.hospital.unfilled_chance
        self.duties.append(Duty(post, day, is_worked))
        start, end = (day * DAY + 60 * hour for hour in (post.start_hour, post.end_hour))
        if is_worked and post.grade == "nurse":
            # Those who go are counted out an instant before those who come, so that no bed opens for the overlap.
            for time, count in ((start, 1), (end, -1)):
                self.env.timeout(time - self.env.now + 1e-6 * (count > 0)).callbacks.append(
                    lambda _, own=count: self._add_nurses(own)
                )
        elif is_worked:
            self.env.process(self.doctors.work(post.grade, start, end))

    def _add_nurses(self, count: int) -> None:
        self.nurses += count
        self.corridor.open = self.setup.corridor
        for area, beds in self.beds.items():
            nursed = self.nurses * self.hospital.patients_per_nurse if area == "majors" else math.inf
            beds.open = min(self.setup.beds[area], nursed)
            beds.fill()

    def _area(self, patient: Patient) -> str:
        resus, draw = self.beds["resus"], luck(patient, 2)
        if draw < RESUS_CHANCE[patient.acuity - 1] and (patient.acuity == 1 or resus.used < resus.open):
            return "resus"
        return "minors" if draw < MINORS_CHANCE[patient.acuity - 1] and not patient.ward_stay else "majors"

    def _visit(self, visit: HospitalVisit) -> Steps:
        env, patient, rank = self.env, visit.patient, self._rank(visit.patient)
        if patient.acuity == 1:
            visit.triage = patient.arrival
        else:
            visit.triage = yield from self.triage_nurses.take(0 if patient.by_ambulance else patient.arrival)
            yield env.timeout(patient.triage_minutes)
            self.triage_nurses.release()
        visit.area = self._area(patient)
        beds = self.beds.get(visit.area)
        if beds and visit.area == "resus":
            beds.used += 1
            visit.roomed = env.now
        elif beds:
            yield from self._wait_for_bed(visit, beds, rank)
        self._hand_over(visit)
        if not beds or visit.roomed is not None:
            if beds and patient.acuity > 1:
                yield env.timeout(patient.intake_minutes)
            yield from self._treat(visit, rank)
            if beds:
                env.timeout(patient.cleaning_minutes).callbacks.append(lambda _: beds.fill(1))
        visit.departure = env.now
        visit.handover = visit.handover and min(visit.handover, env.now)

    def _wait_for_bed(self, visit: HospitalVisit, beds: Beds, rank: float) -> Steps:
        patient = visit.patient
        bed = beds.ask(rank, math.inf if patient.by_ambulance else patient.arrival + patient.patience_minutes)
        if bed.triggered or not patient.by_ambulance:
            visit.roomed = yield bed
            return
        place = self.corridor.ask(patient.arrival, math.inf)
        yield bed | place
        self._hand_over(visit)
        visit.roomed = yield bed
        if place.triggered:
            self.corridor.fill(1)
        else:
            self.corridor.queue.remove(place)

    def _hand_over(self, visit: HospitalVisit) -> None:
        if visit.patient.by_ambulance and visit.handover is None:
            share = visit.patient.paperwork_minutes / self.hospital.department.paperwork_minutes
            visit.handover = self.env.now + 0.6 * self.hospital.handover_minutes * share

    def _treat(self, visit: HospitalVisit, rank: float) -> Steps:
        env, patient, hospital, doctors = self.env, visit.patient, self.hospital, self.doctors
        grades, scale = self.grades[visit.area], self.setup.doctor_scale
        minutes = patient.consultation_minutes * scale
        first = doctors.ask(Job(env, rank, minutes, grades, minutes * hospital.department.notes_share), is_new=True)
        if visit.area == "minors":
            first.give_up_at(patient.arrival + patient.patience_minutes)
        visit.doctor = yield first
        if visit.doctor is None:
            return
        doctor, visit.grade = first.doctor, first.doctor.grade
        for tests in patient.tests:
            yield env.timeout(tests.treatment_minutes + tests.results_minutes * self.setup.tests_scale)
            review = doctors.ask(Job(env, rank, tests.review_minutes * scale, grades), doctor=doctor)
            yield review
            doctor = review.doctor
        if doctor.grade == "junior" and luck(patient, 3) < hospital.advice_chance and doctors.has(ADVISERS):
            yield doctors.ask(Job(env, rank, hospital.advice_minutes, ADVISERS))
        visit.decision = env.now
        if patient.ward_stay:
            visit.outcome = "admitted"
            if self.boarding:
                yield env.timeout(self.boarding(patient))
            else:
                yield from self.wards.admit(patient.ward_stay, patient.boarding_factor**0.6)
        else:
            visit.outcome = "discharged"
            yield env.timeout(patient.paperwork_minutes)

    def _rank(self, patient: Patient) -> float:
        if patient.acuity <= URGENT_ACUITY:
            return URGENT_RANK * (URGENT_ACUITY + 2 - patient.acuity) + patient.arrival
        return patient.arrival + min(patient.acuity, MINOR_ACUITY) * self.hospital.department.priority_step_minutes


def simulate(hospital: Hospital, setups: dict[int, Setup], run: Run, boarding: Boarding | None = None) -> Records:
    """Each setup holds from its day on, counted from the start of the warm-up. The visits are those of the measured days."""
    flow = Flow(hospital, setups, run, boarding)
    flow.env.process(flow.days())
    flow.env.run(flow.env.process(flow.arrive()))
    return Records([visit for visit in flow.visits if run.measures(visit.patient)], flow.duties, flow.wards.stays)
