"""Asks a server for all that a release's data folder holds. The release's own answers, and those
of the program under test, both come from here."""

import hashlib
import shutil
import sqlite3
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

from google.protobuf import json_format

from contract import Contract
from downloads import motion_file, recorded_frames, run_csv
from frozen import read_json
from participant import Participant
from servers import KINELAB, LOOPBACK, Server
from transports import Ended, Grpc


@contextmanager
def started(*flags):
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(folder), [KINELAB, "serve", *LOOPBACK, *flags])
        try:
            server.wait_until_ready()
            yield server
        finally:
            server.stop()


def copy_stored(release, folder):
    """Copies what the release stored. A removal lasts two hours, so the copy's deadline is moved
    by the time since it was written. Nothing else differs."""
    shutil.copytree(release / "stored", folder, dirs_exist_ok=True)
    passed_s = int(time.time()) - read_json(folder / "class.json")["written_unix_s"]
    with closing(sqlite3.connect(folder / "data/kinelab.db")) as database, database:
        database.execute("UPDATE removals SET until_unix_s = until_unix_s + ?", [passed_s])


@contextmanager
def serve_stored(release, folder):
    """An instructor of a server that runs on `folder`, with the configuration in it."""
    with started("--config", folder / "kinelab.toml") as server:
        yield Grpc(server, Contract(release / "contract.binpb"),
                   read_json(folder / "class.json")["token"])


@contextmanager
def serve_copy(release):
    with tempfile.TemporaryDirectory() as folder:
        copy_stored(release, Path(folder))
        with serve_stored(release, Path(folder)) as instructor:
            yield instructor


def plain(message, *left_out):
    fields = json_format.MessageToDict(message, including_default_value_fields=True,
                                       preserving_proto_field_name=True)
    return {name: value for name, value in fields.items() if name not in left_out}


def read_room(instructor, room, files):
    with Participant(instructor, room=room, role="ROLE_OBSERVER",
                     instructor_token=instructor.token) as watcher:
        benches = watcher.until(lambda: watcher.benches)
    runs = {}
    for run in instructor.call("Instruct", room=room, list_runs={}).runs:
        if run.run == benches[run.bench_id].info.run:
            continue  # It has begun with this start.
        runs[f"{run.bench_id}.{run.run}"] = plain(run)
        if room == "physics":  # The others' benches were left alone.
            name, files[name] = run_csv(instructor, room, run.bench_id, run.run)
    answer = instructor.call("GetRoom", room=room)
    return {
        "info": plain(answer.room, "observers"),
        "roster": [plain(person) for person in answer.roster],
        "removed": list(instructor.call("GetStoreStatus", room=room).removed_names),
        "study": plain(instructor.call("GetStudy", room=room)),
        "runs": runs,
        "benches": [plain(bench.info, "parameters", "color", "run") | {
            "parameters": {each.id: each.value for each in bench.info.parameters},
            "materials": {node.name: node.material for node in bench.nodes.values()
                          if node.material},
        } for _, bench in sorted(benches.items())]}


def read_recording(instructor, recording, files):
    for student in recording.students:
        for motion_format in ("MOTION_FORMAT_CSV", "MOTION_FORMAT_BVH"):
            name, files[name] = motion_file(instructor, recording.id, student.person_id,
                                            motion_format)
    frames = recorded_frames(instructor, recording.id)
    digest = hashlib.sha256(b"".join(frame.SerializeToString() for frame in frames))
    # A migration may change the file's size.
    return plain(recording, "bytes") | {"frames": len(frames), "sha256": digest.hexdigest()}


def come_back(instructor, join, in_study):
    try:
        with Participant(instructor, **join) as student:
            found = {"person_id": student.id, "resumed": student.welcome.resumed}
            if in_study:
                station = student.until(lambda: student.bench_with("button_go"))
                student.press(station, "button_go")
                student.until(lambda: student.node(station, "button_skip"))
                found["question"] = student.node(station, "heading").text.en
            return found
    except Ended as refusal:
        return {"refused": refusal.code}


def read_everything(instructor, joins):
    """The answers as JSON values, and the text of each export by its file name."""
    files = {}
    rooms = {room.name: read_room(instructor, room.name, files)
             for room in instructor.call("ListRooms").rooms}
    studies = instructor.call("ListStudies").studies
    for study in studies:
        export = instructor.call("ExportStudy", id=study.id)
        files[export.file_name] = export.csv.decode()
    catalogue = instructor.call("ListStudyPlans")
    return {
        "room_names": list(rooms),
        "rooms": rooms,
        "recordings": [read_recording(instructor, recording, files)
                       for recording in instructor.call("ListRecordings").recordings],
        "studies": [plain(study) for study in studies],
        "loaded_plans": [plain(plan) for plan in catalogue.plans if plan.id == "survey"],
        "loaded_questionnaires": [plain(each) for each in catalogue.questionnaires
                                  if each.id == "effort"],
        "returning": {join["name"]: come_back(instructor, join, rooms[join["room"]]["study"])
                      for join in joins},
    }, files
