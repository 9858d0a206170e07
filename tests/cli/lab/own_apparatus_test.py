"""Seeded apparatus in the core of the file format, against a solution made in another way."""
import os
import tempfile
import unittest

import numpy as np

from lab_program import call, run_text, speeds, vectors
from reference import Apparatus


def chain(seed, kinds, anchored=True, gravity=9.81, damped=False):
    """Bodies in a crooked row in three dimensions. Each string starts slack."""
    dice = np.random.default_rng(seed)
    place = np.array([0.0, 2, 0])
    last = place.tolist() if anchored else 0
    bodies = [] if anchored else [(0.3, place, dice.normal(size=3))]
    links = []
    for kind in kinds:
        way = dice.normal(size=3)
        way *= dice.uniform(0.25, 0.6) / np.linalg.norm(way)
        place = place + way
        link = {"kind": kind, "from": last, "to": len(bodies), "length": np.linalg.norm(way)}
        link["length"] *= {"rod": 1, "spring": dice.uniform(0.8, 1.1), "string": 1.3}[kind]
        if kind == "spring":
            link.update(stiffness=dice.uniform(20, 300), damping=0.1 * damped)
        last = len(bodies)
        links.append(link)
        bodies.append((dice.uniform(0.1, 1), place, 0.5 * dice.normal(size=3)))
    return Apparatus(bodies, links, gravity)


ONE_BODY = '[[body]]\nname = "bob"\nmass = 1\nposition = [0, 1, 0]\n'


class OwnApparatusTest(unittest.TestCase):
    def compare(self, apparatus, seconds=4):
        ours = run_text(apparatus.as_file(), seconds, 20)
        places, tensions, events = apparatus.solve(ours["time_s"])
        miss_m = max(np.linalg.norm(vectors(ours, f"b{body}") - places[:, body], axis=1).max()
                     for body in range(len(apparatus.bodies)))
        # Each tension is held to its own size, or when it is nearly slack to 1 % of its largest.
        miss = max((np.abs(ours[f"l{link}_tension"] - wanted) /
                    np.maximum(np.abs(wanted), 0.01 * np.abs(wanted).max() + 1e-9)).max()
                   for link, wanted in enumerate(tensions.T))
        print(f"{[link['kind'] for link in apparatus.links]}: {events} events, "
              f"{miss_m:.1e} m, tensions {miss:.1e}")
        self.assertLess(miss_m, 1e-3)
        self.assertLess(miss, 5e-3)
        return events

    def test_chains_of_rods_and_springs(self):
        self.compare(chain(1, ["rod", "rod", "rod"]))
        self.compare(chain(2, ["rod", "spring", "rod", "spring"]))
        self.compare(chain(3, ["spring", "rod"], damped=True))

    def test_chains_that_fly_free(self):
        self.compare(chain(4, ["rod", "spring", "rod"], anchored=False))
        self.compare(chain(5, ["rod", "string", "spring"], anchored=False, gravity=0))

    def test_strings_that_go_slack_and_snap_taut(self):
        for seed, kinds in enumerate((["string"], ["string", "string"], ["rod", "string"],
                                      ["string", "spring"], ["string", "rod", "string"])):
            self.assertGreater(self.compare(chain(10 + seed, kinds)), 0)

    def test_without_friction_energy_lasts_ten_minutes(self):
        for apparatus in (chain(1, ["rod", "rod", "rod"]), chain(2, ["rod", "spring", "spring"]),
                          chain(6, ["spring", "rod"], anchored=False, gravity=0)):
            ours = run_text(apparatus.as_file(), 600, 5)
            kinetic_j = sum(body[0] * speeds(ours, f"b{number}") ** 2 / 2
                            for number, body in enumerate(apparatus.bodies))
            drift = np.ptp(ours["energy"]) / np.ptp(kinetic_j)
            print(f"drift in ten minutes: {drift:.1e} of the swing")
            self.assertLess(drift, 1e-5)

    def test_a_weight_on_four_strings_shares_itself_out(self):
        text = ONE_BODY + "".join(
            f'[[link]]\nname = "s{n}"\nkind = "string"\nfrom = [{x}, 2, {z}]\nto = "bob"\n'
            for n, (x, z) in enumerate(((1, 0), (-1, 0), (0, 1), (0, -1))))
        ours = run_text(text, 5, 1)
        np.testing.assert_allclose(ours["bob_y"], 1, atol=1e-9)
        for number in range(4):
            np.testing.assert_allclose(ours[f"s{number}_tension"], 9.81 * 2 ** 0.5 / 4, rtol=1e-6)

    def refusal(self, text, *flags):
        with tempfile.TemporaryDirectory() as folder:
            path, output = os.path.join(folder, "own.toml"), os.path.join(folder, "run.csv")
            with open(path, "w", encoding="utf-8") as file:
                file.write(text)
            done = call("run", path, *flags, "--seconds", 5, "-o", output)
            self.assertFalse(os.path.exists(output))
        self.assertEqual(done.returncode, 2 if flags else 1)
        self.assertEqual(done.stderr.count("\n"), 1)
        return done.stderr

    def test_what_cannot_run_is_refused_in_one_line(self):
        stiff = (ONE_BODY + 'velocity = [0, 1, 0]\n[[link]]\nkind = "spring"\nfrom = [0, 2, 0]\n'
                 'to = "bob"\nstiffness = 1e16\n')
        self.assertIn("too stiff", self.refusal(stiff))
        massless = ONE_BODY.replace("= 1\n", "= 0\n")
        self.assertIn("own.toml, line 3: mass is 0", self.refusal(massless))
        self.assertIn("no parameter", self.refusal(ONE_BODY, "--set", "mass=2"))
        self.assertIn("NAME=NUMBER", self.refusal(ONE_BODY, "--set", "mass"))


if __name__ == "__main__":
    unittest.main()
