"""The survey under a launcher, real or mocked."""
# slow

import os
import signal
import subprocess
import time
import unittest

from support import COMMAND, main
from survey_support import SURVEY, SurveyTest

MPIEXEC = os.environ.get("CHEBWAVE_MPIEXEC", "")
# The ranks stay on this machine and talk through its memory.
LOCAL = ["env", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader", "OMPI_MCA_plm=isolated",
         "OMPI_MCA_oob_tcp_if_include=lo", "OMPI_MCA_ess_singleton_isolated=1"]


def ranks(count: int) -> list[str]:
    return [*LOCAL, MPIEXEC, "-n", str(count)]


class MockedLauncher(SurveyTest):
    def test_a_launcher_that_mpi_does_not_understand_is_named(self) -> None:
        self.write_radii(1)
        for variables in (["PMI_RANK=0", "PMI_SIZE=2"], ["PMI_RANK=3", "PMI_SIZE=4"]):
            refusal = self.chebwave(SURVEY + "out.csv", 2, [*LOCAL, *variables]).stderr
            self.assertIn(variables[1], refusal)
            self.assertIn("does not understand" if MPIEXEC else "built without MPI", refusal)
        self.assertEqual(self.names(), ["orbits.csv"])

    def test_one_process_needs_no_mpi(self) -> None:
        self.write_radii(2)
        expected = self.unbroken()
        cases = ((["PMI_SIZE=2"], " --no-mpi"), (["PMI_SIZE=1"], ""),
                 (["PMIX_RANK=0", "SLURM_STEP_NUM_TASKS=1"], ""), (["SLURM_STEP_NUM_TASKS=4"], ""))
        for k, (variables, flag) in enumerate(cases):
            # Open MPI would fail to start with this layer.
            self.chebwave(f"{SURVEY}{k}.csv{flag}", 0, [*LOCAL, "OMPI_MCA_pml=none", *variables])
            self.assertEqual((self.folder / f"{k}.csv").read_bytes(), expected)


@unittest.skipUnless(MPIEXEC, "built without MPI")
class Ranks(SurveyTest):
    def test_ranks_give_the_same_bytes(self) -> None:
        self.write_radii(60)
        with open(self.folder / "orbits.csv", "a", encoding="utf-8") as table:
            table.write("2,inside the light ring\n")
        expected = self.unbroken(3)
        for count, threads in ((2, 1), (3, 2)):
            output = f"ranks{count}.csv"
            self.chebwave(f"{SURVEY}{output} --threads {threads}", 3, ranks(count))
            self.assertEqual((self.folder / output).read_bytes(), expected)

    def test_ranks_resume_what_threads_began(self) -> None:
        self.write_radii(20)
        self.chebwave(SURVEY + "out.csv", 1, disk_bytes=2000)
        self.chebwave(SURVEY + "out.csv", 0, ranks(2))
        self.assertEqual((self.folder / "out.csv").read_bytes(), self.unbroken())

    def test_ranks_all_end_when_the_input_is_refused(self) -> None:
        refusal = self.chebwave(SURVEY + "out.csv", 2, ranks(3))
        self.assertEqual(refusal.stderr.count("cannot open orbits.csv"), 1)

    def test_ranks_that_disagree_stop_before_any_work(self) -> None:
        self.write_radii(20)
        agreeing = [*ranks(2), COMMAND, *(SURVEY + "out.csv").split(), ":", "-n", "1"]
        for other in (SURVEY.replace("scalar", "gravity") + "out.csv", SURVEY + "other.csv"):
            refusal = self.chebwave(other, 2, agreeing).stderr
            self.assertRegex(refusal, "the ranks disagree: rank 0 runs .* but rank 2 runs")
            self.assertEqual(self.names(), ["orbits.csv"])

    def test_ranks_of_another_version_stop_before_any_work(self) -> None:
        self.write_radii(20)
        version = self.chebwave("--version").stdout.split()[1].encode()
        other = self.folder / "other"
        with open(COMMAND, "rb") as program:
            other.write_bytes(program.read().replace(version + b"\0", b"9" + version[1:] + b"\0"))
        other.chmod(0o755)
        first = [*ranks(1), str(other), *(SURVEY + "out.csv").split(), ":", "-n", "1"]
        refusal = self.chebwave(SURVEY + "out.csv", 2, first).stderr
        self.assertIn("the ranks disagree: rank 0 runs 'chebwave 9.", refusal)
        self.assertEqual(self.names(), ["orbits.csv", "other"])

    def test_two_surveys_in_turn_under_one_launcher(self) -> None:
        self.write_radii(2)
        for count, flag in ((1, ""), (2, "--no-mpi")):
            script = f'"$@" {count}a$$.csv {flag} && "$@" {count}b$$.csv {flag}'
            self.chebwave(SURVEY, 0, [*ranks(count), "sh", "-c", script, "sh"])
            outputs = [path.read_bytes() for path in self.folder.glob(f"{count}*.csv")]
            self.assertEqual(outputs, [self.unbroken()] * 2 * count)

    def check_death_of(self, rank: int) -> None:
        self.write_radii(3000)
        script = 'echo $$ > "pid${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"; exec "$@"'
        command = [*ranks(2), "sh", "-c", script, "sh", COMMAND, *(SURVEY + "out.csv").split()]
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.DEVNULL,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
            while self.journal().count(b"\tok\t") < 10 and run.poll() is None:
                time.sleep(0.001)
            os.kill(int((self.folder / f"pid{rank}").read_text()), signal.SIGKILL)
            self.assertNotEqual(run.wait(timeout=120), 0)
        self.assertNotIn("out.csv", self.names())
        finished = self.journal().rpartition(b"\n")[0]
        self.chebwave(SURVEY + "out.csv", 0, ranks(2))
        self.assertTrue(self.journal().startswith(finished))
        self.assertEqual(self.journal().count(b"\tok\t"), 3000)
        self.assertEqual((self.folder / "out.csv").read_bytes(), self.unbroken())

    def test_the_death_of_a_follower_ends_the_survey_which_resumes_whole(self) -> None:
        self.check_death_of(1)

    def test_the_death_of_the_leader_ends_the_survey_which_resumes_whole(self) -> None:
        self.check_death_of(0)


if __name__ == "__main__":
    main()
