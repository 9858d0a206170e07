#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "kinelab/v1/store.pb.h"
#include "server/host/room_directory.h"
#include "server/store/live/persistence_options.h"
#include "server/store/recording/archive.h"
#include "server/store/recording/lesson_tap.h"

namespace kinelab {

// RESOURCE_EXHAUSTED once the disk has less free than recordings must leave.
absl::Status CheckRoomToRecord(const RecordingArchive& archive, uint64_t min_free_bytes);

// One room being recorded. One thread samples the room and never waits for the disk; another
// writes and never takes the room's lock.
class LiveRecording {
 public:
  struct Progress {
    v1::RecordingState state = v1::RECORDING_STATE_RECORDING;
    double recorded_s = 0;
    std::string warning;  // Why it has stopped by itself.
  };

  // The students are told before the first sample is taken.
  LiveRecording(RoomDirectory& directory, std::shared_ptr<HostedRoom> hosted,
                const RecordingArchive& archive, const PersistenceOptions& options, std::string id,
                RecordingWriter writer);
  ~LiveRecording();

  // Returns once the file is complete, and the signs are down.
  void Stop();

  const std::string& id() const { return id_; }
  Progress progress() const;
  bool running() const { return progress().state == v1::RECORDING_STATE_RECORDING; }
  // Whether the student is in it, or is about to be.
  bool Holds(const v1::DeleteStudentRequest& who);

 private:
  void SampleUntilEnd(HostedRoom& hosted);
  void Sample(HostedRoom& hosted, bool last);
  void WriteUntilEnd();
  absl::Status Write(const std::deque<Block>& blocks);
  void NoteFault(const absl::Status& status);
  void Finish();
  // The first cause with a warning counts.
  void End(v1::RecordingState state, const std::string& warning);

  RoomDirectory& directory_;
  const std::string room_name_;
  const std::weak_ptr<HostedRoom> hosted_;  // So that a closed room is not kept in memory.
  const RecordingArchive& archive_;
  const PersistenceOptions options_;
  const std::string id_;

  // These three are the writing thread's.
  RecordingWriter writer_;
  uint32_t written_ms_ = 0;
  bool faulty_ = false;

  LessonTap tap_;                     // Guarded by the room's lock.
  std::optional<double> attended_s_;  // The sampling thread's: when a student was last there.

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Block> waiting_;
  size_t waiting_bytes_ = 0;
  Progress outcome_;  // How it ends, once it is ending.
  bool sampled_all_ = false;
  bool written_all_ = false;
  std::thread sampling_;
  std::thread writing_;
};

}  // namespace kinelab
