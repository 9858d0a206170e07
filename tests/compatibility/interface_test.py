"""Each release's contract, flags, routes and metrics are all still there."""

import contextlib
import subprocess
import unittest

import interface
from frozen import RELEASES, lost_lines
from servers import SOURCE, wait_for


class Interface(unittest.TestCase):
    maxDiff = None

    def test_the_contract_has_only_grown(self):
        for release in RELEASES:
            with self.subTest(release.name):
                done = subprocess.run(
                    [SOURCE / "client_web/node_modules/.bin/buf", "breaking", "--against",
                     release / "contract.binpb"], cwd=SOURCE, capture_output=True, text=True)
                self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_every_flag_is_kept(self):
        flags = interface.flags()
        for release in RELEASES:
            with self.subTest(release.name):
                self.assertEqual(lost_lines(release / "flags.txt", flags), [])

    def test_every_route_and_metric_is_kept(self):
        for release in RELEASES:
            with self.subTest(release.name), interface.busy_server(release) as server:
                self.assertEqual(lost_lines(release / "routes.txt", interface.routes(server)), [])

                def lost_metrics():
                    return lost_lines(release / "metrics.txt", interface.metrics(server))

                # A room's figures are sampled once a second.
                with contextlib.suppress(TimeoutError):
                    wait_for(lambda: not lost_metrics())
                self.assertEqual(lost_metrics(), [])


if __name__ == "__main__":
    unittest.main()
