"""What the command does before any work: help, version and refusals."""

from support import CommandTest, main

SUBCOMMANDS = ("self-force", "flux", "harmonic", "orbit", "waveform", "ringdown", "survey")

# The arguments, and what the message must hold.
REFUSALS = (
    ("", "name a subcommand"),
    ("selfforce", "selfforce"),
    ("self-force", "--radius R, or as --p P --e E"),
    ("self-force --p 10", "--radius R, or as --p P --e E"),
    ("self-force --radius 10 --e 0.1", "--radius R, or as --p P --e E"),
    ("self-force --radius 10 --radius 11", "--radius"),
    ("self-force --radius 3", "above 3"),
    ("self-force --radius 3 --method paper", "3"),
    ("self-force --radius nan", "'nan'"),
    ("self-force --radius 7,5", "decimal point"),
    ("self-force --radius 1e9", "10000"),
    ("self-force --p 6.5 --e 0.3", "6.6"),
    ("self-force --p 10 --e 1.2", "1.2"),
    ("self-force --p 10 --e -0.1", "-0.1"),
    ("self-force --radius 10 --lmax 201", "0 to 200"),
    ("self-force --radius 10 --lmax 2.5", "whole number"),
    ("self-force --radius 10 --tolerance 0", "above 0"),
    ("self-force --radius 10 --threads 0", "1 to 1024"),
    ("self-force --p 10 --e 0.1 --points 0", "1 to"),
    ("self-force --radius 10 --method fast", "steady|evolve|paper"),
    ("self-force --p 10 --e 0.1 --method paper", "circular"),
    ("self-force --radius 10 --degree 30", "--degree is a setting of --method paper"),
    ("self-force --radius 10 --method evolve --sudden-start", "--sudden-start is a setting"),
    ("self-force --radius 10 --method paper --tolerance 1e-4", "no --tolerance"),
    ("self-force --radius 10 --method paper --no-filter --filter-order 4", "contradicts"),
    ("self-force --radius 10 --method paper --domains 3", "even"),
    ("self-force --radius 10 --method paper --step 5", "step"),
    ("self-force --radius 10 --format xml", "table|json|csv"),
    ("self-force --radius 10 --output missing/force.txt", "missing/force.txt"),
    ("self-force --radius 10 --output .", "folder"),
    ("self-force --radius 10 --plot force.png", ".svg"),
    ("self-force --radius 10 --plot a.svg --output ./a.svg", "its own file"),
    ("flux --radius 10 --method paper", "steady|evolve"),
    ("flux --radius 10 --points 4", "--points"),
    ("flux --radius 10 --field gravity --lmax 1", "2"),
    ("flux --radius 10 --harmonics --method evolve", "steady"),
    ("flux --radius 10 --harmonics --modes --format csv", "either"),
    ("harmonic --radius 10 --l 2", "--l L --m M"),
    ("harmonic --radius 10 --l 2 --m 3", "-l to l"),
    ("harmonic --radius 10 --field gravity --l 1 --m 1", "no l < 2"),
    ("harmonic --radius 10 --l 2 --m 2 --n 1000000", "100000"),
    ("harmonic --radius 5 --l 2 --m 2 --n 1", "unstable"),
    ("orbit --a 0.9 --p 4 --e 0.3 --x 0.5", "4.1009081897"),
    ("self-force --p 9 --e 0.1 --x 0.5 --points 9999 --polar-points 64", "40000"),
    ("orbit --a 1 --radius 10", "0.999"),
    ("flux --radius 10 --x 1.5", "-1 to 1"),
    ("flux --a 0.5 --radius 10 --method evolve", "a = 0"),
    ("self-force --a 0.5 --radius 10 --method paper", "a = 0"),
    ("waveform --a 0.5 --radius 10 --l 2 --m 2", "--theta"),
    ("ringdown --l 2 --m 3", "-l to l"),
    ("survey a.csv --compute self-force --output b.csv --amplitudes c", "fluxes"),
    ("orbit --p 6.5 --e 0.3", "6.6"),
    ("orbit --radius 10 --plot a.svg", "--plot"),
    ("waveform --radius 10", "--l L --m M"),
    ("waveform --radius 10 --l 2 --m 2 --theta 1 --phi 0", "--l L --m M"),
    ("waveform --radius 10 --l 2 --m 2 --lmax 4", "lmax"),
    ("waveform --radius 10 --field gravity --l 1 --m 1", "2"),
    ("waveform --radius 10 --l 2 --m -3", "-3"),
    ("waveform --radius 10 --theta 90 --phi 0", "radians"),
    ("waveform --radius 10 --l 2 --m 2 --samples 1e12", "1 to"),
    ("ringdown --spin 3", "0 to 2"),
    ("ringdown --spin 2 --l 1", "2"),
    ("survey --compute self-force --output out.csv", "needs ORBITS.csv"),
    ("survey in.csv --output out.csv", "needs --compute"),
    ("survey in.csv --compute self-force", "needs --output"),
    ("survey in.csv --compute self-force --output out.csv", "in.csv: No such file"),
    ("survey in.csv --compute scalar-flux --points 4 --output out.csv", "--points"),
    ("survey in.csv --compute gravity-flux --lmax 1 --output out.csv", "l = 2"),
)


class Arguments(CommandTest):
    def test_help_has_an_example(self) -> None:
        self.assertIn("Examples:", self.chebwave("--help").stdout)
        for name in SUBCOMMANDS:
            self.assertIn(f"Examples:\n  chebwave {name} ", self.chebwave(f"{name} --help").stdout)

    def test_version(self) -> None:
        for name in ("", *SUBCOMMANDS):
            self.assertRegex(self.chebwave(f"{name} --version").stdout, r"^chebwave \d+\.\d+\.\d+$")

    def test_bad_input_is_refused_and_leaves_nothing(self) -> None:
        for arguments, cause in REFUSALS:
            with self.subTest(arguments):
                refusal = self.chebwave(arguments, 2)
                self.assertIn(cause, refusal.stderr)
                self.assertEqual(refusal.stdout, "")
                self.assertEqual(self.names(), [])

    def test_a_plot_without_gnuplot_is_refused_before_the_work(self) -> None:
        refusal = self.chebwave("flux --radius 10 --plot a.svg", 2, ["env", f"PATH={self.folder}"])
        self.assertIn("gnuplot", refusal.stderr)
        self.assertEqual(refusal.stdout, "")


if __name__ == "__main__":
    main()
