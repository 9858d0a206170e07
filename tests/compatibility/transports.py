"""The two ways to a server, gRPC and HTTP with WebSocket, behind one interface."""

import contextlib
import http.client
import queue
import ssl
import urllib.parse

import grpc
import websocket

from servers import PATIENCE_S

OK, NOT_FOUND, ALREADY_EXISTS, PERMISSION_DENIED, ABORTED, UNAUTHENTICATED = 0, 5, 6, 7, 10, 16


class Ended(Exception):
    """A call has failed, or a stream is over. `code` is gRPC's status code."""

    def __init__(self, code, cause):
        super().__init__(code, cause)
        self.code = code


def fetch(url, body=None, headers={}):
    """The response and its body. Follows no redirect, and accepts the server's own certificate."""
    parts = urllib.parse.urlsplit(url)
    if parts.scheme == "https":
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        connection = http.client.HTTPSConnection(parts.netloc, timeout=PATIENCE_S, context=context)
    else:
        connection = http.client.HTTPConnection(parts.netloc, timeout=PATIENCE_S)
    with contextlib.closing(connection):
        connection.request("GET" if body is None else "POST", parts.path, body, headers)
        response = connection.getresponse()
        return response, response.read()


def http_origin(server):
    return server.printed("Console: ").split("/console")[0]


class Transport:
    def __init__(self, server, contract, token):
        self.server, self.contract, self.token = server, contract, token
        self.answered = set()  # The methods that have succeeded.

    def call(self, method, **fields):
        encoded = self.exchange(self.contract.path(method), self.contract.request(method, **fields))
        self.answered.add(method)
        return self.contract.response(method, encoded)


class Grpc(Transport):
    def channel(self):
        return grpc.insecure_channel(self.server.address, [("grpc.enable_http_proxy", 0)])

    def exchange(self, path, request):
        with self.channel() as channel:
            try:
                return channel.unary_unary(path)(
                    request, PATIENCE_S, [("authorization", "Bearer " + self.token)])
            except grpc.RpcError as error:
                raise Ended(error.code().value[0], error.details()) from None

    def open(self, room, method="Session"):
        return GrpcStream(self.channel(), self.contract.path(method), room)


class GrpcStream:
    def __init__(self, channel, path, room):
        self.channel, self.requests = channel, queue.SimpleQueue()
        self.responses = channel.stream_stream(path)(
            iter(self.requests.get, None), metadata=[("kinelab-room", urllib.parse.quote(room))])

    def send(self, request):
        self.requests.put(request)

    def receive(self):
        try:
            return next(self.responses)
        except (grpc.RpcError, StopIteration):
            raise Ended(self.responses.code().value[0], self.responses.details()) from None

    def close(self):
        self.responses.cancel()
        self.requests.put(None)
        self.channel.close()


class Web(Transport):
    def exchange(self, path, request):
        response, body = fetch(http_origin(self.server) + path, request,
                               {"Authorization": "Bearer " + self.token})
        if response.status != 200:
            raise Ended(int(response.headers["Grpc-Status"]), body.decode())
        return body

    def open(self, room):
        origin = http_origin(self.server).replace("http:", "ws:")
        return WebStream(f"{origin}/session?room={urllib.parse.quote(room)}")


class WebStream:
    FIRST_CLOSE_CODE = 4000  # The gRPC status code is added to it.

    def __init__(self, url):
        self.socket = websocket.create_connection(url, PATIENCE_S, http_no_proxy=["127.0.0.1"])

    def send(self, request):
        # If the server has hung up, the next `receive` tells why.
        with contextlib.suppress(ConnectionError):
            self.socket.send_binary(request)

    def receive(self):
        while (frame := self.socket.recv_frame()).opcode == websocket.ABNF.OPCODE_PING:
            self.socket.pong(frame.data)
        if frame.opcode == websocket.ABNF.OPCODE_CLOSE:
            code = int.from_bytes(frame.data[:2], "big") - self.FIRST_CLOSE_CODE
            raise Ended(code, frame.data[2:].decode(errors="replace"))
        assert frame.opcode == websocket.ABNF.OPCODE_BINARY and frame.fin, frame
        return frame.data

    def close(self):
        self.socket.shutdown()
