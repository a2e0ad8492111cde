"""Each subcommand, end to end: its keys, its numbers in every format, and its plot."""
# slow

import io
from xml.etree import ElementTree

import numpy
import pandas

from support import FLUXES, FORCE, CommandTest, main

# At r = 10, from a frequency-domain computation in 32 digits that shares nothing with the library.
REFERENCE = {"field": -1.04979316532142303e-3, "F_t": 3.75022727456970918e-5,
             "F_r": 1.37844825756680548e-5, "F_phi": -1.18592599309259382e-3}


class Results(CommandTest):
    def csv(self, arguments: str) -> pandas.DataFrame:
        """The CSV, which numpy and pandas must read alike, with no help."""
        text = self.chebwave(arguments + " --format csv").stdout
        array = numpy.genfromtxt(io.StringIO(text), delimiter=",", names=True)
        frame = pandas.read_csv(io.StringIO(text))
        self.assertEqual(array.dtype.names, tuple(frame.columns))
        for name in frame.columns:
            numpy.testing.assert_allclose(array[name], frame[name], rtol=1e-15, equal_nan=False)
        return pandas.read_csv(io.StringIO(text), float_precision="round_trip")

    def assert_plot_says(self, *labels: str) -> None:
        text = "".join(ElementTree.parse(self.folder / "plot.svg").getroot().itertext())
        for label in labels:
            self.assertIn(label, text)

    def test_circular_self_force(self) -> None:
        result = self.json("self-force --radius 10 --plot plot.svg")
        self.assertEqual((result["orbit"], result["method"], result["converged"]),
                         ({"p": 10, "e": 0}, "steady", True))
        self.assertEqual(result["settings"]["tolerance"], 1e-8)
        self.assertIn(result["version"], self.chebwave("--version").stdout)
        self.assertEqual([mode["l"] for mode in result["modes"]], list(range(result["lmax"] + 1)))
        self.assertTrue(all(side["holds"] for side in result["balance"].values()))
        (point,) = result["points"]
        row = self.csv("self-force --radius 10")
        for name, value in REFERENCE.items():
            self.assertLessEqual(abs(point[name] - value), point[name + "_error"])
            self.assertLessEqual(point[name + "_error"], 1e-8 * abs(value))
            self.assertEqual(row[name][0], point[name])
            for side in ("inside", "outside"):
                self.assertAlmostEqual(point[side][name] / value, 1, delta=1e-6)
                self.assertEqual(row[f"{name}_{side}"][0], point[side][name])
        self.assert_plot_says("r = 10", "l-mode", *FORCE)
        table = self.chebwave("self-force --radius 10").stdout
        self.assertRegex(table, r"F_r +1\.378448\d+e-05")
        self.assertEqual(table.count("holds"), 2)

    def test_digits_do_not_depend_on_threads(self) -> None:
        self.assertEqual(self.json("self-force --radius 8 --threads 1"),
                         self.json("self-force --radius 8 --threads 3"))

    def test_a_missed_tolerance_gives_the_best_result(self) -> None:
        result = self.json("self-force --radius 10 --lmax 10 --tolerance 1e-9", 3)
        self.assertEqual((result["converged"], result["lmax"]), (False, 10))
        point = result["points"][0]
        self.assertLessEqual(abs(point["F_r"] - REFERENCE["F_r"]), point["F_r_error"])

    def test_the_papers_settings_reach_the_solver(self) -> None:
        paper = "self-force --radius 10 --method paper --degree 24 --lmax 4 --no-tail-fit"
        plain = self.json(paper)
        self.assertEqual((plain["method"], plain["lmax"], plain["settings"]["degree"]),
                         ("paper", 4, 24))
        self.assertAlmostEqual(plain["points"][0]["F_t"] / REFERENCE["F_t"], 1, delta=1e-2)
        for flags in ("--coupling penalty", "--no-filter", "--filter-order 8", "--sudden-start"):
            with self.subTest(flags):
                changed = self.json(f"{paper} {flags}")
                self.assertNotEqual(changed["settings"], plain["settings"])
                self.assertNotEqual(changed["points"], plain["points"])

    def test_eccentric_self_force(self) -> None:
        result = self.json("self-force --p 10 --e 0.1 --points 6 --tolerance 1e-4 --plot plot.svg")
        self.assertEqual(len(result["points"]), 6)
        self.assertTrue(all(side["holds"] for side in result["balance"].values()))
        for k, point in enumerate(result["points"]):
            self.assertAlmostEqual(point["chi"], 2 * numpy.pi * k / 6)
            self.assertAlmostEqual(point["r"], 10 / (1 + 0.1 * numpy.cos(point["chi"])))
            for name in FORCE:
                parts = point["conservative"][name] + point["dissipative"][name]
                self.assertAlmostEqual(parts, point[name], delta=point[name + "_error"])
        self.assert_plot_says("outward", "inward", *FORCE)
        paths = ElementTree.parse(self.folder / "plot.svg").iter("{http://www.w3.org/2000/svg}path")
        self.assertGreater(max(path.attrib["d"].count("L") for path in paths), 60)  # no polygons

    def test_orbit(self) -> None:
        result = self.json("orbit --radius 10")
        expected = {"energy": 0.8 / 0.7**0.5, "angular_momentum": 10 / 7**0.5, "carter": 0,
                    "omega_r": 0.02, "omega_theta": 10**-1.5, "omega_phi": 10**-1.5, "separatrix": 6}
        row = self.csv("orbit --radius 10")
        for name, value in expected.items():
            self.assertAlmostEqual(result[name], value, delta=1e-15 * value)
            self.assertEqual(row[name][0], result[name])
        self.assertIsNone(self.json("orbit --radius 5")["omega_r"])
        self.assertRegex(self.chebwave("orbit --radius 5").stdout, "omega_r +none")

    def test_harmonics_add_up_to_the_flux_and_each_stands_alone(self) -> None:
        orbit = "--p 10 --e 0.2 --field gravity"
        arguments = f"flux {orbit} --lmax 3 --harmonics"
        result, rows = self.json(arguments), self.csv(arguments)
        self.assertEqual(len(rows), len(result["harmonics"]))
        for name in FLUXES:
            self.assertAlmostEqual(rows[name].sum(), result["flux"][name],
                                   delta=result["flux"][name + "_error"])
        (listed,) = (h for h in result["harmonics"] if (h["l"], h["m"], h["n"]) == (3, -2, -1))
        single = f"harmonic {orbit} --l 3 --m -2 --k 0 --n -1"
        alone = self.json(single)
        self.assertEqual((alone["omega"], alone["eigenvalue"]), (listed["omega"], 10))
        for end in ("amplitude_infinity", "amplitude_horizon"):
            for part in ("real", "imag"):
                self.assertAlmostEqual(alone[end][part], listed[end][part],
                                       delta=alone[end]["error"] + listed[end]["error"])
        self.assertEqual(self.csv(single)["energy_horizon"][0], alone["flux"]["energy_horizon"])
        self.assertIn("within the tolerance", self.chebwave(single).stdout)
        self.assertIn("omega", self.chebwave(arguments).stdout)

    def test_gravitational_flux(self) -> None:
        arguments = "flux --radius 10 --field gravity --tolerance 1e-9"
        result = self.json(arguments + " --plot plot.svg")
        energy = result["flux"]["energy_infinity"] + result["flux"]["energy_horizon"]
        self.assertAlmostEqual(energy / 6.1516316785e-5, 1, delta=1e-9)  # arXiv:1912.09461, Table I
        slope = (10 - 6) / (2 * 10**1.5 * (10 - 3)**1.5)  # dE/dr of circular orbits
        self.assertAlmostEqual(result["rates"]["dp_dt"] * slope / energy, -1, delta=1e-8)
        total, modes = self.csv(arguments), self.csv(arguments + " --modes")
        self.assertEqual(modes.to_dict("records"), result["modes"])
        for name in FLUXES:
            self.assertEqual(total[name][0], result["flux"][name])
            self.assertAlmostEqual(modes[name].sum() / total[name][0], 1, delta=1e-8)
        self.assert_plot_says("gravity", *FLUXES)

    def test_a_mode_carries_its_flux(self) -> None:
        arguments = "waveform --radius 10 --field scalar --l 2 --m 2 --periods 1.5 --samples 50"
        wave, result = self.csv(arguments), self.json(arguments + " --plot plot.svg")
        self.assertEqual(wave.to_dict("list"), {key: result[key] for key in ("t", "real", "imag")})
        self.assertEqual(len(wave), 50)
        frequency = 2 * 10**-1.5
        power = 2 * frequency**2 * (wave["real"]**2 + wave["imag"]**2) / (4 * numpy.pi)
        mode = self.json("flux --radius 10 --field scalar --lmax 2")["modes"][-1]
        numpy.testing.assert_allclose(power, mode["energy_infinity"], rtol=1e-5)
        self.assert_plot_says("l = 2, m = 2", "retarded time")

    def test_an_observer_on_the_axis_sees_the_quadrupole(self) -> None:
        wave = self.csv("waveform --radius 500 --theta 0 --phi 0 --samples 20 --tolerance 1e-4")
        numpy.testing.assert_allclose(numpy.hypot(wave["real"], wave["imag"]), 4 / 500, rtol=1e-2)

    def test_ringdown(self) -> None:
        arguments = "ringdown --spin 2 --l 2 --overtones 1 --threads 1"
        modes = self.json(arguments + " --plot plot.svg")["modes"]
        self.assertEqual(self.csv(arguments).to_dict("records"), modes)
        # From the qnm package of L. C. Stein.
        numpy.testing.assert_allclose([[mode[key] for key in ("n", "real", "imag")] for mode in modes],
                                      [[0, 0.37367168, -0.08896232], [1, 0.34671100, -0.27391488]],
                                      atol=1e-8)
        self.assert_plot_says("spin 2, l = 2", "n = 1")


if __name__ == "__main__":
    main()
