"""Timing rivals in alternation, so that a drift in the machine's speed affects all alike."""

import contextlib
import functools
import os
import signal
import subprocess
import time
import timeit
from collections.abc import Callable, Iterator

Timer = Callable[[], float]
"""Takes one sample, and returns the seconds for each unit of work."""


def alternate(timers: list[Timer], rounds: int) -> list[list[float]]:
    """Each timer's samples, one from each round."""
    samples: list[list[float]] = [[] for _ in timers]
    for _ in range(rounds):
        for timer, own in zip(timers, samples, strict=True):
            own.append(timer())
    return samples


def call_timer(call: Callable[[], object], seconds: float) -> Timer:
    """Seconds per call, from samples that last about `seconds`."""
    # Garbage collection is part of the cost of making objects.
    timer, number = timeit.Timer(call, setup="import gc; gc.enable()"), 1
    call()
    while (took := timer.timeit(number)) < seconds / 4:
        number *= 4
    number = max(1, round(number * seconds / took))
    return lambda: timer.timeit(number) / number


def _seconds_per_byte(process: subprocess.Popen[bytes], pipe: int, seconds: float) -> float:
    def read_for(seconds: float) -> float:
        start, size = time.perf_counter(), 0
        while (took := time.perf_counter() - start) < seconds:
            if not (chunk := os.read(pipe, 1 << 20)):
                raise RuntimeError(f"{process.args!r} stopped printing")
            size += len(chunk)
        return took / size

    process.send_signal(signal.SIGCONT)
    read_for(seconds / 4)  # Discards what was made before this turn.
    result = read_for(seconds)
    process.send_signal(signal.SIGSTOP)
    return result


@contextlib.contextmanager
def pipe_timer(command: list[str], seconds: float) -> Iterator[Timer]:
    """Seconds per byte that a command prints, after start-up. Between samples it is suspended."""
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout
            timer = functools.partial(_seconds_per_byte, process, process.stdout.fileno())
            timer(seconds / 10)
            yield lambda: timer(seconds)
        finally:
            process.kill()
