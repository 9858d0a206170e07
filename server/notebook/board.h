#pragma once

// The notebook as a headset sees it: a board with the last rows of the table on the left, and the
// graph on the right, each above its buttons.

#include <optional>
#include <string_view>
#include <vector>

#include "server/notebook/notebook.h"
#include "server/scene/node.h"

namespace kinelab::notebook {

inline constexpr std::string_view kRecordButton = "button_record";
inline constexpr std::string_view kDeleteRowButton = "button_notebook_delete";
inline constexpr std::string_view kStretchFromHandle = "notebook_stretch_from";
inline constexpr std::string_view kStretchToHandle = "notebook_stretch_to";

// The board's nodes, without ids. They have the same names in the same order, whatever the notebook
// holds. `pose` is that of the middle of its face, in bench space.
std::vector<scene::Node> DrawBoard(const Notebook& notebook, const Transform& pose, bool locked);

// The graph that a press of the button with this name asks for. Any other name gives nothing.
std::optional<GraphChoice> ChoiceAfterPress(const Notebook& notebook, std::string_view button);

// The graph that is asked for by dragging one of the stretch's handles to `point`, in bench space.
GraphChoice ChoiceAfterDrag(const Notebook& notebook, const Transform& pose,
                            std::string_view handle, const Vec3& point);

}  // namespace kinelab::notebook
