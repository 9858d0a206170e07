#pragma once

// What motion.h does for an apparatus that has a closed form.

#include <memory>
#include <span>
#include <vector>

#include "server/physics/closed_form/recognise.h"
#include "server/physics/motion.h"

namespace kinelab::physics {

plane::State FromAbove(const Model& model, const State& state);

// `model` must outlive the path.
std::unique_ptr<Path> ClosedPath(const Model& model, const State& start);
std::vector<Contact> ResolveClosedForm(const Model& model, State& state);
// Gives each carried body the velocity that takes it to its goal within the step, and the laws do
// the rest. So it cannot be pushed through anything, and all that a hand adds is an impulse.
void SteerClosedForm(const Model& model, std::span<const Pull> pulls, double step_s, bool paused,
                     State& state);
// Puts each ball that is outside the walls on the first free spot of the line that it is on.
void BringBallsBack(const Model& model, State& state);

}  // namespace kinelab::physics
