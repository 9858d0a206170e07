#include "server/physics/model.h"

#include <algorithm>

namespace kinelab::physics {
namespace {

// Edges are rounded by this much, so that a point that slides over one turns smoothly.
constexpr double kEdgeRadiusM = 0.002;

// Makes room in `touch` for the body's own extent.
void GrowBy(const BodyModel& body, Touch& touch) {
  if (body.shape != Shape::kBox) {
    touch.rounding_m += RadiusOf(body);
    return;
  }
  const Vec3d half_m =
      (touch.axes.transpose() * body.rotation.toRotationMatrix()).cwiseAbs() * body.size_m / 2;
  touch.low_m -= half_m;
  touch.high_m += half_m;
}

void RoundEdges(Touch& touch) {
  const double radius_m = std::min(kEdgeRadiusM, (touch.high_m - touch.low_m).minCoeff() / 2);
  touch.low_m.array() += radius_m;
  touch.high_m.array() -= radius_m;
  touch.rounding_m += radius_m;
}

}  // namespace

Vec3d InertiaOf(const BodyModel& body) {
  const Vec3d squares = body.size_m.cwiseAbs2();
  const double radius_squared = squares.x() / 4;
  const double axial = body.shape == Shape::kHoop ? radius_squared : radius_squared / 2;
  switch (body.shape) {
    case Shape::kSphere:
      return Vec3d::Constant(0.4 * body.mass_kg * radius_squared);
    case Shape::kBox:
      return body.mass_kg * (squares.sum() - squares.array()) / 12;
    case Shape::kCylinder:
    case Shape::kHoop:
      return body.mass_kg *
             Vec3d(axial / 2 + squares.y() / 12, axial, axial / 2 + squares.y() / 12);
    default:
      return Vec3d::Zero();
  }
}

Touch TouchOfSurface(const Model& model, int body, const Surface& surface) {
  const Vec3d& size_m = surface.size_m;
  Touch touch{.body = body,
              .surface = surface.name,
              .origin = surface.origin,
              .axes = surface.rotation.toRotationMatrix(),
              .low_m = {-size_m.x() / 2, -size_m.y(), -size_m.z() / 2},
              .high_m = {size_m.x() / 2, 0, size_m.z() / 2},
              .sliding_friction = surface.sliding_friction,
              .static_friction = surface.static_friction,
              .bounce = surface.bounce};
  GrowBy(model.bodies[body], touch);
  RoundEdges(touch);
  return touch;
}

Touch TouchOfBodies(const Model& model, int body, int other_body) {
  const BodyModel& first = model.bodies[body];
  const BodyModel& second = model.bodies[other_body];
  Touch touch{.body = body, .other_body = other_body};
  touch.axes = (second.shape == Shape::kBox ? second : first).rotation.toRotationMatrix();
  GrowBy(first, touch);
  GrowBy(second, touch);
  RoundEdges(touch);
  return touch;
}

}  // namespace kinelab::physics
