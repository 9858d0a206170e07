#pragma once

#include "client_openxr/draw/canvas.h"
#include "common/client/scene_mirror.h"

namespace kinelab::xr {

// `pose` is the node's, in the room. `run_s` is the run's time at the moment that is drawn.
void PaintChart(const BenchMirror& bench, float run_s, const v1::Node& node, const Transform& pose,
                const Easel& easel);
void PaintTrail(const BenchMirror& bench, float run_s, const v1::Node& node, const Transform& pose,
                const Easel& easel);

// An axis that holds zero, `least` and `most`: from step `low` to step `high`.
struct Scale {
  int low;
  int high;
  float step;  // 1, 2 or 5 times a power of ten.
};
Scale RoundScale(float least, float most);

}  // namespace kinelab::xr
