#include "server/sound/lab_shapes.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace kinelab::sound {
namespace {

// The balls and blocks weigh about a kilogram, so at their size they are hollow.
constexpr std::array<LabShape, 7> kLabShapes = {{
    {"ball", Form::kSphere, {0.12, 0.12, 0.12}, 0.005},
    {"can", Form::kCylinder, {0.08, 0.1, 0.08}, 0.005},
    {"block", Form::kBox, {0.14, 0.14, 0.14}, 0.01},
    {"end stop", Form::kBox, {0.18, 0.14, 0.04}, 0},
    {"short wall", Form::kBox, {0.88, 0.07, 0.04}, 0},
    {"long wall", Form::kBox, {2.3, 0.07, 0.04}, 0},
    {"table top", Form::kBox, {2.4, 0.9, 0.05}, 0},
}};

// Turns a vector of an object into the axes of its shape.
Vec3d InShapeAxes(Form form, const Vec3d& size_m, const Vec3d& vector) {
  std::array<int, 3> order = {0, 1, 2};
  if (form == Form::kBox) {
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return size_m[a] > size_m[b]; });
  }
  return {vector[order[0]], vector[order[1]], vector[order[2]]};
}

}  // namespace

Vec3d SizeOf(const LabShape& shape) { return Vec3d::Map(shape.size_m.data()); }

std::span<const LabShape> LabShapes() { return kLabShapes; }

const Vibration& StoredVibration(int shape) {
  static const std::array<Vibration, kLabShapes.size()> stored = {{
#include "server/sound/lab_shapes.inc"
  }};
  return stored[shape];
}

ShapeMatch MatchShape(Form form, const Vec3d& size_m) {
  ShapeMatch best;
  double least_misfit = std::numeric_limits<double>::infinity();
  for (int shape = 0; shape < std::ssize(kLabShapes); ++shape) {
    if (kLabShapes[shape].form != form) continue;
    const Eigen::Array3d logs =
        InShapeAxes(form, size_m, size_m).cwiseQuotient(SizeOf(kLabShapes[shape])).array().log();
    const double misfit = (logs - logs.mean()).square().sum();
    if (misfit >= least_misfit) continue;
    least_misfit = misfit;
    best = {shape, std::exp(logs.mean())};
  }
  return best;
}

int MatchSite(Form form, const Vec3d& size_m, const Vec3d& point) {
  const int shape = MatchShape(form, size_m).shape;
  // In shares of the size, so that a thin box's faces are as far apart as a cube's.
  Vec3d place = InShapeAxes(form, size_m, point.cwiseQuotient(size_m).cwiseAbs());
  if (form == Form::kCylinder) place = {std::hypot(place.x(), place.z()), place.y(), 0};
  const auto distance = [&](const std::array<float, 3>& site) {
    return (Vec3d(site[0], site[1], site[2]).cwiseQuotient(SizeOf(kLabShapes[shape])) - place)
        .norm();
  };
  const auto& sites = StoredVibration(shape).sites;
  return std::min_element(sites.begin(), sites.end(),
                          [&](const auto& a, const auto& b) { return distance(a) < distance(b); }) -
         sites.begin();
}

}  // namespace kinelab::sound
