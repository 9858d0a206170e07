"""Lists the public names and the GUIDs of a Unity package.

As a script it writes the lists: unity_names.py PACKAGE_FOLDER RELEASE_FOLDER
"""

import re
import sys
import tempfile
from pathlib import Path

from frozen import HERE, output_of, read_json, write_json, write_lines


def public_names(package, *build_flags):
    """unity/Program.cs says what the lines hold."""
    program = output_of(
        "dotnet", "build", HERE / "unity", "--disable-build-servers", "-m:1", "-t:Build",
        "--getProperty:TargetPath", *build_flags).strip()
    return {"package " + read_json(package / "package.json")["name"],
            *("asmdef " + read_json(path)["name"] for path in package.rglob("*.asmdef")),
            *output_of("dotnet", program).splitlines()}


def guids(package):
    """By the asset's path. Scenes and prefabs refer to an asset by its GUID alone."""
    return {str(path.relative_to(package).with_suffix("")):
            re.search(r"^guid: (\w+)", path.read_text(), re.MULTILINE)[1]
            for path in sorted(package.rglob("*.meta")) if path.with_suffix("").exists()}


def main(package, release):
    with tempfile.TemporaryDirectory() as artifacts:
        write_lines(release / "unity_names.txt",
                    public_names(package, f"-p:Package={package}", f"-p:ArtifactsPath={artifacts}"))
    write_json(release / "unity_guids.json", guids(package))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
