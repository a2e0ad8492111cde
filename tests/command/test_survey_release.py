"""The survey resumes what release 1.0.0 wrote, which tests/release/data keeps.

The release ran the two commands below: the first until its disk was full, the second to the end.
It took the table's last row, a total, for an orbit.
"""

import csv
import shutil
from pathlib import Path

from support import CommandTest, main

DATA = Path(__file__).resolve().parent.parent / "release" / "data"
STOPPED = ("survey survey_orbits.csv --compute gravity-flux --tolerance 1e-4 "
           "--output survey_stopped.csv")
FINISHED = ("survey survey_orbits.csv --compute self-force --points 2 --tolerance 1e-3 "
            "--output survey_finished.csv")
GRAVITY_COLUMNS = (
    "energy_infinity energy_horizon angular_momentum_infinity angular_momentum_horizon "
    "energy_infinity_error energy_horizon_error angular_momentum_infinity_error "
    "angular_momentum_horizon_error dp_dt dp_dt_error de_dt de_dt_error lmax").split()


def rows_of(path: Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


class ReleasedSurvey(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        for path in DATA.glob("survey_*"):
            shutil.copyfile(path, self.folder / path.name)
        self.version = self.chebwave("--version").stdout.split()[1]

    def test_a_stopped_survey_keeps_its_rows_and_is_finished(self) -> None:
        self.chebwave(STOPPED, 3)
        whole_lines = (DATA / "survey_stopped.csv.journal").read_text().rpartition("\n")[0]
        journal = (self.folder / "survey_stopped.csv.journal").read_text()
        self.assertTrue(journal.startswith(whole_lines))
        self.assertEqual(journal.count(f"\tby {self.version} "), 4)
        rows = {row["p"]: row for row in rows_of(self.folder / "survey_stopped.csv")}
        self.assertEqual({p: row["chebwave_version"] for p, row in rows.items()},
                         {**dict.fromkeys(["9.5", "7"], "1.0.0"),
                          **dict.fromkeys(["10", "6.1", "12", "20"], self.version)})
        for line in whole_lines.splitlines()[3:]:
            _, p, _, _, values = line.split("\t")
            self.assertEqual([rows[p][name] for name in GRAVITY_COLUMNS], values.split(","))
        # arXiv:1912.09461, Table I.
        flux = float(rows["10"]["energy_infinity"]) + float(rows["10"]["energy_horizon"])
        self.assertAlmostEqual(flux / 6.1516316785e-5, 1, delta=1e-4)

    def test_a_finished_survey_keeps_its_rows_and_can_grow(self) -> None:
        with open(self.folder / "survey_orbits.csv", "a", encoding="utf-8") as table:
            table.write("new,15,0\n")
        self.assertIn("line 8 is a total", self.chebwave(FINISHED, 3).stderr)
        old = [row for row in rows_of(DATA / "survey_finished.csv") if row["name"] != "Total"]
        *kept, new = rows_of(self.folder / "survey_finished.csv")
        self.assertEqual([{name: row[name] for name in old[0]} for row in kept], old)
        self.assertEqual(list(new)[:len(old[0])], list(old[0]))
        self.assertEqual({row["chebwave_version"] for row in kept}, {"1.0.0"})
        self.assertEqual((new["status"], new["chebwave_version"]), ("ok", self.version))

    def test_other_settings_are_refused(self) -> None:
        self.assertIn("other settings", self.chebwave(STOPPED.replace("1e-4", "1e-5"), 2).stderr)
        name = "survey_stopped.csv.journal"
        self.assertEqual((self.folder / name).read_bytes(), (DATA / name).read_bytes())


if __name__ == "__main__":
    main()
