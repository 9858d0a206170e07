#pragma once

#include "client_openxr/draw/canvas.h"
#include "common/client/scene_mirror.h"

namespace kinelab::xr {

// `pose` is the node's, in the room. `run_s` is the run's time at the moment that is drawn.
void PaintChart(const BenchMirror& bench, float run_s, const v1::Node& node, const Transform& pose,
                const Easel& easel);

// Points of a line that are closer together than this are left out, at that distance from the eye.
float GrainM(float distance_m);

}  // namespace kinelab::xr
