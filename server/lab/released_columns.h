#pragma once

// The export that `spring` and `collisions` had when they were first released, which spreadsheets
// and programs rely on. It sees the table from above: x is to the right, and y away from the
// students.

#include <vector>

#include "server/lab/run_csv.h"

namespace kinelab::lab {

bool HasReleasedColumns(const Timeline& run);
std::vector<Column> ReleasedColumns(const Timeline& run);

// The experiment of `kinelab lab spring`, which has the parameters of `spring`. The track has no
// ends, and the spring is long enough that the blocks never meet when started with `settings`.
absl::StatusOr<Timeline> SpringOnOpenTrack(const Settings& settings);

}  // namespace kinelab::lab
