#pragma once

// The parts of the scene model that benches and experiments are written with, by their short names.

#include "server/scene/display_info.h"
#include "server/scene/node.h"

namespace kinelab::lab {

using scene::Box;
using scene::Color;
using scene::Event;
using scene::EventKind;
using scene::GroupColor;
using scene::HandId;
using scene::Handle;
using scene::HandleKind;
using scene::Hold;
using scene::kBoardColor;
using scene::kFaintInk;
using scene::kInk;
using scene::LineStyle;
using scene::Material;
using scene::Node;
using scene::NodeKind;
using scene::NodeMotion;
using scene::NodeStyle;
using scene::ParameterKind;
using scene::Plot;
using scene::PlotLine;
using scene::Text;

}  // namespace kinelab::lab
