"""What may depend on what, as docs/architecture.md describes it."""

import os
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = re.findall(r"add_subdirectory\((.+)\)", (ROOT / "server/CMakeLists.txt").read_text())
SERVER = FOLDERS[:FOLDERS.index("app") + 1]  # The rest are tools and clients.
CORE = ["body", "scene", "lab", "sound", "study", "room"]


def sources(*folders):
    return [path for folder in folders for path in sorted((ROOT / folder).rglob("*"))
            if path.suffix in (".h", ".cc")]


def includes(folder):
    return {(name, str(path.relative_to(ROOT))) for path in sources("server/" + folder)
            for name in re.findall(r'^#include [<"](.+)[>"]', path.read_text(), re.MULTILINE)}


class Dependencies(unittest.TestCase):
    def assert_none_includes(self, folders, pattern):
        found = [each for folder in folders for each in includes(folder)
                 if re.match(pattern, each[0])]
        self.assertEqual(found, [])

    def test_a_folder_includes_only_from_those_listed_before_it(self):
        for place, folder in enumerate(FOLDERS):
            self.assertTrue(includes(folder), folder)
            allowed = "|".join(FOLDERS[:place + 1])
            self.assert_none_includes([folder], rf"server/(?!({allowed})/)")

    def test_only_its_transport_includes_grpc(self):
        others = [folder for folder in SERVER if folder != "transport/grpc"]
        self.assert_none_includes(others, r"grpc|common/grpc/")

    def test_the_core_has_no_threads_clock_or_wire_bytes(self):
        self.assert_none_includes(CORE, r"(thread|mutex|chrono|common/steady_clock\.h)$"
                                        r"|common/wire/(fields|small_message|packed_avatar)")

    def test_the_server_links_neither_the_client_nor_the_finite_elements(self):
        server, room = (set(os.environ[name].split(",")) for name in ("SERVER_LINKS", "ROOM_LINKS"))
        self.assertLess({"kinelab_lab", "kinelab_sound"}, room)
        self.assertLess(room, server)
        self.assertFalse(server & {"kinelab_client", "kinelab_sound_tools"})
        self.assert_none_includes(SERVER, "common/client/")

    def test_no_library_is_used_past_its_public_interface(self):
        private = re.compile(r"\b(grpc|protobuf|absl)::\w*internal\b|\bgrpc_core::|<grpc\w*/impl/")
        found = [str(path) for path in sources("common", "server", "client_openxr")
                 if private.search(path.read_text())]
        self.assertEqual(found, [])


if __name__ == "__main__":
    unittest.main()
