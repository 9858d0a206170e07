"""Someone in a room, by the rules of docs/protocol.md. It shares no code with Kinelab's clients."""

import math
import queue
import threading
import time
from types import SimpleNamespace

from servers import wait_for
from transports import Ended

FRAME_S = 1 / 30
EYE_HEIGHT_M = 1.6


def device(position, yaw_rad):
    rotation = {"y": math.sin(yaw_rad / 2), "w": math.cos(yaw_rad / 2)}
    return {"pose": {"position": dict(zip("xyz", position)), "rotation": rotation},
            "valid": True, "tracked": True}


def in_room(bench, x, y, z):
    """From bench space to room space."""
    origin, cos, sin = bench.position, math.cos(bench.yaw_rad), math.sin(bench.yaw_rad)
    return origin.x + cos * x + sin * z, origin.y + y, origin.z - sin * x + cos * z


class Participant:
    """Joins, and then keeps its stream going on a thread of its own. A refusal raises Ended."""

    def __init__(self, transport, **join):
        self.contract, self.stream = transport.contract, transport.open(join.get("room", ""))
        self.sends_frames = join.get("role") != "ROLE_OBSERVER"
        self.head, self.grip, self.yaw_rad = (0, EYE_HEIGHT_M, 0), (0.2, 1.1, -0.2), 0
        self.squeeze, self.frames_sent, self.commands = 0, 0, queue.SimpleQueue()
        self.sequence, self.welcome, self.body, self.status = 0, None, None, None
        self.roster, self.benches, self.avatars = {}, {}, {}
        self.notices, self.refusals, self.scene_events = [], [], []
        self.end, self.closing = None, False
        try:
            self.stream.send(self.contract.request("Session", join=join))
            self.receive()
            assert self.welcome is not None, "the first response has no Welcome"
        except BaseException:
            self.stream.close()
            raise
        transport.answered.add("Session")
        self.id = self.welcome.person_id
        self.thread = threading.Thread(target=self.run, daemon=True)
        self.thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.drop()

    def drop(self):
        """Loses the connection, without leaving."""
        self.closing = True
        self.thread.join()

    def until(self, condition):
        """Waits for a true value and returns it. Raises what ended the stream, if that is first."""
        found = wait_for(lambda: condition() or self.end)
        if found is self.end:
            raise self.end
        return found

    def end_code(self):
        end = wait_for(lambda: self.end)
        assert isinstance(end, Ended), end
        return end.code

    def node(self, bench_id, name):
        """The node with that name if it is shown, or None."""
        nodes = self.benches[bench_id].nodes.copy() if bench_id in self.benches else {}
        return next((node for node in nodes.values() if node.name == name and not node.hidden),
                    None)

    def bench_with(self, name):
        """The id of the first bench that shows a node of that name, or None."""
        return next((number for number in self.benches.copy() if self.node(number, name)), None)

    def wait_frames(self, count):
        last = self.frames_sent + count
        self.until(lambda: self.body is not None and self.body.frame_number >= last)

    def press(self, bench_id, name):
        """Stands in front of a button, puts the open hand on it, and squeezes until it gives."""
        node = parent = self.until(lambda: self.node(bench_id, name))
        bench, x, y, z = self.benches[bench_id], 0, 0, 0
        while parent is not None:
            x, y, z = x + parent.position.x, y + parent.position.y, z + parent.position.z
            parent = bench.nodes.get(parent.parent_id)
        self.yaw_rad = bench.info.yaw_rad
        self.head = in_room(bench.info, x - 0.15, min(EYE_HEIGHT_M, y + 0.5), z + 0.35)
        self.grip = in_room(bench.info, x, y, z)
        earlier = len(self.scene_events)

        def pressed():
            return any(event.kind == self.contract.SCENE_EVENT_KIND_PRESS
                       and (event.node_id, event.person_id) == (node.id, self.id)
                       for event in self.scene_events[earlier:])

        def squeeze_once():
            for self.squeeze in (1, 0):
                self.wait_frames(4)
            return pressed()

        self.wait_frames(8)
        self.until(lambda: pressed() or squeeze_once())

    def run(self):
        try:
            while not self.closing:
                self.exchange()
                time.sleep(FRAME_S)
        except Exception as end:  # The thread that waits for this one raises it.
            self.end = end
        self.stream.close()

    def exchange(self):
        """Sends one request, and reads up to the answer to its clock probe."""
        now_s = time.monotonic()
        fields = {"ack": self.sequence, "clock_probe": {"client_time_s": now_s,
                                                        "round_trip_s": 0.01}}
        if not self.commands.empty():
            fields["commands"] = [self.commands.get()]
        if self.sends_frames:
            self.frames_sent += 1
            fields["frame"] = {
                "number": self.frames_sent, "time_s": now_s,
                "head": device(self.head, self.yaw_rad),
                "right_hand": {"kind": "HAND_POSE_KIND_GRIP",
                               "device": device(self.grip, self.yaw_rad),
                               "controller": {"squeeze": self.squeeze}}}
        self.stream.send(self.contract.request("Session", **fields))
        while self.receive().clock_reply.client_time_s != now_s:
            self.stream.send(self.contract.request("Session", ack=self.sequence))

    def receive(self):
        response = self.contract.response("Session", self.stream.receive())
        assert response.sequence == self.sequence + 1, "responses are numbered from 1, without gaps"
        self.sequence = response.sequence
        for event in response.events:
            self.apply_event(event)
        self.apply_scene(response.scene)
        for avatar in response.avatars:
            self.avatars[int.from_bytes(avatar[1:3], "little")] = avatar
        if response.HasField("body"):
            self.body = response.body
        if response.HasField("status"):
            self.status = response.status
        return response

    def apply_event(self, event):
        kind = event.WhichOneof("kind")
        if kind == "welcome":
            self.welcome = event.welcome
            self.roster = {person.id: person for person in event.welcome.roster}
        elif kind == "person":
            self.roster[event.person.id] = event.person
        elif kind == "person_left":
            self.roster.pop(event.person_left, None)
        elif kind == "notice":
            self.notices.append(event.notice)
        elif kind == "refusal":
            self.refusals.append(event.refusal)

    def apply_scene(self, scene):
        # Each bench is replaced whole, so that another thread never sees half an update.
        benches = {} if scene.replace else self.benches.copy()
        for update in scene.benches:
            old = benches.get(update.bench_id, SimpleNamespace(info=None, nodes={}, motion=None))
            kept = {} if update.replace_nodes else old.nodes
            benches[update.bench_id] = SimpleNamespace(
                info=update.info if update.HasField("info") else old.info,
                nodes=kept | {node.id: node for node in update.nodes},
                motion=update.motion if update.HasField("motion") else old.motion)
        for bench_id in scene.removed_bench_ids:
            benches.pop(bench_id, None)
        self.benches = benches
        self.scene_events.extend(scene.events)
