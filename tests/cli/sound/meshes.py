"""Solids for the tests, and the files that modelling tools make of them. Lengths are metres."""
import base64
import json
import math
import struct

import numpy as np
from scipy.spatial.transform import Rotation

DATA_URI = "data:application/octet-stream;base64,"


def prism(outline, height):
    """Quads around the side, and one polygon for each end, however concave."""
    count = len(outline)
    vertices = [(x, y, z) for z in (0, height) for x, y in outline]
    sides = [(i, (i + 1) % count, (i + 1) % count + count, i + count) for i in range(count)]
    return np.array(vertices), sides + [range(count - 1, -1, -1), range(count, 2 * count)]


def box(x, y, z):
    return prism([(0, 0), (x, 0), (x, y), (0, y)], z)


def circle(radius, count):
    return [(radius * math.cos(2 * math.pi * i / count), radius * math.sin(2 * math.pi * i / count))
            for i in range(count)]


def revolved(outline, count):
    """Quads from a closed outline of (radius, z). Those on the axis collapse."""
    vertices = [(r * x, r * y, z) for r, z in outline for x, y in circle(1, count)]
    ring = [count * (i % len(outline)) for i in range(len(outline) + 1)]
    return np.array(vertices), [
        (low + i, low + (i + 1) % count, high + (i + 1) % count, high + i)
        for low, high in zip(ring, ring[1:]) for i in range(count)]


def sphere(radius, count=64):
    angles = np.linspace(0, math.pi, count // 2 + 1)
    return revolved([(round(radius * math.sin(a), 12), -radius * math.cos(a)) for a in angles],
                    count)


def tube(radius, wall, length, count=96):
    """`radius` is that of the middle of the wall."""
    inner, outer = radius - wall / 2, radius + wall / 2
    return revolved([(inner, 0), (outer, 0), (outer, length), (inner, length)], count)


def together(first, second):
    shift = len(first[0])
    return (np.vstack([first[0], second[0]]),
            list(first[1]) + [[index + shift for index in face] for face in second[1]])


def moved(mesh, offset=(0, 0, 0), turn_rad=(0, 0, 0), scale=1):
    return Rotation.from_rotvec(turn_rad).apply(mesh[0]) * scale + offset, mesh[1]


def askew(mesh):
    return moved(mesh, (1.5, -2, 0.7), (0.4, 0.9, -0.6))


def obj(mesh):
    """As Blender writes it."""
    lines = ["# Blender 4.1", "mtllib thing.mtl", "o Thing"]
    lines += ["v %.6f %.6f %.6f" % tuple(vertex) for vertex in mesh[0]]
    lines += ["vn 0.0000 1.0000 0.0000", "vt 0.625000 0.500000", "s 0", "usemtl Material"]
    lines += ["f " + " ".join(f"{index + 1}/1/1" for index in face) for face in mesh[1]]
    return ("\n".join(lines) + "\n").encode()


def triangles(mesh):
    """Of a mesh whose faces are convex."""
    return [mesh[0][[face[0], face[i], face[i + 1]]]
            for face in mesh[1] for i in range(1, len(face) - 1)]


def binary_stl(mesh):
    """Some CAD tools start its header as a text file starts."""
    facets = [struct.pack("<12fH", 0, 0, 0, *each.flat, 0) for each in triangles(mesh)]
    return b"solid part".ljust(80) + struct.pack("<I", len(facets)) + b"".join(facets)


def text_stl(mesh):
    lines = ["solid part"]
    for each in triangles(mesh):
        lines += ["  facet normal 0 0 0", "    outer loop"]
        lines += ["      vertex %e %e %e" % tuple(vertex) for vertex in each]
        lines += ["    endloop", "  endfacet"]
    return "\r\n".join(lines + ["endsolid part", ""]).encode()


def ply(mesh, encoding="ascii", number="float"):
    """As a scanner writes it, with a camera, colours and texture coordinates."""
    header = [
        "ply", f"format {encoding} 1.0", "comment TextureFile skin.png", "element camera 1",
        "property uchar lens", f"element vertex {len(mesh[0])}",
        *(f"property {number} {axis}" for axis in "xyz"), "property uchar red",
        f"element face {len(mesh[1])}", "property list uchar int vertex_indices",
        "property list uchar float texcoord", "end_header", ""]
    # The first byte of a binary body is a line feed.
    rows = [("B", [10])] + [(f"3{number[0]}B", [*vertex, 200]) for vertex in mesh[0]]
    rows += [(f"B{len(face)}iB6f", [len(face), *face, 6, *[0.5] * 6]) for face in mesh[1]]
    if encoding == "ascii":
        body = "".join(" ".join(map(str, values)) + "\n" for _, values in rows).encode()
    else:
        order = ">" if encoding == "binary_big_endian" else "<"
        body = b"".join(struct.pack(order + layout, *values) for layout, values in rows)
    return "\n".join(header).encode() + body


def gltf_parts(mesh, **changes):
    """The document and its buffer, for a mesh whose faces are convex."""
    points = np.array(triangles(mesh), "<f4").reshape(-1, 3)
    return {
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": len(points), "type": "VEC3",
                       "min": points.min(0).tolist(), "max": points.max(0).tolist()}],
        "bufferViews": [{"buffer": 0, "byteLength": points.nbytes}],
        "buffers": [{"byteLength": points.nbytes}], **changes}, points.tobytes()


def gltf(mesh, uri=None, **changes):
    document, data = gltf_parts(mesh, **changes)
    embedded = DATA_URI + base64.b64encode(data).decode()
    document["buffers"][0]["uri"] = uri or embedded
    return json.dumps(document).encode()


def glb(mesh, **changes):
    document, data = gltf_parts(mesh, **changes)
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    chunks = b"".join(struct.pack("<I", len(part)) + kind + part
                      for kind, part in ((b"JSON", text), (b"BIN\0", data)))
    return b"glTF" + struct.pack("<II", 2, 12 + len(chunks)) + chunks


def draco_tetrahedron():
    """A glTF of the corner of a cube of 0.1 m, as Draco 1.5 compresses it with 14 bits."""
    data = (
        "RFJBQ08CAgEBAAAABAQAAwAAAS8BARAB/wAAAQAJAwAAAgEBAQADAwEQATADAFCCJJEEAAAAAP8/AAAA"
        "AAAAAAAAAAAAAADNzMw9Dg==")
    size = len(base64.b64decode(data))
    draco = "KHR_draco_mesh_compression"
    attributes = {"POSITION": 0}
    return json.dumps({
        "asset": {"version": "2.0"}, "extensionsUsed": [draco], "extensionsRequired": [draco],
        "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{
            "attributes": attributes, "indices": 1,
            "extensions": {draco: {"bufferView": 0, "attributes": attributes}}}]}],
        "accessors": [{"componentType": 5126, "count": 4, "type": "VEC3"},
                      {"componentType": 5123, "count": 12, "type": "SCALAR"}],
        "bufferViews": [{"buffer": 0, "byteLength": size}],
        "buffers": [{"byteLength": size, "uri": DATA_URI + data}]}).encode()
