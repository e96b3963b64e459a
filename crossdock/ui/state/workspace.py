"""One browser tab's work. It is kept as a draft that only its visitor can open, under a token in the address."""

import secrets
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, tzinfo
from functools import lru_cache, partial
from typing import Any, NamedTuple

from crossdock.analysis.compare.comparison import Planned, is_same_day
from crossdock.analysis.compare.republishing import is_same_plan, is_version_of
from crossdock.analysis.edits.news import Standing
from crossdock.analysis.explain.causes import plain_causes
from crossdock.analysis.log.stays import with_stays
from crossdock.core.day import Day
from crossdock.core.facts import TruckLog
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.terminal import Terminal
from crossdock.core.values.errors import InputError
from crossdock.io.samples import sample
from crossdock.io.store import DraftLabel, Published, Saved, Store, Visitor, Work
from crossdock.report.issue import Issue
from crossdock.solvers.solve import DEFAULT_TIME_LIMIT, MODELS, refuse_unusable, solve
from crossdock.ui.state.jobs import QUEUE, Job
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.wall_clock import date_to_publish
from crossdock.whatif.answers import Answers
from crossdock.whatif.replan import replanner_by_log, solve_near
from crossdock.whatif.replanner import Effort, Replanner
from crossdock.whatif.stalls import waiting_for_goods

SOLVE = "solve"
_METHOD = "method"
_UNDO_STEPS = 30
_QUICK_TRUCKS = 100
_TABS_REMEMBERED = 200
# By owner and token, so that a refreshed tab finds the jobs it left running.
_jobs_of: dict[tuple[str, str], dict[str, tuple[Job, Day]]] = {}


class Solved(NamedTuple):
    """What a solve brings back. If a form was its `proposer`, its day is adopted only if it has a plan."""

    day: Day
    result: Result
    answers: Answers | None = None
    proposer: str = ""


def _dated(work: Work, date: str) -> Work:
    """A date changes no plan, so the plan stays up to date."""
    if work.day.date:
        return work
    day, solved = replace(work.day, date=date), work.solved_day
    return replace(
        work,
        day=day,
        solved_day=day if solved == work.day else solved and replace(solved, date=date),
        earlier=work.earlier and _dated(work.earlier, date),
    )


class Workspace:
    """Opens the draft that the address names, or else the visitor's latest, or else the sample.

    A tab takes a token of its own at its first change, so no two tabs write to one draft, and only
    looking at old work does not make it the latest.
    """

    def __init__(
        self,
        address: str | None = None,
        visitor: Visitor | None = None,
        zone: tzinfo | None = None,
        is_open: Callable[[], bool] = lambda: False,
    ) -> None:
        self.store, self.zone, self._is_open = Store(visitor=visitor), zone, is_open
        self.token, self._owns_token = "", False
        self.work = Work(sample())
        self.scenario: Saved | None = None
        self.history: list[tuple[Work, Saved | None]] = []
        self.model, self.time_limit = "auto", DEFAULT_TIME_LIMIT
        self.problems: tuple[str, ...] = ()
        self.store_problem = ""
        # Each with the day it was started on.
        self.jobs: dict[str, tuple[Job, Day]] = {}
        # Why the latest proposal had no plan, and how many of each form's have been adopted.
        self.refusal: Result | None = None
        self.adopted = Counter[str]()
        # About the address: it names no work of this visitor's, or work that they have since moved on from.
        self.address_refused = False
        self.newer: DraftLabel | None = None
        self._changed: float | None = None
        self._answers: Answers | None = None
        self._view: PlanView | None = None
        self._revision = lru_cache(4)(lambda key, number: self.store.published.work(key, number).planned)
        try:
            self._restore(address)
            self._restore_method()
        except InputError as error:
            self.store_problem = str(error)
        if not self.token:
            self.solve("auto")

    def _restore(self, address: str | None) -> None:
        latest, named = self.store.draft_label(), self.store.draft_label(address) if address else None
        self.address_refused = bool(address and not named)
        if (label := named or latest) and (draft := self.store.draft(label.token)):
            (self.work, self.scenario), self.token, self._changed = draft, label.token, label.changed
            self.newer = latest if latest and latest.changed > label.changed else None
            self.jobs = dict(_jobs_of.get((self.store.visitor.key, label.token), {}))
            for job, _ in self.jobs.values():
                job.watchers.add(self._is_open)

    def _restore_method(self) -> None:
        model, _, limit = self.store.habit(_METHOD).partition(" ")
        if model in MODELS:
            self.model, self.time_limit = model, float(limit)

    def choose_method(self, model: str, time_limit: float) -> None:
        """They are this visitor's until they choose again."""
        self.model, self.time_limit = model, time_limit
        with suppress(InputError):
            self.store.keep_habit(_METHOD, f"{model} {time_limit}")

    @property
    def day(self) -> Day:
        return self.work.day

    @property
    def is_stale(self) -> bool:
        return self.work.result is not None and self.work.solved_day != self.day

    @property
    def view(self) -> PlanView | None:
        """The latest plan, even if it is out of date."""
        work = self.work
        if work.planned is None or work.result is None:
            return None
        issue, kept = self._issue(), self._view
        if not (kept and kept.result is work.result and kept.day == work.solved_day):
            self._view = PlanView(work.planned[0], work.result, work.planned[1], issue)
        elif kept.issue != issue:
            self._view = kept.reissued(issue)
        return self._view

    def _issue(self) -> Issue:
        published, previous = self.published, self.previous_plan
        if published is None:
            return Issue(None, previous, self.zone)
        if not self.is_published:
            return Issue(None, self._revision(published.id, published.revision), self.zone, follows=previous)
        is_first = published.revision == published.first_revision
        before = None if is_first else self._revision(published.id, published.revision - 1)
        return Issue(published.revision, before, self.zone, is_published=True, follows=previous)

    @property
    def published(self) -> Published | None:
        """The terminal's plan for this day's date as the store has it now, unless that is another day's."""
        day = self.day
        if day.date is None:
            return None
        with suppress(InputError):
            found = self.store.published.find(day.terminal, day.date)
            planned = found and self._revision(found.id, found.revision)
            if planned and is_version_of(planned[0], day):
                return found
        return None

    @property
    def is_published(self) -> bool:
        """Whether the plan on screen is exactly the latest revision."""
        published, mine = self.published, self.work.planned
        theirs = published and self._revision(published.id, published.revision)
        return bool(mine and theirs and not self.is_stale and is_same_plan(mine, theirs))

    def publish(self, over: int | None = None) -> Published:
        """After `SecondThoughts`, give its revision as `over` to publish all the same."""
        date = date_to_publish(self.day, datetime.now(self.zone))
        if not self.day.date and self.work.planned:
            clock = self.day.clock.on(date, self.day.time_zone)
            if change := clock.change_text(self.work.planned[1].last_slot):
                raise InputError(f"{change} Give the day its date under Loads and doors, and solve it again.")
        work, latest = _dated(self.work, date), self.store.published.find(self.day.terminal, date)
        seen = latest.revision if latest and work.based_on == (latest.id, latest.revision) else 0
        published = self.store.published.publish(work, over or seen, anyway=over is not None)
        self.history = [
            (_dated(old, date) if is_same_day(old.day, self.day) else old, scenario)
            for old, scenario in self.history
        ]
        self.work = replace(work, based_on=(published.id, published.revision))
        self.keep()
        return published

    def open_published(self, published: Published) -> None:
        work = self.store.published.work(published.id, published.revision)
        self.open(replace(work, based_on=(published.id, published.revision)))

    @property
    def fresh_view(self) -> PlanView | None:
        return None if self.is_stale else self.view

    @property
    def previous_plan(self) -> Planned | None:
        """The plan that the latest one replaced."""
        return self.work.earlier.planned if self.work.earlier else None

    @property
    def answers(self) -> Answers | None:
        """The latest replan's two answers, while one of them is the plan."""
        in_use = self._answers and any(answer.result is self.work.result for answer in self._answers)
        return self._answers if in_use and not self.is_stale else None

    @property
    def terminal(self) -> Terminal:
        """The day's terminal, without the doors that failed or the workers who left today."""
        return replace(self.work.usual or Terminal.of(self.day), name=self.day.terminal)

    def change(self, day: Day) -> None:
        if day != self.day:
            usual = self.work.usual and self.work.usual.edited(Terminal.of(self.day), Terminal.of(day))
            self._step(replace(self.work, day=day, usual=usual), self.scenario)

    def name_terminal(self, name: str) -> None:
        """A name changes no plan, so the plan stays up to date."""
        solved = self.work.solved_day and replace(self.work.solved_day, terminal=name)
        self._step(replace(self.work, day=replace(self.day, terminal=name), solved_day=solved), self.scenario)

    def open(self, work: Work, scenario: Saved | None = None) -> None:
        self.cancel(SOLVE)
        # The same scenario may be opened again, and must come without the moves tried on it.
        self._view = None
        self._step(work, scenario)

    def open_as_scenario(self, work: Work, name: str) -> None:
        """If the store cannot take it, it opens all the same, and the page says that nothing is being saved."""
        scenario = None
        with suppress(InputError):
            scenario = self.store.save_new(self.store.free_name(name), work)
        self.open(work, scenario)

    def choose(self, result: Result) -> None:
        """Go over to the other answer. It replaces the same plan as the first did."""
        self._step(replace(self.work, result=result), self.scenario)

    def undo(self) -> None:
        if self.fresh_view and self.fresh_view.trial:
            self.fresh_view.take_back()
            return
        if self.history:
            self.cancel(SOLVE)
            work, scenario = self.history.pop()
            # Publishing is not undone, so the earlier work can be published in its turn.
            if self.work.based_on and is_same_day(work.day, self.day):
                work = replace(work, based_on=self.work.based_on)
            self.work, self.refusal = work, None
            if not (scenario and self.scenario and scenario.id == self.scenario.id):
                self.scenario = scenario
            self.keep()

    def keep(self) -> None:
        self._changed, self.newer, self.address_refused = time.time(), None, False
        self._write()

    def _write(self) -> None:
        """The sample is not kept until something is done with it."""
        if self._changed is None:
            return
        if not self._owns_token:
            self.token, self._owns_token = secrets.token_urlsafe(12), True
        _jobs_of[self.store.visitor.key, self.token] = self.jobs
        for forgotten in list(_jobs_of)[:-_TABS_REMEMBERED]:
            _jobs_of.pop(forgotten, None)
        try:
            self.store.keep_draft(self.token, self.work, self.scenario, self._changed)
            self.store_problem = ""
        except InputError as error:
            self.store_problem = str(error)

    def start(self, kind: str, label: str, work: Callable[[Job], Any], seconds: float | None = None) -> None:
        self.cancel(kind)
        day, model = self.day, self.model if kind == SOLVE else "auto"

        def prepared_work(job: Job) -> Any:
            job.prepare_for([day], model)
            return work(job)

        job = Job(label, prepared_work, seconds)
        job.watchers.add(self._is_open)
        self.jobs[kind] = (job, self.day)
        if not self._owns_token and (self.work.result or self._changed):
            self._changed = self._changed or time.time()
            self._write()
        QUEUE.submit(job)
        if len(self.day.by_key) <= _QUICK_TRUCKS:
            # Most such days are done by then, which spares the page a flash of progress.
            job.done.wait(0.25)

    def cancel(self, kind: str) -> None:
        if kind in self.jobs:
            self.jobs.pop(kind)[0].abandon(self._is_open)

    def job(self, kind: str, *, any_day: bool = False) -> Job | None:
        """The latest job of a kind, unless it was for another day."""
        job, day = self.jobs.get(kind, (None, None))
        return job if any_day or day == self.day else None

    def solve(self, model: str | None = None) -> None:
        day, model, limit = self.day, model or self.model, self.time_limit
        refuse_unusable(day, model, limit)
        last = self.work.last_planned
        start = last.planned if last and model == "auto" else None

        def work(job: Job) -> Solved:
            if start:
                return Solved(day, solve_near(day, start[1], limit, job.stop, job.report))
            return Solved(day, solve(day, model, time_limit=limit, stop=job.stop, progress=job.report))

        self.start(SOLVE, "Solving", work, limit)

    def replan(self, day: Day, plan: Plan) -> None:
        """Adopt a day that is under way, or has a new pin, and find its best plan with few moves from `plan`.

        A day that plainly has no plan is refused, so that the form that asked for it can be mended.
        """
        self._refuse_hopeless(day, plan)
        self._step(replace(self.work, day=day, usual=self.terminal), self.scenario)
        self._start_replan(partial(Replanner, Standing(day, ()), plan), 0, "")

    def propose(self, standing: Standing, plan: Plan, protect_minutes: int, proposer: str) -> None:
        """Like `replan`, but nothing changes unless a plan is found, and then the advised answer is used."""
        self.refusal = None
        self._refuse_hopeless(standing.day, plan)
        self._start_replan(partial(Replanner, standing, plan), protect_minutes, proposer)

    def propose_by_log(
        self, day: Day, plan: Plan, log: TruckLog, now: int, protect_minutes: int, proposer: str
    ) -> None:
        """Like `propose`, from the facts at the minute `now`. Only what cannot be true is refused."""
        self.refusal = None
        refuse_unusable(day, "auto", self.time_limit)
        with_stays(day, plan, log, now)
        self._start_replan(partial(replanner_by_log, day, plan, log, now), protect_minutes, proposer)

    def _refuse_hopeless(self, day: Day, plan: Plan) -> None:
        refuse_unusable(day, "auto", self.time_limit)
        # A half-loaded truck whose goods are late is no cause: the replan gives it longer.
        if plain_causes(day) and (causes := plain_causes(waiting_for_goods(Standing(day, ()), plan).day)):
            raise InputError(causes)

    def _start_replan(
        self, replanner: Callable[[Effort], Replanner], protect_minutes: int, proposer: str
    ) -> None:
        """The chosen model is for Solve alone: the pages that replan do not show it."""
        limit = self.time_limit

        def work(job: Job) -> Solved:
            answers = replanner(Effort(protect_minutes, limit, "auto", 0, job.stop, job.report)).both()
            chosen = answers.advised if proposer else answers.best
            return Solved(chosen.day, chosen.result, answers, proposer)

        self.start(SOLVE, "Replanning", work, limit)

    def collect(self) -> None:
        """Take a finished solve's result. If the day has changed meanwhile, it arrives out of date."""
        job, day = self.jobs.get(SOLVE, (None, None))
        if job is None or not job.done.is_set():
            return
        del self.jobs[SOLVE]
        self.problems += job.problems
        solved: Solved | None = job.outcome
        if solved is None:
            return
        work = self.work.solved(solved.day, solved.result)
        if not solved.proposer:
            # A replan may keep a truck longer at its door, and so come back with a changed day.
            self.work, self._answers = (
                replace(work, day=solved.day) if day == self.day else work,
                solved.answers,
            )
            if self._changed:
                self.keep()
        elif day != self.day:
            self.problems += ("The day was edited while it was being replanned. Press Replan again.",)
        elif solved.result.plan is None:
            self.refusal = solved.result
        else:
            self._step(replace(work, day=solved.day, usual=self.terminal), self.scenario)
            self._answers = solved.answers
            self.adopted[solved.proposer] += 1

    def _step(self, work: Work, scenario: Saved | None) -> None:
        self.history = [*self.history[-_UNDO_STEPS:], (self.work, self.scenario)]
        self.work, self.scenario, self.refusal = work, scenario, None
        self.keep()
