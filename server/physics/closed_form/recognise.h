#pragma once

// Two kinds of apparatus need no integration: two blocks and a spring on a level track, and up to
// four smooth balls on a level table. Their motion is exact to the last few bits, for ever.

#include <array>
#include <memory>
#include <string>
#include <variant>

#include "server/physics/closed_form/ball_table.h"
#include "server/physics/closed_form/spring_track.h"

namespace kinelab::physics {

struct ClosedForm {
  std::variant<plane::SpringTrack, plane::BallTable> laws;
  std::array<std::string, plane::kWallCount> wall_names;
};

// Returns null if the apparatus is of neither kind. `stays_level` says that no hand can lift a
// body.
std::shared_ptr<const ClosedForm> RecogniseClosedForm(const Model& model, const State& start,
                                                      bool stays_level);

}  // namespace kinelab::physics
