"""The rules of "The clock" and "Playback" in docs/protocol.md, written out for the test vectors.

It shares no code with any client, and works by another road than they do: it keeps each message as
it came, in protobuf's JSON form, and works out a whole picture from them on demand.
"""
import base64
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Message = dict[str, Any]
Vector = NDArray[np.float64]

MOTION_UNIT_M = 0.0002
LONGEST_WAIT_S = 0.5
# Every body here has this size, and stands in a T-pose.
EYE_HEIGHT_M, WRIST_SPAN_M, LEG_SHARE = 1.6, 1.4, 0.55
ROTATION_BITS = [9, 9, 9, 9, 8, 9] + 2 * [8, 9, 9, 9] + 2 * [10, 10, 8, 5]
TOES = (17, 21)


def vector_of(message: Message, name: str) -> Vector:
    return np.array([message.get(name, {}).get(axis, 0.0) for axis in "xyz"], dtype=float)


def turned(point: Vector, yaw_rad: float) -> Vector:
    cos, sin = math.cos(yaw_rad), math.sin(yaw_rad)
    return np.array([cos * point[0] + sin * point[2], point[1], cos * point[2] - sin * point[0]])


def turn_matrix(turn_rad: Vector) -> Vector:
    """Rodrigues' formula, for an axis times an angle."""
    angle_rad = float(np.linalg.norm(turn_rad))
    cross = np.cross(np.eye(3), turn_rad / (angle_rad or 1))
    bend = math.sin(angle_rad) * cross + (1 - math.cos(angle_rad)) * cross @ cross
    return np.array(np.eye(3) + bend)


def blended(start: Vector, end: Vector, share: float) -> Vector:
    """Between two rotation matrices by the shortest way, which is less than half a turn."""
    step = end @ start.T
    sine = np.array([step[2, 1] - step[1, 2], step[0, 2] - step[2, 0], step[1, 0] - step[0, 1]]) / 2
    length = float(np.linalg.norm(sine))
    angle_rad = math.atan2(length, (np.trace(step) - 1) / 2)
    return turn_matrix(share * angle_rad * sine / (length or 1)) @ start


def own_rotation(node: Message) -> Vector:
    axis, w = vector_of(node, "rotation"), float(node.get("rotation", {}).get("w", 0))
    length = float(np.linalg.norm(axis))
    if not math.hypot(length, w) > 1e-3:
        return np.eye(3)
    return turn_matrix(2 * math.atan2(length, w) * axis / (length or 1))


def pack_avatar(person_id: int, time_s: float, hips: tuple[float, float, float],
                facing_back: bool = False) -> str:
    """A compact avatar in base 64. It faces +Z, or with `facing_back` -Z."""
    fields = [(0, 8), (person_id, 16), (round(1000 * time_s) % 65536, 16),
              (round(1000 * (EYE_HEIGHT_M - 0.5)), 11), (round(1000 * (WRIST_SPAN_M - 0.5)), 11),
              (round(2000 * (LEG_SHARE - 0.45)), 9), (100, 8)]
    fields += [(round(1000 * length_m) + 2**19 - 1, 20) for length_m in hips]
    for joint, bits in enumerate(ROTATION_BITS):
        fields.append((1 if facing_back and joint not in TOES else 3, 2))
        fields += 3 * [(2**(bits - 1) - 1, bits)]
    number = 0
    for value, bits in reversed(fields):
        number = number << bits | value
    return base64.b64encode(number.to_bytes(94, "little")).decode()


def unpack_avatar(packed: str, server_time_s: float) -> tuple[int, float, Message]:
    """The person, the time and the pose that `pack_avatar` was given."""
    number = int.from_bytes(base64.b64decode(packed), "little")
    time_ms = number >> 24 & 0xffff
    time_ms += 65536 * round((1000 * server_time_s - time_ms) / 65536)
    hips = [((number >> 79 + 20 * axis & 0xfffff) - (2**19 - 1)) / 1000 for axis in range(3)]
    yaw_rad = math.pi if number >> 139 & 3 == 1 else 0
    return number >> 8 & 0xffff, time_ms / 1000, {"hips": np.array(hips), "yaw_rad": yaw_rad}


def point_in_hand(pose: Message, hold: Message) -> Vector:
    """In the room, by the table of the skeleton."""
    spine_m = EYE_HEIGHT_M * (1 - LEG_SHARE)
    hand = np.array([(-1 if hold.get("right_hand") else 1) * WRIST_SPAN_M / 2,
                     (0.152 + 0.179 + 0.179 + 0.17) * spine_m, -0.027 * spine_m])
    return pose["hips"] + turned(hand + vector_of(hold, "point_in_hand"), pose["yaw_rad"])


def merged(parts: list[Message]) -> Message:
    """What protobuf makes of several encoded messages, one after the other."""
    whole: Message = {}
    for part in parts:
        for name, value in part.items():
            if isinstance(value, list):
                whole[name] = whole.get(name, []) + value
            elif isinstance(value, dict):
                whole[name] = merged([whole.get(name, {}), value])
            else:
                whole[name] = value
    return whole


@dataclass
class Timeline:
    delay_s: float = 0.1
    samples: list[tuple[float, Message]] = field(default_factory=list)

    def add(self, time_s: float, sample: Message, arrival_s: float, keeps_stale: bool) -> None:
        if not abs(time_s) < 1e12:
            return
        if self.samples:
            last_s = self.samples[-1][0]
            if time_s <= last_s and not keeps_stale:
                return
            if time_s > last_s and arrival_s - last_s < LONGEST_WAIT_S:
                self.delay_s = sorted(
                    [self.delay_s - 0.0005, arrival_s - last_s, self.delay_s + 0.004])[1]
            time_s = max(time_s, last_s)
        self.samples = (self.samples + [(time_s, sample)])[-64:]

    def around(self, server_time_s: float) -> tuple[Message, Message, float, float]:
        """The samples before and after the moment shown, the share, and the time between them."""
        shown_s = server_time_s - self.delay_s
        for (from_s, before), (to_s, after) in zip(self.samples, self.samples[1:]):
            if from_s <= shown_s < to_s:
                return before, after, (shown_s - from_s) / (to_s - from_s), to_s - from_s
        nearest = self.samples[0 if shown_s < self.samples[0][0] else -1][1]
        return nearest, nearest, 0, math.inf


@dataclass
class Bench:
    info: Message = field(default_factory=dict)
    nodes: dict[int, Message] = field(default_factory=dict)
    motions: Timeline = field(default_factory=Timeline)
    column_count: int = 0
    rows: list[list[float]] = field(default_factory=list)

    def apply(self, update: Message, arrival_s: float) -> None:
        self.info = update.get("info", self.info)
        if update.get("replace_nodes"):
            self.nodes, self.motions.samples = {}, []
        self.nodes |= {node["id"]: node for node in update.get("nodes", [])}
        if "motion" in update:
            motion = update["motion"]
            self.motions.add(float(motion["server_time_s"]), motion, arrival_s, keeps_stale=True)
        if "samples" in update:
            self.append(update["samples"])

    def append(self, samples: Message) -> None:
        count, values = samples.get("column_count", 0), samples.get("values", [])
        if samples.get("replace") or count != self.column_count:
            self.rows, self.column_count = [], count
        if count > 0 and len(values) % count == 0:
            self.rows += [values[at:at + count] for at in range(0, len(values), count)]
        self.rows = [row for row in self.rows if row[0] >= self.rows[-1][0] - 12]

    def picture(self, server_time_s: float, poses: dict[int, Message]) -> Message:
        before, after, share, gap_s = (
            self.motions.around(server_time_s) if self.motions.samples else ({}, {}, 0, math.inf))
        if before.get("cut", 0) != after.get("cut", 0) or gap_s >= LONGEST_WAIT_S:
            after = before
        placed: dict[int, Message] = {}
        for node_id, node in sorted(self.nodes.items()):
            start, end = movement_of(before, node_id), movement_of(after, node_id)
            moved = start + share * (end - start)
            parent = placed.get(node.get("parent_id", 0), {"visible": True, "origin": 0})
            origin = parent["origin"] + vector_of(node, "position") + moved[:3]
            hold = node.get("hold", {})
            grabbed = node.get("handle", {}).get("kind") == "HANDLE_KIND_GRAB"
            if grabbed and hold.get("person_id") in poses:
                origin = self.in_hand(hold, poses[hold["person_id"]])
            turn = blended(turn_matrix(start[7:]), turn_matrix(end[7:]), share)
            placed[node_id] = {
                "id": node_id, "visible": parent["visible"] and not node.get("hidden", False),
                "origin": origin, "vector": moved[3:6], "angle_rad": moved[6],
                "x_and_y_axes": (turn @ own_rotation(node)).T[:2],
                "speed_m_s": np.linalg.norm((end - start)[:3]) / gap_s}
        run_times_s = [motion.get("run_time_s", 0) for motion in (before, after)]
        return {"position": vector_of(self.info, "position"),
                "shown_s": server_time_s - self.motions.delay_s,
                "run_time_s": np.interp(share, [0, 1], run_times_s),
                "nodes": list(placed.values()), "rows": self.rows,
                "row": self.motions.samples[-1][1].get("row", []) if self.motions.samples else []}

    def in_hand(self, hold: Message, pose: Message) -> Vector:
        point = turned(point_in_hand(pose, hold) - vector_of(self.info, "position"),
                       -self.info.get("yaw_rad", 0))
        return np.minimum(np.maximum(point + vector_of(hold, "offset"), vector_of(hold, "min")),
                          vector_of(hold, "max"))


def movement_of(motion: Message, node_id: int) -> Vector:
    """The offset and the vector in metres, and the angle and the turn in radians."""
    node = next((each for each in motion.get("nodes", []) if each["node_id"] == node_id), {})
    lengths = [node.get(prefix + axis, 0) for prefix in ("", "vector_") for axis in "xyz"]
    angles = [node.get(f"{name}_mrad", 0) for name in ("angle", "turn_x", "turn_y", "turn_z")]
    return np.append(MOTION_UNIT_M * np.array(lengths), np.array(angles) / 1000)


@dataclass
class Room:
    offset_s: float = 0
    probes: list[tuple[float, float]] = field(default_factory=list)  # Round trip and offset.
    own_id: int = 0
    names: dict[int, str] = field(default_factory=dict)
    tracks: dict[int, Timeline] = field(default_factory=dict)
    benches: dict[int, Bench] = field(default_factory=dict)
    # The lowest frequency of every table that ever came, or 0 once it has been freed.
    tables_hz: dict[int, float] = field(default_factory=dict)
    contacts: list[Message] = field(default_factory=list)

    def apply(self, parts: list[Message], client_s: float) -> None:
        response = merged(parts)
        sent_s, events = response["server_time_s"], response.get("events", [])
        for event in events:
            self.apply_event(event, sent_s - client_s)
        if "clock_reply" in response:
            reply = response["clock_reply"]
            self.add_probe(reply["client_time_s"], float(reply["arrival_time_s"]), sent_s, client_s)
        arrival_s = client_s + self.offset_s
        for packed in response.get("avatars", []):
            person_id, time_s, pose = unpack_avatar(packed, sent_s)
            if person_id in self.names and person_id != self.own_id:
                track = self.tracks.setdefault(person_id, Timeline())
                track.add(time_s, pose, arrival_s, keeps_stale=False)
        welcomed = any("welcome" in event for event in events)
        self.apply_scene(response.get("scene", {}), welcomed, arrival_s)

    def apply_event(self, event: Message, offset_s: float) -> None:
        if "welcome" in event:
            self.offset_s, self.probes, self.tracks = offset_s, [], {}
            self.own_id = event["welcome"].get("person_id", 0)
            self.names = {row["id"]: row["name"] for row in event["welcome"].get("roster", [])}
        elif "person" in event:
            self.names[event["person"]["id"]] = event["person"]["name"]
        elif "person_left" in event:
            self.names.pop(event["person_left"], None)
            self.tracks.pop(event["person_left"], None)

    def add_probe(self, t0: float, t1: float, t2: float, t3: float) -> None:
        probe = max((t3 - t0) - (t2 - t1), 0), ((t1 - t0) + (t2 - t3)) / 2
        if not math.isfinite(probe[1]):
            return
        self.probes.append(probe)
        wanted_s = min(self.probes[-16:], key=lambda each: each[0])[1]
        if len(self.probes) == 1 or abs(wanted_s - self.offset_s) > 0.02:
            self.offset_s = wanted_s
        else:
            self.offset_s = sorted([self.offset_s - 0.002, wanted_s, self.offset_s + 0.002])[1]

    def apply_scene(self, scene: Message, welcomed: bool, arrival_s: float) -> None:
        if scene.get("replace"):
            self.benches, self.contacts = {}, []
            if welcomed:
                self.tables_hz = dict.fromkeys(self.tables_hz, 0)
        for table in scene.get("mode_tables", []):
            self.tables_hz[table["id"]] = table["frequencies_hz"][0]
        for update in scene.get("benches", []):
            self.benches.setdefault(update["bench_id"], Bench()).apply(update, arrival_s)
        for bench_id in scene.get("removed_bench_ids", []):
            self.benches.pop(bench_id, None)
        for event in scene.get("events", []):
            if table_ids := event.get("sound", {}).get("table_ids"):
                self.contacts.append({
                    "server_time_s": event["server_time_s"],
                    "tables_hz": [self.tables_hz.get(table_id, 0) for table_id in table_ids]})
        self.contacts = self.contacts[-256:]
        self.tables_hz |= dict.fromkeys(scene.get("removed_mode_table_ids", []), 0)

    def picture(self, client_s: float) -> Message:
        """All that a client should show at a moment of its own clock."""
        server_time_s = client_s + self.offset_s
        poses = {}
        for person_id, track in sorted(self.tracks.items()):
            before, after, share, _ = track.around(server_time_s)
            step = after["hips"] - before["hips"]
            teleported = np.linalg.norm(step) > 1
            poses[person_id] = before | {"hips": before["hips"] + (not teleported) * share * step}
        return {
            "server_time_s": server_time_s,
            "round_trip_s": self.probes[-1][0] if self.probes else 0,
            "own_id": self.own_id,
            "roster": [{"id": key, "name": name} for key, name in sorted(self.names.items())],
            "avatars": [{"id": key, "hips": pose["hips"]} for key, pose in poses.items()],
            "benches": [{"id": key} | bench.picture(server_time_s, poses)
                        for key, bench in sorted(self.benches.items())],
            "mode_tables": [{"id": key, "hz": hz} for key, hz in sorted(self.tables_hz.items())],
            "contact_count": len(self.contacts),
            "oldest_contacts": self.contacts[:4],
        }
