"""Has the program in $KINELAB store one of everything: write_data_folder.py RELEASE_FOLDER"""

import shutil
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from contract import Contract
from downloads import motion_file
from frozen import HERE, output_of, write_json
from participant import EYE_HEIGHT_M, Participant
from read_data_folder import read_everything, serve_copy, started
from servers import KINELAB
from transports import Grpc


def set_up_benches(instructor, watcher):
    def instruct(bench_id, **command):
        instructor.call("Instruct", room="physics", bench_id=bench_id, **command)

    def let_run(bench_id):
        from_s = watcher.benches[bench_id].motion.run_time_s
        watcher.until(lambda: watcher.benches[bench_id].motion.run_time_s > from_s + 0.3)

    instruct(2, choose_experiment={"experiment": "collisions"})
    instruct(0, reset_bench={})
    instruct(0, pause_bench={"paused": False})
    let_run(1)
    instruct(1, set_parameters={"values": {"mass_a": 1.75}})
    let_run(1)
    instruct(0, pause_bench={"paused": True})
    instruct(1, set_time_scale={"time_scale": 0.25})
    instruct(1, set_material={"material": "SCENE_MATERIAL_STONE", "node_names": ["block_a"]})
    instruct(2, set_bench_group={"group": 7})
    instruct(2, lock_bench={"locked": True})
    instruct(2, set_material={"material": "SCENE_MATERIAL_ALUMINIUM"})
    instruct(2, set_material={"material": "SCENE_MATERIAL_WOOD", "node_names": ["ball_1"]})
    instruct(3, set_material={"material": "SCENE_MATERIAL_STEEL", "node_names": ["table"]})


def record_a_walk(instructor, walker):
    """Returns the walk as BVH."""
    recording_id = instructor.call("StartRecording", room="physics").recording_id
    for step in range(30):
        walker.head, walker.grip = (0, EYE_HEIGHT_M, -0.06 * step), (0.2, 1.1, -0.06 * step - 0.2)
        walker.wait_frames(1)
    instructor.call("StopRecording", room="physics")
    return motion_file(instructor, recording_id, walker.id, "MOTION_FORMAT_BVH")[1]


def take_survey(instructor, room, student, answers):
    instructor.call("StartStudy", room=room, plan="survey", person_ids=[student.id], seed=7)
    station = student.until(lambda: student.bench_with("button_go"))
    student.press(station, "button_go")
    for answer in answers:
        student.press(station, f"answer_{answer}")
        student.press(station, "button_next")


def hold_class(instructor, folder, stack):
    """Returns the joins of those who took part."""
    joins = []

    def join(room, code, name, **fields):
        joins.append({"room": room, "code": code, "name": name,
                      "resume_key": f"the resume key of {name}", **fields})
        return stack.enter_context(Participant(instructor, **joins[-1]))

    instructor.call("CreateRoom", name="made in the console", code="ELK9")
    size = {"eye_height_m": EYE_HEIGHT_M, "wrist_span_m": 1.41, "leg_share": 0.54,
            "arm_difference_m": 0.02}
    walker = join("physics", "OWL42", "Student 1", size=size)
    seated = join("physics", "OWL42", "学生 2", size={"eye_height_m": 1.45}, seated=True,
                  size_source="SIZE_SOURCE_T_POSE")
    removed = join("physics", "OWL42", "Student 3")
    join("made in the console", "ELK9", "Student 4", role="ROLE_DESKTOP", size=size)
    instructor.call("Instruct", room="physics", remove_person={"person_id": removed.id})
    instructor.call("Instruct", room="physics",
                    assign_group={"person_ids": [seated.id], "group": 7})
    with Participant(instructor, room="physics", role="ROLE_OBSERVER",
                     instructor_token=instructor.token) as watcher:
        watcher.until(lambda: watcher.benches)
        set_up_benches(instructor, watcher)

    with tempfile.TemporaryDirectory() as clips:
        Path(clips, "walk.bvh").write_text(record_a_walk(instructor, walker))
        output_of(KINELAB, "library", clips, "-o", folder / "walk.kllib")

    for name in ("questionnaire.toml", "wording.toml", "plan.toml"):
        instructor.call("LoadStudyFile", file_name=name, text=(folder / name).read_text())
    take_survey(instructor, "physics", walker, [4, 1])
    instructor.call("SteerStudy", room="physics", end_study={})
    take_survey(instructor, "化学", join("化学", "FOX7", "Student 5", size=size), [2])
    return joins


def main(release):
    stored, contract = release / "stored", Contract(release / "contract.binpb")
    shutil.copytree(HERE / "inputs", stored)
    with ExitStack() as stack:
        server = stack.enter_context(started(
            f"--data-dir={stored}/data", f"--room-file={stored}/room.toml", "--room=plain",
            "--room=化学:FOX7", "--show-secrets"))
        token = server.printed("Console: ").split("#token=")[1]
        joins = hold_class(Grpc(server, contract, token), stored, stack)
        server.process.terminate()
        assert server.process.wait() == 0
    # The certificate's key is private, and the rest is made anew at each start.
    for path in (stored / "data").iterdir():
        if path.name not in ("kinelab.db", "recordings"):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    write_json(stored / "class.json",
               {"written_unix_s": int(time.time()), "token": token, "joins": joins})

    with serve_copy(release) as instructor:
        answers, files = read_everything(instructor, joins)
    (release / "expected").mkdir()
    write_json(release / "expected/answers.json", answers)
    for name, text in files.items():
        (release / "expected" / name).write_bytes(text.encode())


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
