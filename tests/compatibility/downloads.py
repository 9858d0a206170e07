"""The calls whose answer comes in parts, with the parts joined."""


def run_csv(transport, room, bench_id, run):
    """The file's name and its text."""
    text, row = b"", 0
    while True:
        part = transport.call("Instruct", room=room, bench_id=bench_id,
                              export_run={"run": run, "from_row": row}).run_export
        text, row = text + part.csv, part.next_row
        if row == 0:
            return part.file_name, text.decode()


def motion_file(transport, recording_id, person_id, motion_format):
    """The file's name and its text."""
    text, following = b"", ""
    while True:
        part = transport.call("ExportRecording", recording_id=recording_id, person_id=person_id,
                              format=motion_format, next=following)
        text, following = text + part.part, part.next
        if not following:
            return part.file_name, text.decode()


def recorded_frames(transport, recording_id):
    """Each is a SessionResponse."""
    frames, following = [], 0
    while True:
        part = transport.call("ReadRecording", recording_id=recording_id, next=following)
        frames += [transport.contract.response("Session", frame) for frame in part.frames]
        following = part.next
        if following == 0:
            return frames
