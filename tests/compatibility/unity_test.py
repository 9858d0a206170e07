"""The Unity package keeps each release's public types and members, and its assets' GUIDs."""

import subprocess
import unittest

import unity_names
from frozen import RELEASES, lost_lines, read_json
from servers import SOURCE

PACKAGE = SOURCE / "client_unity"
SKIPPED = 77


class Unity(unittest.TestCase):
    maxDiff = None

    def test_an_asset_may_move_but_keeps_its_guid(self):
        today = unity_names.guids(PACKAGE)
        for release in RELEASES:
            lost = [path for path, guid in read_json(release / "unity_guids.json").items()
                    if guid not in today.values() or today.get(path, guid) != guid]
            self.assertEqual(lost, [], release.name)

    def test_every_public_name_is_kept(self):
        sdk = subprocess.run(["bash", SOURCE / "tests/unity/need_sdk.sh"])
        if sdk.returncode == SKIPPED:
            self.skipTest("there is no .NET SDK")
        self.assertEqual(sdk.returncode, 0)
        today = unity_names.public_names(PACKAGE)
        for release in RELEASES:
            self.assertEqual(lost_lines(release / "unity_names.txt", today), [], release.name)


if __name__ == "__main__":
    unittest.main()
