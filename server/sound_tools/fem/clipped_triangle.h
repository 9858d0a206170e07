#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "server/sound_tools/surface.h"

namespace kinelab::sound {

// What is left of a triangle after up to four planes have cut it.
class ClippedTriangle {
 public:
  struct Corner {
    Vec3d at;
    // What the edge to the next corner lies on: edge 0, 1 or 2 of the triangle, or a plane's tag.
    int edge;
  };
  static constexpr int kFirstPlaneTag = 3;

  ClippedTriangle(const Vec3d& a, const Vec3d& b, const Vec3d& c) {
    corners_[0] = {a, 0};
    corners_[1] = {b, 1};
    corners_[2] = {c, 2};
  }

  // Keeps the part where normal · point + offset is not negative.
  void Clip(const Vec3d& normal, double offset, int tag = kFirstPlaneTag) {
    std::array<double, kMostCorners> heights;
    bool whole = true;
    for (int index = 0; index < count_; ++index) {
      heights[index] = normal.dot(corners_[index].at) + offset;
      whole &= heights[index] >= 0;
    }
    if (whole) return;
    const std::array<Corner, kMostCorners> old = corners_;
    const int old_count = count_;
    count_ = 0;
    for (int from = 0; from < old_count; ++from) {
      const int to = (from + 1) % old_count;
      const bool kept = heights[from] >= 0;
      if (kept) corners_[count_++] = old[from];
      if (kept == (heights[to] >= 0)) continue;
      const double share = heights[from] / (heights[from] - heights[to]);
      corners_[count_++] = {old[from].at + share * (old[to].at - old[from].at),
                            kept ? tag : old[from].edge};
    }
  }

  std::span<const Corner> corners() const { return {corners_.data(), static_cast<size_t>(count_)}; }

 private:
  // Seven would do without rounding, which can make a sliver cross a plane more than twice.
  static constexpr int kMostCorners = 13;

  std::array<Corner, kMostCorners> corners_;
  int count_ = 3;
};

}  // namespace kinelab::sound
