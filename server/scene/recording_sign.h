#pragma once

#include <vector>

#include "server/scene/node.h"

namespace kinelab::scene {

// The nodes, without ids, of the sign that says that the lesson is being recorded. It stands on top
// of a board whose face is at `board_z_m`, and reads from both sides. While nothing is recorded it
// is only hidden, because a new layout would take everything out of the students' hands.
std::vector<Node> RecordingSign(bool recording, float board_z_m);

}  // namespace kinelab::scene
