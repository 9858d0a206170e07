#pragma once

// Makes the vibrations that server/sound/lab_shapes.inc stores.

#include <string>

#include "absl/status/statusor.h"
#include "server/sound/lab_shapes.h"
#include "server/sound_tools/analysis.h"

namespace kinelab::sound {

Surface SurfaceOf(const LabShape& shape);
// The sites that it asks for lie on one of the parts that the shape's symmetry repeats.
AnalysisOptions OptionsFor(const LabShape& shape);
// Solves every shape, and returns the text of lab_shapes.inc.
absl::StatusOr<std::string> GenerateStoredVibrations();

}  // namespace kinelab::sound
