"""Holds the built solver to its targets, as judged by the reference tools beside the checkout.

usage: check.py accuracy|scenarios KINELAB
"""

import json
import re
import subprocess
import sys
from pathlib import Path

SHARED = Path(__file__).resolve().parents[3] / "shared"
SKIPPED = 77
MOST = {"mpjpe_cm": 4.3, "wrist_cm": 0.3, "mpjve_cm_s": 16, "skate_cm_s": 4,
        "below_floor_cm": 0.1, "bone_drift_mm": 1}
MOST_UNCALIBRATED_CM = 5.8
# The solver has never passed these. Each must go on failing until it is taken off this list, so
# that the list and docs/solver.md stay true. Every other scenario must pass.
UNSOLVED_SCENARIOS = {"higher_for_a_while", "floor_shifts", "leaning_over_a_bench",
                      "sitting_cross_legged", "chair_turns"}


def tool(name, program):
    return [sys.executable, "-B", SHARED / "tools" / name, "--command", f"'{program}' solve"]


def score(program, *flags):
    command = [*tool("score_pose.py", program), SHARED / "motion/dev", "--json", *flags]
    return json.loads(subprocess.check_output(command))["all"]


def accuracy(program):
    scores = score(program)
    checks = [(name, scores[name], most) for name, most in MOST.items()]
    checks.append(("jitter_m_s3", scores["jitter_m_s3"], scores["recorded_jitter_m_s3"]))
    checks.append(("uncalibrated mpjpe_cm", score(program, "--uncalibrated")["mpjpe_cm"],
                   MOST_UNCALIBRATED_CM))
    for name, value, most in checks:
        print(f"{name}: {value:.3f}, at most {most:.3f}")
    return int(not all(value <= most for _, value, most in checks))


def scenarios(program):
    report = subprocess.run(tool("scenarios.py", program), stdout=subprocess.PIPE, text=True).stdout
    print(report, end="")
    failed = set(re.findall(r"^FAIL (\w+):", report, re.MULTILINE))
    for name in sorted(failed - UNSOLVED_SCENARIOS):
        print(f"{name} must pass")
    for name in sorted(UNSOLVED_SCENARIOS - failed):
        print(f"{name} does not fail any more: take it off UNSOLVED_SCENARIOS")
    return int(failed != UNSOLVED_SCENARIOS)


if __name__ == "__main__":
    if not (SHARED / "tools").is_dir():
        print("skipped: the reference tools are not beside the checkout")
        sys.exit(SKIPPED)
    sys.exit({"accuracy": accuracy, "scenarios": scenarios}[sys.argv[1]](sys.argv[2]))
