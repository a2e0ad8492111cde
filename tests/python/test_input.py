"""Bad input, tolerances out of reach, and a build for another processor."""

from pathlib import Path

import numpy as np
import pytest

import chebwave as cw
from chebwave import _processor

WAVE = dict(p=10, e=0.1, mass_ratio=1e-5, theta=1, phi=0)
REFUSALS = [
    (cw.flux, dict(p=6, e=0.5), "p must be above"),
    (cw.flux, dict(a=1, p=10), "the spin a is 1 but must be"),
    (cw.flux, dict(p=np.nan), "nan"),
    (cw.flux, dict(p=[10] * 500 + [7], e=0.9), "p must be above"),
    (cw.flux, dict(), "give the orbit"),
    (cw.flux, dict(radius=10, e=0.1), "give the orbit"),
    (cw.flux, dict(p=[]), "empty"),
    (cw.flux, dict(p=[10, 11], e=[0, 0.1, 0.2]), r"p \(2,\), e \(3,\)"),
    (cw.flux, dict(p="10"), "p is '10' but must be a real number"),
    (cw.flux, dict(p=[10, None]), "must be a real number"),
    (cw.flux, dict(p=np.array([10j])), "must be a real number"),
    (cw.flux, dict(p=np.ma.masked_greater([10.0, 20.0], 15)), "must be a real number"),
    (cw.flux, dict(p=10, field="light"), "'light' but must be one of 'scalar', 'gravity'"),
    (cw.flux, dict(p=10, method="paper"), "must be one of"),
    (cw.flux, dict(p=10, lmax=2.5), "lmax is 2.5 but must be a whole number"),
    (cw.flux, dict(p=10, lmax=2**40), "beyond its range"),
    (cw.flux, dict(p=10, tolerance=0), "the tolerance is 0"),
    (cw.flux, dict(p=10, tolerance=[1e-3, 1e-4]), "tolerance is .* single"),
    (cw.flux, dict(p=10, threads=-1), "threads is -1"),
    (cw.flux, dict(p=10, progress=[1]), "progress must be"),
    (cw.flux, dict(p=10, modes="no"), "True or False"),
    (cw.waveform, dict(p=[10] * 10**6, l=2, m=2, samples=10**6), "half of the memory"),
    (cw.flux, dict(p=10, period=3), "worldline and period"),
    (cw.self_force, dict(p=10, e=0.1, points=0), "points is 0"),
    (cw.self_force, dict(p=10, v=0.5, b=10), "give the orbit"),
    (cw.self_force, dict(v=0.5), "give the unbound orbit"),
    (cw.self_force, dict(v=0.5, b=10, a=0.5), "for a = 0"),
    (cw.self_force, dict(p=10, until=5), "until is for an unbound orbit"),
    (cw.self_force, dict(p=10, filter_cutoff=0), "filter_cutoff is a setting of method='paper'"),
    (cw.self_force, dict(p=10, e=0.1, method="paper"), "needs a circle"),
    (cw.self_force, dict(p=10, method="paper", tolerance=1e-3), "tolerance is not for"),
    (cw.self_force, dict(p=9, method="paper", no_filter=True, filter_order=4), "contradicts"),
    (cw.harmonic, dict(p=10, l=2, m=[2, 3]), "no harmonic l = 2, m = 3"),
    (cw.waveform, dict(p=10, l=2), "either l and m"),
    (cw.waveform, dict(p=10, a=0.5, l=2, m=2), "master function"),
    (cw.inspiral, dict(p=10, mass_ratio=1), "mass ratio is 1"),
    (cw.inspiral, dict(p=10, mass_ratio=1e-3, dt=1), "dt is for a wave"),
    (cw.inspiral, dict(p=10, mass_ratio=1e-3, years=1), "years needs mass"),
    (cw.inspiral, dict(dt=0, **WAVE), "dt is 0"),
    (cw.inspiral, dict(dt=1e-6, **WAVE), "half of the memory"),
    (cw.inspiral, dict(p=[9, 10], mass_ratio=1e-2, checkpoint="run"), "holds one run"),
    (cw.ringdown, dict(overtones=13), "overtone is 13"),
    (cw.trajectory, dict(p=10), "either t or mino_time"),
    (cw.trajectory, dict(p=10, t=[]), "at least one"),
    (cw.trajectory, dict(p=10, t=np.nan), "nan"),
    (cw.trajectory, dict(v=0.5, b=10, t=np.nan), "nan"),
    (cw.spheroidal_harmonic, dict(spin=-2, l=1, m=0, c=0), "l is 1"),
    (cw.spheroidal_harmonic, dict(spin=0, l=1, m=0, c=0, theta=[]), "at least one"),
    (cw.radial_teukolsky, dict(spin=0, l=1, m=0, omega=1, r=[1, 5]), "above the horizon"),
    (cw.radial_teukolsky, dict(spin=0, l=1, m=0, omega=1, r=[3, np.nan, 5]), "nan"),
]


@pytest.mark.parametrize("function, options, words", REFUSALS)
def test_bad_input_is_refused(function, options, words):
    with pytest.raises(ValueError, match=words):
        function(**options)


def test_a_run_that_fails_is_no_bad_input():
    with pytest.raises(RuntimeError):
        cw.radial_teukolsky(spin=0, l=200, m=0, omega=1e-6, r=[3, 1e4])


def test_a_foreign_checkpoint_is_refused_and_left_alone(tmp_path):
    file = tmp_path / "größe; $(x).bin"
    file.write_text("notes")
    with pytest.raises(ValueError, match="checkpoint"):
        cw.inspiral(p=7, mass_ratio=0.05, method="self-consistent", checkpoint=file)
    assert file.read_text() == "notes"


def test_an_unreached_tolerance_warns_at_the_callers_line():
    with pytest.warns(cw.ToleranceWarning, match="not reached;") as caught:
        force = cw.self_force(radius=10, lmax=2)
    assert force.converged is False and caught[0].filename == __file__
    assert abs(force.F_r[0] - 1.3784483e-5) < force.F_r_error[0]


def test_an_overtone_that_is_not_there_is_nan():
    with pytest.warns(cw.ToleranceWarning, match="in 1 of 2 cases"):
        ringing = cw.ringdown(l=[2, 3], overtones=8)
    assert ringing.converged.tolist() == [False, True]
    assert np.isnan(ringing.frequency).nonzero() == ([0], [8])


def test_a_build_for_another_processor_is_refused(tmp_path):
    if not Path(cw.__file__).with_name("instructions.txt").read_text():
        pytest.skip("this build is portable")
    (tmp_path / "cpuinfo").write_text("processor : 0\nflags : fpu sse sse2\n")
    with pytest.raises(ImportError, match="with avx"):
        _processor.require_instructions(tmp_path / "cpuinfo")
