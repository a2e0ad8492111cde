"""The GIL, signals, progress and forks."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import chebwave as cw

# Each would take minutes, or hours. benchmarks/python_module.py times how soon they stop.
ENDLESS = [
    (cw.flux, dict(a=0.9, p=np.linspace(6, 7, 99), e=0.9, x=0.5, field="gravity")),
    (cw.self_force, dict(p=400, e=0.9, method="evolve")),
    (cw.self_force, dict(radius=6, method="paper", degree=300, lmax=3, domains=40)),
    (cw.inspiral, dict(p=10, e=0.3, mass_ratio=1e-4, method="self-consistent")),
]


@pytest.fixture
def press_after():
    """Ctrl-C from another thread, which needs the GIL for it. It works in a background job too."""
    timers = []

    def start(seconds):
        timers.append(threading.Timer(seconds, os.kill, (os.getpid(), signal.SIGINT)))
        timers[-1].start()

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield start
    for timer in timers:
        timer.cancel()
    signal.signal(signal.SIGINT, earlier)


@pytest.mark.parametrize("function, options", ENDLESS)
def test_ctrl_c_stops_a_call(function, options, press_after):
    press_after(0.2)
    with pytest.raises(KeyboardInterrupt):
        function(threads=2, **options)
    assert cw.flux(radius=10).converged
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


def test_a_handler_of_the_programs_own_decides(press_after):
    calls = []

    def handler(*_):
        calls.append(1)
        if len(calls) == 2:
            raise TimeoutError
        press_after(0.05)

    signal.signal(signal.SIGINT, handler)
    press_after(0.1)
    with pytest.raises(TimeoutError):
        cw.self_force(p=400, e=0.9, method="evolve", threads=1)


def test_progress_counts_orbits_or_the_parts_of_one():
    seen = []
    cw.flux(radius=np.linspace(6, 9, 9), progress=lambda *both: seen.append(both), threads=2)
    assert seen == [(done, 9) for done in range(10)]
    seen.clear()
    cw.flux(radius=10, lmax=4, progress=lambda *both: seen.append(both))
    assert seen == [(done, 5) for done in range(1, 6)]


def test_progress_can_stop_the_work():
    def stop(done, planned):
        if done > 1:
            raise StopIteration

    with pytest.raises(StopIteration):
        cw.flux(radius=np.linspace(6, 9, 99), progress=stop, threads=2)


def test_the_bar_goes_to_stderr_and_is_wiped(capsys, monkeypatch):
    monkeypatch.setattr("time.monotonic", iter(range(99)).__next__)
    cw.flux(radius=[6, 7], progress=True)
    monkeypatch.undo()
    out, bar = capsys.readouterr()
    assert out == "" and "1 of 2" in bar and bar.endswith(" \r")


@pytest.mark.parametrize(
    "call",
    [
        "cw.orbit(p=10)",
        "cw.flux(radius=[10] * 9999, progress=lambda done, planned: time.sleep(1e-4))",
        "cw.self_force(worldline=lambda t: (time.sleep(1e-4) or 10, t / 50), from_=0, until=1)",
    ],
)
def test_python_can_exit_while_a_daemon_thread_is_within(call):
    script = f"""
import threading, time, chebwave as cw
def work():
    while True: {call}
class Slow:
    def __del__(self, sleep=time.sleep): sleep(0.05)
last = Slow()
threading.Thread(target=work, daemon=True).start()
time.sleep(0.05)"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)


def flux_at(radius):
    return cw.flux(radius=radius, threads=2)


def test_threads_and_forked_processes_can_call_it():
    expected = [flux_at(radius).energy_horizon for radius in (7, 8, 9)]
    with ThreadPoolExecutor(3) as threads:
        assert [one.energy_horizon for one in threads.map(flux_at, (7, 8, 9))] == expected
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(flux_at, (7, 8, 9)).get(timeout=60)
    assert [one.energy_horizon for one in results] == expected
