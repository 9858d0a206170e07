"""A lesson by a client that knows only the contract of 0.1.0, over gRPC and over the web routes.

It makes every call of that release. What it expects never changes.
"""

import csv
import unittest
from pathlib import Path

from google.protobuf import descriptor_pb2

from contract import Contract
from downloads import motion_file, recorded_frames, run_csv
from frozen import output_of
from participant import EYE_HEIGHT_M, Participant
from servers import ServerTest, wait_for
from transports import (ABORTED, ALREADY_EXISTS, NOT_FOUND, OK, PERMISSION_DENIED, UNAUTHENTICATED,
                        Ended, Grpc, Web)

RELEASE = Path(__file__).resolve().parent
CONTRACT = Contract(RELEASE / "contract.binpb")
TOKEN = "the-instructor-token"
ROOM = "物理 1"
FIRST = {"room": ROOM, "code": "owl42", "name": "Student 1", "resume_key": "the key of student 1",
         "size": {"eye_height_m": EYE_HEIGHT_M}}
SECOND = {"code": "OWL42", "name": "Student 2", "resume_key": "the key of student 2"}


def bits(packed, first, count):
    return int.from_bytes(packed, "little") >> first & (1 << count) - 1


class Lesson(ServerTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve(f"--instructor-token={TOKEN}", "--min-free-mb=0")

    def call(self, method, **fields):
        return self.transport.call(method, **fields)

    def instruct(self, bench_id=0, **command):
        self.commands_given.update(command)
        return self.call("Instruct", room=ROOM, bench_id=bench_id, **command)

    def join(self, **fields):
        return self.enterContext(Participant(self.transport, **fields))

    def assert_refused(self, code, action, /, *arguments, **fields):
        with self.assertRaises(Ended) as refusal:
            action(*arguments, **fields)
        self.assertEqual(refusal.exception.code, code, refusal.exception)

    def open_the_room(self):
        room = self.call("CreateRoom", name=ROOM, code="OWL42").room
        self.assertEqual((room.name, room.code), (ROOM, "OWL42"))
        self.assert_refused(ALREADY_EXISTS, self.call, "CreateRoom", name=ROOM)
        self.assertEqual([room.name for room in self.call("ListRooms").rooms], ["lab", ROOM])
        self.assertRegex(self.call("GetJoinAddresses").urls[0], "^https://")
        stranger = type(self.transport)(self.server, CONTRACT, "a wrong token")
        self.assert_refused(UNAUTHENTICATED, stranger.call, "ListRooms")
        self.assert_refused(PERMISSION_DENIED, self.join, room=ROOM, code="WRONG")

    def see_each_other(self, first, second, watcher):
        self.assertEqual((second.welcome.room, second.welcome.resumed), (ROOM, False))
        self.assertGreater(second.welcome.limits.window, 0)
        self.assertEqual(watcher.id, 0)
        first.wait_frames(3)
        self.assertEqual(first.body.size_source, CONTRACT.SIZE_SOURCE_GIVEN)
        for packed in (first.body.avatar, second.until(lambda: second.avatars.get(first.id)),
                       watcher.until(lambda: watcher.avatars.get(first.id))):
            self.assertEqual(bits(packed, 8, 16), first.id)
            self.assertAlmostEqual(0.5 + bits(packed, 40, 11) / 1000, EYE_HEIGHT_M, delta=0.002)
            self.assertAlmostEqual((bits(packed, 99, 20) - (2 ** 19 - 1)) / 1000, 0.9, delta=0.15)
        second.commands.put({"id": 1, "set_seated": True})
        second.commands.put({"id": 2, "set_size": {"eye_height_m": 9}})
        first.until(lambda: second.id in first.roster and first.roster[second.id].seated)
        self.assertEqual(second.until(lambda: second.refusals)[0].command_id, 2)
        self.assertEqual([person.name for person in self.call("GetRoom", room=ROOM).roster],
                         ["Student 1", "Student 2"])
        watcher.until(lambda: watcher.status and len(watcher.status.people) == 2)

    def direct_the_class(self, student):
        self.instruct(split_into_groups={})
        student.until(lambda: student.roster[student.id].group != 0)
        self.instruct(assign_group={"person_ids": [student.id], "group": 33})
        self.instruct(1, set_bench_group={"group": 33})
        student.until(lambda: student.roster[student.id].group == 33)
        self.instruct(send_message={"text": "Look up"})
        self.instruct(1, bring_to_bench={"person_ids": [student.id]})
        self.instruct(ask_for_recalibration={"person_ids": [student.id]})
        student.until(lambda: len(student.notices) >= 3)
        message, placement, recalibration = student.notices[:3]
        self.assertEqual((message.message, placement.placement.bench_id), ("Look up", 1))
        self.assertTrue(recalibration.HasField("recalibration"))

    def work_a_bench(self, student, watcher):
        def bench():
            return watcher.benches[1]

        offered = {each.id for each in self.instruct(list_experiments={}).experiments}
        self.assertLessEqual({"spring", "collisions"}, offered)
        self.instruct(1, choose_experiment={"experiment": "spring"})
        self.instruct(1, set_parameters={"values": {"mass_a": 1.5, "speed_b": 0.5}})
        self.instruct(1, set_material={"material": "SCENE_MATERIAL_GLASS"})
        watcher.until(lambda: (block := watcher.node(1, "block_a"))
                      and block.material == CONTRACT.SCENE_MATERIAL_GLASS)
        self.assertEqual({each.id: each.value for each in bench().info.parameters}["mass_a"], 1.5)
        watcher.until(lambda: bench().motion.run_time_s > 0.2)
        student.press(1, "button_pause")
        watcher.until(lambda: bench().info.paused)
        self.instruct(1, move_time={"to_time_s": 0.125})
        watcher.until(lambda: bench().motion.run_time_s == 0.125)
        run = bench().info.run
        self.instruct(1, reset_bench={})
        self.instruct(1, set_time_scale={"time_scale": 0.5})
        self.instruct(1, pause_bench={"paused": False})
        self.instruct(1, lock_bench={"locked": True})
        info = watcher.until(lambda: bench().info.locked and bench().info)
        self.assertEqual((info.run, info.time_scale, info.paused, info.group),
                         (run + 1, 0.5, False, 33))
        runs = self.instruct(list_runs={}).runs
        self.assertIn((1, run, "spring"), [(r.bench_id, r.run, r.experiment) for r in runs])
        name, text = run_csv(self.transport, ROOM, 1, run)
        self.commands_given.add("export_run")
        self.assertEqual(name, f"bench-1-run-{run}-spring.csv")
        self.assertGreater(float(list(csv.DictReader(text.splitlines()))[-1]["time_s"]), 0.15)

    def play_back(self, recording_id, student):
        status = self.call("GetStoreStatus", room=ROOM)
        self.assertEqual(status.recording_state, CONTRACT.RECORDING_STATE_RECORDING)
        recording = self.call("StopRecording", room=ROOM).recording
        self.assertEqual([each.names for each in recording.students],
                         [["Student 1"], ["Student 2"]])
        self.assertEqual([each.id for each in self.call("ListRecordings").recordings],
                         [recording_id])
        frames = recorded_frames(self.transport, recording_id)
        self.assertIn(student.id, [bits(each, 8, 16) for frame in frames for each in frame.avatars])
        _, clip = motion_file(self.transport, recording_id, student.id, "MOTION_FORMAT_BVH")
        self.assertRegex(clip, "^HIERARCHY")

    def take_a_study(self, first, second):
        self.assertIn("tutorial", [plan.id for plan in self.call("ListStudyPlans").plans])
        for name in ("questionnaire.toml", "wording.toml", "plan.toml"):
            self.call("LoadStudyFile", file_name=name, text=(RELEASE / "stored" / name).read_text())
        study = self.call("StartStudy", room=ROOM, plan="survey", person_ids=[first.id]).study
        self.call("SteerStudy", room=ROOM, add_participants={"person_ids": [second.id]})
        station = first.until(lambda: first.bench_with("button_go"))
        for button in ("button_go", "answer_4", "button_next"):
            first.press(station, button)
        stations = self.call("GetStudy", room=ROOM).study.stations
        self.assertEqual([(each.person_id, each.items_done) for each in stations],
                         [(first.id, 1), (second.id, 0)])
        self.call("SteerStudy", room=ROOM, end_study={})
        first.until(lambda: first.bench_with("block_a"))
        self.assertEqual([(each.id, each.ended) for each in self.call("ListStudies").studies],
                         [(study.id, True)])
        rows = csv.DictReader(self.call("ExportStudy", id=study.id).csv.decode().splitlines())
        self.assertEqual([row["value"] for row in rows if row["measure"] == "answer"], ["4"])
        self.call("DeleteStudy", id=study.id)
        self.assertFalse(self.call("ListStudies").studies)

    def come_back_and_leave(self, student, watcher):
        student.drop()
        watcher.until(lambda: not watcher.roster[student.id].connected)
        back = self.join(**FIRST, previous_person_id=student.id)
        self.assertEqual((back.id, back.welcome.resumed, back.roster[back.id].group),
                         (student.id, True, 33))
        back.wait_frames(1)
        elsewhere = self.join(**FIRST)
        self.assertEqual(back.end_code(), ABORTED)
        elsewhere.commands.put({"leave": {}})
        self.assertEqual(elsewhere.end_code(), OK)
        watcher.until(lambda: student.id not in watcher.roster)

    def remove_and_erase(self, student, recording_id):
        self.instruct(remove_person={"person_id": student.id})
        self.assertEqual(student.end_code(), PERMISSION_DENIED)
        self.assert_refused(PERMISSION_DENIED, self.join, **SECOND)
        self.assertEqual(self.call("GetStoreStatus", room=ROOM).removed_names, ["Student 2"])
        self.call("Readmit", room=ROOM, name="Student 2")
        self.join(**SECOND)
        erased = self.call("DeleteStudent", name="student 2")
        self.assertEqual((erased.recordings, erased.rosters), (1, 1))
        self.call("DeleteRecording", recording_id=recording_id)
        self.assertFalse(self.call("ListRecordings").recordings)

    def hold_the_lesson(self, transport):
        self.transport, self.commands_given = transport(self.server, CONTRACT, TOKEN), set()
        self.open_the_room()
        first, second = self.join(**FIRST), self.join(**SECOND)
        watcher = self.join(room=ROOM, role="ROLE_OBSERVER", instructor_token=TOKEN)
        self.see_each_other(first, second, watcher)
        self.direct_the_class(first)
        recording_id = self.call("StartRecording", room=ROOM).recording_id
        self.work_a_bench(first, watcher)
        self.play_back(recording_id, first)
        self.take_a_study(first, second)
        self.come_back_and_leave(first, watcher)
        self.remove_and_erase(second, recording_id)
        self.call("CloseRoom", room=ROOM)
        self.assertEqual(watcher.end_code(), NOT_FOUND)
        self.assertEqual(self.transport.answered, set(CONTRACT.methods))
        commands = CONTRACT.methods["Instruct"].input_type.oneofs_by_name["command"].fields
        self.assertEqual(self.commands_given, {command.name for command in commands})

    def test_over_grpc(self):
        self.hold_the_lesson(Grpc)

    def test_over_websocket_and_http(self):
        self.hold_the_lesson(Web)

    def test_health_and_reflection(self):
        output_of("protoc", "-I/usr/share/grpc-proto", "-o", self.folder / "grpc.binpb",
                  "grpc/health/v1/health.proto", "grpc/reflection/v1alpha/reflection.proto")
        standard = Contract(self.folder / "grpc.binpb")
        transport = Grpc(self.server, standard, "")
        serving = 1
        wait_for(lambda: transport.call("Check").status == serving)

        def first_answer(method, **fields):
            stream = transport.open("", method)
            self.addCleanup(stream.close)
            stream.send(standard.request(method, **fields))
            stream.send(None)  # The end of the requests.
            return standard.response(method, stream.receive())

        self.assertEqual(first_answer("Watch").status, serving)
        listed = first_answer("ServerReflectionInfo", list_services="*").list_services_response
        for service in {method.containing_service for method in CONTRACT.methods.values()}:
            self.assertIn(service.full_name, [each.name for each in listed.service])
            files = first_answer("ServerReflectionInfo", file_containing_symbol=service.full_name)
            file = descriptor_pb2.FileDescriptorProto.FromString(
                files.file_descriptor_response.file_descriptor_proto[0])
            [described] = [each for each in file.service if each.name == service.name]
            self.assertLessEqual(set(service.methods_by_name),
                                 {method.name for method in described.method})


if __name__ == "__main__":
    unittest.main()
