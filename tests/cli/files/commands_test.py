"""solve, convert and eval, as a user runs them."""

import csv
import json
import math
import os
import pty
import re
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

from program import KINELAB, ProgramTest

FIELDS = ["pos_x", "pos_y", "pos_z", "rot_x", "rot_y", "rot_z", "rot_w"]
HEADER = ",".join(["time_s"] + [f"{device}_{field}" for device in
                                ("head", "left_hand", "right_hand") for field in FIELDS]) + "\n"
SIZE = ["--eye-height", "1.6", "--wrist-span", "1.35"]


def rows(first, last):
    """Someone who sways with their hands held out."""
    return "".join(f"{i / 72:.5f},{0.1 * math.sin(i / 30):.4f},1.58,0,0,0,0,1,"
                   "-0.25,1.1,-0.25,0,0,0,1,0.25,1.1,-0.25,0,0,0,1\n" for i in range(first, last))


def table(text):
    return list(csv.DictReader(text.splitlines()))


class Commands(ProgramTest):
    def setUp(self):
        super().setUp()
        self.trace = HEADER + rows(0, 73)
        (self.folder / "trace.csv").write_text(self.trace)

    def start_on_a_pipe(self, output, **options):
        process = subprocess.Popen([KINELAB, "solve", "-", "-o", output, "--solver", "analytic"],
                                   cwd=self.folder, stdin=subprocess.PIPE, bufsize=0, **options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        process.stdin.write(HEADER.encode())
        return process

    def test_a_body_for_each_row_with_the_wrists_in_place(self):
        self.succeed("solve", "trace.csv", "-o", "body.csv", *SIZE)
        bodies = table((self.folder / "body.csv").read_text())
        self.assertEqual([float(row["time_s"]) for row in bodies],
                         [float(row["time_s"]) for row in table(self.trace)])
        self.assertEqual(len(bodies[0]), 1 + 22 * 7)
        self.assertAlmostEqual(float(bodies[-1]["left_hand_pos_x"]), -0.25, delta=0.003)

    def test_a_spreadsheets_trace_gives_the_same_bytes(self):
        lines = [";".join(reversed(line.split(","))).replace(".", ",").upper()
                 for line in self.trace.splitlines()]
        text = "\r\n".join(["Class 7b;;", "", *lines[:9], ";" * 21, *lines[9:], "", ""])
        (self.folder / "saved.csv").write_bytes(text.encode("utf-16"))
        self.assertEqual(self.succeed("solve", "saved.csv", "-o", "/dev/stdout"),
                         self.succeed("solve", "-", "-o", "-", input=self.trace.encode()))

    def test_each_flag_changes_the_result(self):
        choices = ([], SIZE, ["--hands", "grip"], ["--seated"], ["--solver", "kalman"])
        results = {self.succeed("solve", "trace.csv", "-o", "-", *flags) for flags in choices}
        self.assertEqual(len(results), len(choices))

    def test_standard_output_that_is_a_file_is_appended_to(self):
        log = self.folder / "log"
        log.write_text("before\n")
        with log.open("a") as output:
            subprocess.run([KINELAB, "solve", "trace.csv", "-o", "/dev/stdout"], cwd=self.folder,
                           stdout=output, check=True)
        self.assertTrue(log.read_text().startswith("before\ntime_s,hips_pos_x"))

    def test_wrong_calls_exit_with_2(self):
        self.refuse(2, "--output", "solve", "trace.csv")
        self.refuse(2, "overwrite the input", "solve", "trace.csv", "-o", "./trace.csv")
        self.refuse(2, "--unit", "convert", "a.bvh", "-o", "b.bvh", "--unit", "0")
        self.refuse(2, "folder", "eval")
        for cause, *flags in (("0.8 to 2.3 metres", "--eye-height", "160"),
                              ("0.8 to 2.3 metres", "--eye-height", "nan"),
                              ("--eye-height", "--wrist-span", "1.3"),
                              ("--hands", "--hands", "paw"), ("magic", "--solver", "magic")):
            self.refuse(2, cause, "solve", "trace.csv", "-o", "body.csv", *flags)

    def test_failures_exit_with_1_and_keep_the_old_output(self):
        (self.folder / "trace.csv").write_text(self.trace + "9,x" + "," * 20 + "\n")
        for output in ("body.csv", "body.bvh", "/dev/stdout"):
            (self.folder / Path(output).name).write_text("old")
            self.refuse(1, 'line 75: head_pos_x is "x"', "solve", "trace.csv", "-o", output)
            self.assertEqual((self.folder / Path(output).name).read_text(), "old")
        self.assertEqual(len(list(self.folder.iterdir())), 4)
        self.refuse(1, "none.csv: No such file", "solve", "none.csv", "-o", "body.csv")
        self.refuse(1, "Is a directory", "solve", ".", "-o", "body.csv")
        self.refuse(1, "cannot read the folder none", "eval", "none")
        self.refuse(1, "body.bvh, line 1: this is not BVH", "eval", ".")

    def test_a_full_disk_is_reported(self):
        self.refuse(1, "No space left", "solve", "trace.csv", "-o", "/dev/full")

    def test_nonsense_poses_are_counted_in_a_warning(self):
        (self.folder / "trace.csv").write_text(self.trace.replace("1.58", "9999", 3))
        done = self.call("solve", "trace.csv", "-o", "-")
        self.assertEqual(len(table(done.stdout.decode())), 73)
        self.assertRegex(done.stderr.decode(), r"warning: .*line 2: head .* 3 unusable poses")

    def test_a_signal_leaves_nothing_behind(self):
        (self.folder / "body.csv").write_text("old")
        for number in (signal.SIGTERM, signal.SIGKILL):
            process = self.start_on_a_pipe("body.csv")
            process.stdin.write(rows(0, 1200).encode())  # More than a pipe holds.
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
            self.assertEqual(sorted(os.listdir(self.folder)), ["body.csv", "trace.csv"])
            self.assertEqual((self.folder / "body.csv").read_text(), "old")

    def test_ten_times_the_trace_takes_no_more_memory(self):
        for output in ("body.csv", "body.bvh"):
            process = self.start_on_a_pipe(output)
            peaks_kb = []
            for first, last in ((0, 2000), (2000, 20000)):
                process.stdin.write(rows(first, last).encode())
                status = Path(f"/proc/{process.pid}/status").read_text()
                peaks_kb.append(int(re.search(r"VmHWM:\s*(\d+)", status)[1]))
            self.assertLess(peaks_kb[1] - peaks_kb[0], 500)

    def test_progress_shows_on_a_terminal(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process = self.start_on_a_pipe("body.csv", stderr=terminal)
        os.close(terminal)
        deadline, row = time.monotonic() + 60, 0
        while not select.select([screen], [], [], 0.05)[0] and time.monotonic() < deadline:
            process.stdin.write(rows(row, row := row + 1).encode())
        self.assertTrue(select.select([screen], [], [], 0)[0], "nothing was shown")
        self.assertIn(b"Solving", os.read(screen, 100))

    def test_a_solved_clip_gives_its_trace_back_and_can_be_scored(self):
        self.succeed("solve", "trace.csv", "-o", "clip.bvh", *SIZE)
        last = table(self.succeed("convert", "clip.bvh", "-o", "-"))[-1]
        for column, value in table(self.trace)[-1].items():
            if "_rot_" not in column:
                self.assertAlmostEqual(float(last[column]), float(value), delta=0.003, msg=column)

        # The solver scored against its own result, which rounding alone has changed.
        scores = json.loads(self.succeed("eval", ".", "--json"))
        self.assertEqual(list(scores), ["all"])
        self.assertLess(scores["all"]["mpjpe_cm"], 0.3)
        (self.folder / "index.tsv").write_text('clip\tactivity\nclip\tsay "hi"\n')
        scores = json.loads(self.succeed("eval", ".", "--json", "--uncalibrated"))
        self.assertEqual(scores['say "hi"'], scores["all"])
        self.assertRegex(self.succeed("eval", "."), r'all say "hi"\nmpjpe_cm +0\.')

    def test_assimp_reads_what_solve_writes(self):
        self.succeed("solve", "trace.csv", "-o", "clip.bvh")
        info = subprocess.check_output(["assimp", "info", "clip.bvh", "-r"], cwd=self.folder,
                                       text=True)
        self.assertRegex(info, r"Animation Channels: +22\n")


if __name__ == "__main__":
    unittest.main()
