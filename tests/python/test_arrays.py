"""Arguments broadcast, and results print, pickle and become tables."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import chebwave as cw


def test_an_array_of_orbits_is_each_of_them_whatever_the_threads():
    rng = np.random.default_rng(1)
    p, e, a = rng.uniform(9, 14, (3, 1)), rng.uniform(0, 0.3, 2), [0, 0.6]
    alone, shared = (cw.flux(a=a, p=p, e=e, lmax=3, threads=threads) for threads in (1, 3))
    assert shared.energy_infinity.shape == shared.converged.shape == (3, 2)
    np.testing.assert_array_equal(alone.dp_dt, shared.dp_dt)
    for i, j in np.ndindex(3, 2):
        one = cw.flux(a=a[j], p=p[i, 0], e=e[j], lmax=3)
        assert one.energy_infinity == shared.energy_infinity[i, j]


def test_one_orbit_gives_plain_python_values():
    one = cw.harmonic(p=np.float32(10), e=np.array(0.5), l=np.int64(2), m=2, n=1)
    kinds = [type(value) for value in (one.omega, one.amplitude_horizon, one.n, one.converged)]
    assert kinds == [float, complex, int, bool]


def test_simpler_orbits_repeat_their_points():
    options = dict(a=0.3, p=12, points=3, polar_points=2, tolerance=0.1)
    mixed = cw.self_force(e=[[0], [0.05]], x=[1, 0.9], **options)
    assert mixed.F_r.shape == (2, 2, 6)
    circle, ellipse, sphere = (
        cw.self_force(e=e, x=x, **options).F_r for e, x in ((0, 1), (0.05, 1), (0, 0.9))
    )
    np.testing.assert_array_equal(mixed.F_r[0, 0], np.repeat(circle, 6))
    np.testing.assert_array_equal(mixed.F_r[1, 0], np.repeat(ellipse, 2))
    np.testing.assert_array_equal(mixed.F_r[0, 1], np.tile(sphere, 3))


def test_tables_of_several_orbits_say_whose_each_row_is():
    flux = cw.flux(radius=pd.Series([6, 30]), modes=True)
    sums = pd.DataFrame(flux.modes.to_dict()).groupby("case").energy_infinity.sum()
    np.testing.assert_allclose(sums, flux.energy_infinity, 1e-14)
    with pytest.raises(AttributeError, match="modes=True"):
        len(cw.flux(radius=[6, 30]).modes)


def test_words_are_arrays_too():
    assert cw.orbit(v=0.5, b=[3, 10]).outcome.tolist() == ["plunges", "scatters"]


def test_a_data_frame_has_a_row_for_each_point_of_each_orbit():
    ringing = cw.ringdown(a=[[0.1], [0.5]], m=[0, 1, 2], overtones=2)
    frame = pd.DataFrame(ringing.to_dict())
    row = frame[(frame.a == 0.5) & (frame.m == 1) & (frame.n == 2)]
    assert len(frame) == 18
    assert row.frequency.item() == cw.ringdown(a=0.5, m=1, overtones=2).frequency[2]
    assert len(pd.DataFrame(cw.orbit(radius=10).to_dict())) == 1


def test_a_pickle_holds_everything():
    force = cw.self_force(p=9, e=0.1, tolerance=1e-3, modes=True)
    again = pickle.loads(pickle.dumps(force))
    assert type(again) is cw.SelfForce
    np.testing.assert_equal(again.to_dict(), force.to_dict())
    np.testing.assert_equal(again.modes.to_dict(), force.modes.to_dict())


def test_a_stored_pickle_opens_and_a_later_one_is_refused():
    stored = pickle.loads((Path(__file__).parents[1] / "release/data/flux.pickle").read_bytes())
    flux = cw.flux(radius=10, lmax=2, modes=True)
    assert stored.energy_infinity == pytest.approx(flux.energy_infinity, rel=1e-10)
    np.testing.assert_array_equal(stored.modes.m, flux.modes.m)
    with pytest.raises(ValueError, match="later chebwave"):
        cw.Flux().__setstate__((2, {}))


def test_printing_rounds_to_the_errors_and_stays_short():
    lines = str(cw.self_force(radius=10, tolerance=1e-6)).splitlines()
    name, value, _, error = next(line for line in lines if "  F_r  " in line).split()
    assert float(value[1:]) == pytest.approx(1.3784483e-5, abs=float(error[:-1]))
    assert len(value) < 17
    lines = repr(cw.orbit(p=np.linspace(8, 9, 5000), e=0.1)).splitlines()
    assert len(lines) < 20 and max(map(len, lines)) <= 100
