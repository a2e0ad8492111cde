"""Geodesics, spheroidal harmonics and radial solutions, against what they must obey."""

import numpy as np
import pytest

import chebwave as cw


def test_the_separatrix_without_spin_and_at_a_circle():
    e = np.linspace(0, 0.9, 4)
    np.testing.assert_allclose(cw.separatrix(e=e, x=0.3), 6 + 2 * e, 1e-15)
    r = cw.separatrix(a=0.9)
    assert r * r - 6 * r + 8 * 0.9 * np.sqrt(r) - 3 * 0.81 == pytest.approx(0, abs=1e-13)


def test_a_trajectory_returns_after_its_period():
    orbit = dict(a=0.9, p=np.array([6.0, 8.0]), e=0.3)
    period = 2 * np.pi / cw.orbit(**orbit).omega_r[1]
    path = cw.trajectory(t=[[0, period / 2, period]], **orbit)
    assert path.r.shape == (2, 1, 3)
    np.testing.assert_allclose(path.r[1, 0], [8 / 1.3, 8 / 0.7, 8 / 1.3], 1e-14)
    again = cw.trajectory(a=0.9, p=6, e=0.3, mino_time=path.mino_time[0, 0, 2])
    assert again.t == pytest.approx(period, rel=1e-14)


def test_an_unbound_trajectory_turns_by_its_angle():
    orbit = cw.orbit(v=0.5, b=10)
    path = cw.trajectory(v=0.5, b=10, t=[-1e7, 0, 1e7])
    assert path.r[1] == pytest.approx(orbit.periapsis, rel=1e-13)
    assert path.phi[2] - path.phi[0] - np.pi == pytest.approx(orbit.angle, abs=1e-5)


def test_a_resonance_is_named():
    low, high = 4.5, 8.0
    for _ in range(40):
        orbit = cw.orbit(a=0.9, p=(low + high) / 2, e=0.3, x=0.5)
        low, high = (orbit.p, high) if orbit.omega_theta > 2 * orbit.omega_r else (low, orbit.p)
    assert (orbit.resonance_k, orbit.resonance_n) == (2, -4)
    assert cw.flux(a=0.9, p=orbit.p, e=0.3, x=0.5, lmax=0).resonance_n == -4


def test_spheroidal_harmonics_are_orthonormal_and_tend_to_spherical_ones():
    z, weights = np.polynomial.legendre.leggauss(40)
    values = cw.spheroidal_harmonic(spin=-2, l=[2, 3, 4], m=2, c=1.5, theta=np.arccos(z)).S
    np.testing.assert_allclose(2 * np.pi * (values * weights) @ values.T, np.eye(3), atol=1e-13)
    sphere = cw.spheroidal_harmonic(spin=-2, l=2, m=2, c=0, theta=1, phi=0.25)
    factor = np.sqrt(5 / (64 * np.pi)) * (1 + np.cos(1)) * np.exp(0.5j)
    assert sphere.S == pytest.approx(factor * (1 + np.cos(1)), rel=1e-14)
    assert sphere.S_slope == pytest.approx(-2 * factor * np.sin(1), rel=1e-14)
    assert sphere.eigenvalue == 4 and sphere.coefficients.b[2] == 1


@pytest.mark.parametrize("spin", [-2, 0, 1])
def test_radial_solutions_have_a_constant_wronskian(spin):
    r = np.geomspace(30, 2, 7)
    R = cw.radial_teukolsky(a=0.9, spin=spin, l=3, m=2, omega=[0.1, 0.7], r=r)
    wronskian = (r * r - 2 * r + 0.81) ** (spin + 1) * (
        R.R_in * R.R_up_slope - R.R_up * R.R_in_slope
    )
    np.testing.assert_allclose(wronskian / wronskian[:, :1], 1, 1e-11)
    far = cw.radial_teukolsky(spin=spin, l=2, m=0, omega=1, r=3000)
    assert abs(far.R_up) == pytest.approx(3000.0 ** (-1 - 2 * spin), rel=1e-2)
