"""What patients queue for: places such as beds, and teams of staff who work in shifts."""
import math
from bisect import insort
from operator import attrgetter
from typing import Any, Generator

import simpy

from department import DAY, Roster, Shift, Working

Steps = Generator[simpy.Event, Any, Any]
# Ranks below this are urgent: the patient is taken at once, without a batch and until the very end of a shift.
URGENT_RANK = -1e9


class Request(simpy.Event):
    """A place in a queue, lowest rank first. Its value is the time that service began, or None if it never did."""

    def __init__(self, env: simpy.Environment, rank: float, minutes: float = 0, notes_minutes: float = 0) -> None:
        super().__init__(env)
        self.rank, self.minutes, self.notes_minutes, self.since = rank, minutes, notes_minutes, env.now
        self.queue: list[Request] | None = None

    def join(self, queue: list["Request"]) -> None:
        self.queue = queue
        insort(queue, self, key=attrgetter("rank"))

    def give_up_at(self, time: float) -> None:
        if time < math.inf and self.queue is not None:
            self.env.timeout(max(0, time - self.env.now)).callbacks.append(self._give_up)

    def _give_up(self, _: simpy.Event) -> None:
        if self.queue is not None:
            self.queue.remove(self)
            self.queue = None
            self.succeed(None)


def take_first(queue: list[Request]) -> Request:
    request = queue.pop(0)
    request.queue = None
    return request


class Places:
    """A number of identical places. Taking a free one schedules no event, which keeps long runs fast."""

    def __init__(self, env: simpy.Environment, count: int) -> None:
        self.env, self.free = env, count
        self.queue: list[Request] = []

    def take(self, rank: float, deadline: float = math.inf) -> Steps:
        """Returns the time at which the place was taken, or None if the deadline came first."""
        if self.free:
            self.free -= 1
            return self.env.now
        request = Request(self.env, rank)
        request.join(self.queue)
        request.give_up_at(deadline)
        return (yield request)

    def release(self, after_minutes: float = 0) -> None:
        if after_minutes:
            self.env.timeout(after_minutes).callbacks.append(lambda _: self.release())
        elif self.queue:
            take_first(self.queue).succeed(self.env.now)
        else:
            self.free += 1


class Team:
    """Staff who share a queue of new patients and a queue of follow-ups. Work in hand is finished after a shift ends.

    Urgent new patients go first, then follow-ups, then other new patients.
    """

    def __init__(self, env: simpy.Environment, roster: Roster, working: Working, relief: "Team | None" = None) -> None:
        """`relief` takes over the queues of a team that does not work around the clock."""
        self.env, self.working, self.relief = env, working, relief
        self.new_patients: list[Request] = []
        self.follow_ups: list[Request] = []
        self.idle: list[simpy.Event] = []
        self.is_open = relief is None
        for shift in roster:
            env.process(self._repeat(shift))

    def see_new(self, rank: float, minutes: float, notes_minutes: float = 0) -> Request:
        """The request succeeds when the patient's part is over. The notes keep the staff member busy after that."""
        request = Request(self.env, rank, minutes, notes_minutes)
        request.join(self.new_patients)
        self._wake()
        if self.working.batch_size > 1:
            self.env.timeout(self.working.batch_wait_minutes).callbacks.append(self._wake)
        return request

    def follow_up(self, rank: float, minutes: float) -> Request:
        if self.relief and not self.is_open:
            return self.relief.follow_up(rank, minutes)
        request = Request(self.env, rank, minutes)
        request.join(self.follow_ups)
        self._wake()
        return request

    def _wake(self, _: simpy.Event | None = None) -> None:
        if self.idle:
            self.idle.pop(0).succeed()

    def _wake_all(self) -> None:
        while self.idle:
            self._wake()

    def _repeat(self, shift: Shift) -> Steps:
        start, minutes = shift.start_hour * 60, (shift.end_hour - shift.start_hour) * 60
        while True:
            yield self.env.timeout(start - self.env.now)
            self.is_open = True
            for _ in range(shift.staff):
                self.env.process(self._work(start + minutes))
            yield self.env.timeout(minutes)
            self._wake_all()
            if self.relief:
                self._close(self.relief)
            start += DAY

    def _close(self, relief: "Team") -> None:
        self.is_open = False
        for ours, theirs in ((self.new_patients, relief.new_patients), (self.follow_ups, relief.follow_ups)):
            while ours:
                take_first(ours).join(theirs)
        relief._wake_all()

    def _work(self, end: float) -> Steps:
        env = self.env
        yield env.timeout(self.working.handover_minutes)
        while env.now < end:
            requests = self._pick(end)
            if not requests:
                self.idle.append(call := env.event())
                yield call
                continue
            if self.new_patients:
                self._wake()
            notes_minutes = 0.0
            for request in requests:
                began = env.now
                yield env.timeout(request.minutes)
                request.succeed(began)
                notes_minutes += request.notes_minutes
            if notes_minutes:
                yield env.timeout(notes_minutes)

    def _pick(self, end: float) -> list[Request]:
        waiting, working = self.new_patients, self.working
        if waiting and waiting[0].rank < URGENT_RANK:
            return [take_first(waiting)]
        if self.follow_ups:
            return [take_first(self.follow_ups)]
        if not waiting or (now := self.env.now) > end - working.wind_down_minutes:
            return []
        if len(waiting) < working.batch_size and all(now < x.since + working.batch_wait_minutes for x in waiting):
            return []
        return [take_first(waiting) for _ in range(min(len(waiting), working.batch_size))]
