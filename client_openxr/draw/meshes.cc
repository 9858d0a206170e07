#include "client_openxr/draw/meshes.h"

#include <cmath>
#include <functional>

namespace kinelab::xr {
namespace {

Vertex VertexAt(const Vec3& position, const Vec3& normal) {
  return {{position.x(), position.y(), position.z()}, {normal.x(), normal.y(), normal.z()}};
}

// Both coordinates go from 0 to 1. From outside, `u` runs right and `v` runs up.
void AddSurface(int columns, int rows, const std::function<Vertex(float u, float v)>& surface,
                Meshes& meshes) {
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      const int here = static_cast<int>(meshes.vertices.size());
      meshes.vertices.push_back(surface(1.0f * column / columns, 1.0f * row / rows));
      if (row == 0 || column == 0) continue;
      const int below = here - columns - 1;
      for (const int corner : {below - 1, below, here, below - 1, here, here - 1}) {
        meshes.indices.push_back(corner);
      }
    }
  }
}

// Level, and counter-clockwise from above.
Vec3 Outward(float turns) { return {std::sin(2 * kPi * turns), 0, std::cos(2 * kPi * turns)}; }

void AddSphere(int columns, int rows, Meshes& meshes) {
  const auto surface = [](float u, float v) {
    const Vec3 normal = Outward(u) * std::sin(kPi * v) - Vec3(0, std::cos(kPi * v), 0);
    return VertexAt(normal / 2, normal);
  };
  AddSurface(columns, rows, surface, meshes);
}

void AddWall(int columns, Meshes& meshes) {
  const auto wall = [](float u, float v) {
    return VertexAt(Outward(u) / 2 + Vec3(0, v - 0.5f, 0), Outward(u));
  };
  AddSurface(columns, 1, wall, meshes);
}

// `bore` is the diameter of the hole along its axis, or 0.
void AddCylinder(int columns, float bore, Meshes& meshes) {
  AddWall(columns, meshes);
  for (const float end : {-1.0f, 1.0f}) {
    const auto cap = [=](float u, float v) {
      const Vec3 normal(0, end, 0);
      return VertexAt((Outward(u) * Lerp(bore, 1, end > 0 ? 1 - v : v) + normal) / 2, normal);
    };
    AddSurface(columns, 1, cap, meshes);
  }
  const auto inner_wall = [=](float u, float v) {
    return VertexAt(Outward(u) * bore / 2 + Vec3(0, 0.5f - v, 0), -Outward(u));
  };
  if (bore > 0) AddSurface(columns, 1, inner_wall, meshes);
}

void AddCoil(Meshes& meshes) {
  constexpr int kTurns = 14;
  constexpr float kStretch = 8;  // The wire is round in a coil this many diameters long.
  const auto surface = [](float u, float v) {
    const Vec3 out = Outward(u * kTurns);
    const Vec3 around = out * std::cos(2 * kPi * v);
    const float rise = std::sin(2 * kPi * v);
    const Vec3 wire = (around + Vec3(0, rise / kStretch, 0)) * 0.06f;
    return VertexAt(out / 2 + Vec3(0, u - 0.5f, 0) + wire, around + Vec3(0, rise * kStretch, 0));
  };
  AddSurface(kTurns * 10, 4, surface, meshes);
}

void AddFace(const Vec3& right, const Vec3& up, float out, Meshes& meshes) {
  const Vec3 normal = right.cross(up);
  const auto surface = [&](float u, float v) {
    return VertexAt(right * (u - 0.5f) + up * (v - 0.5f) + normal * out, normal);
  };
  AddSurface(1, 1, surface, meshes);
}

void AddMesh(Batch batch, Meshes& meshes) {
  switch (batch) {
    case kBalls:
      return AddSphere(12, 8, meshes);
    case kBeads:
      return AddSphere(8, 4, meshes);
    case kRods:
      return AddCylinder(12, 0, meshes);
    case kWires:
      return AddWall(6, meshes);
    case kRings:
      return AddCylinder(28, 0.8f, meshes);
    case kCoils:
      return AddCoil(meshes);
    case kBoxes:
      for (int axis = 0; axis < 3; ++axis) {
        AddFace(Vec3::Unit(axis), Vec3::Unit((axis + 1) % 3), 0.5f, meshes);
        AddFace(Vec3::Unit((axis + 1) % 3), Vec3::Unit(axis), 0.5f, meshes);
      }
      return;
    default:
      return AddFace(Vec3::UnitX(), Vec3::UnitY(), 0, meshes);
  }
}

}  // namespace

Meshes MakeMeshes() {
  Meshes meshes;
  for (int batch = 0; batch < kBatchCount; ++batch) {
    const uint32_t first = meshes.indices.size();
    AddMesh(static_cast<Batch>(batch), meshes);
    meshes.ranges[batch] = {first, static_cast<uint32_t>(meshes.indices.size() - first)};
  }
  return meshes;
}

}  // namespace kinelab::xr
