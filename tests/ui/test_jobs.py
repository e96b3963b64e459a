import threading

from crossdock.core.generators.shifts import generate_shift
from crossdock.io.store import Visitor
from crossdock.ui.state.jobs import Job, JobQueue
from crossdock.ui.state.workspace import Workspace
from tests.clocks import unprepared


def test_jobs_beyond_the_cores_wait_their_turn():
    queue, running, release = JobQueue(1), threading.Event(), threading.Event()
    first = Job("first", lambda job: (running.set(), release.wait()))
    second, third = Job("second", lambda job: 2), Job("third", lambda job: 3)
    for job in (first, second, third):
        queue.submit(job)
    running.wait()
    assert [queue.ahead_of(job) for job in (first, second, third)] == [None, 0, 1]
    second.stop.set()
    second.done.wait()
    release.set()
    third.done.wait()
    assert (second.outcome, third.outcome) == (None, 3)


def test_a_crash_becomes_a_message():
    job = Job("Solving", lambda job: 1 / 0)
    job.run()
    assert "failed inside Crossdock" in job.problems[0]


def test_a_job_is_its_browsers_and_runs_while_any_of_its_tabs_waits_for_it():
    def tab(browser, address=None):
        return Workspace(address, Visitor(browser), is_open=lambda: True)

    first = tab("one")
    first.keep()
    first.start("sweep", "Sweeping", lambda job: job.stop.wait())
    job, second = first.job("sweep"), tab("one")
    assert (second.job("sweep"), tab("another", first.token).job("sweep")) == (job, None)
    second.cancel("sweep")
    assert not job.stop.is_set()
    first.cancel("sweep")
    assert job.done.wait(60)


def test_a_job_shows_that_it_waits_for_the_search_and_then_starts_its_clock(monkeypatch):
    job = Job("Solving", lambda job: job.prepare_for([generate_shift(40)]))
    with unprepared(monkeypatch):
        JobQueue(1).submit(job)
        while job.preparing is None:
            assert not job.done.wait(0.01)
        submitted = job.began
    assert job.done.wait(60)
    assert job.preparing is None and job.began > submitted
