#include "server/store/live/recorder.h"

#include <chrono>
#include <ctime>
#include <utility>

#include "common/formats/text.h"
#include "server/log/log.h"

namespace kinelab {
namespace {

constexpr std::chrono::seconds kSweepEvery(60);
constexpr int kMostListedNames = 8;  // Of one student. They can rename themselves without end.

}  // namespace

Recorder::Recorder(RoomDirectory& directory, const std::filesystem::path& folder,
                   const PersistenceOptions& options)
    : directory_(directory),
      options_(options),
      archive_(folder, options.recording_days),
      downloads_(archive_, options.min_free_bytes()) {}

Recorder::~Recorder() {
  {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
  }
  wake_.notify_all();
  if (sweeper_.joinable()) sweeper_.join();
}

absl::Status Recorder::Open() {
  KINELAB_RETURN_IF_ERROR(archive_.Prepare());
  Sweep();
  sweeper_ = std::thread([this] {
    std::unique_lock lock(mutex_);
    while (!wake_.wait_for(lock, kSweepEvery, [&] { return stopped_; })) {
      lock.unlock();
      Sweep();
      lock.lock();
    }
  });
  return absl::OkStatus();
}

void Recorder::Sweep() {
  downloads_.DropStale(directory_.Now());
  const absl::StatusOr<int> deleted = archive_.DeleteExpired(std::time(nullptr));
  if (!deleted.ok()) LogError("recording_not_expired", {{"error", deleted.status()}});
  if (deleted.value_or(0) > 0) LogInfo("recordings_expired", {{"count", *deleted}});
  const std::lock_guard lock(mutex_);
  std::erase_if(latest_, [&](const auto& entry) {
    return !entry.second->running() && !directory_.FindRoom(entry.first).ok();
  });
}

std::shared_ptr<LiveRecording> Recorder::LatestOf(const std::string& room) const {
  const std::lock_guard lock(mutex_);
  const auto found = latest_.find(room);
  return found != latest_.end() ? found->second : nullptr;
}

std::vector<std::shared_ptr<LiveRecording>> Recorder::Running() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<LiveRecording>> running;
  for (const auto& [room, recording] : latest_) {
    if (recording->running()) running.push_back(recording);
  }
  return running;
}

std::set<std::string> Recorder::RunningIds() const {
  std::set<std::string> ids;
  for (const auto& recording : Running()) ids.insert(recording->id());
  return ids;
}

absl::StatusOr<std::string> Recorder::Start(const std::string& room) {
  if (options_.no_recording) {
    return absl::FailedPreconditionError("this server does not allow recording (--no-recording)");
  }
  const std::lock_guard starting(starting_);
  KINELAB_ASSIGN_OR_RETURN(auto hosted, directory_.FindRoom(room));
  const std::shared_ptr<LiveRecording> last = LatestOf(room);
  if (last && last->running()) {
    return absl::AlreadyExistsError(fmt::format("room {} is being recorded already", Quoted(room)));
  }
  KINELAB_RETURN_IF_ERROR(CheckRoomToRecord(archive_, options_.min_free_bytes()));
  KINELAB_ASSIGN_OR_RETURN(auto created, archive_.Create(std::time(nullptr)));
  auto recording = std::make_shared<LiveRecording>(
      directory_, std::move(hosted), archive_, options_, created.first, std::move(created.second));
  const std::lock_guard lock(mutex_);
  latest_[room] = std::move(recording);
  return created.first;
}

absl::StatusOr<v1::RecordingInfo> Recorder::Stop(const std::string& room) {
  const std::shared_ptr<LiveRecording> recording = LatestOf(room);
  if (!recording || !recording->running()) {
    return absl::NotFoundError(fmt::format("room {} is not being recorded", Quoted(room)));
  }
  recording->Stop();
  return archive_.Describe(recording->id());
}

void Recorder::Report(const std::string& room, v1::GetStoreStatusResponse& status) const {
  status.set_recording_days(options_.no_recording ? 0 : options_.recording_days);
  const std::shared_ptr<LiveRecording> recording = LatestOf(room);
  if (!recording) return;
  const LiveRecording::Progress progress = recording->progress();
  status.set_recording_state(progress.state);
  status.set_recorded_s(progress.recorded_s);
  status.set_recording_warning(progress.warning);
}

std::vector<v1::RecordingInfo> Recorder::List(const std::string& room) {
  const std::set<std::string> running = RunningIds();
  std::vector<v1::RecordingInfo> listed = archive_.List();
  // One that cannot be read might be any room's.
  std::erase_if(listed, [&](const v1::RecordingInfo& info) {
    return !room.empty() && !info.room().empty() && info.room() != room;
  });
  for (v1::RecordingInfo& info : listed) {
    if (running.contains(info.id())) info.set_state(v1::RECORDING_STATE_RECORDING);
    for (v1::RecordedStudent& student : *info.mutable_students()) {
      const int surplus = student.names_size() - kMostListedNames;
      if (surplus > 0) student.mutable_names()->DeleteSubrange(1, surplus);
    }
  }
  return listed;
}

absl::StatusOr<v1::ReadRecordingResponse> Recorder::Read(
    const v1::ReadRecordingRequest& request) const {
  KINELAB_ASSIGN_OR_RETURN(const RecordingReader reader, archive_.Open(request.recording_id()));
  return reader.Read(request.from_s(), request.next());
}

absl::StatusOr<v1::ExportRecordingResponse> Recorder::Export(
    const v1::ExportRecordingRequest& request) {
  return downloads_.Fetch(request, directory_.Now());
}

absl::Status Recorder::Delete(const std::string& id) {
  {
    const std::lock_guard starting(starting_);
    if (RunningIds().contains(id)) {
      return absl::FailedPreconditionError("that recording is going on; stop it first");
    }
  }
  absl::Status status = archive_.Delete(id);
  if (!absl::IsNotFound(status)) downloads_.DropAll();
  return status;
}

absl::StatusOr<int> Recorder::DeleteStudent(const v1::DeleteStudentRequest& who,
                                            const std::function<void()>& first) {
  std::vector<std::string> finished;
  {
    const std::lock_guard starting(starting_);
    if (!who.recording_id().empty()) {
      KINELAB_RETURN_IF_ERROR(archive_.Open(who.recording_id()).status());
      finished = {who.recording_id()};
    } else if (who.person_id() == 0) {
      finished = archive_.Ids();
    }
    for (const auto& recording : Running()) {
      const bool is_meant = std::erase(finished, recording->id()) > 0 || who.recording_id().empty();
      if (!is_meant || !recording->Holds(who)) continue;
      return absl::FailedPreconditionError(
          "that student is in a recording that is going on; stop it first");
    }
    first();
  }
  absl::StatusOr<int> count = archive_.DeleteStudent(who, finished);
  downloads_.DropAll();
  return count;
}

}  // namespace kinelab
