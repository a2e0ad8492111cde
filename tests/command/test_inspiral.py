"""Inspirals through the command: keys, formats, waves, plots, refusals and a kill."""
# slow

import io
import subprocess
import time
from xml.etree import ElementTree

import h5py
import numpy
import pandas

from support import COMMAND, CommandTest, main

KEYS = ("t", "p", "e", "x", "phase_r", "phase_theta", "phase_phi")
QUICK = "inspiral --a 0.9 --p 8 --e 0.3 --mass-ratio 1e-3 --lmax 2 --tolerance 1e-4"
SEEN = "--theta 1 --phi 0.5"


class Inspiral(CommandTest):
    def test_keys_and_formats(self) -> None:
        arguments = f"{QUICK} --until-p 6 --samples 5"
        result = self.json(arguments)
        self.assertEqual((result["stopped"], result["p"][0], result["p"][-1]), ("until_p", 8, 6))
        numpy.testing.assert_allclose(numpy.diff(result["t"]), result["t"][-1] / 4, rtol=1e-12)
        table = pandas.read_csv(io.StringIO(self.chebwave(arguments + " --format csv").stdout),
                                float_precision="round_trip")
        for key in KEYS:
            self.assertEqual(list(table[key]), result[key])
            self.assertEqual(table[key + "_error"].iloc[-1], result[key + "_error"])
        self.assertIn("stopped at the last p", self.chebwave(arguments).stdout)

    def test_resonance_and_plot(self) -> None:
        run = self.chebwave(f"{QUICK} --x 0.5 --until-p 7.5 --plot plot.svg")
        for text in (run.stdout, run.stderr):
            self.assertIn("2 omega_theta = 3 omega_r", text)
        picture = "".join(ElementTree.parse(self.folder / "plot.svg").getroot().itertext())
        for label in ("separatrix", "power (dB)", "r h+"):
            self.assertIn(label, picture)

    def test_strain_in_physical_units(self) -> None:
        """On the axis of a wide circle, |h| = 4 G mu v^2/(c^4 D) and f = Omega/pi."""
        arguments = ("inspiral --radius 4000 --mass-ratio 1e-5 --mass 1e6 --distance 2 --years 1 "
                     "--dt 500 --theta 0 --phi 0 --waveform")
        samples = self.json(arguments + " strain.h5")["waveform"]["samples"]
        self.assertEqual(samples, 31557600 // 500 + 1)
        self.chebwave(arguments + " strain.csv")
        table = pandas.read_csv(self.folder / "strain.csv", float_precision="round_trip")
        with h5py.File(self.folder / "strain.h5") as file:
            self.assertEqual(file.attrs["chebwave_wave_version"], 1)
            for column in ("t", "real", "imag"):
                numpy.testing.assert_array_equal(file[column][:], table[column])
        strain = table["real"].to_numpy() + 1j * table["imag"].to_numpy()
        numpy.testing.assert_allclose(abs(strain), 4 * 14766.25 / 4000 / 6.171355e25, rtol=2e-3)
        turned = numpy.unwrap(numpy.angle(strain))
        self.assertAlmostEqual((turned[-1] - turned[0]) / table["t"].iloc[-1] * 4.925491 * 4000**1.5, 2, delta=1e-5)

    def test_refusals_leave_nothing(self) -> None:
        for arguments, words in (
            ("inspiral --p 10 --e 0.3", "--mass-ratio"),
            ("inspiral --p 6.5 --e 0.3 --mass-ratio 1e-3", "separatrix"),
            ("inspiral --p 10 --e 0.3 --mass-ratio 1", "mass ratio"),
            (f"{QUICK} --waveform w.csv", "--theta"),
            (f"{QUICK} {SEEN} --waveform w.csv --distance 1", "--mass"),
            (f"{QUICK} {SEEN} --waveform w.csv --output w.csv", "twice"),
            (f"{QUICK} {SEEN} --waveform w.csv --dt 1e-9", "too much"),
            (f"{QUICK} {SEEN} --waveform missing/w.csv", "cannot write"),
            (f"{QUICK} --theta 9 --phi 0 --waveform w.csv", "radians"),
            (f"inspiral --radius 10 --mass-ratio 0.1 --method osculating {SEEN} --waveform w.csv", "no waveform"),
        ):
            self.assertIn(words, self.chebwave(arguments, 2).stderr)
        self.assertIn("room", self.chebwave(f"{QUICK} {SEEN} --waveform w.h5 --dt 1", 2, disk_bytes=10**6).stderr)
        self.assertEqual(self.names(), [])

    def test_resuming_after_a_kill(self) -> None:
        arguments = ("inspiral --p 8 --e 0.1 --mass-ratio 0.05 --method self-consistent --lmax 2 "
                     "--tolerance 1e-3 --samples 9")
        whole = self.json(arguments, 3)
        self.assertEqual((whole["stopped"], whole["p"][-1]), ("plunge", None))
        saved = self.folder / "run.bin"
        with subprocess.Popen([COMMAND, *arguments.split(), "--checkpoint", saved], stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as run:
            while run.poll() is None and (not saved.exists() or saved.stat().st_size < 10_000):
                time.sleep(0.002)
            run.kill()
        self.assertEqual(self.json(f"{arguments} --checkpoint run.bin", 3), whole)


if __name__ == "__main__":
    main()
