"""A worldline that is a Python function."""

import math

import numpy as np
import pytest

import chebwave as cw

OMEGA = 10**-1.5


def circle(t):
    return 10, OMEGA * t


def test_a_circle_has_the_force_and_flux_of_its_geodesic():
    force = cw.self_force(worldline=circle, period=1, tolerance=1e-4)
    assert force.lmax < 12  # Any period will do, and a short one is no sign of speed.
    assert abs(force.F_r[0] - cw.self_force(radius=10).F_r[0]) < force.F_r_error[0] < 2e-9
    flux = cw.flux(worldline=circle, period=100, lmax=2, tolerance=1e-5)
    assert flux.energy_infinity == pytest.approx(cw.flux(radius=10, lmax=2).energy_infinity, 1e-5)


def test_a_fly_by_with_overflows_in_its_far_past():
    def straight(t):
        return np.hypot(12, 0.4 * t), np.arctan(t / 30)

    def disguised(t):
        r, phi = straight(t)
        return r + (1 - np.tanh(t / 20) ** 2 - np.cosh(t / 20) ** -2), phi

    one, other = (
        cw.waveform(worldline=path, l=1, m=1, from_=-1e5, until=0, samples=3, tolerance=1e-3)
        for path in (straight, disguised)
    )
    np.testing.assert_allclose(other.real, one.real, atol=one.error + other.error)
    force = cw.self_force(worldline=straight, from_=-20, until=20, points=3, tolerance=0.1)
    np.testing.assert_allclose([force.r, force.phi], straight(np.array([-20, 0, 20])), atol=1e-12)
    assert force.converged and np.isnan(force.F_r_conservative).all()


def test_derivatives_of_each_function():
    """The force takes many derivatives of r, so a wrong one of any function would show in it."""

    def plain(t):
        return 9 - np.cos(t / 20) / 2, t / 50

    def roundabout(t):
        u = np.cos(t / 20) / 2
        for function, inverse in [
            (np.sin, np.arcsin),
            (np.tan, np.arctan),
            (np.sinh, np.arcsinh),
            (np.tanh, np.arctanh),
            (np.expm1, np.log1p),
            (np.exp, np.log),
            (lambda w: np.cos(w + 1.5), lambda w: np.arccos(w) - 1.5),
            (lambda w: np.cosh(w + 2), lambda w: np.arccosh(w) - 2),
            (lambda w: np.hypot(w + 3, 4), lambda w: np.sqrt(np.square(w) - 16) - 3),
            (lambda w: 2**w, lambda w: np.log(w) / np.log(2)),
            (lambda w: (w - 2) ** -3, lambda w: 2 - (-w) ** (-1 / 3)),
            (lambda w: np.logaddexp(w, 0), lambda w: np.log(np.expm1(w))),
        ]:
            u = inverse(function(u))
        return np.float64(9) - u, np.float64(0.02) * +t

    with pytest.warns(cw.ToleranceWarning):
        one, other = (
            cw.self_force(worldline=path, period=40 * np.pi, points=3, lmax=3, tolerance=1e-3)
            for path in (plain, roundabout)
        )
    np.testing.assert_allclose(other.r, 9 - np.cos(other.t / 20) / 2, 1e-13)
    np.testing.assert_allclose(other.F_r, one.F_r, 1e-6)


@pytest.mark.parametrize(
    "path, failure, words",
    [
        (lambda t: (9 - math.cos(t / 20), t / 50), TypeError, "not those of math"),
        (lambda t: (9 if t < 0 else 10, t / 50), TypeError, "one smooth formula"),
        (lambda t: (9 + np.abs(t), t / 50), TypeError, "has no absolute"),
        (lambda t: (9, np.sum(np.ones(2) * t)), TypeError, "add up terms with sum"),
        (lambda t: 9, ValueError, "must return the pair"),
        (lambda t: (9, t), ValueError, "slower than light"),
        (lambda t: (9 + t / 100, 0), ValueError, "does not repeat"),
        (lambda t: {}["mine"], KeyError, "mine"),
        (9, ValueError, "a function of the time"),
    ],
)
def test_a_faulty_worldline(path, failure, words):
    with pytest.raises(failure, match=words):
        cw.self_force(worldline=path, period=100)


def test_a_worldline_needs_its_times_and_no_orbit():
    for options in ({}, {"from_": 0}, {"period": 9, "until": 1}, {"period": 9, "a": 0.5}):
        with pytest.raises(ValueError, match="worldline"):
            cw.self_force(worldline=circle, **options)
