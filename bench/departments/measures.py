"""The figures that describe a run."""
from statistics import fmean
from typing import NamedTuple

from department import DAY
from simulation import Visit

STAY_TARGET_MINUTES = 240
BLOCK_DAYS = 28


class Measures(NamedTuple):
    """The two means leave out patients who left unseen. The two shares are of all visits."""

    mean_stay: float
    mean_door_to_doctor: float
    share_left: float
    share_gone_within: float


def measure(visits: list[Visit]) -> Measures:
    return Measures(
        mean_stay=fmean(x.departure - x.patient.arrival for x in visits if x.doctor is not None),
        mean_door_to_doctor=fmean(x.doctor - x.patient.arrival for x in visits if x.doctor is not None),
        share_left=fmean(x.doctor is None for x in visits),
        share_gone_within=fmean(x.departure - x.patient.arrival <= STAY_TARGET_MINUTES for x in visits),
    )


def mean_stay_by_block(visits: list[Visit]) -> list[float]:
    """The mean stays of four-week blocks, which are nearly independent. The last block may be short and is dropped."""
    blocks: dict[int, list[float]] = {}
    for visit in visits:
        if visit.doctor is not None:
            arrival = visit.patient.arrival
            blocks.setdefault(int(arrival // (BLOCK_DAYS * DAY)), []).append(visit.departure - arrival)
    return [fmean(stays) for stays in blocks.values()][:-1]
