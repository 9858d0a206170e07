#include "server/sim/floor_plan.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

#include "common/wire/messages.h"

namespace kinelab {
namespace {

// A person's middle stays this far from furniture, and may brush a little closer in passing.
constexpr float kStandingClearanceM = 0.2f;
constexpr float kPassingClearanceM = 0.17f;

// Walks are planned on a grid that ends half way to the next bench, and behind the waiting
// students.
constexpr float kCellM = 0.1f;
constexpr int kGridHalfWidth = 26;
constexpr int kGridColumns = 2 * kGridHalfWidth + 1;
constexpr int kGridRows = 56;
constexpr float kGridBackZM = -2.5f;

Vec3 PlaceOfCell(int cell) {
  const int row = cell / kGridColumns;
  return {kCellM * (cell % kGridColumns - kGridHalfWidth), 0, kGridBackZM + kCellM * row};
}

int CellNearest(const Vec3& place) {
  const int column = std::lround(place.x() / kCellM) + kGridHalfWidth;
  const int row = std::lround((place.z() - kGridBackZM) / kCellM);
  return std::clamp(row, 0, kGridRows - 1) * kGridColumns + std::clamp(column, 0, kGridColumns - 1);
}

}  // namespace

// Furniture is any wide box that one can neither step over nor walk under.
FloorPlan::FloorPlan(const BenchMirror& bench) {
  constexpr float kLeastWidthM = 0.5f;
  constexpr float kStepOverM = 0.3f;
  constexpr float kWalkUnderM = 1.9f;
  for (const auto& [id, node] : bench.nodes()) {
    if (node.kind() != v1::NODE_KIND_BOX || node.has_handle()) continue;
    const NodePlace place = bench.Place(node, bench.motion().server_time_s());
    const Quat yaw = Yaw(YawOf(place.rotation));
    const Vec3 half_size = (yaw.conjugate() * place.rotation).toRotationMatrix().cwiseAbs() *
                           FromMessage(node.size()) / 2;
    if (place.hidden || 2 * std::max(half_size.x(), half_size.z()) < kLeastWidthM ||
        place.origin.y() + half_size.y() < kStepOverM ||
        place.origin.y() - half_size.y() > kWalkUnderM) {
      continue;
    }
    footprints_.push_back({Transform{Flat(place.origin), yaw}.Inverse(), Flat(half_size)});
  }
}

float FloorPlan::ClearanceM(const Vec3& place) const {
  float nearest_m = HUGE_VALF;
  for (const Footprint& footprint : footprints_) {
    const Vec3 beyond = (footprint.from_bench * Flat(place)).cwiseAbs() - footprint.half_size;
    nearest_m = std::min(nearest_m, beyond.cwiseMax(0).norm());
  }
  return nearest_m;
}

bool FloorPlan::IsClear(const Vec3& from, const Vec3& to) const {
  const int steps = std::ceil((to - from).norm() / kCellM);
  for (int step = 1; step <= steps; ++step) {
    if (ClearanceM(Lerp(from, to, 1.0f * step / steps)) < kPassingClearanceM) return false;
  }
  return true;
}

// This is Dijkstra's search. Someone who starts too close to furniture may step away from it.
std::vector<Vec3> FloorPlan::WalkToBest(const Vec3& from, const PlaceCost& cost) const {
  constexpr int kCells = kGridColumns * kGridRows;
  std::vector<float> clearance_m(kCells), walk_m(kCells, HUGE_VALF);
  for (int cell = 0; cell < kCells; ++cell) clearance_m[cell] = ClearanceM(PlaceOfCell(cell));
  std::vector<int> came_from(kCells, -1);
  using Reached = std::pair<float, int>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> open;
  open.emplace(walk_m[CellNearest(from)] = 0, CellNearest(from));
  int best = -1;
  float least_cost = HUGE_VALF;
  while (!open.empty()) {
    const auto [so_far_m, cell] = open.top();
    open.pop();
    if (so_far_m > walk_m[cell]) continue;
    if (clearance_m[cell] >= kStandingClearanceM) {
      const float here = cost(PlaceOfCell(cell), so_far_m).value_or(HUGE_VALF);
      if (here < least_cost) best = cell;
      least_cost = std::min(least_cost, here);
    }
    for (const int dx : {-1, 0, 1}) {
      for (const int dz : {-1, 0, 1}) {
        const Vec3 step = kCellM * Vec3(dx, 0, dz);
        const int next = CellNearest(PlaceOfCell(cell) + step);
        if (clearance_m[next] < std::min(kStandingClearanceM, clearance_m[cell]) ||
            so_far_m + step.norm() >= walk_m[next]) {
          continue;
        }
        came_from[next] = cell;
        open.emplace(walk_m[next] = so_far_m + step.norm(), next);
      }
    }
  }
  std::vector<Vec3> steps;
  for (int cell = best; cell >= 0; cell = came_from[cell]) steps.push_back(PlaceOfCell(cell));
  std::ranges::reverse(steps);
  return steps;
}

}  // namespace kinelab
