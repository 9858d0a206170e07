#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "server/load/durations.h"
#include "server/load/headset_group.h"
#include "server/load/load_run.h"

namespace kinelab {

// What some headsets have sent and received.
struct LoadTally {
  LoadTally& operator+=(const LoadTally& other);

  Durations lateness;  // It has one for each frame that was sent.
  Durations round_trips;
  int64_t frames_skipped = 0;
  int64_t streams = 0;
  double sending_s = 0;  // For how long frames were sent. The next two are of that time.
  int64_t bytes_while_sending = 0;
  int64_t answered_while_sending = 0;
};

// One thread's share of a load test: it sends its headsets' frames in turn, and times the answers.
class GroupRun {
 public:
  explicit GroupRun(const LoadOptions& options);

  // `phase`, from 0 to 1, is where in each period this headset's frame is due. It rises from each
  // headset to the next.
  absl::Status Join(const std::string& name, LoadMotion motion, double phase);
  // Sends frames from `start_s`, on the client's clock, until the time is over or `stop` is set.
  // It then waits briefly for the last answers.
  LoadTally Run(double start_s, const std::atomic<bool>& stop);
  absl::Status CheckJoined() { return group_->CheckJoined(); }

 private:
  struct Headset {
    LoadMotion motion;
    double phase;
    std::deque<std::pair<uint32_t, double>> waiting;  // A frame's number, and when it was sent.
  };

  // These three run on the group's thread. The first two are LoopSteps.
  std::optional<double> SendDueFrames(double start_s, const std::atomic<bool>& stop);
  std::optional<double> AwaitLastAnswers(double until_s) const;
  void NoteResponse(const LoadResponse& response);

  const double rate_hz_;
  const int64_t frames_each_;
  // Join adds to it, and from then on only the group's thread uses it.
  std::vector<Headset> headsets_;
  int64_t turn_ = 0;
  bool is_sending_ = false;
  LoadTally tally_;
  std::unique_ptr<HeadsetGroup> group_;  // It is last, so that it falls silent first.
};

}  // namespace kinelab
