"""The files that `kinelab sound` reads, and what it says of those that it does not."""
import json
import os
import struct
import unittest
from pathlib import Path

import meshes
from program import ProgramTest

BLOCK = meshes.box(0.1, 0.08, 0.05)
COMMAND = ("sound", "modes", "mesh", "--material", "steel", "--count", "2", "--json")
SAMPLES = Path("/usr/share/assimp/models")


class Formats(ProgramTest):
    def frequencies(self, contents):
        (self.folder / "mesh").write_bytes(contents)
        return json.loads(self.succeed(*COMMAND, timeout=600))["frequencies_hz"]

    def assert_alike(self, reference, files):
        expected = self.frequencies(reference)
        for name, contents in files.items():
            with self.subTest(name):
                for found, wanted in zip(self.frequencies(contents), expected, strict=True):
                    self.assertAlmostEqual(found / wanted, 1, delta=1e-4)

    def assert_fills_a_decimetre(self, contents, volume_m3):
        (self.folder / "mesh").write_bytes(contents)
        table = self.call(*COMMAND[:-1]).stdout.decode()
        self.assertIn(f"100 x 100 x 100 mm, {7850 * volume_m3:.4g} kg", table)

    def assert_refused(self, files):
        for cause, contents in files:
            with self.subTest(cause):
                (self.folder / "mesh").write_bytes(contents)
                self.refuse(1, cause, *COMMAND)

    def test_every_format_gives_the_same(self):
        self.assert_alike(meshes.obj(BLOCK), {
            "text PLY": meshes.ply(BLOCK),
            "PLY in UTF-16": meshes.ply(BLOCK).decode().encode("utf-16"),
            "little-endian PLY": meshes.ply(BLOCK, "binary_little_endian"),
            "big-endian PLY": meshes.ply(BLOCK, "binary_big_endian", "double"),
            "padded STL": b"\xff\xfe" + meshes.binary_stl(BLOCK)[2:] + bytes(7),
            "STL titled ply": b"ply\n" + meshes.binary_stl(BLOCK)[4:],
            "distant OBJ": meshes.obj(meshes.moved(BLOCK, (5e5, 5e6, 0))),
            "glTF": meshes.gltf(BLOCK),
            "glTF from Notepad": b"\xef\xbb\xbf" + meshes.gltf(BLOCK) + b"\r\n",
            "GLB": meshes.glb(BLOCK)})

    def test_nodes_stretch_turn_and_mirror_a_gltf(self):
        # The child turns X into Y, so the parent's 0.04 stretches what the child doubled.
        nodes = [{"children": [1], "scale": [0.1, 0.04, -0.05], "translation": [9e4, 0, 0]},
                 {"mesh": 0, "matrix": [0, 2, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 3, 4, 5, 1]}]
        self.assert_alike(meshes.obj(BLOCK), {"GLB": meshes.glb(meshes.box(1, 1, 1), nodes=nodes)})

    def test_a_mesh_used_twice_makes_a_cavity(self):
        cube = meshes.box(0.1, 0.1, 0.1)
        nodes = [{"mesh": 0, "children": [1]},
                 {"mesh": 0, "scale": [0.2] * 3, "translation": [0.04] * 3}]
        self.assert_fills_a_decimetre(meshes.glb(cube, nodes=nodes), 0.1 ** 3 - 0.02 ** 3)

    def test_draco(self):
        self.assert_fills_a_decimetre(meshes.draco_tetrahedron(), 0.1 ** 3 / 6)

    def test_assimps_cubes(self):
        self.assert_alike(meshes.obj(meshes.box(1, 1, 1)), {
            name: (SAMPLES / name).read_bytes() for name in (
                "OBJ/box_UTF16BE.obj", "PLY/cube.ply", "PLY/cube_binary.ply",
                "glTF2/BoxTextured-glTF-Binary/BoxTextured.glb",
                "glTF2/BoxTextured-glTF-Embedded/BoxTextured.gltf")})

    def test_no_other_file_is_opened(self):
        os.mkfifo(self.folder / "other")  # Opening it would wait for ever.
        image = {"images": [{"uri": "other"}], "textures": [{"source": 0}],
                 "materials": [{"emissiveTexture": {"index": 0}}],
                 "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}]}
        self.assert_alike(meshes.obj(BLOCK), {"OBJ": b"mtllib other\n" + meshes.obj(BLOCK),
                                              "GLB": meshes.glb(BLOCK, **image)})
        # Where a name comes twice, the check reads the last and Assimp the first.
        twice = meshes.gltf(BLOCK, uri="other")[:-1] + b', "buffers": []}'
        self.assert_refused([('another file, "other"', meshes.gltf(BLOCK, uri="other")),
                             ('could not open referenced file "other"', twice)])

    def test_refusals(self):
        scan = meshes.ply(BLOCK, "binary_little_endian")
        self.assert_refused([
            ("cut short", scan[:-9]),
            ("GLB that is cut short", meshes.glb(BLOCK)[:-9]),
            ("JSON is damaged or cut short", meshes.gltf(BLOCK)[:-9]),
            ("version 2", meshes.gltf(BLOCK, asset={"version": "1.0"})),
            ("version 2", b"glTF\1" + meshes.glb(BLOCK)[5:]),
            ("KHR_mesh_quantization",
             meshes.glb(BLOCK, extensionsRequired=["KHR_mesh_quantization"])),
            ("skeleton", meshes.glb(BLOCK, nodes=[{"mesh": 0, "skin": 0}])),
            ("shape key", meshes.glb(BLOCK, nodes=[{"mesh": 0, "weights": [0.5]}])),
            ("no faces", meshes.glb(BLOCK, nodes=[{}])),
            ("too far from the origin", meshes.ply(meshes.moved(BLOCK, (5e3, 0, 0)))),
            ("too far from the origin", meshes.ply(meshes.moved(BLOCK, (5e5, 5e6, 0))))])

    def test_small_files_that_ask_for_everything(self):
        def doubling(depth):
            return [{"children": [i + 1, i + 1]} for i in range(depth)] + [{"mesh": 0}]
        chain = [{"children": [i + 1]} for i in range(200_000)] + [{"mesh": 0}]
        long_list = meshes.ply((BLOCK[0], [(0, 1, 2)]), "binary_little_endian")
        long_list = long_list.replace(b"uchar int", b"uint int")[:-38] + struct.pack("<I", 2 ** 31)
        self.assert_refused([
            ("more than 1000000 triangles", meshes.glb(BLOCK, nodes=doubling(17))),
            ("more than 512 MiB", meshes.glb(BLOCK, nodes=doubling(60))),
            ("cut short", long_list + bytes(40)),
            ("damaged", meshes.glb(BLOCK, nodes=chain)),
            ("damaged", meshes.glb(BLOCK, nodes=[{"mesh": 0, "children": [0]}]))])


if __name__ == "__main__":
    unittest.main()
