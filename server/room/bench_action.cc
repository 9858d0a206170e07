#include "server/room/bench_action.h"

#include <utility>

#include "common/status.h"
#include "server/lab/instruments/toolbox.h"
#include "server/room/notebook_messages.h"

namespace kinelab {
namespace {

absl::Status ActAtBench(lab::Bench& bench, const v1::BenchAction& action) {
  notebook::Notebook& notebook = bench.shelf().open();
  switch (action.kind_case()) {
    case v1::BenchAction::kPress:
      return bench.Press(action.press());
    case v1::BenchAction::kDeleteRow:
      return notebook.DeleteRow(action.delete_row());
    case v1::BenchAction::kClearTable:
      notebook.ClearTable();
      return absl::OkStatus();
    case v1::BenchAction::kChooseColumns: {
      const auto& ids = action.choose_columns().ids();
      return notebook.ChooseColumns(std::vector<std::string>(ids.begin(), ids.end()));
    }
    case v1::BenchAction::kChooseGraph: {
      KINELAB_ASSIGN_OR_RETURN(notebook::GraphChoice choice, FromMessage(action.choose_graph()));
      return bench.toolbox().ChooseGraph(bench, std::move(choice));
    }
    case v1::BenchAction::KIND_NOT_SET:
      break;
  }
  return BadInput("say what to do at the bench");
}

}  // namespace

absl::Status HandleBenchCommand(std::span<lab::Bench> benches, const Member& member,
                                const v1::BenchCommand& command) {
  if (command.bench_id() == 0 || command.bench_id() > benches.size()) {
    return absl::NotFoundError(fmt::format("there is no bench {}; the room has 1 to {}",
                                           command.bench_id(), benches.size()));
  }
  lab::Bench& bench = benches[command.bench_id() - 1];
  if (member.private_layer.hides_shared) {
    return absl::FailedPreconditionError("the lab is hidden from you just now");
  }
  if (!bench.Admits(member.row.group())) {
    return absl::PermissionDeniedError(
        fmt::format("bench {} belongs to group {}", bench.id(), bench.group()));
  }
  if (bench.locked()) {
    return absl::FailedPreconditionError(fmt::format("bench {} is locked", bench.id()));
  }
  return ActAtBench(bench, command.action());
}

absl::Status ActAtBenches(std::span<lab::Bench> benches, const v1::BenchAction& action) {
  if (benches.size() != 1 && !action.has_press() && !action.has_clear_table()) {
    return BadInput("say at which bench; only a press and clearing the table can be for all");
  }
  absl::Status first_refusal;
  bool any_took_it = false;
  for (lab::Bench& bench : benches) {
    const absl::Status status = ActAtBench(bench, action);
    any_took_it = any_took_it || status.ok();
    first_refusal.Update(status);
  }
  return any_took_it ? absl::OkStatus() : first_refusal;
}

}  // namespace kinelab
