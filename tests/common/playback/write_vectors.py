"""Writes vectors.json, which the C++, TypeScript and C# clients must all play alike.

Each case is a list of responses, and of moments to draw. reference.py says what is then shown.
usage: write_vectors.py [--check]    With --check, it only fails if the file is out of date.
"""
import json
import math
import pathlib
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from reference import Message, Room, pack_avatar

CLIENT_AHEAD_S = 500  # Of the client's clock over the server's. Times below are the server's.
GRAB = {"kind": "HANDLE_KIND_GRAB"}
BALL = {"id": 1, "position": {"y": 1}}


class Case:
    def __init__(self) -> None:
        self.room = Room()
        self.steps: list[Message] = []

    def send(self, time_s: float, *parts: Message, late_s: float = 0) -> None:
        """One response, of parts that are encoded one after the other."""
        response = [{"server_time_s": round(time_s, 9)} | parts[0], *parts[1:]]
        client_s = round(CLIENT_AHEAD_S + time_s + late_s, 9)
        self.room.apply(response, client_s)
        self.steps.append({"client_s": client_s, "response": response})

    def move(self, time_s: float, x: int, cut: int = 0, late_s: float = 0) -> None:
        self.send(time_s, updates(motion(time_s, x, cut)), late_s=late_s)

    def probe(self, sent_s: float, up_s: float, down_s: float, rest: Message | None = None) -> None:
        reply = {"client_time_s": CLIENT_AHEAD_S + sent_s, "arrival_time_s": sent_s + up_s}
        self.send(sent_s + up_s + 1 / 64, {"clock_reply": reply} | (rest or {}), late_s=down_s)

    def draw(self, *times_s: float) -> None:
        for time_s in times_s:
            client_s = round(CLIENT_AHEAD_S + time_s, 9)
            self.steps.append({"client_s": client_s, "shown": plain(self.room.picture(client_s))})


def plain(value: Any) -> Any:
    """A copy that JSON can hold, rounded to a millionth."""
    if isinstance(value, dict):
        return {name: plain(each) for name, each in value.items()}
    if isinstance(value, (list, np.ndarray)):
        return [plain(each) for each in value]
    if not isinstance(value, float):
        return value
    rounded = round(float(value), 6)
    return int(rounded) if rounded.is_integer() else rounded


def welcome(*others: int, own_id: int = 9) -> Message:
    roster = [{"id": each, "name": f"Student {each}"} for each in (*others, own_id) if each != 0]
    return {"events": [{"welcome": {"person_id": own_id, "roster": roster}}]}


def scene(**fields: Any) -> Message:
    return {"scene": fields}


def updates(*benches: Message, **fields: Any) -> Message:
    return scene(benches=[{"bench_id": 1} | bench for bench in benches], **fields)


def bench_at(bench_id: int, x: float) -> Message:
    return {"bench_id": bench_id, "info": {"position": {"x": x}}, "nodes": [BALL]}


def motion(time_s: float, x: int, cut: int = 0) -> Message:
    time_s = round(time_s, 9)
    return {"motion": {"server_time_s": time_s, "run_time_s": round(time_s - 9, 9), "cut": cut,
                       "nodes": [{"node_id": 1, "x": x}]}}


def pose(person_id: int, time_s: float, x: float) -> Message:
    return {"avatars": [pack_avatar(person_id, time_s, (x, 0.88, 0))]}


def table(table_id: int, hz: float) -> Message:
    return {"id": table_id, "frequencies_hz": [hz], "decays_per_s": [20], "peaks": [1],
            "gains": "fw=="}


def contact(time_s: float, *table_ids: int) -> Message:
    return {"bench_id": 1, "server_time_s": time_s, "sound": {"table_ids": list(table_ids)}}


def replace_forgets_every_bench(case: Case) -> None:
    case.send(10, welcome(), updates(bench_at(1, 1), bench_at(2, 2), replace=True))
    case.send(10.1, updates(motion(10.1, 500) | {"samples": {"column_count": 1, "values": [3]}}))
    case.move(10.3, 900)
    case.draw(10.35)
    case.send(11, welcome())
    case.draw(11)
    case.send(12, updates({"nodes": [{"id": 4}]}, bench_at(3, 3), replace=True))
    case.draw(12)


def replace_nodes_forgets_nodes_and_motion_only(case: Case) -> None:
    samples = {"samples": {"column_count": 2, "values": [0, 5]}}
    case.send(10, welcome(), updates(bench_at(1, 4) | {"nodes": [BALL, {"id": 2}]} | samples))
    for step in range(4):
        case.move(10 + 0.2 * step, 100 * step)
    case.send(10.65, updates({"replace_nodes": True, "nodes": [{"id": 1}]}))
    case.draw(10.65)
    case.send(10.7, updates({"replace_nodes": True, "nodes": [BALL]} | motion(10.7, 5000)))
    case.draw(10.7)


def a_display_comes_and_goes_beside_the_benches(case: Case) -> None:
    case.send(10, welcome(), updates(bench_at(1000, 9), bench_at(2, 2), bench_at(1, 1)))
    case.draw(10)
    case.send(11, updates(bench_at(4_000_000_000, 8), removed_bench_ids=[1000, 77]))
    case.draw(11)
    case.send(12, updates(bench_at(2, 5), removed_bench_ids=[2, 4_000_000_000]))
    case.draw(12)
    case.send(13, updates({"bench_id": 1000}))
    case.draw(13)


def several_updates_of_one_bench_apply_in_order(case: Case) -> None:
    case.send(10, welcome(), updates(
        bench_at(1, 1), {"nodes": [{"id": 2}]} | motion(9.9, 700),
        {"replace_nodes": True, "nodes": [BALL]}, motion(9.95, 0), bench_at(2, 2),
        motion(9.97, 1000), motion(10, 1000), {"info": {"position": {"z": 3}}}))
    case.draw(10, 10.06, 10.08, 10.2)


def the_parts_of_a_response_are_merged_before_it_is_applied(case: Case) -> None:
    case.send(10, scene(events=[contact(10, 1)]), updates(bench_at(1, 1)),
              scene(replace=True, mode_tables=[table(1, 440)]), welcome())
    case.draw(10)
    case.send(11, scene(removed_bench_ids=[1], removed_mode_table_ids=[1]),
              updates(bench_at(1, 2), events=[contact(11, 1)]))
    case.draw(11)


def motion_is_blended_and_stays_at_its_first_and_last(case: Case) -> None:
    case.send(10, welcome(), updates({"nodes": [BALL, {"id": 2}, {"id": 3}]}))
    case.draw(10)
    for time_s, nodes in [
            (10, [{"node_id": 1, "x": -1000, "vector_y": 50, "angle_mrad": -3000},
                  {"node_id": 2, "z": 400}, {"node_id": 8, "x": 1}]),
            (10.08, [{"node_id": 3, "vector_x": 70, "vector_z": -90},
                     {"node_id": 1, "x": 200, "y": 900, "z": -300, "angle_mrad": 9000}])]:
        case.send(time_s, updates(
            {"motion": {"server_time_s": time_s, "run_time_s": 2 * time_s, "nodes": nodes}}))
    case.draw(10.08, 10.12, 10.17, 10.19, 60)


def a_turn_follows_the_own_rotation_and_is_blended_by_the_shortest_way(case: Case) -> None:
    case.send(10, welcome(), updates({"nodes": [
        BALL, {"id": 2, "rotation": {"x": 1, "w": 1}}, {"id": 3, "parent_id": 1},
        {"id": 4, "rotation": {"y": 1, "w": "NaN"}}]}))
    case.draw(10)
    for time_s, cut, nodes in [
            (10, 0, [{"node_id": 2, "turn_y_mrad": 700}, {"node_id": 1, "turn_z_mrad": 3000}]),
            (10.08, 0, [{"node_id": 1, "turn_z_mrad": -2900}, {"node_id": 4, "turn_x_mrad": 7000},
                        {"node_id": 2, "turn_x_mrad": -900, "turn_y_mrad": 1200,
                         "turn_z_mrad": 400}]),
            (10.16, 1, [{"node_id": 1, "turn_x_mrad": 1000}])]:
        case.send(time_s, updates(
            {"motion": {"server_time_s": time_s, "cut": cut, "nodes": nodes}}))
    case.draw(10.16, 10.17, 10.22, 10.3)


def the_newest_motion_gives_the_row_of_a_time_that_stands_still(case: Case) -> None:
    case.send(10, welcome(), updates({"nodes": [BALL]}))
    case.send(10.05, updates({"motion": {"server_time_s": 10.05, "row": [1.5, 0.441, -2]}}))
    case.draw(10.05, 11)
    case.move(11, 0)
    case.draw(11)


def a_cut_or_a_long_gap_is_not_blended(case: Case) -> None:
    case.send(10, welcome(), updates({"nodes": [BALL]} | motion(10, 1000)))
    case.move(10.1, 2000, cut=1)
    case.draw(10.19, 10.21)
    case.move(10.55, 3000, cut=1)
    case.draw(10.6)
    case.move(11.1, 4000, cut=1)
    case.draw(11.1, 11.19, 11.21)


def a_motion_that_is_no_newer_follows_the_last(case: Case) -> None:
    case.send(10, welcome(), updates({"nodes": [BALL]} | motion(10, 0)))
    case.move(10.1, 1000)
    case.send(10.11, updates(motion(10.1, 4000, cut=1)))
    case.draw(10.15, 10.21)
    case.send(10.22, updates(motion(10.05, 3000, cut=1)))
    case.draw(10.22)
    case.move(10.3, 5000, cut=1)
    case.draw(10.3)


def a_motion_without_a_sensible_time_is_ignored(case: Case) -> None:
    case.send(10, welcome(), updates({"nodes": [BALL]} | motion(10, 0)))
    for time_s in ["NaN", "Infinity", 1e13, -1e13]:
        case.send(10.05, updates({"motion": motion(10, 777)["motion"] | {"server_time_s": time_s}}))
    case.move(10.1, 1000)
    case.draw(10.15, 11)


def the_newest_64_motions_are_kept(case: Case) -> None:
    motions = [motion(10 + 0.001 * step, step * step) for step in range(70)]
    case.send(10.069, welcome(), updates({"nodes": [BALL]}, *motions))
    case.draw(10.069, 10.0862)


def the_bench_delay_follows_the_rate_and_the_jitter(case: Case) -> None:
    case.send(10, welcome(), updates({"nodes": [BALL]}, bench_at(2, 2)))
    time_s = 10.0
    for step, gap_s in enumerate(24 * [1 / 6] + 24 * [1 / 30]):
        time_s += gap_s
        case.move(time_s, 100 * step, late_s=0.004 * (step * 7 % 5))
        if step % 6 == 5:
            case.draw(time_s + 0.021)


def the_bench_delay_stays_below_half_a_second(case: Case) -> None:
    case.send(10, welcome(), updates({"nodes": [BALL]}))
    for step in range(110):
        case.move(10 + 0.45 * step, 10 * step, late_s=0.045)
    case.draw(59.1)
    for time_s in [59.6, 62, 90]:
        case.move(time_s, 0)
        case.draw(time_s + 0.01)


def children_follow_their_parents_and_hide_with_them(case: Case) -> None:
    nodes = [BALL | {"rotation": {"y": 1}}, {"id": 2, "parent_id": 1, "position": {"z": 0.5}},
             {"id": 3, "parent_id": 2, "position": {"x": 0.25}}, {"id": 4}]
    case.send(10, welcome(), updates({"nodes": nodes} | motion(10, 0)))
    case.move(10.1, 1000)
    case.draw(10.15)
    case.send(11, updates({"nodes": [nodes[1] | {"hidden": True}]}))
    case.draw(11)
    case.send(12, updates({"nodes": [{"id": 1, "hidden": True}, nodes[1]]}))
    case.draw(12)


def a_parent_counts_only_if_its_id_is_lower(case: Case) -> None:
    nodes = [{"id": node_id, "parent_id": parent_id, "position": {"x": node_id},
              "hidden": node_id == 7}
             for node_id, parent_id in [(7, 0), (5, 7), (3, 2), (2, 2), (8, 6), (9, 7)]]
    case.send(10, welcome(), updates({"nodes": nodes}))
    case.draw(10, 10.1)
    case.send(11, updates({"nodes": [{"id": 6, "position": {"y": 1}}]}))
    case.draw(11)


def a_grabbed_node_is_in_the_drawn_hand_within_its_box(case: Case) -> None:
    hold = {"person_id": 1, "right_hand": True, "point_in_hand": {"x": -0.05, "z": 0.02},
            "offset": {"x": 0.1, "y": -0.2}, "min": {"x": -1, "y": 0.9, "z": -0.3},
            "max": {"x": 1, "y": 1.5, "z": 0.3}}
    left = hold | {"right_hand": False, "max": {"x": 1, "y": 0.8, "z": 9}}
    nodes = [BALL | {"handle": GRAB, "hold": hold},
             {"id": 2, "parent_id": 1, "position": {"y": 0.1}},
             {"id": 3, "parent_id": 1, "handle": GRAB, "hold": left},
             {"id": 4, "handle": {"kind": "HANDLE_KIND_TURN"}, "hold": hold},
             {"id": 5, "position": {"x": 2}, "handle": GRAB, "hold": hold | {"person_id": 2}}]
    info = {"position": {"x": 10, "z": 1}, "yaw_rad": round(math.pi / 3, 6)}
    case.send(10, welcome(1, 2), updates({"info": info, "nodes": nodes} | motion(10, 500)))
    case.draw(10)
    for time_s, x in [(10.1, 9.3), (10.2, 9.5), (10.3, 10.4)]:
        case.send(time_s, {"avatars": [pack_avatar(1, time_s, (x, 0.88, 1), facing_back=True)]})
        case.draw(time_s + 0.05)
    case.draw(11)
    case.send(12, {"events": [{"person_left": 1}]})
    case.draw(12)


def samples_keep_twelve_seconds_of_whole_rows(case: Case) -> None:
    case.send(10, welcome())
    for step, samples in enumerate([
            {"column_count": 2, "values": [0, 5, 1, 6, 1, 7]},
            {"column_count": 2, "values": [13, 8]},
            {"column_count": 2, "values": [14, 9, 15]},
            {"column_count": 2},
            {"column_count": 2, "values": [13.5, 10]},
            {"column_count": 3, "values": [14, 1, 2]},
            {"column_count": 3, "values": [2, 3, 4], "replace": True},
            {"values": [3, 4, 5]},
            {"column_count": 1, "values": [4]},
            {"column_count": 1, "replace": True}]):
        case.send(11 + step, updates({"samples": samples}))
        case.draw(11 + step)


def mode_tables_are_freed_but_a_waiting_contact_keeps_its_own(case: Case) -> None:
    tables = [table(1, 440), table(129, 550), table(4_000_000_000, 660)]
    case.send(10, welcome(), scene(replace=True, mode_tables=tables))
    case.send(11, scene(events=[contact(11, 1, 4_000_000_000), {"bench_id": 1}, contact(11.1)]))
    case.send(11.2, scene(events=[contact(11.2, 7, 129)], removed_mode_table_ids=[1, 129, 8]))
    case.draw(11.2)
    case.send(12, scene(mode_tables=[table(130, 770)], events=[contact(12, 130, 1)],
                        removed_mode_table_ids=[130, 4_000_000_000]))
    case.draw(12)


def mode_tables_last_until_a_stream_starts_from_nothing(case: Case) -> None:
    case.send(10, welcome(), scene(mode_tables=[table(1, 440), table(2, 550)],
                                   events=[contact(10, 1)]))
    case.send(11, welcome(), scene(mode_tables=[table(3, 660)]))
    case.draw(11)
    case.send(12, scene(replace=True))
    case.draw(12)
    case.send(13, welcome(), scene(replace=True, mode_tables=[table(2, 880)]))
    case.draw(13)


def the_newest_256_contacts_wait(case: Case) -> None:
    events = [contact(step, 1) for step in range(258)] + [{"bench_id": 1}]
    case.send(300, welcome(), scene(mode_tables=[table(1, 440)], events=events))
    case.draw(300)


def each_person_has_a_delay_of_their_own(case: Case) -> None:
    # The milliseconds of a packed avatar wrap at 65.536 s.
    case.send(65, welcome(1, 2))
    for step in range(30):
        time_s = 65 + 0.04 * step
        far = [pose(2, time_s - 0.003, -0.01 * step)] if step % 3 == 0 else []
        case.send(time_s, pose(1, time_s - 0.005, 0.05 * step), *far, late_s=0.005 * (step % 4))
        if step % 4 == 0:
            case.draw(time_s + 0.017)
    case.send(68, pose(1, 68, 2))
    case.draw(68.01, 70)


def a_stale_pose_is_ignored_and_a_teleport_is_not_blended(case: Case) -> None:
    case.send(10, welcome(1), pose(1, 10, 0))
    case.send(10.1, pose(1, 10.1, 0.5))
    for step in range(1, 8):
        case.send(10.1 + 0.0013 * step, pose(1, 10.1, 0.9))
    case.send(10.12, pose(1, 10.05, -0.4))
    case.draw(10.15, 10.25)
    case.send(10.3, pose(1, 10.3, 1.6))
    case.draw(10.39, 10.41)


def the_roster_follows_its_events_in_order(case: Case) -> None:
    case.send(10, welcome(2, 1), pose(1, 10, 1), pose(3, 10, 3), pose(9, 10, 9))
    case.draw(10)
    case.send(10.2, pose(3, 10.2, 3), pose(2, 10.2, 2), pose(1, 10.2, 1.5), {"events": [
        {"person": {"id": 3, "name": "Mei"}}, {"person": {"id": 1, "name": "Omar"}},
        {"person_left": 2}, {"person_left": 8}, {}]})
    case.draw(10.2)
    case.send(10.3, {"events": [{"person_left": 3}, {"person": {"id": 3, "name": "Li"}}]})
    case.draw(10.3)
    # The server has been started again, so its clock is behind the poses that came before.
    case.send(2, welcome(1, 4, own_id=0), pose(1, 2, 5), late_s=9)
    case.send(2.05, pose(1, 2.05, 5.5), late_s=9)
    case.draw(11.12)


def the_clock_goes_by_the_welcome_until_a_probe_is_answered(case: Case) -> None:
    case.send(10, welcome(), late_s=0.01)
    case.send(10.5, {}, late_s=0.3)
    case.draw(11)
    case.send(11, {"clock_reply": {"client_time_s": 511, "arrival_time_s": "NaN"}})
    case.draw(11.5)
    case.probe(12, 0.004, 0.002)
    case.draw(13)
    case.send(14, welcome(), late_s=0.05)
    case.draw(15)
    case.probe(16, 0.02, 0.1)
    case.draw(17)


def the_clock_slews_to_the_oldest_quickest_of_16_probes(case: Case) -> None:
    case.send(10, welcome())
    # In 1024ths of a second, so that equal round trips are equal to the last bit.
    ways = [(200, 20), (30, 10), (10, 10), (60, 60), (2, 18)] + 10 * [(90, 50)]
    ways += [(19, 1), (1, 19)] + 16 * [(70, 10)] + [(-9, 3)]
    for step, (up, down) in enumerate(ways):
        case.probe(11 + step, up / 1024, down / 1024)
        case.draw(11.5 + step)


def a_probe_counts_before_the_poses_and_motions_beside_it(case: Case) -> None:
    case.send(10, welcome(1), pose(1, 10, 0), updates({"nodes": [BALL]} | motion(10, 0)),
              late_s=0.2)
    case.probe(10.2, 0.001, 0.001, pose(1, 10.21, 0.9) | updates(motion(10.21, 4000)))
    case.draw(10.25)


CASES: list[Callable[[Case], None]] = [
    replace_forgets_every_bench,
    replace_nodes_forgets_nodes_and_motion_only,
    a_display_comes_and_goes_beside_the_benches,
    several_updates_of_one_bench_apply_in_order,
    the_parts_of_a_response_are_merged_before_it_is_applied,
    motion_is_blended_and_stays_at_its_first_and_last,
    a_turn_follows_the_own_rotation_and_is_blended_by_the_shortest_way,
    the_newest_motion_gives_the_row_of_a_time_that_stands_still,
    a_cut_or_a_long_gap_is_not_blended,
    a_motion_that_is_no_newer_follows_the_last,
    a_motion_without_a_sensible_time_is_ignored,
    the_newest_64_motions_are_kept,
    the_bench_delay_follows_the_rate_and_the_jitter,
    the_bench_delay_stays_below_half_a_second,
    children_follow_their_parents_and_hide_with_them,
    a_parent_counts_only_if_its_id_is_lower,
    a_grabbed_node_is_in_the_drawn_hand_within_its_box,
    samples_keep_twelve_seconds_of_whole_rows,
    mode_tables_are_freed_but_a_waiting_contact_keeps_its_own,
    mode_tables_last_until_a_stream_starts_from_nothing,
    the_newest_256_contacts_wait,
    each_person_has_a_delay_of_their_own,
    a_stale_pose_is_ignored_and_a_teleport_is_not_blended,
    the_roster_follows_its_events_in_order,
    the_clock_goes_by_the_welcome_until_a_probe_is_answered,
    the_clock_slews_to_the_oldest_quickest_of_16_probes,
    a_probe_counts_before_the_poses_and_motions_beside_it,
]


def text_of(script: Callable[[Case], None]) -> str:
    """A step on each line, so that a change to a rule shows where it matters."""
    case = Case()
    script(case)
    steps = ",\n".join(json.dumps(step, separators=(",", ":")) for step in case.steps)
    return f'{{"name":"{script.__name__}","steps":[\n{steps}]}}'


def main() -> None:
    path = pathlib.Path(__file__).with_name("vectors.json")
    text = '{"tolerance":1e-4,"cases":[\n' + ",\n".join(map(text_of, CASES)) + "]}\n"
    if sys.argv[1:] != ["--check"]:
        path.write_text(text)
    elif path.read_text() != text:
        sys.exit(f"{path} is out of date: run {__file__}")


if __name__ == "__main__":
    main()
