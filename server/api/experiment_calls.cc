// The calls of LabService for experiments' files. None of them touches a room.

#include <map>

#include "common/status.h"
#include "server/api/services.h"
#include "server/feed/preview.h"
#include "server/room/descriptions.h"

namespace kinelab {
namespace {

using SharedExperiment = std::shared_ptr<const lab::Experiment>;

absl::StatusOr<SharedExperiment> ExperimentWithId(Store& store, const std::string& id) {
  KINELAB_ASSIGN_OR_RETURN(const lab::ExperimentList own, store.OwnExperiments());
  return lab::FindExperiment(id, own);
}

// A mistake in the file is the answer, and no failure of the call.
absl::Status AnswerWithMistake(const absl::Status& refusal,
                               v1::PreviewExperimentResponse& response) {
  const lab::FileMistake mistake = lab::MistakeIn(refusal);
  response.mutable_mistake()->set_line(mistake.line);
  response.mutable_mistake()->set_message(mistake.cause);
  return absl::OkStatus();
}

absl::Status Preview(Store& store, const v1::PreviewExperimentRequest& request,
                     v1::PreviewExperimentResponse& response) {
  KINELAB_RETURN_IF_ERROR(
      lab::CheckValue({.id = "seconds", .max = kLongestPreviewS}, request.seconds()));
  const absl::StatusOr<SharedExperiment> experiment =
      request.has_text() ? lab::Experiment::Parse("preview", request.text())
                         : ExperimentWithId(store, request.id());
  if (!experiment.ok()) {
    return request.has_text() ? AnswerWithMistake(experiment.status(), response)
                              : experiment.status();
  }
  ToMessage(**experiment, *response.mutable_experiment());
  const std::span<const lab::Parameter> parameters = (*experiment)->parameters();
  lab::BenchSetup setup{*experiment, lab::InitialSettings(parameters)};
  // A text that is being edited may have lost a parameter, or narrowed it, since its slider was
  // set.
  for (const auto& [id, value] :
       std::map<std::string, double>(request.values().begin(), request.values().end())) {
    const lab::Change change{id, value};
    const absl::Status status = lab::ApplyChanges(parameters, {&change, 1}, setup.settings);
    if (!status.ok() && !request.has_text()) return status;
  }
  if (const auto built = setup.experiment->Build(setup.settings); !built.ok()) {
    return AnswerWithMistake(built.status(), response);
  }
  FilmPreview(setup, request.seconds(), response);
  return absl::OkStatus();
}

}  // namespace

void AddExperimentFileCalls(CallTable& calls, Store& store) {
  calls.Add<v1::GetExperimentFileRequest, v1::GetExperimentFileResponse>(
      "/kinelab.v1.LabService/GetExperimentFile",
      [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(const auto experiment, ExperimentWithId(store, request.id()));
        response.set_text(experiment->text());
        return absl::OkStatus();
      });
  calls.Add<v1::SaveExperimentFileRequest, v1::SaveExperimentFileResponse>(
      "/kinelab.v1.LabService/SaveExperimentFile",
      [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(const auto experiment,
                                 lab::Experiment::Parse(request.id(), request.text()));
        KINELAB_RETURN_IF_ERROR(store.SaveExperiment(experiment));
        ToMessage(*experiment, *response.mutable_experiment());
        return absl::OkStatus();
      });
  calls.Add<v1::DeleteExperimentFileRequest, v1::DeleteExperimentFileResponse>(
      "/kinelab.v1.LabService/DeleteExperimentFile",
      [&](const auto& request, auto&) { return store.DeleteExperiment(request.id()); });
  calls.Add<v1::PreviewExperimentRequest, v1::PreviewExperimentResponse>(
      "/kinelab.v1.LabService/PreviewExperiment",
      [&](const auto& request, auto& response) { return Preview(store, request, response); });
}

}  // namespace kinelab
