"""Every subcommand around a spinning hole, end to end."""
# slow

import io
from xml.etree import ElementTree

import h5py
import pandas

from support import CommandTest, main

ORBIT = "--a 0.9 --p 6 --e 0.3 --x 0.5"
# pybhpt, for gravity and l <= 4.
FLUX = {"energy_infinity": 8.14376855757413e-04, "energy_horizon": -5.19414285638706e-06,
        "carter_infinity": 4.42766961385986e-02, "carter_horizon": 2.26584349947278e-04}


class Kerr(CommandTest):
    def row(self, arguments: str) -> pandas.DataFrame:
        text = self.chebwave(arguments + " --format csv").stdout
        return pandas.read_csv(io.StringIO(text), float_precision="round_trip")

    def test_orbit(self) -> None:
        result = self.json("orbit " + ORBIT)
        self.assertEqual(result["orbit"], {"p": 6, "e": 0.3, "a": 0.9, "x": 0.5})
        self.assertAlmostEqual(result["carter"], 7.11166313087423468, delta=1e-14)
        mirrored = self.json("orbit --a -0.9 --radius 10")
        self.assertEqual(mirrored["omega_phi"],
                         -self.json("orbit --a 0.9 --radius 10 --x -1")["omega_phi"])
        self.assertEqual(self.json("orbit --a 0 --radius 5")["orbit"]["x"], 1)

    def test_flux_and_its_harmonics(self) -> None:
        arguments = f"flux {ORBIT} --field gravity --lmax 4"
        result, row = self.json(arguments + " --harmonics --plot f.svg"), self.row(arguments)
        ElementTree.parse(self.folder / "f.svg")
        for name, value in FLUX.items():
            self.assertAlmostEqual(result["flux"][name], value, delta=result["flux"][name + "_error"])
            self.assertAlmostEqual(sum(h["flux"][name] for h in result["harmonics"]) / value, 1, delta=1e-7)
        for name, value in {**result["flux"], **result["rates"]}.items():
            self.assertEqual(row[name][0], value)
        (listed,) = (h for h in result["harmonics"] if [h[i] for i in "lmkn"] == [3, -2, -1, -1])
        alone = self.json(f"harmonic {ORBIT} --field gravity --l 3 --m -2 --k -1 --n -1")
        for end in ("amplitude_infinity", "amplitude_horizon"):
            for part in ("real", "imag"):
                self.assertAlmostEqual(alone[end][part], listed[end][part], delta=2 * listed[end]["error"])
        self.assertIn("dx/dt", self.chebwave(arguments).stdout)

    def test_a_resonance_is_reported(self) -> None:
        low, high = 5.0, 12.0
        while high - low > 1e-6:
            orbit = f"--a 0.9 --p {(low + high) / 2} --e 0.3 --x 0.5"
            result = self.json("orbit " + orbit)
            if 2 * result["omega_theta"] > 3 * result["omega_r"]:
                low = (low + high) / 2
            else:
                high = (low + high) / 2
        self.assertEqual((result["resonance"]["k"], result["resonance"]["n"]), (2, -3))
        self.assertIn("means over", self.chebwave(f"flux {orbit} --lmax 2").stderr)

    def test_self_force(self) -> None:
        arguments = "self-force --a 0.9 --radius 6 --x 0.5 --polar-points 2 --tolerance 1e-5"
        result, rows = self.json(arguments + " --plot f.svg"), self.row(arguments)
        ElementTree.parse(self.folder / "f.svg")
        point = result["points"][1]
        self.assertAlmostEqual(point["F_theta"], -3.3368610204806027e-3, delta=point["F_theta_error"])
        self.assertAlmostEqual(point["conservative"]["F_theta"] + point["dissipative"]["F_theta"],
                               point["F_theta"], delta=1e-17)
        for name in ("psi", "theta", "F_theta", "F_r"):
            self.assertEqual(rows[name][1], point[name])
        self.assertTrue(all(side["holds"] for side in result["balance"].values()))
        self.assertIn("F_theta", self.chebwave(arguments + " --modes").stdout)

    def test_waveform_and_ringdown(self) -> None:
        wave = self.json(f"waveform {ORBIT} --theta 1 --phi 0 --tolerance 1e-2 --samples 8")
        self.assertTrue(0.05 < max(wave["real"]) - min(wave["real"]) < 2)
        mode = self.json("ringdown --a 0.99 --l 2 --m 2")["modes"][0]
        self.assertAlmostEqual(mode["real"], 0.87089265873578, delta=1e-12)  # the qnm package
        self.assertIn("n = 8 was NOT found", self.chebwave("ringdown --overtones 9", 3).stdout)

    def test_a_sum_out_of_reach_ends_with_status_3(self) -> None:
        result = self.json("self-force --a 0.999 --p 1.62 --e 0.5", 3)
        self.assertFalse(result["converged"])

    def test_survey(self) -> None:
        (self.folder / "in.csv").write_text("spin,p,e,x\n0.9,6,0.3,0.5\n0,7,0,1\n0.9,6,0.3,1\n0.9,2,0,1\n")
        survey = "survey in.csv --compute gravity-flux --lmax 4 --output out.csv --amplitudes modes"
        self.assertIn("('spin') is the spin", self.chebwave(survey, 3).stderr)
        first = (self.folder / "out.csv").read_bytes()
        rows = pandas.read_csv(io.BytesIO(first))
        for name, value in FLUX.items():
            self.assertAlmostEqual(rows[name][0], value, delta=rows[name + "_error"][0])
        self.assertEqual(list(rows["status"][:3]), ["ok"] * 3)
        self.assertIn("separatrix", rows["status"][3])
        self.assertEqual(list(rows.columns).index("spin"), list(rows.columns).index("lmax") + 1)
        with h5py.File(self.folder / "modes" / "a0.9_p6_e0.3_x0.5.h5") as file:
            self.assertEqual(list(file["orbit"]), [0.9, 6, 0.3, 0.5])
            energy = sum(abs(file["amplitude_infinity"][:] / file["omega"][:]) ** 2) / 12.566370614359172
            self.assertAlmostEqual(energy / FLUX["energy_infinity"], 1, delta=1e-8)
        journal = (self.folder / "out.csv.journal").read_bytes()
        self.chebwave(survey, 3)
        self.assertEqual((self.folder / "out.csv").read_bytes(), first)
        self.assertEqual((self.folder / "out.csv.journal").read_bytes(), journal)
        self.assertIn("not an empty folder", self.chebwave(survey.replace("out.csv", "b.csv"), 2).stderr)


if __name__ == "__main__":
    main()
