#include "server/store/live/live_recording.h"

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "server/log/log.h"
#include "server/people/names.h"

namespace kinelab {
namespace {

constexpr size_t kMaxUnwrittenBytes = 32 << 20;
constexpr size_t kMaxRecordedNames = 10'000;  // Each takes a block and memory.

}  // namespace

absl::Status CheckRoomToRecord(const RecordingArchive& archive, uint64_t min_free_bytes) {
  const uint64_t free_bytes = archive.FreeBytes();
  if (free_bytes >= min_free_bytes) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      fmt::format("the disk is nearly full: {} MB are free, and recordings must leave {} MB",
                  free_bytes / 1'000'000, min_free_bytes / 1'000'000));
}

LiveRecording::LiveRecording(RoomDirectory& directory, std::shared_ptr<HostedRoom> hosted,
                             const RecordingArchive& archive, const PersistenceOptions& options,
                             std::string id, RecordingWriter writer)
    : directory_(directory),
      room_name_(hosted->name()),
      hosted_(hosted),
      archive_(archive),
      options_(options),
      id_(std::move(id)),
      writer_(std::move(writer)) {
  {
    const HostedRoom::Lock room(*hosted);
    room->room.ShowRecording(true);
    tap_.Sample(*room, room.now_s());
    for (Block& block : tap_.TakeBlocks()) waiting_.push_back(std::move(block));
  }
  // So that the file opens from the moment at which the instructor is answered.
  const absl::Status status = Write(std::exchange(waiting_, {}));
  if (!status.ok()) NoteFault(status);
  LogInfo("recording_started", {{"room", room_name_}, {"recording", id_}});
  sampling_ = std::thread([this, hosted = std::move(hosted)] { SampleUntilEnd(*hosted); });
  writing_ = std::thread(&LiveRecording::WriteUntilEnd, this);
}

LiveRecording::~LiveRecording() {
  Stop();
  sampling_.join();
  writing_.join();
}

void LiveRecording::Stop() {
  End(v1::RECORDING_STATE_STOPPED, "");
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return written_all_; });
}

LiveRecording::Progress LiveRecording::progress() const {
  const std::lock_guard lock(mutex_);
  return written_all_ ? outcome_ : Progress{.recorded_s = outcome_.recorded_s};
}

bool LiveRecording::Holds(const v1::DeleteStudentRequest& who) {
  const std::shared_ptr<HostedRoom> hosted = hosted_.lock();
  if (!who.room().empty() && who.room() != room_name_) return false;
  if (!hosted) return true;  // It is finishing, and can no longer be asked.
  return hosted->With([&](Room& room, double) {
    const auto is_present = [&](const auto& entry) {
      return (who.person_id() == 0 || who.person_id() == entry.first) &&
             entry.second->row.connected() && IsSameName(entry.second->row.name(), who.name());
    };
    return tap_.HasSeen(who.name(), who.person_id()) ||
           std::any_of(room.members().begin(), room.members().end(), is_present);
  });
}

void LiveRecording::End(v1::RecordingState state, const std::string& warning) {
  const std::lock_guard lock(mutex_);
  if (outcome_.warning.empty() && !written_all_) outcome_ = {state, outcome_.recorded_s, warning};
  changed_.notify_all();
}

void LiveRecording::NoteFault(const absl::Status& status) {
  faulty_ = true;
  End(absl::IsResourceExhausted(status) ? v1::RECORDING_STATE_DISK_FULL
                                        : v1::RECORDING_STATE_CUT_OFF,
      MessageOf(status));
}

void LiveRecording::SampleUntilEnd(HostedRoom& hosted) {
  using Clock = std::chrono::steady_clock;
  const auto period =
      std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(kRecordedFrameS));
  bool last = false;
  for (auto due = Clock::now() + period; !last; due = std::max(due + period, Clock::now())) {
    {
      std::unique_lock lock(mutex_);
      last = changed_.wait_until(lock, due,
                                 [&] { return outcome_.state != v1::RECORDING_STATE_RECORDING; });
    }
    Sample(hosted, last);
    if (directory_.FindRoom(room_name_).value_or(nullptr).get() != &hosted) {
      End(v1::RECORDING_STATE_STOPPED, "");
    }
  }
}

void LiveRecording::Sample(HostedRoom& hosted, bool last) {
  double recorded_s = 0;
  size_t names = 0;
  std::vector<Block> blocks;
  {
    const HostedRoom::Lock state(hosted);
    Room& room = state->room;
    tap_.Sample(*state, state.now_s());
    if (last) {
      tap_.Flush();
      room.ShowRecording(false);
    }
    recorded_s = tap_.time_ms() / 1000.0;
    names = tap_.name_count();
    for (const auto& [id, member] : room.members()) {
      if (member->row.connected()) attended_s_ = recorded_s;
    }
    blocks = tap_.TakeBlocks();
  }
  std::unique_lock lock(mutex_);
  outcome_.recorded_s = recorded_s;
  sampled_all_ = last;
  for (Block& block : blocks) {
    waiting_bytes_ += block.message.size();
    waiting_.push_back(std::move(block));
  }
  if (!blocks.empty()) changed_.notify_all();
  const bool behind = waiting_bytes_ > kMaxUnwrittenBytes;
  lock.unlock();
  if (last) return;
  if (behind) End(v1::RECORDING_STATE_CUT_OFF, "the disk is too slow to keep up");
  if (names > kMaxRecordedNames) {
    End(v1::RECORDING_STATE_CUT_OFF,
        fmt::format("a recording holds at most {} names", kMaxRecordedNames));
  }
  // The class may have moved to another server, where nobody can stop this.
  if (attended_s_ && recorded_s - *attended_s_ > options_.longest_deserted_s) {
    End(v1::RECORDING_STATE_STOPPED,
        fmt::format("no student has been in the room for {:g} s", options_.longest_deserted_s));
  }
  if (recorded_s >= kLongestRecordingS) {
    End(v1::RECORDING_STATE_TOO_LONG,
        fmt::format("a recording lasts at most {} hours", kLongestRecordingS / 3600));
  }
}

absl::Status LiveRecording::Write(const std::deque<Block>& blocks) {
  for (const Block& block : blocks) {
    KINELAB_RETURN_IF_ERROR(writer_.Append(block));
    written_ms_ = block.time_ms;
  }
  KINELAB_RETURN_IF_ERROR(writer_.Sync());
  return CheckRoomToRecord(archive_, options_.min_free_bytes());
}

void LiveRecording::WriteUntilEnd() {
  for (bool last = false; !last;) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !waiting_.empty(); });
    const std::deque<Block> blocks = std::exchange(waiting_, {});
    waiting_bytes_ = 0;
    last = sampled_all_;
    lock.unlock();
    if (faulty_) continue;
    if (const absl::Status status = Write(blocks); !status.ok()) NoteFault(status);
  }
  Finish();
}

void LiveRecording::Finish() {
  std::unique_lock lock(mutex_);
  v1::RecordingInfo end;
  end.set_state(outcome_.state);
  lock.unlock();
  absl::Status status = writer_.Append({BlockKind::kEnd, written_ms_, end.SerializeAsString()});
  status.Update(writer_.Sync());
  writer_.Close();
  if (!status.ok()) NoteFault(status);

  lock.lock();
  outcome_.recorded_s = written_ms_ / 1000.0;
  Log(outcome_.warning.empty() ? LogLevel::kInfo : LogLevel::kWarning, "recording_stopped",
      {{"room", room_name_},
       {"recording", id_},
       {"seconds", outcome_.recorded_s},
       {"cause", outcome_.warning}});
  written_all_ = true;
  changed_.notify_all();
}

}  // namespace kinelab
