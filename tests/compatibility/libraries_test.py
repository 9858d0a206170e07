"""C++ that was written against each release builds and runs against the build in $KINELAB_BUILD,
installed outside the checkout."""

import os
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from frozen import RELEASES, output_of
from servers import ServerTest

# `Any<T>()` stands for a value of type T, as std::declval does, also if T cannot be moved.
PRELUDE = "template <typename T> T Any();\n"


def frozen_names(release):
    """By header, pairs of a name and its use. cpp_names.py describes the file."""
    headers = {}
    for line in (release / "cpp_names.txt").read_text().splitlines():
        if line.startswith(" "):
            name, _, use = line.strip().partition("\t")
            headers[next(reversed(headers))].append((name, use))
        else:
            headers[line] = []
    return headers


class Libraries(ServerTest):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.prefix = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        output_of("cmake", "--install", os.environ["KINELAB_BUILD"], "--component", "main",
                  "--prefix", cls.prefix)
        cls.include = cls.prefix / "include/kinelab"

    def words_reached_from(self, header, seen):
        """Those of its code, and of the installed headers that it includes."""
        if header in seen or not (self.include / header).exists():
            return set()
        seen.add(header)
        code = re.sub("//.*", "", (self.include / header).read_text())
        words = set(re.findall(r"\w+", code))
        for other in re.findall(r'#include "(.*(?<!\.pb)\.h)"', code):
            words |= self.words_reached_from(other, seen)
        return words

    # The compiler sees all the headers at once, because one at a time would take minutes. So it
    # cannot tell that a header which only forwards leads to its old names, and this test does.
    def test_each_header_is_installed_and_leads_to_its_names(self):
        for release in RELEASES:
            lost = []
            for header, names in frozen_names(release).items():
                if not (self.include / header).exists():
                    lost.append(header)
                elif names:
                    words = self.words_reached_from(header, set())
                    lost += [f"{header}: {name}" for name, _ in names
                             if re.match(r"\w+", name)[0] not in words]
            self.assertEqual(lost, [], release.name)

    def test_each_name_compiles_and_the_program_runs(self):
        for release in RELEASES:
            with self.subTest(release.name):
                project = shutil.copytree(release / "program", self.folder / release.name)
                # Under its own name, the tests' build would take it for one of its folders.
                (project / "project.cmake").rename(project / "CMakeLists.txt")
                headers = frozen_names(release)
                uses = [use for names in headers.values() for _, use in names if use]
                (project / "names.cc").write_text(
                    "".join(f'#include "{name}"\n' for name in headers if name.endswith(".h"))
                    + PRELUDE + "".join(f"namespace use_{index} {{ {use} }}\n"
                                        for index, use in enumerate(uses)))
                output_of("cmake", "-S", project, "-B", project / "build", "-G", "Ninja",
                          f"-DCMAKE_PREFIX_PATH={self.prefix}")
                output_of("cmake", "--build", project / "build", "--parallel", "1")
                server = self.serve("--instructor-token=the-instructor-token")
                printed = output_of(project / "build/program", server.address, "CODE",
                                    "the-instructor-token", release / "stored", cwd=self.folder)
                self.assertEqual(printed, (project / "output.txt").read_text())


if __name__ == "__main__":
    unittest.main()
