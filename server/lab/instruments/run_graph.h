#pragma once

// What a graph of the run shows.

#include <string>
#include <vector>

#include "server/lab/bench.h"
#include "server/notebook/fit.h"
#include "server/notebook/reading.h"

namespace kinelab::lab {

// The time, and then the experiment's quantities that are not among `withheld` or made of any.
std::vector<notebook::Quantity> RunQuantities(const Bench& bench, const HiddenIds& withheld);

// Two of those, over the seconds before the bench's clock that its charts show. A heavy apparatus
// gives fewer seconds, and a rest at the end is left out. With noise on, each quantity but the time
// scatters by a small share of its range, as a motion sensor's does.
std::vector<notebook::Point> SampleRun(const Bench& bench, const std::string& x_id,
                                       const std::string& y_id);

}  // namespace kinelab::lab
