"""The survey as a process: reading tables, killed, and out of disk."""
# slow

import subprocess
import time

import numpy
import pandas

from support import COMMAND, FLUXES, FORCE, main
from survey_support import SURVEY, SurveyTest


class Survey(SurveyTest):
    def test_rows_are_those_of_single_runs(self) -> None:
        table = "Orbits\r\nP;E;energy_infinity;Note\r\n10;0;1;=1+1\r\n6,1;0,3;2;Ω\r\n9,5;0,1;3;x\r\n"
        (self.folder / "orbits.csv").write_text(table, encoding="utf-16")
        options = "--lmax 3 --tolerance 1e-5"
        self.chebwave(f"survey orbits.csv --compute gravity-flux {options} --output out.csv "
                      "--plot map.svg", 3)
        rows = pandas.read_csv(self.folder / "out.csv", float_precision="round_trip")
        self.assertEqual(list(rows.p), [10, 6.1, 9.5])
        self.assertEqual([status[:6] for status in rows.status], ["ok", "failed", "ok"])
        self.assertEqual(list(rows.Note), ["'=1+1", "Ω", "x"])
        self.assertEqual(list(rows.input_energy_infinity), [1, 2, 3])
        alone = self.json(f"flux --p 9.5 --e 0.1 --field gravity {options}")
        for name, value in {**alone["flux"], **alone["rates"]}.items():
            self.assertEqual(rows[name][2], value)
        array = numpy.genfromtxt(self.folder / "out.csv", delimiter=",", names=True,
                                 encoding="utf-8")
        for name in FLUXES:
            numpy.testing.assert_array_equal(array[name], rows[name])
        self.assertIn("Survey: 2 orbits", (self.folder / "map.svg").read_text())

    def test_self_force_is_at_periapsis_or_at_each_point(self) -> None:
        (self.folder / "orbits.csv").write_text("p,e\n10,0.1\n10,0\n")
        survey = "survey orbits.csv --compute self-force --tolerance 1e-3"
        self.chebwave(f"{survey} --output one.csv")
        self.chebwave(f"{survey} --points 4 --output four.csv")
        one, four = (pandas.read_csv(self.folder / name) for name in ("one.csv", "four.csv"))
        numpy.testing.assert_allclose(one.r, [10 / 1.1, 10])
        numpy.testing.assert_allclose(four.chi / numpy.pi, [0, 0.5, 1, 1.5, 0])
        for name in FORCE:
            self.assertLessEqual(abs(one[name][0] - four[name][0]), 2 * one[name + "_error"][0])

    def test_resumes_after_being_killed(self) -> None:
        self.write_radii(200)
        for lines in (0, 5, 50):
            with subprocess.Popen([COMMAND, *(SURVEY + "out.csv").split()], cwd=self.folder) as run:
                while self.journal().count(b"\n") < lines and run.poll() is None:
                    time.sleep(0.001)
                run.kill()
        finished = self.journal().rpartition(b"\n")[0]
        self.chebwave(SURVEY + "out.csv")
        self.assertTrue(self.journal().startswith(finished))
        self.assertEqual(self.journal().count(b"\tok\t"), 200)  # None was computed twice.
        self.assertEqual((self.folder / "out.csv").read_bytes(), self.unbroken())

    def test_resumes_after_a_full_disk(self) -> None:
        self.write_radii(20)
        self.assertIn("same command continues",
                      self.chebwave(SURVEY + "out.csv", 1, disk_bytes=2000).stderr)
        self.assertEqual(self.names(), ["orbits.csv", "out.csv.journal"])
        self.chebwave(SURVEY + "out.csv")
        self.assertEqual((self.folder / "out.csv").read_bytes(), self.unbroken())

    def test_refuses_other_settings(self) -> None:
        self.write_radii(1)
        self.chebwave(SURVEY + "out.csv")
        for old, new in (("1e-6", "1e-7"), ("--lmax 3", ""), ("scalar", "gravity"),
                         ("--output", "--method evolve --output")):
            refusal = self.chebwave(SURVEY.replace(old, new) + "out.csv", 2)
            self.assertIn("other settings", refusal.stderr)

    def test_refuses_too_many_rows_or_columns(self) -> None:
        (self.folder / "orbits.csv").write_text("radius\n" + "10\n" * 1_000_001)
        self.assertIn("limit of 1000000", self.chebwave(SURVEY + "out.csv", 2).stderr)
        (self.folder / "orbits.csv").write_text("p,e" + "," * 30_000_000 + "\n10,0\n")
        self.assertIn("limit of 100000 columns", self.chebwave(SURVEY + "out.csv", 2).stderr)
        self.assertEqual(self.names(), ["orbits.csv"])

    def test_names_its_columns_and_takes_them_from_a_flag(self) -> None:
        (self.folder / "orbits.csv").write_text("10\t0.\t6.15e-5\t-inf\n")
        self.assertIn("--columns", self.chebwave(SURVEY + "out.csv", 2).stderr)
        self.assertEqual(self.names(), ["orbits.csv"])
        notes = self.chebwave(SURVEY + "out.csv --columns p,e,flux").stderr
        self.assertIn("column 2 ('e') is the eccentricity", notes)
        row = pandas.read_csv(self.folder / "out.csv").iloc[0]
        self.assertEqual((row.p, row.e, row.flux, row.column_4), (10, 0, 6.15e-5, -numpy.inf))

    def test_reads_its_own_output(self) -> None:
        (self.folder / "first.csv").write_text("p,e\n10,0.1\n10,0\n")
        self.chebwave("survey first.csv --compute self-force --tolerance 1e-3 --points 8 "
                      "--output orbits.csv")
        self.chebwave(SURVEY + "out.csv")
        self.assertEqual(list(pandas.read_csv(self.folder / "out.csv").e), [0.1] * 8 + [0])


if __name__ == "__main__":
    main()
