"""A server under a memory cap refuses what is past each of its limits, and goes on serving.

"Quickly" is counted in bytes: how much of an input without end it takes before it refuses.
"""

import time
import unittest
import zlib

import peers
from peers import Grpc, Peer, WebSocket, join, message, status_at_end
from running import MIB, TOKEN, Server, eventually

GIB = 1 << 30
MOST_TAKEN_MIB = 32  # With what the sockets' buffers hold.
MIB_PER_ROOM = 0.75


class ServerLimits(unittest.TestCase):
    def setUp(self):
        self.server = self.enterContext(Server("--max-people=3"))
        self.peak_mib = self.server.memory_mib("VmHWM")
        self.most_growth_mib = 64
        self.began_s = time.monotonic()

    def tearDown(self):
        grown_mib = self.server.memory_mib("VmHWM") - self.peak_mib
        print(f"\n| {self._testMethodName} | {time.monotonic() - self.began_s:.2f} s "
              f"| {grown_mib:.0f} MiB more |")
        self.assertLess(grown_mib, self.most_growth_mib)
        self.assertEqual(self.server.request(self.server.http_port, "GET", "/healthz")[0], 200)

    def stream(self, transport, request):
        stream = self.enterContext(transport(self.server))
        stream.send(request)
        return stream

    def joined(self, transport, request):
        stream = self.stream(transport, request)
        self.assertIsNotNone(stream.receive())
        return stream

    def refuses(self, request, status):
        for transport in (Grpc, WebSocket):
            self.assertEqual(status_at_end(self.stream(transport, request)), status, transport)

    def stops_taking(self, send, most_mib):
        self.assertFalse(all(send(b"a" * MIB) for _ in range(most_mib)))

    def test_request_size(self):
        def padded(size):
            return join() + message((99, bytes(size - len(join()) - 4)))
        self.joined(Grpc, padded(16384))
        self.joined(WebSocket, padded(16384))
        self.refuses(padded(16385), peers.RESOURCE_EXHAUSTED)
        self.assertEqual(self.server.call("InstructorService/ListRooms", bytes(16385))[0], 413)

    def test_websocket_message_without_end(self):
        with WebSocket(self.server) as stream:
            stream.send(bytes(MIB), stated_size=GIB)
            self.assertEqual(status_at_end(stream), peers.RESOURCE_EXHAUSTED)

    def test_grpc_message_without_end(self):
        """It is refused with its cause, while another student's stream goes on."""
        bystander = self.joined(Grpc, join())
        for method, opening in (("InstructorService/ListRooms", None),
                                ("RoomService/Session", None), ("RoomService/Session", join())):
            with Grpc(self.server, method) as stream:
                if opening:
                    stream.send(opening)
                stream.send(b"", stated_size=GIB)
                self.stops_taking(stream.send_more, MOST_TAKEN_MIB)
                self.assertEqual(status_at_end(stream), peers.RESOURCE_EXHAUSTED)
        bystander.send(message((5, message((6, b"")))))  # The command to leave.
        self.assertEqual(status_at_end(bystander), 0)

    def test_grpc_message_without_end_beside_a_stream_that_talks(self):
        with Grpc(self.server) as connection:
            connection.send(join())
            talker = connection.stream
            connection.open()
            connection.send(b"", stated_size=GIB)

            def talk_and_send(data):
                connection.http.send_data(talker, bytes(5))  # An empty request.
                return connection.send_more(data)
            self.stops_taking(talk_and_send, MOST_TAKEN_MIB)

    def test_grpc_message_that_unpacks_to_half_a_gigabyte(self):
        packer = zlib.compressobj(wbits=31)
        start, each_mib = (packer.compress(bytes(MIB)) + packer.flush(zlib.Z_FULL_FLUSH)
                           for _ in range(2))
        with Grpc(self.server, headers=[("grpc-encoding", "gzip")]) as stream:
            stream.send(start + each_mib * 511, compressed=True)
            self.assertEqual(status_at_end(stream), peers.UNIMPLEMENTED)

    def test_http_headers_and_body_without_end(self):
        call = b"POST /kinelab.v1.InstructorService/ListRooms HTTP/1.1\r\nHost: lab\r\n"
        for opening, status in ((b"GET / HTTP/1.1\r\nCookie: ", b" 431 "),
                                (call + b"Content-Length: 1000000000\r\n\r\n", b" 413 "),
                                (call + b"Transfer-Encoding: chunked\r\n\r\nffffff\r\n", b" 413 ")):
            with Peer(self.server.http_port) as peer:
                peer.write(opening + b"a" * MIB)
                self.assertIn(status, peer.read())

    def test_metrics_request_without_end(self):
        with Peer(self.server.metrics_port) as peer:
            peer.write(b"GET /metrics HTTP/1.1\r\nCookie: ")
            self.stops_taking(peer.write, MOST_TAKEN_MIB)

    def test_grpc_metadata(self):
        stream = self.joined(Grpc, join())  # The limit holds once the settings are acknowledged.
        stream.open(headers=[("padding", "a" * 9000)])
        stream.send(join())
        self.assertTrue(stream.receive() is None)

    def test_names_codes_and_messages(self):
        self.joined(Grpc, join(name="a" * 64))
        self.refuses(join(name="a" * 65), peers.INVALID_ARGUMENT)
        self.refuses(join(key="a" * 65), peers.INVALID_ARGUMENT)
        for name, code, status in ((64, 32, 200), (65, 32, 400), (1, 33, 400)):
            room = message((1, "a" * name), (2, "A" * code))
            self.assertEqual(self.server.call("InstructorService/CreateRoom", room)[0], status)
        for length, status in ((500, 200), (501, 400)):
            notice = message((1, "lab"), (15, message((2, "a" * length))))
            self.assertEqual(self.server.call("LabService/Instruct", notice)[0], status)

    def test_people_and_observers(self):
        for request, most in ((join(), 3), (join(role=peers.OBSERVER, token=TOKEN), 16)):
            for _ in range(most):
                self.joined(Grpc, request)
            self.refuses(request, peers.RESOURCE_EXHAUSTED)

    def test_rooms(self):
        self.most_growth_mib = 256 * MIB_PER_ROOM
        statuses = [self.server.call("InstructorService/CreateRoom", message((1, str(number))))[0]
                    for number in range(257)]
        self.assertEqual(statuses, [200] * 255 + [429] * 2)

    def test_streams_that_never_join(self):
        connections = [self.enterContext(Grpc(self.server)) for _ in range(2)]
        for connection in connections:
            for _ in range(600):
                connection.open()
        last = connections[-1]
        while not last.statuses:
            last.take_events()
        self.assertIn(peers.UNAVAILABLE, last.statuses.values())

    def test_connections_from_one_address(self):
        before = self.server.descriptors()
        held = [self.enterContext(Peer(self.server.http_port)) for _ in range(512)]
        with Peer(self.server.http_port) as peer:
            peer.write(b"GET /healthz HTTP/1.1\r\nHost: lab\r\n\r\n")
            self.assertEqual(peer.read(), b"")
        for peer in held:
            peer.reset()
        self.assertTrue(eventually(lambda: self.server.descriptors() <= before))

    def test_flood(self):
        for transport in (Grpc, WebSocket):
            stream = self.joined(transport, join())
            for _ in range(20_000):
                stream.send(message((1, 1)))
            self.assertEqual(status_at_end(stream), peers.RESOURCE_EXHAUSTED)

    def test_wrong_codes(self):
        statuses = [status_at_end(self.stream(WebSocket, join(code=str(guess))))
                    for guess in range(60)]
        self.assertEqual(statuses[:30], [peers.PERMISSION_DENIED] * 30)
        self.assertIn(peers.RESOURCE_EXHAUSTED, statuses[30:])


if __name__ == "__main__":
    unittest.main()
