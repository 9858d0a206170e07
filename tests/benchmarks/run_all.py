#!/usr/bin/python3
"""Runs Kinelab's benchmarks, and prints each figure beside its target as a Markdown table.

Each ratio is of two things measured in turn, in this run. Nothing else should be running.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import servers

SHARED_MOTION = servers.ROOT.parent / "shared/motion"
SWEEP = (12, 40, 80, 120)
FRAME_MS = 1000 / servers.RATE_HZ


def row(what, measured, target, met):
    verdict = "" if met is None else "yes" if met else "**no**"
    print(f"| {what} | {measured} | {target} | {verdict} |", flush=True)


def medians(results):
    return {key: statistics.median(result[key] for result in results) for key in results[0]}


def measure_pair(options, headsets, browsers=False):
    """Kinelab and the echo in turn, several times. Returns the median of each figure."""
    ours, floor = [], []
    echo = servers.websocket_echo if browsers else servers.echo
    for _ in range(options.rounds):
        with servers.kinelab(options.programs, browsers) as server:
            ours.append(servers.load(options.programs, server, headsets, options.seconds))
        with echo(options.programs, like=ours[-1]) as server:
            floor.append(servers.load(options.programs, server, headsets, options.seconds))
    return medians(ours), medians(floor)


def cpu_row(what, ours_us, theirs_us, most, theirs):
    ratio = ours_us / theirs_us
    measured = f"{ratio:.2f} ×: {ours_us:.0f} µs against {theirs_us:.0f} µs"
    row(what, measured, f"≤ {most} × {theirs}", ratio <= most)


def answered_rows(headsets, result):
    answered, p99_ms = result["answered_percent"], result["rtt_p99_ms"]
    row(f"{headsets} headsets, answered", f"{answered:.2f} %", "≥ 99.5 %", answered >= 99.5)
    row(f"{headsets} headsets, p99", f"{p99_ms:.1f} ms", f"< {FRAME_MS:.1f} ms", p99_ms < FRAME_MS)


def plot_latency(pairs, path):
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(7, 3.6), layout="constrained")
    for side, (name, colour) in enumerate((("Kinelab", "#1f6feb"), ("echo_baseline", "#777777"))):
        for key, label, style in (("rtt_p99_ms", "p99", "--"), ("rtt_p50_ms", "median", "-")):
            values = [pair[side][key] for pair in pairs.values()]
            axes.plot(list(pairs), values, style, marker="o", c=colour, label=f"{name}, {label}")
    axes.axhline(FRAME_MS, c="#cf222e", linewidth=0.8, label="One frame")
    axes.set(xlabel="Headsets in one room, at 72 Hz", ylabel="Round trip, ms", yscale="log")
    axes.set_xticks(list(pairs))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    figure.savefig(path, dpi=110)


def server(options):
    pairs = {headsets: measure_pair(options, headsets) for headsets in SWEEP}
    ours, floor = pairs[40]
    for what, key, unit in (
        ("Server CPU a frame", "server_us", "{:.0f} µs"),
        ("Round trip, median", "rtt_p50_ms", "{:.2f} ms"),
        ("Round trip, p99", "rtt_p99_ms", "{:.2f} ms"),
    ):
        ratio = ours[key] / floor[key]
        both = f"{unit.format(ours[key])} against {unit.format(floor[key])}"
        row(f"{what}, 40 headsets", f"{ratio:.2f} ×: {both}", "≤ 2 × the echo", ratio <= 2)
    full = pairs[120][0]
    answered_rows(120, full)
    peak_mb = full["peak_mb"]
    row("120 headsets, memory", f"{peak_mb:.0f} MB", "≤ 150 MB", peak_mb <= 150)
    growth = full["server_us"] / pairs[12][0]["server_us"]
    row("CPU a frame, 12 to 120 headsets", f"{growth:.2f} ×", "≤ 1.5 ×", growth <= 1.5)
    for headsets, pair in pairs.items():
        for name, figures in zip(("Kinelab", "echo"), pair):
            rounded = {key: round(value, 2) for key, value in figures.items()}
            print(f"{name}, {headsets} headsets: {json.dumps(rounded)}", file=sys.stderr)
    if options.plot:
        plot_latency(pairs, options.plot)


def release(options):
    """This build and an earlier one in turn, under the same load test."""
    what = "Server CPU a frame, 40 headsets, beside a release"
    if not options.release:
        return row(what, "Skipped: give --release", "", None)
    results = {options.programs: [], options.release: []}
    for _ in range(options.rounds):
        for programs, found in results.items():
            with servers.kinelab(programs) as running:
                found.append(servers.load(options.programs, running, 40, options.seconds))
    ours_us, theirs_us = (medians(found)["server_us"] for found in results.values())
    cpu_row(what, ours_us, theirs_us, 0.9, "the release")


def browsers(options):
    ours, floor = measure_pair(options, 40, browsers=True)
    what = "Server CPU a frame, 40 browsers over TLS"
    cpu_row(what, ours["server_us"], floor["server_us"], 2.5, "the WebSocket echo")


def crowd(options):
    results = []
    for _ in range(options.rounds):
        with servers.kinelab(options.programs) as running:
            results.append(servers.load(options.programs, running, 250, options.seconds))
    print(f"crowd: {json.dumps(results)}", file=sys.stderr)
    answered_rows(250, medians(results))


def hands(options):
    for kind in ("wrists", "controllers", "bare"):
        with servers.kinelab(options.programs) as running:
            result = servers.load(options.programs, running, 40, options.seconds, ["--hands", kind])
        measured = f"{result['server_us']:.0f} µs, {result['down_kbit_s_per_headset']:.0f} kbit/s"
        row(f"CPU a frame and mean down, 40 with `--hands {kind}`", measured, "", None)


def experiments(options):
    """The share of a core that a server takes, with eight benches of one experiment running."""
    listed = subprocess.check_output([options.programs / "kinelab", "lab", "list"], text=True)
    shares = {}
    for name in (line.split()[0] for line in listed.splitlines()):
        with servers.kinelab(options.programs, experiment=name) as running:
            began_s, cpu_s = time.monotonic(), running.cpu_s()
            # Some runs are over in a second or two, so all are started again and again.
            while time.monotonic() < began_s + options.seconds / 2:
                running.release_benches()
                time.sleep(2)
            shares[name] = 100 * (running.cpu_s() - cpu_s) / (time.monotonic() - began_s)
    print(f"experiments, % of a core: {json.dumps(shares)}", file=sys.stderr)
    name = max(shares, key=shares.get)
    row(f"Eight benches of the heaviest experiment, `{name}`", f"{shares[name]:.1f} % of a core",
        "≤ 10 %", shares[name] <= 10)
    found, met = figures_of_tests(options, "lesson_test", "RoomBudget.EightOfTheBusiest*")
    kbit_s, near_hz, any_hz = (float(found[key]) for key in ("kbit_s", "near_hz", "any_hz"))
    row("Down to the worst-served of 40 with fingers, among eight ropes",
        f"{kbit_s:.0f} kbit/s; near {near_hz:.1f} Hz, all {any_hz:.1f} Hz", "≤ 800 kbit/s", met)


def soak(options):
    samples_mb = []
    with servers.kinelab(options.programs) as running:
        seconds = 60 * options.soak_minutes
        flags = ["--rate", str(options.soak_rate)]
        load = servers.start_load(options.programs, running, 120, seconds, flags)
        began_s = time.monotonic()
        while time.monotonic() < began_s + seconds - 5 and load.poll() is None:
            time.sleep(5)
            # Without the program's own pages: a system that drops those would hide a leak.
            samples_mb.append(running.memory_mb("RssAnon") + running.memory_mb("VmSwap"))
        result = servers.finish_load(load)
    print(f"soak: {json.dumps(result)}; MB every 5 s: {samples_mb}", file=sys.stderr)
    quarter = len(samples_mb) // 4
    early_mb, last_mb = samples_mb[quarter], samples_mb[-1]
    row(
        f"Heap and stacks over {options.soak_minutes:g} minutes, "
        f"120 headsets at {options.soak_rate} Hz",
        f"{early_mb:.1f} MB after a quarter, {last_mb:.1f} MB at the end",
        "Flat: within 3 %",
        max(samples_mb[quarter:]) <= 1.03 * early_mb,
    )


def google_benchmark(options, program, *arguments):
    command = [options.programs / program, "--benchmark_format=json", *arguments]
    report = json.loads(subprocess.check_output(command))
    return {entry["name"].split("/")[0]: entry for entry in report["benchmarks"]}


def figures_of_tests(options, program, pattern):
    """What the tests that match have recorded, and whether they ran and passed."""
    with tempfile.NamedTemporaryFile() as report:
        flags = [f"--gtest_filter={pattern}", f"--gtest_output=json:{report.name}"]
        status = subprocess.call([options.programs / program, *flags], stdout=subprocess.DEVNULL)
        suites = json.loads(Path(report.name).read_text())["testsuites"]
    tests = [test for suite in suites for test in suite["testsuite"]]
    return {key: value for test in tests for key, value in test.items()}, bool(tests) and not status


def solver(options):
    from pytorch_step import frame_and_step_us

    ours = google_benchmark(options, "prior_benchmark")
    for what, name, theirs_us, target in zip(
        ("The whole solver, a frame", "The network alone, a step"),
        ("SolverFrame", "NetworkStep"),
        frame_and_step_us(servers.RATE_HZ),
        (4, None),
    ):
        ours_us = ours[name]["cpu_time"]
        ratio = theirs_us / ours_us
        measured = f"{ratio:.1f} ×: {ours_us:.0f} µs against {theirs_us:.0f} µs"
        goal = f"≥ {target} × the network in PyTorch" if target else ""
        row(what, measured, goal, ratio >= target if target else None)
    _, passed = figures_of_tests(options, "body_test", "Allocation.*")
    row("Heap allocations in a frame's solve", "None" if passed else "Some", "None", passed)


def spine(options):
    report = json.loads(subprocess.check_output([options.programs / "spine_benchmark"]))
    ours, kdl = report["gauss_seidel"], report["kdl"]
    ratio = kdl["us"] / ours["us"]
    measured = f"{ratio:.1f} ×: {ours['us']:.1f} µs against {kdl['us']:.1f} µs"
    row("Spine solver", measured, "≥ 10 × KDL's LMA", ratio >= 10)
    keys = ("mean_miss_mm", "worst_miss_mm")
    misses = [" and ".join(f"{side[key]:.3f}" for key in keys) for side in (ours, kdl)]
    met = all(ours[key] <= kdl[key] for key in keys)
    row("Its mean and worst miss, mm", " against ".join(misses), "No more than KDL's", met)


def search(options):
    folders = [options.motion / "train", options.motion / "dev"]
    if not all(folder.is_dir() for folder in folders):
        return row("Motion search", "Skipped: give --motion", "", None)
    result = google_benchmark(options, "motion_search_benchmark", *folders)["MotionSearch"]
    ratio, same = result["times_faster"], not result.get("error_occurred")
    measured = f"{ratio:.1f} ×: {result['index_us']:.0f} µs against {result['brute_force_us']:.0f}"
    measured += " µs, " + ("same answers" if same else "other answers")
    row("Motion search", measured, "≥ 10 × vectorised brute force", same and ratio >= 10)


def wire(options):
    found, met = figures_of_tests(options, "wire_test", "PackedAvatar.Takes*:*OfAnyPoseAndSize")
    measured = f"{found['bytes']} B, {found['bytes_with_fingers']} B with fingers"
    measured += f"; worst joint {float(found['worst_miss_mm']):.1f} mm"
    row("One avatar on the wire", measured, "≤ 96 B, 140 B; 5 mm", met)
    for kind in ("Without", "With"):
        found, _ = figures_of_tests(options, "lesson_test", f"RoomBudget.{kind}Fingers*")
        kbit_s, near_hz, any_hz = (float(found[key]) for key in ("kbit_s", "near_hz", "any_hz"))
        row(
            f"Down to the worst-served of 40, {kind.lower()} fingers",
            f"{kbit_s:.0f} kbit/s; near {near_hz:.1f} Hz, all {any_hz:.1f} Hz",
            "≤ 800 kbit/s; ≥ 24 Hz, 10 Hz",
            kbit_s <= 800 and near_hz >= 24 and any_hz >= 10,
        )


BENCHMARKS = {
    job.__name__: job
    for job in (server, release, browsers, crowd, hands, experiments, solver, spine, search, wire,
                soak)
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(BENCHMARKS)}; all if none")
    parser.add_argument("--programs", type=Path, default=servers.ROOT / "build/bin")
    parser.add_argument("--release", type=Path, help="has the `kinelab` of an earlier release")
    parser.add_argument("--seconds", type=float, default=10, help="of each load")
    parser.add_argument("--rounds", type=int, default=3, help="of each pair of loads")
    parser.add_argument("--soak-minutes", type=float, default=20)
    parser.add_argument("--soak-rate", type=int, default=servers.RATE_HZ, metavar="HZ")
    parser.add_argument("--motion", type=Path, default=SHARED_MOTION, help="has train/ and dev/")
    parser.add_argument("--plot", type=Path, help="draws latency against headsets into this PNG")
    options = parser.parse_args()
    for name in set(options.names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {name}; there are {', '.join(BENCHMARKS)}")
    if options.soak_minutes < 0.5 or options.rounds < 1 or options.seconds < 1:
        parser.error("the least is half a minute of soak, one round, and one second")

    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("| What | Measured | Target | Met |\n|---|---|---|---|", flush=True)
    for name in options.names or BENCHMARKS:
        BENCHMARKS[name](options)


if __name__ == "__main__":
    main()
