"""Rooms spread over three real servers by the real HAProxy."""

import contextlib
import re
import signal
import subprocess
import unittest

import grpc
import websocket

from fleet import GRPC_VISITOR, Browser, Fleet
from processes import PATIENCE_S, TOKEN, Server, free_ports, messages, new_host, start, until

ROOMS = {name: f"CODE{number}" for number, name in enumerate([
    "physics", "Year 9 (Ms O'Neil)!*", "物理 实验室", "a+b&c=d;e,f?g#h/100%", "%41", "x" * 64,
    "é" * 32, "art", "music", "lab 1", "lab 2", "lab 3"])}
LIST_ROOMS = "/kinelab.v1.InstructorService/ListRooms"
GUESSES = 30


def grpc_channel(address, certificate=None):
    options = [("grpc.enable_http_proxy", 0)]
    if certificate is None:
        return grpc.insecure_channel(address, options)
    return grpc.secure_channel(
        address, grpc.ssl_channel_credentials(certificate.read_bytes()), options)


def grpc_status(call):
    try:
        call()
    except grpc.RpcError as error:
        return error.code()
    return grpc.StatusCode.OK


def join_request(**fields):
    session = messages("session")
    return session.SessionRequest(join=session.Join(**fields)).SerializeToString()


def converse(channel, request, metadata=()):
    stream = channel.stream_stream("/kinelab.v1.RoomService/Session")
    return list(stream(iter([request]), metadata=metadata, timeout=PATIENCE_S))


class StackTest(unittest.TestCase):
    def setUp(self):
        self.stack = self.enterContext(contextlib.ExitStack())


class Routing(StackTest):
    def instruct(self, fleet, verb, room):
        return subprocess.run([GRPC_VISITOR, verb, fleet.grpc_address, room, TOKEN], check=True,
                              stdout=subprocess.PIPE, text=True).stdout

    def test_all_clients_of_a_room_meet_whatever_its_name_and_the_rooms_spread(self):
        fleet = Fleet(self.stack, ROOMS)
        browser = Browser(fleet)
        browser.order(signIn=TOKEN)
        for room, code in ROOMS.items():
            by_name = len(room) % 2 == 0  # The others type only the code.
            fleet.join_by_grpc(room, code, by_name=by_name)
            browser.join(room, code, by_name=not by_name)
        self.assertEqual({fleet.meeting_place(room) for room in ROOMS}, set(fleet.servers))
        for room in ROOMS:
            self.assertEqual(self.instruct(fleet, "count", room), "2", room)
            browser.order(watch=room)
            browser.wait_for_roster(room)
            browser.order(message=room)
            until("the student has the message", lambda: room in browser.order()["messages"])
        self.assertEqual(browser.order()["endings"], [])
        self.assertIn(b"<html", fleet.fetch("/console")[1].lower())

    def test_a_room_made_while_running_lives_and_dies_with_one_server(self):
        fleet = Fleet(self.stack, {"physics": "OWL"})
        code = self.instruct(fleet, "create", "化学 2")
        fleet.join_by_grpc("化学 2", code)
        browser = Browser(fleet)
        browser.order(signIn=TOKEN)
        self.assertEqual(browser.order(create={"name": "化学 2", "code": ""})["code"], code)
        browser.wait_for_roster("化学 2")

        browser.order(create={"name": "new", "code": "FOX"})
        browser.join("new", "FOX")
        home = fleet.meeting_place("new")
        home.process.kill()
        until("the student is told", lambda: browser.order()["endings"])
        fleet.expected["new"].clear()
        browser.order(create={"name": "new", "code": "FOX"})
        browser.join("new", "FOX")
        fleet.meeting_place("new", fleet.others(home))

    def test_a_client_learns_through_the_proxy_why_its_stream_ended(self):
        fleet = Fleet(self.stack, {"physics": "OWL"})

        def join(code):
            return start(self.stack, GRPC_VISITOR, "students", fleet.grpc_address, "physics", code,
                         "{}:{}".format(*fleet.expect("physics", code)), stderr=subprocess.PIPE)
        student = join("OWL")
        home = fleet.meeting_place("physics")
        self.assertIn(b"wrong join code", join("FOX").communicate(timeout=PATIENCE_S)[1])
        home.call("CloseRoom", messages("instructor").CloseRoomRequest(room="physics"))
        self.assertIn(b"the instructor closed room", student.communicate(timeout=PATIENCE_S)[1])

    def test_a_request_that_was_routed_for_another_room_is_refused(self):
        fleet = Fleet(self.stack, {"physics": "OWL"}, KINELAB_PROXY_GRPC_TLS="on")
        channel = self.enterContext(grpc_channel(fleet.grpc_address, fleet.certificate))
        join = join_request(room="physics", code="OWL")
        get = messages("instructor").GetRoomRequest(room="physics").SerializeToString()
        get_room = channel.unary_unary("/kinelab.v1.InstructorService/GetRoom")
        token = [("authorization", f"Bearer {TOKEN}")]
        for metadata, status in [
                ([("kinelab-room", "physics")], grpc.StatusCode.OK),
                ([("kinelab-room", "%70hysics")], grpc.StatusCode.OK),
                ([("kinelab-room", "art")], grpc.StatusCode.INVALID_ARGUMENT),
                ([("kinelab-route", "room=" + b"physics".hex())], grpc.StatusCode.INVALID_ARGUMENT),
                ([], grpc.StatusCode.INVALID_ARGUMENT)]:
            self.assertEqual(grpc_status(lambda: converse(channel, join, metadata)), status)
            self.assertEqual(grpc_status(lambda: get_room(get, metadata=token + metadata)), status)
        self.assertEqual(grpc_status(lambda: get_room(get)), grpc.StatusCode.UNAUTHENTICATED)


class Moving(StackTest):
    def open_class(self, **settings):
        self.fleet = Fleet(self.stack, {"物理 9": "OWL"}, **settings)
        self.room = "物理 9"
        self.browser = Browser(self.fleet)
        return self.add_students()

    def add_students(self):
        self.fleet.join_by_grpc(self.room, "OWL", 2)
        self.browser.join(self.room, "OWL")
        return self.fleet.meeting_place(self.room)

    def test_a_room_moves_when_its_server_dies_and_stays_whole_when_it_returns(self):
        home = self.open_class(KINELAB_PROXY_REMEMBER="1s")
        home.process.kill()
        home.process.wait()
        refuge = self.fleet.meeting_place(self.room, self.fleet.others(home))
        # It takes the proxy seconds to trust the server again, so only the open streams can have
        # kept the room in its table.
        self.fleet.bring_back(home)
        self.assertIs(self.add_students(), refuge)

    def test_a_room_and_its_console_leave_a_hung_server_and_outlast_a_reload(self):
        home = self.open_class()
        self.browser.order(signIn=TOKEN)
        self.browser.wait_for_roster(self.room)
        home.process.send_signal(signal.SIGSTOP)
        refuge = self.fleet.meeting_place(self.room, self.fleet.others(home))
        self.fleet.bring_back(home)

        def rejoins():
            series = f'kinelab_room_rejoins_total{{room="{self.room}"}} '
            return int(refuge.metrics().split(series)[1].split()[0])
        before = rejoins()
        self.fleet.proxy.send_signal(signal.SIGUSR2)
        until("all have come by the new proxy", lambda: rejoins() >= before + 3)
        self.assertIs(self.add_students(), refuge)
        self.browser.wait_for_roster(self.room)

    def test_sigterm_ends_a_server_as_soon_as_its_rooms_have_moved(self):
        self.fleet = Fleet(self.stack, {"lab": "OWL"}, "--drain-seconds", 10 * PATIENCE_S)
        self.room, self.browser = "lab", Browser(self.fleet)
        home = self.add_students()
        home.process.terminate()
        self.assertEqual(home.process.wait(PATIENCE_S), 0)
        self.fleet.meeting_place(self.room, self.fleet.others(home))


class Draining(StackTest):
    def start_class(self, *flags):
        self.server = Server(self.stack, free_ports(3), "--room", "lab:OWL", *flags)
        self.join("Mei")

    def join(self, name):
        address = f"{self.server.host}:{self.server.grpc_port}"
        start(self.stack, GRPC_VISITOR, "students", address, "lab", "OWL", f"{name}:1.5")
        until(f"{name} has joined", lambda: name in self.server.students("lab"))

    def test_health_fails_first_while_the_class_goes_on(self):
        self.start_class("--drain-seconds", 10 * PATIENCE_S)
        channel = self.enterContext(grpc_channel(f"{self.server.host}:{self.server.grpc_port}"))
        watch = channel.unary_stream("/grpc.health.v1.Health/Watch")(b"", timeout=PATIENCE_S)
        serving, not_serving = b"\x08\x01", b"\x08\x02"
        self.assertEqual(next(watch), serving)
        self.server.process.terminate()
        self.assertEqual(next(watch), not_serving)
        self.assertEqual(channel.unary_unary("/grpc.health.v1.Health/Check")(b""), not_serving)
        self.assertEqual(self.server.health(), 503)
        self.join("Omar")
        self.assertEqual(set(self.server.students("lab")), {"Mei", "Omar"})
        self.assertIn("\nkinelab_draining 1\n", self.server.metrics())

    def test_it_waits_no_longer_than_it_is_told_for_clients_that_stay(self):
        self.start_class("--drain-seconds", 0.5)
        self.server.process.terminate()
        self.assertEqual(self.server.process.wait(PATIENCE_S), 0)
        # The student stayed until the server sent them away.
        events = re.findall(r'"event":"(joined|stopping|left|stopped)"',
                            (self.server.folder / "log").read_text())
        self.assertEqual(events, ["joined", "stopping", "left", "stopped"])


class Limits(StackTest):
    def guesses_until_refused(self, guess):
        """`guess` takes a number and says whether the limit refused it."""
        return next(number for number in range(10 * GUESSES) if guess(number))

    def guess_by_grpc(self, address, forwarded_for):
        channel = self.enterContext(grpc_channel(address))
        salt = new_host()

        def guess(number):
            metadata = [("kinelab-room", "lab"), ("x-forwarded-for", forwarded_for(number))]
            request = join_request(room="lab", code=f"{salt}-{number}")
            status = grpc_status(lambda: converse(channel, request, metadata))
            return status == grpc.StatusCode.RESOURCE_EXHAUSTED
        return self.guesses_until_refused(guess)

    def test_the_limit_on_guesses_follows_the_real_client_through_the_proxy(self):
        fleet = Fleet(self.stack, {"lab": "OWL"})
        guesser, neighbour = new_host(), new_host()

        def guess(number):
            headers = {"Authorization": f"Bearer wrong-{number}", "Kinelab-Room": "lab",
                       "X-Forwarded-For": f"192.0.2.{number % 256}"}
            return fleet.fetch(LIST_ROOMS, b"", headers, guesser)[0] == 429
        self.assertGreaterEqual(self.guesses_until_refused(guess), GUESSES)
        right = {"Authorization": f"Bearer {TOKEN}", "Kinelab-Room": "lab",
                 "X-Forwarded-For": guesser}
        self.assertEqual(fleet.fetch(LIST_ROOMS, b"", right, neighbour)[0], 200)
        self.assertGreaterEqual(
            self.guess_by_grpc(fleet.grpc_address, lambda number: f"192.0.2.{number % 256}"),
            GUESSES)

    def test_only_a_trusted_proxy_is_believed_and_only_in_what_it_added(self):
        trusting = Server(self.stack, free_ports(3), "--trusted-proxy", "127.0.0.0/31")
        address = f"{trusting.host}:{trusting.grpc_port}"
        for client in ("192.0.2.1", "2001:db8::1"):
            self.assertGreaterEqual(
                self.guess_by_grpc(address, lambda number: f"10.0.0.{number % 256}, {client}"),
                GUESSES)
        wary = Server(self.stack, free_ports(3), "--trusted-proxy", "127.0.0.2")
        self.assertGreaterEqual(
            self.guess_by_grpc(f"{wary.host}:{wary.grpc_port}", lambda n: f"10.0.0.{n % 256}"),
            GUESSES)

    def test_a_proxy_may_bring_more_websockets_than_any_one_client(self):
        server = Server(self.stack, free_ports(3), "--trusted-proxy", "127.0.0.1")

        def open_socket(*forwarded_for):
            connection = websocket.create_connection(
                f"ws://{server.host}:{server.http_port}/session", PATIENCE_S, http_no_proxy=["*"],
                header=[f"X-Forwarded-For: {address}" for address in forwarded_for])
            self.addCleanup(connection.shutdown)
            return connection
        opened = []
        with self.assertRaisesRegex(websocket.WebSocketBadStatusException, "429"):
            while len(opened) < 900:
                opened.append(open_socket(f"10.0.0.{len(opened) % 256}", "192.0.2.1"))
        self.assertGreaterEqual(len(opened), 512)
        open_socket("192.0.2.2")


if __name__ == "__main__":
    unittest.main()
