#pragma once

// How any apparatus moves. Each function uses the model's closed form where there is one, and else
// the general equations.

#include <memory>
#include <span>
#include <vector>

#include "server/physics/dynamics.h"
#include "server/physics/path.h"

namespace kinelab::physics {

// Whether what follows on the state is worked out exactly, with next to no work.
bool IsInClosedForm(const Model& model, const State& state);

// Call it on a state that was made or changed from outside. It deals with all that is due, such as
// a velocity that a rod does not allow, and books it.
void Settle(const Model& model, State& state);

// What follows on a settled state. `model` must outlive it.
std::unique_ptr<Path> PathFrom(const Model& model, const State& start);

Forces ForcesIn(const Model& model, const State& state);

// Whether nothing moves, or is about to.
bool IsAtRest(const Model& model, const State& state);

// Sets hands to work for the next `step_s`. Each pull's goal is where its body should be by then.
// While `paused`, the bodies are put there at once, as far as they can be. Settle it afterwards.
void Steer(const Model& model, std::span<const Pull> pulls, double step_s, bool paused,
           State& state);

// Takes a state from one model to another that has the same bodies. What lies on a surface moves
// with it. Settle it afterwards.
void ChangeModel(const Model& from, const Model& to, State& state);

}  // namespace kinelab::physics
