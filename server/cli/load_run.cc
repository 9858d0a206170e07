#include "server/cli/load_run.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "common/status.h"
#include "common/wire/fields.h"
#include "server/cli/progress.h"
#include "server/cli/stop_signal.h"

namespace kinelab {
namespace {

constexpr double kBusyServerJoinS = 30;  // Once the first headset has shown that there is one.
constexpr double kSkipFramesLaterThanS = 0.25;
constexpr double kWaitForLastAnswersS = 1;  // Beyond the silence that is usual on the link.

// Counts durations to within half a percent, so that a long run takes no more memory.
class Durations {
 public:
  void Add(double duration_s) {
    ++counts_[std::lround(std::log(std::max(duration_s, 1e-6)) * kStepsPerE)];
    ++total_;
  }

  int64_t total() const { return total_; }

  double QuantileMs(double share) const {
    int64_t seen = 0;
    for (const auto& [step, count] : counts_) {
      seen += count;
      if (seen >= share * total_) return 1000 * std::exp(step / kStepsPerE);
    }
    return 0;
  }

 private:
  static constexpr double kStepsPerE = 100;

  std::map<int64_t, int64_t> counts_;
  int64_t total_ = 0;
};

// What all headsets have received. Only the thread of their loop writes to it.
struct LoadTally {
  std::mutex mutex;
  Durations round_trips;
  int64_t bytes = 0;
  int64_t streams = 0;
};

class LoadHeadset {
 public:
  LoadHeadset(ClientOptions options, LoadTally& tally)
      : tally_(tally), client_(Listening(std::move(options))) {}

  Client& client() { return client_; }

  void Send(const TrackingFrame& frame) {
    const std::lock_guard lock(mutex_);
    const double now_s = ClientTime();
    if (const uint32_t number = client_.SendFrame(frame)) waiting_.emplace_back(number, now_s);
  }

  bool IsWaiting() {
    const std::lock_guard lock(mutex_);
    return !waiting_.empty();
  }

 private:
  ClientOptions Listening(ClientOptions options) {
    options.on_response = [this](const v1::SessionResponse& response, size_t bytes) {
      const double now_s = ClientTime();
      const std::optional<double> sent_s = TakeSendTime(response.body().frame_number());
      const std::lock_guard lock(tally_.mutex);
      tally_.bytes += bytes + kFramingBytes;
      tally_.streams += response.sequence() == 1;
      if (sent_s) tally_.round_trips.Add(now_s - *sent_s);
    };
    return options;
  }

  // Earlier frames will not be answered any more.
  std::optional<double> TakeSendTime(uint32_t number) {
    const std::lock_guard lock(mutex_);
    std::optional<double> sent_s;
    for (; !waiting_.empty() && waiting_.front().first <= number; waiting_.pop_front()) {
      if (waiting_.front().first == number) sent_s = waiting_.front().second;
    }
    return sent_s;
  }

  LoadTally& tally_;
  std::mutex mutex_;
  std::deque<std::pair<uint32_t, double>> waiting_;  // A frame's number, and when it was sent.
  Client client_;                                    // Last, so that it falls silent first.
};

using LoadHeadsets = std::vector<std::unique_ptr<LoadHeadset>>;

absl::Status JoinHeadsets(ClientOptions options, size_t count, LoadTally& tally,
                          LoadHeadsets& headsets) {
  options.skip_room_view = true;
  options.rejoins_after_outage = false;  // Here, silence is the overload being measured.
  while (headsets.size() < count) {
    options.join.set_name(fmt::format("Load {}", headsets.size() + 1));
    headsets.push_back(std::make_unique<LoadHeadset>(options, tally));
    Client& client = headsets.back()->client();
    KINELAB_RETURN_IF_ERROR(headsets.size() == 1 ? client.WaitUntilJoined()
                                                 : client.WaitUntilJoined(kBusyServerJoinS));
  }
  return absl::OkStatus();
}

// Sends the headsets' frames in turn, on the thread that also reads their answers.
class FrameSender {
 public:
  FrameSender(const LoadHeadsets& headsets, std::vector<LoadMotion>& motions, double rate_hz,
              double duration_s)
      : headsets_(headsets),
        motions_(motions),
        turns_per_s_(rate_hz * headsets.size()),
        turn_count_(std::max<int64_t>(std::llround(duration_s * rate_hz), 1) * headsets.size()) {}

  // A LoopStep.
  std::optional<double> SendDueFrames() {
    for (int burst = 0; burst < kLongestBurst; ++burst, ++turn_) {
      const size_t headset = turn_ % headsets_.size();
      if (turn_ == turn_count_ || (headset == 0 && WaitForStop(0))) return std::nullopt;
      if (headset == 0) progress_.Show(static_cast<double>(turn_) / turn_count_);
      const double due_s = turn_ / turns_per_s_;
      const double late_s = ClientTime() - start_s_ - due_s;
      if (late_s < 0) return std::min(-late_s, kLongestWaitS);
      const TrackingFrame frame = motions_[headset](due_s);
      if (late_s > kSkipFramesLaterThanS) {
        ++skipped_;
      } else {
        headsets_[headset]->Send(frame);
        lateness_.Add(late_s);
      }
    }
    return 0;
  }

  void AddTo(LoadReport& report) const {
    report.frames_sent = lateness_.total();
    report.frames_skipped = skipped_;
    report.send_late_p99_ms = lateness_.QuantileMs(0.99);
  }

 private:
  static constexpr int kLongestBurst = 16;  // Then the answers are read.
  static constexpr double kLongestWaitS = 0.1;

  const LoadHeadsets& headsets_;
  std::vector<LoadMotion>& motions_;
  const double turns_per_s_;
  const int64_t turn_count_;
  const double start_s_ = ClientTime();
  Progress progress_{"Loading"};
  int64_t turn_ = 0;
  int64_t skipped_ = 0;
  Durations lateness_;
};

absl::StatusOr<LoadReport> MeasureLoad(ClientLoop& loop, const LoadHeadsets& headsets,
                                       LoadTally& tally, FrameSender sender) {
  LoadReport report;
  std::unique_lock lock(tally.mutex);
  tally.bytes = 0;
  lock.unlock();
  const double start_s = ClientTime();
  RunOnLoop(loop, [&] { return sender.SendDueFrames(); });
  sender.AddTo(report);
  const double end_s = ClientTime();
  lock.lock();
  report.down_kbit_s_per_headset = tally.bytes * 8e-3 / (end_s - start_s) / headsets.size();
  lock.unlock();

  for (const auto& headset : headsets) {
    const Client& client = headset->client();
    while (headset->IsWaiting() &&
           ClientTime() < end_s + client.outage_after_s() + kWaitForLastAnswersS) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    KINELAB_RETURN_IF_ERROR(headset->client().WaitUntilJoined());
  }
  lock.lock();
  report.frames_answered = tally.round_trips.total();
  report.reconnects = std::max<int64_t>(tally.streams - std::ssize(headsets), 0);
  report.rtt_p50_ms = tally.round_trips.QuantileMs(0.5);
  report.rtt_p99_ms = tally.round_trips.QuantileMs(0.99);
  return report;
}

}  // namespace

absl::StatusOr<LoadReport> RunLoad(ClientOptions options, std::vector<LoadMotion> motions,
                                   double rate_hz, double duration_s) {
  options.loop = MakeClientLoop();
  LoadTally tally;
  LoadHeadsets headsets;
  const absl::Status joined = JoinHeadsets(options, motions.size(), tally, headsets);
  absl::StatusOr<LoadReport> report =
      joined.ok() ? MeasureLoad(*options.loop, headsets, tally,
                                FrameSender(headsets, motions, rate_hz, duration_s))
                  : joined;
  for (const auto& headset : headsets) headset->client().Leave();
  return report;
}

}  // namespace kinelab
