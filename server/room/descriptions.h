#pragma once

// The messages of the contract that both the instructor's calls and the scene are described with.

#include "kinelab/v1/lab.pb.h"
#include "kinelab/v1/scene.pb.h"
#include "server/lab/experiment.h"
#include "server/scene/display.h"

namespace kinelab {

void ToMessage(const scene::Text& text, v1::SceneText& message);
void ToMessage(const scene::ParameterInfo& parameter, v1::Parameter& message);
void ToMessage(const lab::Quantity& quantity, v1::Quantity& message);
void ToMessage(const lab::Experiment& experiment, v1::ExperimentInfo& message);

// Puts a person at `place`, which is in the display's own space, facing its board.
v1::Placement PlacementAt(const scene::Display& display, const Vec3& place);

}  // namespace kinelab
