// How a bench shows its toolbox and notebook, and presses buttons for those who have no hand on it.

#include <algorithm>

#include "common/formats/text.h"
#include "server/lab/bench.h"
#include "server/lab/instruments/hidden_groups.h"
#include "server/lab/instruments/toolbox.h"
#include "server/notebook/board.h"

namespace kinelab::lab {

notebook::Shelf& Bench::shelf() { return toolbox_->shelf(); }
const notebook::Shelf& Bench::shelf() const { return toolbox_->shelf(); }

std::vector<Quantity> Bench::HideableQuantities() const {
  std::vector<Quantity> all = quantities_;
  std::erase_if(all, IsClock);
  // A quantity of the file may have the id of a group, and then stands for both.
  for (Quantity& group : HideableGroups()) {
    if (std::ranges::count(quantities_, group.id, &Quantity::id) == 0)
      all.push_back(std::move(group));
  }
  return all;
}

absl::Status Bench::Press(const std::string& button) {
  const uint32_t node_id = stage().NodeNamed(button);
  if (node_id == 0 || !prop(node_id).press || prop(node_id).node.hidden) {
    return absl::NotFoundError(fmt::format("bench {} shows no button {}", id_, Quoted(button)));
  }
  if (button == notebook::kRecordButton) return toolbox_->Record(*this);  // It can be refused.
  const auto press = prop(node_id).press;  // Pressing replaces the props.
  press(*this);
  return absl::OkStatus();
}

void Bench::RestageToolbox() {
  toolbox_->Restage(*this);
  ShowToolbox(/*tools=*/true, /*board=*/true);
  stirred_ = true;
}

void Bench::StepToolbox(double now_s) {
  const Toolbox::Changes changes = toolbox_->Step(*this, now_s, stirred_);
  const uint64_t revision = display_->node_revision();
  ShowToolbox(changes.tools, changes.board);
  stirred_ |= changes.places || display_->node_revision() != revision;
}

// The toolbox's two parts are the last on the stage.
void Bench::ShowToolbox(bool tools, bool board) {
  if (!tools && !board) return;
  const size_t before_board = stage().props().size() - toolbox_->board().props().size();
  const size_t before_tools = before_board - toolbox_->tools().props().size();
  if (tools) props_.ReplacePart(toolbox_->tools(), before_tools, *display_);
  if (board) props_.ReplacePart(toolbox_->board(), before_board, *display_);
  ReleaseWhatHasGone();
}

}  // namespace kinelab::lab
