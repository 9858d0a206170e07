#pragma once

#include <memory>

#include "server/physics/path.h"

namespace kinelab::physics {

// Follows any apparatus with Fehlberg's Runge-Kutta method of order 8, in steps that keep the
// model's tolerance. It ends at an event, and otherwise after a second or a few milliseconds' work,
// so that any moment is quickly found again from the start of its path. `model` must outlive it.
std::unique_ptr<Path> IntegratedPath(const Model& model, const State& start);

}  // namespace kinelab::physics
