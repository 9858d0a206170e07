#pragma once

#include <condition_variable>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "server/host/room_directory.h"
#include "server/store/live/live_recording.h"
#include "server/store/live/persistence_options.h"
#include "server/store/recording/archive.h"
#include "server/store/recording/downloads.h"

namespace kinelab {

// A server's recordings: those that are going on, and those in its folder until they expire. Safe
// on any thread that may wait for the disk. store.proto says what each call does.
class Recorder {
 public:
  Recorder(RoomDirectory& directory, const std::filesystem::path& folder,
           const PersistenceOptions& options);
  // Finishes the recordings that are going on.
  ~Recorder();

  // Deletes what has expired, now and from now on. Call it once, first.
  absl::Status Open();

  absl::StatusOr<std::string> Start(const std::string& room);
  absl::StatusOr<v1::RecordingInfo> Stop(const std::string& room);
  void Report(const std::string& room, v1::GetStoreStatusResponse& status) const;

  std::vector<v1::RecordingInfo> List(const std::string& room);
  absl::StatusOr<v1::ReadRecordingResponse> Read(const v1::ReadRecordingRequest& request) const;
  absl::StatusOr<v1::ExportRecordingResponse> Export(const v1::ExportRecordingRequest& request);
  absl::Status Delete(const std::string& id);
  // Calls `first` unless it refuses, and then returns how many recordings held the student.
  absl::StatusOr<int> DeleteStudent(const v1::DeleteStudentRequest& who,
                                    const std::function<void()>& first);

 private:
  std::shared_ptr<LiveRecording> LatestOf(const std::string& room) const;
  std::vector<std::shared_ptr<LiveRecording>> Running() const;
  std::set<std::string> RunningIds() const;
  void Sweep();

  RoomDirectory& directory_;
  const PersistenceOptions options_;
  RecordingArchive archive_;
  Downloads downloads_;

  std::mutex starting_;  // No recording starts while it is held.
  mutable std::mutex mutex_;
  std::map<std::string, std::shared_ptr<LiveRecording>> latest_;  // By room.
  std::condition_variable wake_;
  bool stopped_ = false;
  std::thread sweeper_;
};

}  // namespace kinelab
