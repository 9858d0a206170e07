#pragma once

// Paths and trails: lines and dots through points in space, as thin tubes and beads.

#include "client_openxr/draw/canvas.h"
#include "common/client/scene_mirror.h"

namespace kinelab::xr {

// `frame` is at the node's origin in the room, with the axes of bench space. `run_s` is the run's
// time at the moment that is drawn.
void PaintPath(const v1::Node& node, const Transform& frame, const Easel& easel);
void PaintTrail(const BenchMirror& bench, float run_s, const v1::Node& node, const Transform& frame,
                const Easel& easel);

}  // namespace kinelab::xr
