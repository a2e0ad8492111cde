"""The names and types of what each function returns."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._result import Result, Table

# A Python number, bool or string for one orbit, and an array of the orbits' shape for several.
Each: TypeAlias = Any
# That shape, and then one axis of points or samples.
Along: TypeAlias = NDArray[np.float64]


class _OfOrbit(Result):
    """It has those of these that gave the orbit."""

    p: Each
    e: Each
    a: Each
    x: Each
    v: Each
    b: Each
    energy: Each
    angular_momentum: Each


class _Resonant(_OfOrbit):
    resonance_k: Each
    resonance_n: Each


class _Judged(Result):
    tolerance: Each
    converged: Each


class _Summed(_Judged):
    method: Each
    lmax: Each
    digits: Each


class _Radiated(Result):
    energy_infinity: Each
    energy_infinity_error: Each
    energy_horizon: Each
    energy_horizon_error: Each
    angular_momentum_infinity: Each
    angular_momentum_infinity_error: Each
    angular_momentum_horizon: Each
    angular_momentum_horizon_error: Each


class _Fluxes(_Radiated):
    carter_infinity: Each
    carter_infinity_error: Each
    carter_horizon: Each
    carter_horizon_error: Each


class SelfForce(_Resonant, _Summed, _Fluxes):
    """The regular field and the force F_α = q ∂_αΦ at each point.

    NAME_inside and NAME_outside come from one side of the particle alone. NAME_conservative and
    NAME_dissipative are NaN unless the motion is symmetric in time. Motion that repeats has the
    fluxes too, with the mean losses that should balance them; other motion has `phi` in place of
    those and of the polar values. `modes` has `point`, `l` and the l-modes less A and B.
    """

    chi: Along
    psi: Along
    t: Along
    r: Along
    theta: Along
    phi: Along
    field: Along
    field_error: Along
    field_inside: Along
    field_outside: Along
    field_conservative: Along
    field_dissipative: Along
    F_t: Along
    F_t_error: Along
    F_t_inside: Along
    F_t_outside: Along
    F_t_conservative: Along
    F_t_dissipative: Along
    F_r: Along
    F_r_error: Along
    F_r_inside: Along
    F_r_outside: Along
    F_r_conservative: Along
    F_r_dissipative: Along
    F_theta: Along
    F_theta_error: Along
    F_theta_inside: Along
    F_theta_outside: Along
    F_theta_conservative: Along
    F_theta_dissipative: Along
    F_phi: Along
    F_phi_error: Along
    F_phi_inside: Along
    F_phi_outside: Along
    F_phi_conservative: Along
    F_phi_dissipative: Along
    energy_loss: Each
    energy_loss_error: Each
    angular_momentum_loss: Each
    angular_momentum_loss_error: Each
    balance_holds: Each
    modes: Table


class Flux(_Resonant, _Summed, _Fluxes):
    """What leaves in unit time, and how the orbit changes per unit of the mass ratio.

    `modes` has `l`, `m` ≥ 0 and the fluxes of m and -m together. `harmonics` has the columns of a
    Harmonic, for both signs of m.
    """

    dp_dt: Each
    dp_dt_error: Each
    de_dt: Each
    de_dt_error: Each
    dx_dt: Each
    dx_dt_error: Each
    modes: Table
    harmonics: Table


class Harmonic(_OfOrbit, _Judged, _Fluxes):
    """One harmonic, without its mirror image. The amplitudes are complex."""

    l: Each
    m: Each
    k: Each
    n: Each
    omega: Each
    eigenvalue: Each
    amplitude_infinity: Each
    amplitude_infinity_error: Each
    amplitude_horizon: Each
    amplitude_horizon_error: Each
    digits: Each


class Orbit(_Resonant):
    """The constants of a geodesic: from `carter` on if it is bound, and from `outcome` on if not.

    resonance_k Ω_θ + resonance_n Ω_r = 0 on a resonant orbit; on any other both are 0.
    """

    carter: Each
    omega_r: Each
    omega_theta: Each
    omega_phi: Each
    separatrix: Each
    outcome: Each
    periapsis: Each
    angle: Each
    capture: Each


class Waveform(_Resonant, _Summed):
    """A wave against the retarded time: r h₊ and r h×, rΦ and 0, or one master function.

    `error` is the absolute error of any sample.
    """

    t: Along
    real: Along
    imag: Along
    error: Each


class Encounter(_OfOrbit, _Summed, _Radiated):
    """What an unbound orbit radiates in all. In a plunge the totals at the horizon are NaN.

    A charge has the geodesic angle and its shifts, which are NaN where there are none.
    """

    outcome: Each
    angle_geodesic: Each
    angle_geodesic_error: Each
    angle_conservative: Each
    angle_conservative_error: Each
    angle_dissipative: Each
    angle_dissipative_error: Each
    angle_by_force: Each
    angle_by_force_error: Each
    angle_by_radiation: Each
    angle_by_radiation_error: Each
    modes: Table


class Inspiral(_Summed):
    """The orbit at equal steps of time. The errors are those of the last values.

    `r`, `phi`, `rest_mass` and `field` are the charge's own, unless the method is adiabatic.
    `resonances` has `k`, `n`, `t` and `p`. With an observer, `waveform` has `t`, `real` and `imag`,
    and `wave_error` is its relative error.
    """

    a: Each
    stopped: Each
    t: Along
    t_error: Each
    p: Along
    p_error: Each
    e: Along
    e_error: Each
    x: Along
    x_error: Each
    phase_r: Along
    phase_r_error: Each
    phase_theta: Along
    phase_theta_error: Each
    phase_phi: Along
    phase_phi_error: Each
    r: Along
    r_error: Each
    phi: Along
    phi_error: Each
    rest_mass: Along
    rest_mass_error: Each
    field: Along
    field_error: Each
    force_error: Each
    resonances: Table
    waveform: Table
    dt: Each
    wave_lmax: Each
    wave_tolerance: Each
    wave_error: Each


class Ringdown(_Judged):
    """Mω = `frequency` = `real` + i `imag` for each overtone; NaN from one that was not found."""

    a: Each
    spin: Each
    l: Each
    m: Each
    n: NDArray[np.int64]
    frequency: NDArray[np.complex128]
    real: Along
    imag: Along
    error: Along


class Trajectory(_OfOrbit):
    """Events in Boyer–Lindquist coordinates. An unbound orbit has `t`, `r` and `phi` alone."""

    mino_time: Each
    t: Each
    r: Each
    theta: Each
    phi: Each


class SpheroidalHarmonic(Result):
    """λ, and S with ∂S/∂θ if there are angles. `coefficients` has the `b` of S = Σ b_j ₛY_jm."""

    spin: Each
    l: Each
    m: Each
    c: Each
    eigenvalue: Each
    coefficients: Table
    theta: Each
    phi: Each
    S: Each
    S_slope: Each


class RadialTeukolsky(Result):
    """R_in and R_up with their slopes by r. Errors are relative to a solution's local size."""

    a: Each
    spin: Each
    l: Each
    m: Each
    omega: Each
    eigenvalue: Each
    r: Each
    R_in: Each
    R_in_slope: Each
    R_in_relative_error: Each
    R_up: Each
    R_up_slope: Each
    R_up_relative_error: Each
