"""Each function gives what its subcommand does, under the same names."""

import json
import os
import subprocess

import numpy as np
import pytest

import chebwave as cw


def command(name, options, *more):
    words = [os.environ["CHEBWAVE_COMMAND"], name.replace("_", "-"), *more]
    for key, value in options.items():
        words += ["--" + key.rstrip("_").replace("_", "-")] + [str(value)] * (value is not True)
    return subprocess.check_output(words, text=True)


def csv(name, options, *more):
    header, *rows = command(name, options, "--format", "csv", *more).splitlines()
    return dict(zip(header.split(","), np.loadtxt(rows, delimiter=",", ndmin=2).T, strict=True))


def assert_has(result, columns):
    ours = result.to_dict()
    for name in [name for name in ours if np.iscomplexobj(ours[name])]:
        ours[name + "_real"], ours[name + "_imag"] = ours[name].real, ours[name].imag
    if "outcome" in ours:
        ours["plunges"] = ours["outcome"] == "plunges"
    for name, column in columns.items():
        # An error is a small difference, so it shows where the two were compiled differently.
        closeness = 0.5 if name.endswith("error") else 1e-9
        scale = np.abs(np.nan_to_num(column)).max()
        np.testing.assert_allclose(ours[name], column, closeness, closeness * scale, err_msg=name)


PAPER = dict(method="paper", degree=16, lmax=1, derivative="fft", no_tail_fit=True)
CALLS = [
    ("self_force", dict(p=8, e=0.2, points=5, tolerance=1e-5)),
    ("self_force", dict(a=0.5, radius=9, x=0.7, polar_points=3, tolerance=1e-3)),
    ("self_force", dict(radius=8, method="evolve", tolerance=1e-3)),
    ("self_force", dict(radius=6, coupling="penalty", filter_cutoff=12, domains=6, **PAPER)),
    ("self_force", dict(v=0.5, b=12, from_=-20, until=30, points=3, tolerance=0.1)),
    ("flux", dict(a=-0.6, p=11, e=0.2, x=0.4, field="gravity", lmax=3)),
    ("flux", dict(radius=5)),
    ("harmonic", dict(a=0.9, p=6, e=0.3, x=0.5, field="gravity", l=3, m=2, k=-1, n=2)),
    ("orbit", dict(a=0.9, p=6, e=0.3, x=0.5)),
    ("orbit", dict(energy=1.1, angular_momentum=2)),
    ("waveform", dict(p=10, e=0.3, theta=1, phi=2, periods=2, samples=9, tolerance=1e-3)),
    ("waveform", dict(v=0.5, b=6, l=2, m=2, samples=9, tolerance=1e-2)),
    ("encounter", dict(v=0.5, b=12, tolerance=0.1)),
    ("encounter", dict(energy=1, angular_momentum=0, field="gravity", lmax=2, tolerance=1e-2)),
    ("inspiral", dict(a=0.5, p=9, e=0.1, mass_ratio=1e-3, until_p=8, samples=4, tolerance=1e-3)),
    ("inspiral", dict(radius=9, mass_ratio=1e-2, method="osculating", until=300, tolerance=1e-2)),
    ("ringdown", dict(a=0.7, spin=1, l=3, m=-2, overtones=2)),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name, options", CALLS)
def test_every_column_of_the_command_is_there_and_typed(name, options):
    result = getattr(cw, name)(**options)
    assert_has(result, csv(name, options))
    typed = {key for kind in type(result).__mro__ for key in getattr(kind, "__annotations__", ())}
    assert set(vars(result)) <= typed


def test_lists_of_modes_and_harmonics():
    options = dict(p=9, e=0.2, field="gravity", lmax=3)
    flux = cw.flux(modes=True, harmonics=True, **options)
    assert_has(flux.modes, csv("flux", options, "--modes"))
    assert_has(flux.harmonics, csv("flux", options, "--harmonics"))
    assert flux.harmonics.energy_infinity.sum() == pytest.approx(flux.energy_infinity, rel=1e-8)
    assert not hasattr(cw.flux(**options), "modes")


def test_modes_and_balance_of_a_force():
    options = dict(p=9, e=0.1, points=3, tolerance=1e-4)
    force = cw.self_force(modes=True, **options)
    document = json.loads(command("self_force", options, "--format", "json"))
    modes = document["modes"]
    assert_has(force.modes, {name: [mode[name] for mode in modes] for name in modes[0]})
    assert force.energy_loss == pytest.approx(document["balance"]["energy"]["loss"], rel=1e-9)
    assert force.balance_holds is True


def test_the_strain_of_an_inspiral_is_the_file_of_the_command(tmp_path):
    options = dict(a=0.9, p=8, e=0.1, mass_ratio=1e-5, mass=1e6, distance=1, years=1e-4, dt=10)
    options.update(theta=1, phi=0.5, tolerance=1e-3)
    command("inspiral", options, "--waveform", str(tmp_path / "h.csv"))
    written = np.genfromtxt(tmp_path / "h.csv", delimiter=",", names=True)
    run = cw.inspiral(**options)
    assert (run.stopped, run.dt, len(run.waveform)) == ("until", 10, 316)
    assert_has(run.waveform, {name: written[name] for name in written.dtype.names})


def test_published_values():
    force = cw.self_force(radius=10, tolerance=1e-9)  # Diaz-Rivera et al. (2004)
    assert force.F_r[0] == pytest.approx(1.3784483e-5, rel=1e-7)
    ringing = cw.ringdown().frequency[0]  # Leaver (1985)
    assert ringing == pytest.approx(0.373672 - 0.088962j, abs=1e-6)


def test_the_version_is_the_commands():
    assert command("flux", {}, "--version").split() == ["chebwave", cw.__version__]
