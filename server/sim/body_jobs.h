#pragma once

// What there is to take hold of at a bench, and what a student does with it. All of it is judged
// from the nodes and their handles, so it serves for an experiment that nobody has seen before.

#include "common/client/scene_mirror.h"
#include "server/sim/bench_worker.h"
#include "server/sim/dice.h"

namespace kinelab {

// A part of the apparatus that a hand can take. Unlike an instrument, it has a material.
bool IsBody(const v1::Node& node);

// A yellow knob on the apparatus, which sets a parameter.
bool IsParameterHandle(const v1::Node& node);

// Sets a body going, in the way that the box of its handle suggests: by a shake, a throw, or a pull
// to one side.
BenchJob JobToSetGoing(const BenchMirror& bench, const v1::Node& body, Dice& dice);

// Drags a parameter's handle to somewhere near `home`, which is in bench space.
BenchJob JobToDrag(const BenchMirror& bench, const v1::Node& handle, const Vec3& home, Dice& dice);

}  // namespace kinelab
