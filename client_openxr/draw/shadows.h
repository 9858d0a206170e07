#pragma once

// Soft shadows that fall straight down. They show what a body is above, and how high it is held.

#include <span>

#include "client_openxr/draw/canvas.h"
#include "common/client/scene_mirror.h"

namespace kinelab::xr {

struct PlacedNode {
  const v1::Node* node;
  NodePlace place;
};

// Table tops shade the floor, and what can be grabbed shades the table top or floor under it.
void PaintShadows(std::span<const PlacedNode> nodes, const Transform& bench_pose,
                  const Easel& easel);

}  // namespace kinelab::xr
