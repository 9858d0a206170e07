"""Runs `kinelab lab`, whose path is in the variable KINELAB."""
import io
import os
import subprocess
import tempfile

import numpy as np

PROGRAM = os.environ["KINELAB"]


def call(*arguments):
    return subprocess.run([PROGRAM, "lab", *map(str, arguments)], capture_output=True, text=True,
                          timeout=300)


def run(experiment, seconds, rate=100, **settings):
    """The columns of `lab run`, by name."""
    flags = [part for name, value in settings.items() for part in ("--set", f"{name}={value}")]
    done = call("run", experiment, *flags, "--seconds", seconds, "--rate", rate, "-o", "-")
    assert done.returncode == 0, done.stderr
    names = done.stdout.partition("\n")[0].split(",")
    rows = np.loadtxt(io.StringIO(done.stdout), delimiter=",", skiprows=1, ndmin=2)
    return dict(zip(names, rows.T))


def run_text(text, seconds, rate=100, **settings):
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "own.toml")
        with open(path, "w", encoding="utf-8") as file:
            file.write(text)
        return run(path, seconds, rate, **settings)


def vectors(columns, body, prefix=""):
    """A body's positions, or with the prefix "v" its velocities, one row for each moment."""
    return np.column_stack([columns[f"{body}_{prefix}{axis}"] for axis in "xyz"])


def speeds(columns, body):
    return np.linalg.norm(vectors(columns, body, "v"), axis=1)
