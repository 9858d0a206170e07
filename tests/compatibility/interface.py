"""Lists the flags, routes and metrics of the program in $KINELAB, one to a line.

As a script it writes the lists: interface.py RELEASE_FOLDER
"""

import re
import sys
from contextlib import contextmanager
from pathlib import Path

from contract import Contract
from frozen import output_of, write_lines
from participant import Participant
from read_data_folder import started
from servers import KINELAB, wait_for
from transports import Ended, Grpc, fetch, http_origin

PAGES = ("/", "/console", "/console/", "/favicon.ico", "/healthz", "/secure", "/avatar", "/session")


def flags_of(program, *subcommand):
    """Each subcommand, positional argument, flag, choice of a flag and environment variable."""
    call = " ".join([program.name, *subcommand])
    yield call
    section, positionals = "", 0
    for line in output_of(program, *subcommand, "--help").splitlines():
        if not line.startswith(" "):
            section = line
        elif not (entry := re.match(r"  (\S+)(.*?)(  |$)", line)):
            continue
        elif section == "Subcommands:":
            yield from flags_of(program, *subcommand, entry[1])
        elif section == "Positionals:":
            positionals += 1
            yield f"{call} ARGUMENT_{positionals}"
        elif entry[1].startswith("-"):
            choices = ",".join(re.findall(r"\{(.*?)\}", entry[2])).split(",")
            for flag in entry[1].split(","):
                for detail in ("", *choices, *re.findall(r"Env:\w+", entry[2])):
                    yield f"{call} {flag} {detail}".strip()


def flags():
    return {*flags_of(KINELAB), *flags_of(KINELAB.with_name("kinelab-openxr"))}


def routes(server):
    """Each with its status and the type of what it gives."""
    secure = fetch(http_origin(server) + "/secure")[0].headers["Location"].rstrip("/")
    urls = [origin + page for origin in (http_origin(server), secure) for page in PAGES]
    for url in (*urls, server.printed("Metrics: ")):
        response, _ = fetch(url)
        kind = response.headers.get_content_type() if response.status == 200 else ""
        yield f"{url.split(':')[0]} /{url.split('/', 3)[3]} {response.status} {kind}".strip()


def metrics(server):
    """Each metric's type, and each series with its labels. Of buckets, only the label counts."""
    found = set()
    for line in fetch(server.printed("Metrics: "))[1].decode().splitlines():
        if line.startswith("# TYPE "):
            found.add(line.removeprefix("# TYPE "))
        elif series := re.match(r"(\w+)(?:\{(.*)\})? ", line):
            labels = sorted(re.findall(r'\w+="[^"]*"', series[2] or ""))
            found.add(re.sub(r'\ble="[^"]*"', "le", f"{series[1]}{{{','.join(labels)}}}"))
    return found


@contextmanager
def busy_server(release):
    """Some series exist only once a headset has reported, or a join has been refused."""
    with started("--data-dir=data", "--room=lab:CODE") as server:
        transport = Grpc(server, Contract(release / "contract.binpb"), "")
        try:
            Participant(transport, room="lab", code="WRONG")
        except Ended:
            pass
        with Participant(transport, room="lab", code="CODE"):
            yield server


def main(release):
    write_lines(release / "flags.txt", flags())
    with busy_server(release) as server:
        write_lines(release / "routes.txt", routes(server))
        wait_for(lambda: any("headset_frame_rate_hertz{" in line for line in metrics(server)))
        write_lines(release / "metrics.txt", metrics(server))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
