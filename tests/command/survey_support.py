"""A quick survey of circular orbits, for tests that stop it and resume it."""

from support import CommandTest

SURVEY = "survey orbits.csv --compute scalar-flux --lmax 3 --tolerance 1e-6 --output "


class SurveyTest(CommandTest):
    def write_radii(self, count: int) -> None:
        rows = (f"{6 + k / 100},orbit {k}\n" for k in range(count))
        (self.folder / "orbits.csv").write_text("radius,name\n" + "".join(rows))

    def unbroken(self, status: int = 0) -> bytes:
        self.chebwave(SURVEY + "unbroken.csv --threads 1", status)
        return (self.folder / "unbroken.csv").read_bytes()

    def journal(self) -> bytes:
        path = self.folder / "out.csv.journal"
        return path.read_bytes() if path.exists() else b""
