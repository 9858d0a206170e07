"""The folders in releases/, each of which holds what one release offered and stored."""

import json
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
RELEASES = sorted((HERE / "releases").iterdir(),
                  key=lambda folder: [int(part) for part in folder.name.split(".")])


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, (done.stdout + done.stderr)[:8000]
    return done.stdout


def read_json(path):
    return json.loads(path.read_text())


def write_json(path, value):
    path.write_text(json.dumps(value, indent=1, ensure_ascii=False) + "\n")


def write_lines(path, lines):
    path.write_text("".join(line + "\n" for line in sorted(lines)))


def lost_lines(path, present):
    """The lines of a frozen list that are not among `present`."""
    frozen = path.read_text().splitlines()
    assert frozen, f"{path} is empty"
    return sorted(set(frozen) - set(present))
