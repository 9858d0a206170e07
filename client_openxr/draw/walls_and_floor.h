#pragma once

#include "client_openxr/draw/canvas.h"
#include "client_openxr/student/floor_plan.h"

namespace kinelab::xr {

// The floor, walls and ceiling, with enough pattern to judge distance and motion by.
void PaintWallsAndFloor(const FloorPlan& plan, const Easel& easel);

}  // namespace kinelab::xr
