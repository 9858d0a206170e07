"""What each release stored opens whole: its data folder, configuration, room file, study files and
motion library. A later release may add fields and columns, and must keep the rest."""

import csv
import math
import unittest

from frozen import RELEASES, output_of, read_json
from read_data_folder import copy_stored, read_everything, serve_stored
from servers import KINELAB, ServerTest


def differences(expected, found, place):
    if isinstance(expected, dict) and isinstance(found, dict):
        for key, value in expected.items():
            yield from differences(value, found.get(key), f"{place}.{key}")
    elif isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        for index, pair in enumerate(zip(expected, found)):
            yield from differences(*pair, f"{place}[{index}]")
    elif isinstance(expected, float) and isinstance(found, float):
        # A run's rows are computed from its events, and sines differ in their last bit by machine.
        if not math.isclose(expected, found, rel_tol=1e-8, abs_tol=1e-12):
            yield f"{place}: {expected} has become {found}"
    elif expected != found:
        yield f"{place}: {expected!r:.200} has become {found!r:.200}"


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def parsed(name, text):
    if name.endswith(".csv"):
        return [{column: number_or_text(cell) for column, cell in row.items()}
                for row in csv.DictReader(text.splitlines())]
    return [number_or_text(word) for word in text.split()]


class DataFolder(ServerTest):
    def assert_opens_whole(self, release, folder):
        with serve_stored(release, folder) as instructor:
            answers, files = read_everything(instructor, read_json(folder / "class.json")["joins"])
        found = list(differences(read_json(release / "expected/answers.json"), answers, "answers"))
        for path in (release / "expected").iterdir():
            if path.name != "answers.json":
                found += differences(parsed(path.name, path.read_text()),
                                     parsed(path.name, files.get(path.name, "")), path.name)
        self.assertEqual(len(found), 0, "\n" + "\n".join(found[:20]))

    def test_it_opens_whole_and_again_after_this_release_has_saved_it(self):
        for release in RELEASES:
            with self.subTest(release.name):
                folder = self.folder / release.name
                copy_stored(release, folder)
                self.assert_opens_whole(release, folder)
                self.assert_opens_whole(release, folder)

    def test_its_study_files_still_load(self):
        for release in RELEASES:
            with self.subTest(release.name):
                folder = self.folder / release.name
                copy_stored(release, folder)
                with serve_stored(release, folder) as instructor:
                    before = instructor.call("ListStudyPlans")
                    for name in ("questionnaire.toml", "wording.toml", "plan.toml"):
                        instructor.call("LoadStudyFile", text=(folder / name).read_text())
                    self.assertEqual(instructor.call("ListStudyPlans"), before)

    def test_the_solver_walks_by_its_motion_library(self):
        for release in RELEASES:
            with self.subTest(release.name):
                walk = min((release / "expected").glob("*.bvh"))
                solve = [KINELAB, "solve", walk, "-o", "-", "--solver=analytic,matching"]
                own = output_of(*solve, "--motion-library", release / "stored/walk.kllib")
                built_in = output_of(*solve)
                self.assertEqual(own.count("\n"), built_in.count("\n"))
                self.assertTrue(own != built_in)


if __name__ == "__main__":
    unittest.main()
