"""Unbound orbits through every subcommand: keys, formats, plots, refusals and surveys."""
# slow

import io
from xml.etree import ElementTree

import pandas

from support import FLUXES, CommandTest, main

# l = 2 of gravity at v = 0.5 and b = 10, from a frequency-domain computation.
QUADRUPOLE = dict(zip(FLUXES, (7.427403849931e-02, 2.251151394933e-03, 1.176948858453, 1.361170776984e-02),
                      strict=True))
QUICK = "--lmax 2 --tolerance 1e-2"


class Unbound(CommandTest):
    def frame(self, arguments: str) -> pandas.DataFrame:
        text = self.chebwave(arguments + " --format csv").stdout
        return pandas.read_csv(io.StringIO(text), float_precision="round_trip")

    def plot_text(self) -> str:
        return "".join(ElementTree.parse(self.folder / "plot.svg").getroot().itertext())

    def test_encounter(self) -> None:
        arguments = f"encounter --v 0.5 --b 10 --field gravity {QUICK}"
        result = self.json(arguments + " --plot plot.svg")
        self.assertEqual((result["outcome"], result["orbit"]), ("scatters", {"v": 0.5, "b": 10}))
        self.assertEqual([mode["l"] for mode in result["modes"]], [2])
        self.assertNotIn("angle", result)
        row = self.frame(arguments).iloc[0]
        for name, truth in QUADRUPOLE.items():
            self.assertAlmostEqual(result["radiated"][name], truth, delta=result["radiated"][name + "_error"])
            self.assertEqual(row[name], result["radiated"][name])
        self.assertIn("horizon", self.plot_text())

    def test_angle_and_plunge(self) -> None:
        angle = self.json(f"encounter --v 0.5 --b 100 {QUICK}")["angle"]
        self.assertAlmostEqual(angle["geodesic"], 0.1042640185161, delta=1e-12)
        self.assertAlmostEqual(angle["dissipative"], 1.124310394e-5, delta=angle["dissipative_error"])
        self.assertAlmostEqual(angle["conservative"], -0.970488e-4, delta=angle["conservative_error"])
        fall = f"encounter --energy 1 --angular-momentum 0 {QUICK}"
        result = self.json(fall)
        self.assertEqual((result["outcome"], result["radiated"]["energy_horizon"]), ("plunges", None))
        self.assertIn("which plunges", self.chebwave(fall + " --modes").stdout)

    def test_orbit(self) -> None:
        result = self.json("orbit --v 0.2 --b 21")
        self.assertAlmostEqual(result["angular_momentum"], 4.286607049870562, delta=1e-14)
        self.assertAlmostEqual(result["angle"], 5.257367387698, delta=1e-11)
        self.assertIsNone(self.json("orbit --energy 1 --angular-momentum 3")["periapsis"])

    def test_force_and_wave(self) -> None:
        arguments = "self-force --v 0.3 --b 60 --from -100 --until 100 --points 3 --tolerance 1e-2"
        first, middle, last = self.json(arguments + " --plot plot.svg")["points"]
        self.assertEqual([first["t"], middle["t"], last["t"]], [-100, 0, 100])
        self.assertEqual(first["conservative"]["F_r"], last["conservative"]["F_r"])
        self.assertIn("conservative part", self.plot_text())
        self.assertEqual(list(self.frame(arguments)["F_r"]), [first["F_r"], middle["F_r"], last["F_r"]])
        wave = self.frame("waveform --v 0.5 --b 5 --l 2 --m 2 --from 0 --until 200 --samples 3 --tolerance 1e-3")
        self.assertEqual(list(wave["t"]), [0, 100, 200])
        self.assertLess(abs(wave["real"][2]), 1e-2 * abs(wave["real"][0] + 1j * wave["imag"][0]))

    def test_refusals(self) -> None:
        for arguments, reason in (
            ("encounter --energy 1 --angular-momentum 4", "exactly at capture"),
            ("encounter --v 0.95 --b 10", "at most 0.9"),
            ("encounter --v 0.5 --b 1e5", "periapsis"),
            ("encounter --v 0.5 --angular-momentum 5", "--v V --b B"),
            ("self-force --radius 10 --v 0.5 --b 10", "--v V --b B"),
            ("self-force --radius 10 --until 5", "for an unbound orbit"),
            ("self-force --v 0.5 --b 10 --a 0.3", "a = 0"),
            ("self-force --v 0.5 --b 10 --method steady", "can only be evolved"),
            ("waveform --v 0.5 --b 10 --l 2 --m 2 --periods 2", "no --periods"),
        ):
            self.assertIn(reason, self.chebwave(arguments, 2).stderr)

    def test_survey(self) -> None:
        table = self.folder / "orbits.csv"
        table.write_text("name,v,b,E\nfly-by,0.5,10,1.1547\ncaught,0.5,2,1.1547\nfast,0.99,10,7.0888\n")
        arguments = f"survey orbits.csv --compute gravity-flux --output out.csv --plot plot.svg {QUICK}"
        self.assertIn("is checked as the energy", self.chebwave(arguments, 3).stderr)
        written = (self.folder / "out.csv").read_text()
        rows = pandas.read_csv(self.folder / "out.csv")
        self.assertEqual(list(rows.columns[:3]), ["v", "b", "status"])
        self.assertEqual([status[:6] for status in rows["status"]], ["ok", "ok", "failed"])
        self.assertEqual(list(rows["plunges"][:2]), [0, 1])
        self.assertAlmostEqual(rows["energy_infinity"][0], QUADRUPOLE["energy_infinity"],
                               delta=rows["energy_infinity_error"][0])
        journal = (self.folder / "out.csv.journal").read_text()
        self.chebwave(arguments, 3)
        self.assertEqual((self.folder / "out.csv").read_text(), written)
        self.assertEqual((self.folder / "out.csv.journal").read_text().count("\tok\t"), journal.count("\tok\t"))
        table.write_text("energy,angular_momentum\n1.1,6\n")
        self.assertIn("other settings", self.chebwave(arguments, 2).stderr)


if __name__ == "__main__":
    main()
