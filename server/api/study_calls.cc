// The calls of StudyService.

#include <ctime>
#include <random>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "common/wire/secrets.h"
#include "server/api/services.h"
#include "server/room/descriptions.h"
#include "server/room/room_study.h"
#include "server/study/results_csv.h"

namespace kinelab {
namespace {

// The date in the server's time zone, such as "20260131".
std::string LocalDate(std::time_t time) {
  std::tm local = {};
  localtime_r(&time, &local);
  return fmt::format("{:04}{:02}{:02}", local.tm_year + 1900, local.tm_mon + 1, local.tm_mday);
}

study::StudySetup NewStudySetup(const v1::StartStudyRequest& request, const study::Plan& plan) {
  constexpr uint32_t kMostRandomSeed = 999'999;  // It is short enough to note down.
  std::random_device random;
  const std::time_t now = std::time(nullptr);
  return {.id = fmt::format("{}-{}-{}", plan.id, LocalDate(now), LowerCase(RandomJoinCode())),
          .room = request.room(),
          .started_unix_s = now,
          .seed = request.seed() != 0 ? request.seed() : 1 + random() % kMostRandomSeed,
          .secret = (static_cast<uint64_t>(random()) << 32) | random(),
          .plan_id = plan.id,
          .title = plan.title};
}

absl::Status ListPlans(const study::Catalogue& catalogue, v1::ListStudyPlansResponse& response) {
  for (const auto& item : catalogue.plans()) {
    KINELAB_ASSIGN_OR_RETURN(const study::Plan plan, catalogue.Prepare(item.value.id));
    ToMessage(plan, *response.add_plans());
  }
  for (const auto& item : catalogue.questionnaires()) {
    const auto* wording = catalogue.WordingOf(item.value);
    v1::QuestionnaireInfo& info = *response.add_questionnaires();
    info.set_id(item.value.id);
    ToMessage(item.value.title, *info.mutable_title());
    info.set_worded(wording != nullptr);
    info.set_wording_file(wording != nullptr ? wording->text : study::BlankWording(item.value));
  }
  return absl::OkStatus();
}

absl::Status StartStudy(RoomDirectory& rooms, StudySaver& studies,
                        const v1::StartStudyRequest& request, v1::StartStudyResponse& response) {
  KINELAB_ASSIGN_OR_RETURN(const auto hosted, rooms.FindRoom(request.room()));
  std::vector<std::string> sources;
  KINELAB_ASSIGN_OR_RETURN(const study::Plan plan,
                           studies.catalogue().Prepare(request.plan(), &sources));
  study::StudySetup setup = NewStudySetup(request, plan);
  setup.sources = std::move(sources);
  return studies.Start(setup, hosted, [&](RoomStudy& running) -> absl::Status {
    const auto& ids = request.person_ids();
    KINELAB_RETURN_IF_ERROR(running.Enrol({ids.data(), static_cast<size_t>(ids.size())}));
    running.Describe(*response.mutable_study());
    return absl::OkStatus();
  });
}

absl::Status SteerRunningStudy(RoomStudy& running, const v1::SteerStudyRequest& request,
                               double now_s) {
  switch (request.command_case()) {
    case v1::SteerStudyRequest::kAddParticipants: {
      const auto& ids = request.add_participants().person_ids();
      return running.Enrol({ids.data(), static_cast<size_t>(ids.size())});
    }
    case v1::SteerStudyRequest::kHandOverStation:
      return running.HandOver(request.hand_over_station().station(),
                              request.hand_over_station().person_id());
    case v1::SteerStudyRequest::kMoveStudyOn:
      running.MoveOn(now_s);
      return absl::OkStatus();
    default:
      return absl::UnimplementedError("the request holds no command that this server knows");
  }
}

absl::Status SteerStudy(RoomDirectory& rooms, StudySaver& studies,
                        const v1::SteerStudyRequest& request) {
  KINELAB_ASSIGN_OR_RETURN(const auto hosted, rooms.FindRoom(request.room()));
  if (request.has_end_study()) return studies.End(hosted);
  KINELAB_RETURN_IF_ERROR(hosted->With([&](Room& room, double now_s) {
    RoomStudy* running = RoomStudy::Of(room);
    return running ? SteerRunningStudy(*running, request, now_s) : NoStudyIn(request.room());
  }));
  return studies.Save();
}

absl::Status ListStudies(StudySaver& studies, v1::ListStudiesResponse& response) {
  KINELAB_ASSIGN_OR_RETURN(const std::vector<StoredStudy> all, studies.List());
  for (auto stored = all.rbegin(); stored != all.rend(); ++stored) {
    v1::StudySummary& summary = *response.add_studies();
    summary.set_id(stored->setup.id);
    summary.set_room(stored->setup.room);
    ToMessage(stored->setup.title, *summary.mutable_title());
    summary.set_started_unix_s(stored->setup.started_unix_s);
    summary.set_ended(stored->ended);
  }
  return absl::OkStatus();
}

}  // namespace

void AddStudyService(CallTable& calls, RoomDirectory& rooms, Persistence& persistence) {
  const std::string service = "/kinelab.v1.StudyService/";
  StudySaver& studies = persistence.studies();
  calls.Add<v1::ListStudyPlansRequest, v1::ListStudyPlansResponse>(
      service + "ListStudyPlans",
      [&](const auto&, auto& response) { return ListPlans(studies.catalogue(), response); });
  calls.Add<v1::LoadStudyFileRequest, v1::LoadStudyFileResponse>(
      service + "LoadStudyFile", [&](const auto& request, auto&) {
        const std::string& name = request.file_name();
        return studies.AddFile(name.empty() ? "the file" : Quoted(name), request.text());
      });
  calls.Add<v1::StartStudyRequest, v1::StartStudyResponse>(
      service + "StartStudy", [&](const auto& request, auto& response) {
        return StartStudy(rooms, studies, request, response);
      });
  calls.Add<v1::SteerStudyRequest, v1::SteerStudyResponse>(
      service + "SteerStudy",
      [&](const auto& request, auto&) { return SteerStudy(rooms, studies, request); });
  // The console asks this every second, so it does not queue behind the disk.
  calls.Add<v1::GetStudyRequest, v1::GetStudyResponse>(
      service + "GetStudy", [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(const auto hosted, rooms.FindRoom(request.room()));
        hosted->With([&](Room& room, double) {
          RoomStudy* running = RoomStudy::Of(room);
          if (running != nullptr) running->Describe(*response.mutable_study());
        });
        return absl::OkStatus();
      });
  calls.Add<v1::ListStudiesRequest, v1::ListStudiesResponse>(
      service + "ListStudies",
      [&](const auto&, auto& response) { return ListStudies(studies, response); });
  calls.Add<v1::ExportStudyRequest, v1::ExportStudyResponse>(
      service + "ExportStudy", [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(const study::Study study, studies.Load(request.id()));
        response.set_file_name(study.setup().id + ".csv");
        response.set_csv(ResultsCsv(study));
        return absl::OkStatus();
      });
  calls.Add<v1::DeleteStudyRequest, v1::DeleteStudyResponse>(
      service + "DeleteStudy",
      [&](const auto& request, auto&) { return studies.Delete(request.id()); });
}

}  // namespace kinelab
