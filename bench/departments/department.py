"""What a seed decides about a synthetic department. Durations are in minutes, and day 0 is a Monday."""
import math
from dataclasses import dataclass
from random import Random

DAY = 1440
HABITS = ("batches", "handovers", "ward queue", "nurses", "late stamps")
LIMITS = ("doctors", "beds", "both")
# Start and end hours of the three shifts.
SHIFT_HOURS = ((8, 16), (16, 24), (0, 8))
URGENT_ACUITY = 2
MINOR_ACUITY = 4


@dataclass(frozen=True)
class Shift:
    start_hour: int
    end_hour: int
    staff: int

    def __str__(self) -> str:
        return f"{self.start_hour}-{self.end_hour}={self.staff}"


Roster = tuple[Shift, ...]


@dataclass(frozen=True)
class Level:
    """The patients of one acuity: their share of visits, their chances and their mean durations."""

    share: float
    ambulance_chance: float
    tests_chance: float
    more_tests_chance: float
    admission_chance: float
    consultation_minutes: float
    tests_minutes: float


TYPICAL_LEVELS = (
    Level(0.012, 0.88, 0.97, 0.40, 0.75, 36, 100),
    Level(0.14, 0.50, 0.92, 0.33, 0.44, 24, 105),
    Level(0.43, 0.23, 0.78, 0.22, 0.22, 19, 95),
    Level(0.34, 0.07, 0.42, 0.08, 0.05, 13, 58),
    Level(0.078, 0.02, 0.16, 0.03, 0.012, 10, 42),
)


@dataclass(frozen=True)
class Demand:
    visits_per_day: float
    hour_shares: tuple[float, ...]
    weekday_factors: tuple[float, ...]
    daily_spread: float
    season_amplitude: float
    season_peak: float  # As a fraction of the year.
    night_shift_in_acuity: float  # How much rarer minor cases are at night.


@dataclass(frozen=True)
class Boarding:
    mean_minutes: float
    spread: float
    worst_hour: float
    hour_amplitude: float
    fullness_amplitude: float
    ward_nights: float
    ward_discharge_hour: float


@dataclass(frozen=True)
class Working:
    """How doctors organise their work. The defaults are those of a plain queue."""

    batch_size: int = 1
    batch_wait_minutes: float = 0  # Longest time that a patient waits for a batch to fill.
    handover_minutes: float = 0  # Lost at the start of a shift.
    wind_down_minutes: float = 0  # Only urgent new patients are taken this close to the end of a shift.


@dataclass(frozen=True)
class Department:
    seed: int
    habits: tuple[str, ...]
    limit: str
    demand: Demand
    levels: tuple[Level, ...]
    boarding: Boarding
    working: Working
    minors_need_bed: bool
    fast_track: Shift | None
    triage_minutes: float
    cleaning_minutes: float
    paperwork_minutes: float
    review_minutes: float
    notes_share: float  # Time spent on notes after a consultation, as a share of the consultation.
    service_spread: float
    patience_minutes: float
    priority_step_minutes: float  # Among patients who are not urgent, one level of acuity is worth this much waiting.


@dataclass(frozen=True)
class Capacity:
    """What sizing decides. Each scale multiplies the durations that were drawn for the patients."""

    doctors: Roster
    nurses: Roster
    triage_nurses: int
    beds: int
    ward_beds: int
    doctor_scale: float = 1
    nurse_scale: float = 1
    tests_scale: float = 1
    boarding_scale: float = 1


def draw_habits(seed: int, dice: Random) -> tuple[str, ...]:
    """The first habit rotates with the seed, so ten consecutive seeds have each habit at least twice."""
    first = HABITS[seed % len(HABITS)]
    others = dice.sample([habit for habit in HABITS if habit != first], dice.randint(0, 2))
    return tuple(habit for habit in HABITS if habit == first or habit in others)


def visits_per_day(seed: int, fewest: float) -> float:
    """Multiples of the golden ratio spread evenly, so a few consecutive seeds include small and large departments."""
    return fewest + (230 - fewest) * (seed * (1 + math.sqrt(5)) / 2 % 1)


def draw_demand(dice: Random, visits: float) -> Demand:
    def peak(hour: float, centre: float, width: float) -> float:
        return math.exp(-0.5 * (((hour - centre + 12) % 24 - 12) / width) ** 2)

    night, evening_height = dice.uniform(0.22, 0.42), dice.uniform(0.6, 1.0)
    morning, evening = dice.uniform(10, 12.5), dice.uniform(16.5, 19.5)
    hours = [night + peak(h + 0.5, morning, 2.4) + evening_height * peak(h + 0.5, evening, 3.6) for h in range(24)]
    monday, weekend = dice.uniform(1.04, 1.15), dice.uniform(0.86, 1.04)
    weekdays = [factor * dice.gauss(1, 0.012) for factor in (monday, 1.02, 1, 0.99, 1, weekend, weekend)]
    return Demand(
        visits_per_day=visits,
        hour_shares=tuple(weight / sum(hours) for weight in hours),
        weekday_factors=tuple(7 * weight / sum(weekdays) for weight in weekdays),
        daily_spread=dice.uniform(0.025, 0.06),
        season_amplitude=dice.uniform(0.015, 0.05),
        season_peak=dice.choice((0.0, 0.5)) + dice.uniform(-0.08, 0.12),
        night_shift_in_acuity=dice.uniform(0.05, 0.35),
    )


def draw_levels(dice: Random) -> tuple[Level, ...]:
    tilt, tests, admission = dice.uniform(-0.3, 0.3), dice.uniform(0.75, 1.3), dice.uniform(0.8, 1.25)
    weights = [level.share * math.exp(tilt * i + dice.gauss(0, 0.12)) for i, level in enumerate(TYPICAL_LEVELS)]
    return tuple(
        Level(
            share=weight / sum(weights),
            ambulance_chance=level.ambulance_chance * dice.uniform(0.85, 1.1),
            tests_chance=level.tests_chance**tests,
            more_tests_chance=level.more_tests_chance * dice.uniform(0.6, 1.3),
            admission_chance=level.admission_chance * admission,
            consultation_minutes=level.consultation_minutes * dice.uniform(0.9, 1.1),
            tests_minutes=level.tests_minutes * dice.uniform(0.88, 1.12),
        )
        for weight, level in zip(weights, TYPICAL_LEVELS)
    )


def draw_boarding(dice: Random, limit: str) -> Boarding:
    return Boarding(
        mean_minutes=dice.uniform(100, 220) if limit == "doctors" else dice.uniform(160, 360),
        spread=dice.uniform(0.65, 0.95),
        worst_hour=dice.uniform(-1, 7),
        hour_amplitude=dice.uniform(0.2, 0.55),
        fullness_amplitude=dice.uniform(0.15, 0.35),
        ward_nights=dice.uniform(3, 5),
        ward_discharge_hour=dice.uniform(14, 16),
    )


def draw_working(dice: Random, habits: tuple[str, ...]) -> Working:
    batches = (dice.randint(2, 3), dice.uniform(12, 28)) if "batches" in habits else (1, 0)
    handovers = (dice.uniform(12, 25), dice.uniform(30, 60)) if "handovers" in habits else (0, 0)
    return Working(*batches, *handovers)


def draw_department(seed: int) -> Department:
    dice = Random(f"{seed}/department")
    habits, limit = draw_habits(seed, dice), LIMITS[seed % len(LIMITS)]
    has_fast_track = seed % 4 == 2
    demand = draw_demand(dice, visits_per_day(seed, fewest=130 if has_fast_track else 60))
    opens = dice.randint(9, 11)
    return Department(
        seed=seed,
        habits=habits,
        limit=limit,
        demand=demand,
        levels=draw_levels(dice),
        boarding=draw_boarding(dice, limit),
        working=draw_working(dice, habits),
        minors_need_bed=dice.random() < 0.6,
        fast_track=Shift(opens, opens + dice.choice((10, 12)), 1) if has_fast_track else None,
        triage_minutes=dice.uniform(4, 7),
        cleaning_minutes=dice.choice((0, dice.uniform(8, 20))),
        paperwork_minutes=dice.uniform(10, 22),
        review_minutes=dice.uniform(6, 11),
        notes_share=dice.uniform(0.2, 0.55),
        service_spread=dice.uniform(0.45, 0.7),
        patience_minutes=dice.uniform(380, 560),
        priority_step_minutes=dice.uniform(40, 200),
    )
