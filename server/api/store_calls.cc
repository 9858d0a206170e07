// The calls of StoreService.

#include <string>
#include <utility>

#include "common/formats/text.h"
#include "kinelab/v1/store.pb.h"
#include "server/api/services.h"
#include "server/people/names.h"

namespace kinelab {
namespace {

constexpr const char* kStoreService = "/kinelab.v1.StoreService/";

// Takes the student off the roster and the list of bans. False if they were on neither.
bool ForgetStudent(const v1::DeleteStudentRequest& who, Room& room) {
  std::vector<Member*> theirs;
  for (const auto& [id, member] : room.members()) {
    if (who.person_id() != 0 && who.person_id() != id) continue;
    if (IsSameName(member->row.name(), who.name())) theirs.push_back(member.get());
  }
  for (Member* member : theirs) {
    room.Remove(*member,
                absl::PermissionDeniedError("the instructor has removed you and your data"));
  }
  // With the id of someone on the roster, a ban under that name is a namesake's.
  if (who.person_id() != 0 && !theirs.empty()) return true;
  return room.bans().Lift(who.name()) || !theirs.empty();
}

// A part that fails does not keep the others from being erased.
absl::Status DeleteStudentEverywhere(RoomDirectory& rooms, Persistence& persistence,
                                     const v1::DeleteStudentRequest& who,
                                     v1::DeleteStudentResponse& response) {
  if (Trim(who.name()).empty()) return BadInput("say whose data to delete: the name is empty");
  Store& store = persistence.store();
  bool begun = false;
  const absl::StatusOr<int> recordings = persistence.recorder().DeleteStudent(who, [&] {
    begun = true;
    for (const auto& hosted : rooms.Rooms()) {
      if (!who.room().empty() && who.room() != hosted->name()) continue;
      if (!who.recording_id().empty()) continue;
      const bool held = hosted->With([&](Room& room, double) { return ForgetStudent(who, room); });
      response.set_rosters(response.rosters() + held);
    }
  });
  if (!begun) return recordings.status();
  absl::Status status = persistence.rooms().Save();
  const absl::StatusOr<int64_t> records = store.DeleteRecordsAbout(who.name(), who.room());
  status.Update(records.status());
  status.Update(store.Scrub());
  status.Update(recordings.status());
  response.set_recordings(recordings.value_or(0));
  response.set_records(records.value_or(0));
  return status;
}

void AddStudentCalls(CallTable& calls, RoomDirectory& rooms, Persistence& persistence) {
  const std::string service = kStoreService;
  calls.Add<v1::GetStoreStatusRequest, v1::GetStoreStatusResponse>(
      service + "GetStoreStatus", [&](const auto& request, auto& response) -> absl::Status {
        // A console asks all the time, so it also does while its room is being closed.
        if (const auto hosted = rooms.FindRoom(request.room()); hosted.ok()) {
          (*hosted)->With([&](Room& room, double) {
            for (const Ban& each : room.bans().all()) response.add_removed_names(each.name);
          });
        }
        persistence.recorder().Report(request.room(), response);
        response.set_store_warning(MessageOf(persistence.health().Overall()));
        return absl::OkStatus();
      });
  calls.Add<v1::ReadmitRequest, v1::ReadmitResponse>(
      service + "Readmit", [&](const auto& request, auto&) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(const auto hosted, rooms.FindRoom(request.room()));
        const std::string& name = request.name();
        if (hosted->With([&](Room& room, double) { return room.bans().Lift(name); })) {
          return persistence.rooms().Save();
        }
        return absl::NotFoundError(fmt::format("nobody named {} is kept out", Quoted(name)));
      });
  calls.Add<v1::DeleteStudentRequest, v1::DeleteStudentResponse>(
      service + "DeleteStudent", [&](const auto& request, auto& response) {
        return DeleteStudentEverywhere(rooms, persistence, request, response);
      });
}

void AddRecordingCalls(CallTable& calls, Recorder& recorder) {
  const std::string service = kStoreService;
  calls.Add<v1::StartRecordingRequest, v1::StartRecordingResponse>(
      service + "StartRecording", [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(*response.mutable_recording_id(), recorder.Start(request.room()));
        return absl::OkStatus();
      });
  calls.Add<v1::StopRecordingRequest, v1::StopRecordingResponse>(
      service + "StopRecording", [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(*response.mutable_recording(), recorder.Stop(request.room()));
        return absl::OkStatus();
      });
  calls.Add<v1::ListRecordingsRequest, v1::ListRecordingsResponse>(
      service + "ListRecordings", [&](const auto& request, auto& response) {
        for (auto& info : recorder.List(request.room()))
          *response.add_recordings() = std::move(info);
        return absl::OkStatus();
      });
  calls.Add<v1::ReadRecordingRequest, v1::ReadRecordingResponse>(
      service + "ReadRecording", [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(response, recorder.Read(request));
        return absl::OkStatus();
      });
  calls.Add<v1::ExportRecordingRequest, v1::ExportRecordingResponse>(
      service + "ExportRecording", [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(response, recorder.Export(request));
        return absl::OkStatus();
      });
  calls.Add<v1::DeleteRecordingRequest, v1::DeleteRecordingResponse>(
      service + "DeleteRecording",
      [&](const auto& request, auto&) { return recorder.Delete(request.recording_id()); });
}

}  // namespace

void AddStoreService(CallTable& calls, RoomDirectory& rooms, Persistence& persistence) {
  AddStudentCalls(calls, rooms, persistence);
  AddRecordingCalls(calls, persistence.recorder());
}

}  // namespace kinelab
