#pragma once

// What a teacher can hide with one switch, for all bodies at once.

#include <vector>

#include "server/lab/experiment.h"

namespace kinelab::lab {

// "position", "velocity", "acceleration" and "forces" take those off the probe, the board and the
// graphs, and leave them to be measured with the other instruments. "gate_speed" leaves the light
// gates with their times. None has a measure.
std::vector<Quantity> HideableGroups();

// `hidden`, with the ids of all the quantities that its groups stand for.
HiddenIds SpellOutGroups(HiddenIds hidden, const Apparatus& apparatus);

}  // namespace kinelab::lab
