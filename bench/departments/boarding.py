"""Two ways to find the wait from the decision to admit until the patient can go to a ward."""
import heapq
import math

from department import DAY, Boarding
from patients import Patient, Run, WardStay

LONGEST_DELAY_MINUTES = 2.5 * DAY
TRANSFER_MINUTES = 55
PLANNED_ADMISSION_MINUTE = 18 * 60


class BoardingDelay:
    """A delay that follows the hour and the hospital's fullness, however many patients are boarding."""

    def __init__(self, boarding: Boarding, run: Run) -> None:
        self.boarding, self.fullness = boarding, run.fullness

    def admit(self, patient: Patient, now: float) -> float:
        boarding = self.boarding
        day, part = min(int(now // DAY), len(self.fullness) - 2), now % DAY / DAY
        fullness = self.fullness[day] * (1 - part) + self.fullness[day + 1] * part
        hour = math.cos(math.tau * (part - boarding.worst_hour / 24))
        factor = math.exp(boarding.hour_amplitude * hour + boarding.fullness_amplitude * fullness)
        return min(LONGEST_DELAY_MINUTES, boarding.mean_minutes * factor * patient.boarding_factor)


class WardQueue:
    """A queue for a finite number of ward beds, which are mostly freed in the afternoon.

    Beds are given in the order of the decisions to admit, so a patient's wait is known at the decision. A planned
    admission is cancelled when no bed is free, which keeps the queue stable when more emergencies come.
    """

    def __init__(self, beds: int, run: Run) -> None:
        self.free_from = [0.0] * beds  # A heap.
        self.planned, self.next_planned_day = run.planned_admissions, 0

    def admit(self, patient: Patient, now: float) -> float:
        assert patient.ward_stay
        self._admit_planned(now)
        bed_ready = max(now, self.free_from[0])
        self._occupy(patient.ward_stay, int(patient.arrival // DAY), bed_ready)
        return bed_ready - now + TRANSFER_MINUTES * patient.boarding_factor

    def _admit_planned(self, now: float) -> None:
        while (day := self.next_planned_day) < len(self.planned):
            time = day * DAY + PLANNED_ADMISSION_MINUTE
            if time > now:
                return
            for stay in self.planned[day]:
                if self.free_from[0] <= time:
                    self._occupy(stay, day, time)
            self.next_planned_day += 1

    def _occupy(self, stay: WardStay, arrival_day: int, bed_ready: float) -> None:
        """Nights spent in the department count towards the stay, but everybody spends one on the ward."""
        last_day = max(arrival_day + stay.nights, int(bed_ready // DAY) + 1)
        heapq.heapreplace(self.free_from, last_day * DAY + stay.discharge_minute)
