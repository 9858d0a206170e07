// LabService's call for rooms. experiment_calls.cc has its others.

#include <map>
#include <utility>

#include "common/status.h"
#include "server/api/services.h"
#include "server/room/instruct.h"

namespace kinelab {
namespace {

// Those in memory are the newer where both have a run.
absl::Status AddStoredRuns(Store& store, const v1::InstructRequest& request,
                           v1::InstructResponse& response) {
  KINELAB_ASSIGN_OR_RETURN(const std::vector<v1::RunInfo> stored, store.ListRuns(request.room()));
  std::map<std::pair<uint32_t, uint32_t>, v1::RunInfo> runs;
  for (const v1::RunInfo& run : response.runs()) runs[{run.bench_id(), run.run()}] = run;
  for (const v1::RunInfo& run : stored) {
    if (request.bench_id() != 0 && request.bench_id() != run.bench_id()) continue;
    runs.try_emplace({run.bench_id(), run.run()}, run);
  }
  response.clear_runs();
  for (auto& [place, run] : runs) *response.add_runs() = std::move(run);
  return absl::OkStatus();
}

// `missing` is the answer if the store has no such run either.
absl::Status ExportStoredRun(Store& store, const v1::InstructRequest& request,
                             const absl::Status& missing, v1::RunExport& part) {
  const v1::ExportRun& command = request.export_run();
  const absl::StatusOr<lab::Timeline> run =
      store.LoadRun(request.room(), request.bench_id(), command.run());
  if (!run.ok()) return absl::IsNotFound(run.status()) ? missing : run.status();
  return ExportRunPart(request.bench_id(), command.run(), *run, command, part);
}

}  // namespace

void AddLabService(CallTable& calls, RoomDirectory& rooms, Persistence& persistence) {
  Store& store = persistence.store();
  AddExperimentFileCalls(calls, store);
  calls.Add<v1::InstructRequest, v1::InstructResponse>(
      "/kinelab.v1.LabService/Instruct", [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(const auto hosted, rooms.FindRoom(request.room()));
        lab::ExperimentList own;
        if (request.has_list_experiments() || request.has_choose_experiment()) {
          // Files are read before the room is locked.
          lab::BuiltInExperiments();
          KINELAB_ASSIGN_OR_RETURN(own, store.OwnExperiments());
        }
        absl::Status status = hosted->With(
            [&](Room& room, double) { return Instruct(room, request, response, own); });
        if (request.has_export_run() && absl::IsNotFound(status)) {
          return ExportStoredRun(store, request, status, *response.mutable_run_export());
        }
        if (!status.ok()) return status;
        if (request.has_list_runs()) return AddStoredRuns(store, request, response);
        const bool leaves_nothing = request.has_list_experiments() || request.has_export_run() ||
                                    request.has_send_message() || request.has_bring_to_bench() ||
                                    request.has_describe_bench();
        return leaves_nothing ? status : persistence.rooms().Save();
      });
}

}  // namespace kinelab
