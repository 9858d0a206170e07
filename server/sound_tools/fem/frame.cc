#include "server/sound_tools/fem/frame.h"

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <utility>

namespace kinelab::sound {
namespace {

Frame FrameAlong(const Surface& surface, const Eigen::Matrix3d& axes) {
  Eigen::AlignedBox3d box;
  for (const Vec3d& vertex : surface.vertices) box.extend(Vec3d(axes * vertex));
  return {axes, box.min(), box.sizes()};
}

Eigen::Matrix3d PrincipalAxes(const Surface& surface) {
  Vec3d first = Vec3d::Zero();
  Eigen::Matrix3d second = Eigen::Matrix3d::Zero();
  for (size_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
    Eigen::Matrix3d arms;
    for (int corner = 0; corner < 3; ++corner) {
      arms.col(corner) = surface.corner(triangle, corner) - surface.vertices.front();
    }
    const double volume = arms.determinant() / 6;
    const Vec3d sum = arms.rowwise().sum();
    first += volume / 4 * sum;
    second += volume / 20 * (arms * arms.transpose() + sum * sum.transpose());
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(second - first * first.transpose() / Volume(surface));
  return solver.eigenvectors().transpose();
}

// A cube or a square plate has no principal axes, but its large faces show how it lies.
std::vector<Eigen::Matrix3d> AxesOfLargestFaces(const Surface& surface) {
  constexpr size_t kFaces = 8;
  std::vector<std::pair<double, size_t>> areas;
  areas.reserve(surface.triangles.size());
  for (size_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
    areas.emplace_back(-AreaVector(surface, triangle).norm(), triangle);
  }
  const size_t count = std::min(kFaces, areas.size());
  std::partial_sort(areas.begin(), areas.begin() + count, areas.end());
  std::vector<Eigen::Matrix3d> candidates;
  for (size_t rank = 0; rank < count && areas[rank].first < 0; ++rank) {
    const size_t triangle = areas[rank].second;
    const Vec3d normal = AreaVector(surface, triangle).normalized();
    for (int corner = 0; corner < 3; ++corner) {
      const Vec3d edge =
          (surface.corner(triangle, (corner + 1) % 3) - surface.corner(triangle, corner));
      Eigen::Matrix3d& axes = candidates.emplace_back();
      axes.row(0) = normal;
      axes.row(1) = edge.normalized();
      axes.row(2) = normal.cross(edge).normalized();
    }
  }
  return candidates;
}

// The sharp edges at which the solid is concave: their ends, and the normals on both sides.
std::vector<std::array<Vec3d, 4>> InnerCorners(const Surface& surface) {
  constexpr double kBluntest = 0.87;  // The cosine of 30°.
  const std::vector<int> beside = PairEdges(surface).value_or(std::vector<int>());
  std::vector<std::array<Vec3d, 4>> corners;
  for (int edge = 0; edge < std::ssize(beside); ++edge) {
    if (beside[edge] < edge) continue;
    const Vec3d& from = surface.corner(edge / 3, edge % 3);
    const Vec3d& to = surface.corner(edge / 3, (edge + 1) % 3);
    const Vec3d left = AreaVector(surface, edge / 3).normalized();
    const Vec3d right = AreaVector(surface, beside[edge] / 3).normalized();
    if (left.dot(right) < kBluntest && left.cross(right).dot(to - from) < 0) {
      corners.push_back({from, to, left, right});
    }
  }
  return corners;
}

std::vector<Ledge> LedgesAlong(const Vec3d& axis, const std::vector<std::array<Vec3d, 4>>& corners,
                               double tolerance_m) {
  constexpr size_t kMostLedges = 6;
  std::vector<Ledge> parts, ledges;
  for (const auto& [from, to, left, right] : corners) {
    const double lean =
        std::abs(left.dot(axis)) > std::abs(right.dot(axis)) ? left.dot(axis) : right.dot(axis);
    if (std::abs(lean) < 0.5 || std::abs((to - from).dot(axis)) > tolerance_m) continue;
    parts.push_back({from.dot(axis), lean > 0, (to - from).norm()});
  }
  std::sort(parts.begin(), parts.end(), [](const Ledge& a, const Ledge& b) {
    return std::pair(a.air_above, a.place) < std::pair(b.air_above, b.place);
  });
  for (const Ledge& part : parts) {
    if (!ledges.empty() && ledges.back().air_above == part.air_above &&
        part.place - ledges.back().place <= tolerance_m) {
      ledges.back().length_m += part.length_m;
    } else {
      ledges.push_back(part);
    }
  }
  std::stable_sort(ledges.begin(), ledges.end(),
                   [](const Ledge& a, const Ledge& b) { return a.length_m > b.length_m; });
  ledges.resize(std::min(ledges.size(), kMostLedges));
  return ledges;
}

}  // namespace

Frame FitFrame(const Surface& surface) {
  std::vector<Eigen::Matrix3d> candidates = AxesOfLargestFaces(surface);
  candidates.insert(candidates.begin(), PrincipalAxes(surface));
  Frame best = FrameAlong(surface, Eigen::Matrix3d::Identity());
  for (const Eigen::Matrix3d& axes : candidates) {
    if (!(axes * axes.transpose()).isIdentity(1e-9)) continue;
    const Frame frame = FrameAlong(surface, axes);
    if (frame.size.prod() < 0.99 * best.size.prod()) best = frame;
  }
  std::array<int, 3> order = {0, 1, 2};
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return best.size[a] > best.size[b]; });
  const Vec3d longest = best.axes.row(order[0]), middle = best.axes.row(order[1]);
  Eigen::Matrix3d axes;
  axes.row(0) = longest;
  axes.row(1) = middle;
  axes.row(2) = longest.cross(middle);
  Frame frame = FrameAlong(surface, axes);
  const std::vector<std::array<Vec3d, 4>> corners = InnerCorners(surface);
  for (int axis = 0; axis < 3; ++axis) {
    frame.ledges[axis] = LedgesAlong(axes.row(axis), corners, 3e-4 * frame.size.y());
    // The creases of a rough skin are no ledges.
    std::erase_if(frame.ledges[axis],
                  [&](const Ledge& ledge) { return ledge.length_m < 0.3 * frame.size.z(); });
  }
  return frame;
}

}  // namespace kinelab::sound
