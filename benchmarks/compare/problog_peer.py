"""Times ProbLog from text to answers, in a process that has already loaded and used it."""
import multiprocessing
import os
import signal
import sys
import tempfile
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection

from problog import get_evaluatable
from problog.program import PrologString


@dataclass(frozen=True)
class Run:
    """Without answers, ProbLog was stopped after `seconds`."""

    back_end: str
    seconds: float
    answers: dict[str, float] | None


def _solve(text: str, back_end: str) -> dict[str, float]:
    found = get_evaluatable(back_end).create_from(PrologString(text)).evaluate()
    return {str(atom).replace(" ", ""): float(value) for atom, value in found.items()}


def _child(text: str, back_end: str, scratch: str, pipe: Connection) -> None:
    os.setpgid(0, 0)  # So that the d-DNNF compiler, a process of its own, is stopped with us.
    tempfile.tempdir = scratch
    sys.setrecursionlimit(100_000)
    _solve("0.5::a. 0.5::b. c :- a. c :- b. query(c).", back_end)
    pipe.send(None)
    start = time.perf_counter()
    answers = _solve(text, back_end)
    pipe.send(Run(back_end, time.perf_counter() - start, answers))


def run(text: str, back_end: str, limit: float) -> Run:
    """One run of one back end. Raises EOFError if ProbLog fails."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    with tempfile.TemporaryDirectory() as scratch:
        context = multiprocessing.get_context("fork")
        child = context.Process(target=_child, args=(text, back_end, scratch, sender))
        child.start()
        sender.close()
        try:
            receiver.recv()
            return receiver.recv() if receiver.poll(limit) else Run(back_end, limit, None)
        finally:
            os.killpg(child.pid, signal.SIGKILL)
            child.join()


def fastest(text: str, limit: float) -> Run:
    """The faster back end's run. The second is stopped as soon as it has lost."""
    first = run(text, "sdd", limit)
    second = run(text, "ddnnf", first.seconds)
    return second if second.answers is not None else first
