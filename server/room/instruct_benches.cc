// The instructor's commands for benches and their runs.

#include <algorithm>
#include <cmath>
#include <map>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/lab/run_csv.h"
#include "server/room/descriptions.h"
#include "server/room/instruct.h"

namespace kinelab {
namespace {

using Benches = std::span<lab::Bench>;

void ListExperiments(const lab::ExperimentList& own_experiments, v1::InstructResponse& response) {
  for (const lab::ExperimentList& list : {lab::BuiltInExperiments(), own_experiments}) {
    for (const auto& experiment : list) ToMessage(*experiment, *response.add_experiments());
  }
}

bool HasParameter(const lab::Bench& bench, const std::string& id) {
  const std::span<const lab::Parameter> parameters = bench.experiment().parameters();
  return std::any_of(parameters.begin(), parameters.end(),
                     [&](const lab::Parameter& parameter) { return parameter.id == id; });
}

absl::Status SetParameters(Benches benches, const v1::SetParameters& command) {
  const std::map<std::string, double> values(command.values().begin(), command.values().end());
  std::vector<std::vector<lab::Change>> changes(benches.size());
  for (const auto& [id, value] : values) {
    bool known = false;
    for (size_t index = 0; index < benches.size(); ++index) {
      if (!HasParameter(benches[index], id)) continue;
      changes[index].push_back({id, value});
      known = true;
    }
    if (!known) changes.front().push_back({id, value});  // That bench says what it has instead.
  }
  for (size_t index = 0; index < benches.size(); ++index) {
    KINELAB_RETURN_IF_ERROR(benches[index].CheckParameters(changes[index]));
  }
  for (size_t index = 0; index < benches.size(); ++index) {
    KINELAB_RETURN_IF_ERROR(benches[index].SetParameters(changes[index]));
  }
  return absl::OkStatus();
}

bool CanHide(const lab::Bench& bench, const std::string& id) {
  return HasParameter(bench, id) || bench.IsHidden(id) ||
         std::ranges::count(bench.HideableQuantities(), id, &lab::Quantity::id) > 0;
}

absl::Status SetHidden(Benches benches, const v1::SetHidden& command) {
  const std::map<std::string, bool> wanted(command.hidden().begin(), command.hidden().end());
  for (const auto& each : wanted) {
    const auto has_it = [&](const lab::Bench& bench) { return CanHide(bench, each.first); };
    if (std::ranges::any_of(benches, has_it)) continue;
    return absl::NotFoundError("there is no parameter or quantity " + Quoted(each.first));
  }
  for (lab::Bench& bench : benches) {
    lab::HiddenIds ids = bench.hidden_ids();
    for (const auto& [id, hidden] : wanted) {
      ids.erase(id);
      if (hidden && CanHide(bench, id)) ids.insert(id);
    }
    bench.SetHidden(std::move(ids));
  }
  return absl::OkStatus();
}

void Describe(const lab::Bench& bench, v1::BenchDescription& description) {
  for (const scene::ParameterInfo& info : bench.ParameterInfos()) {
    ToMessage(info, *description.add_parameters());
  }
  for (const lab::Quantity& quantity : bench.HideableQuantities()) {
    ToMessage(quantity, *description.add_quantities());
  }
  for (const std::string& id : bench.hidden_ids()) description.add_hidden_ids(id);
}

absl::Status MoveTime(Benches benches, const v1::MoveTime& command) {
  if (command.target_case() == v1::MoveTime::TARGET_NOT_SET) {
    return BadInput("say to what time, or by how much");
  }
  const double seconds = command.has_by_s() ? command.by_s() : command.to_time_s();
  if (!std::isfinite(seconds)) return BadInput("the time is {}, but must be finite", seconds);
  for (lab::Bench& bench : benches) {
    bench.MoveTime(seconds + (command.has_by_s() ? bench.run().now().time_s : 0));
  }
  return absl::OkStatus();
}

void ListRuns(Benches benches, v1::InstructResponse& response) {
  for (const lab::Bench& bench : benches) {
    for (const lab::NumberedRun& run : bench.runs()) {
      if (run.timeline.latest_s() == 0) continue;
      v1::RunInfo& info = *response.add_runs();
      ToMessage(run.timeline.experiment().title(), *info.mutable_title());
      info.set_bench_id(bench.id());
      info.set_run(run.number);
      info.set_experiment(run.timeline.experiment().id());
      info.set_earliest_time_s(run.timeline.earliest_s());
      info.set_latest_time_s(run.timeline.latest_s());
    }
  }
}

absl::Status ExportRun(const lab::Bench& bench, const v1::ExportRun& command, v1::RunExport& part) {
  const uint32_t number = command.run() != 0 ? command.run() : bench.runs().back().number;
  for (const lab::NumberedRun& run : bench.runs()) {
    if (run.number != number) continue;
    return ExportRunPart(bench.id(), number, run.timeline, command, part);
  }
  return absl::NotFoundError(fmt::format("bench {} keeps no run {}", bench.id(), number));
}

}  // namespace

absl::Status ExportRunPart(uint32_t bench_id, uint32_t number, const lab::Timeline& run,
                           const v1::ExportRun& command, v1::RunExport& part) {
  const std::vector<std::string> ids(command.quantities().begin(), command.quantities().end());
  KINELAB_ASSIGN_OR_RETURN(lab::CsvPart csv, lab::ExportPart(run, command.from_row(), ids));
  part.set_file_name(
      fmt::format("bench-{}-run-{}-{}.csv", bench_id, number, run.experiment().id()));
  part.set_csv(std::move(csv.text));
  part.set_run(number);
  part.set_next_row(csv.next_row);
  if (command.from_row() != 0) return absl::OkStatus();
  for (const lab::Quantity& quantity : lab::ExportableQuantities(run)) {
    ToMessage(quantity, *part.add_quantities());
  }
  return absl::OkStatus();
}

absl::Status InstructBenches(Benches benches, const v1::InstructRequest& request,
                             v1::InstructResponse& response,
                             const lab::ExperimentList& own_experiments) {
  using Request = v1::InstructRequest;
  switch (request.command_case()) {
    case Request::kListExperiments:
      ListExperiments(own_experiments, response);
      break;
    case Request::kChooseExperiment: {
      KINELAB_ASSIGN_OR_RETURN(
          const auto experiment,
          lab::FindExperiment(request.choose_experiment().experiment(), own_experiments));
      for (lab::Bench& bench : benches) bench.Choose(experiment);
      break;
    }
    case Request::kSetParameters:
      return SetParameters(benches, request.set_parameters());
    case Request::kPauseBench:
      for (lab::Bench& bench : benches) {
        request.pause_bench().paused() ? bench.SetPaused(true) : bench.Resume();
      }
      break;
    case Request::kLatchBench:
      for (lab::Bench& bench : benches) {
        request.latch_bench().latched() ? bench.Latch() : bench.LetAllGo();
      }
      break;
    case Request::kSetNoise:
      for (lab::Bench& bench : benches) bench.SetNoise(request.set_noise().noise());
      break;
    case Request::kSetHidden:
      return SetHidden(benches, request.set_hidden());
    case Request::kDescribeBench:
      if (benches.size() != 1) return BadInput("say which bench to describe");
      Describe(benches.front(), *response.mutable_bench());
      break;
    case Request::kLockBench:
      for (lab::Bench& bench : benches) bench.SetLocked(request.lock_bench().locked());
      break;
    case Request::kResetBench:
      for (lab::Bench& bench : benches) bench.Reset();
      break;
    case Request::kMoveTime:
      return MoveTime(benches, request.move_time());
    case Request::kSetTimeScale: {
      const double scale = request.set_time_scale().time_scale();
      KINELAB_RETURN_IF_ERROR(
          lab::CheckValue({.id = "time_scale", .min = lab::kMinTimeScale}, scale));
      for (lab::Bench& bench : benches) bench.SetTimeScale(scale);
      break;
    }
    case Request::kSetBenchGroup:
      KINELAB_RETURN_IF_ERROR(CheckGroup(request.set_bench_group().group()));
      for (lab::Bench& bench : benches) bench.SetGroup(request.set_bench_group().group());
      break;
    case Request::kListRuns:
      ListRuns(benches, response);
      break;
    case Request::kExportRun:
      if (benches.size() != 1) return BadInput("say which bench's run to export");
      return ExportRun(benches.front(), request.export_run(), *response.mutable_run_export());
    default:
      return absl::UnimplementedError("not a command for benches");
  }
  return absl::OkStatus();
}

}  // namespace kinelab
