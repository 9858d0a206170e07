#include "server/load/group_run.h"

#include <algorithm>
#include <cmath>

#include "common/wire/fields.h"

namespace kinelab {
namespace {

// A frame that the load test gets to later than this is skipped, as a headset would skip it.
constexpr double kSkipFramesLaterThanS = 0.25;
// The last answers are waited for this much longer than one usually takes at most.
constexpr double kWaitForLastAnswersS = 1;

}  // namespace

LoadTally& LoadTally::operator+=(const LoadTally& other) {
  lateness += other.lateness;
  round_trips += other.round_trips;
  frames_skipped += other.frames_skipped;
  streams += other.streams;
  sending_s = std::max(sending_s, other.sending_s);
  bytes_while_sending += other.bytes_while_sending;
  answered_while_sending += other.answered_while_sending;
  return *this;
}

GroupRun::GroupRun(const LoadOptions& options)
    : rate_hz_(options.rate_hz),
      frames_each_(std::max<int64_t>(std::llround(options.duration_s * options.rate_hz), 1)),
      group_((options.browsers ? MakeBrowserGroup : MakeGrpcGroup)(
          options.client, [this](const LoadResponse& response) { NoteResponse(response); })) {}

absl::Status GroupRun::Join(const std::string& name, LoadMotion motion, double phase) {
  headsets_.push_back({std::move(motion), phase});
  return group_->Join(name);
}

LoadTally GroupRun::Run(double start_s, const std::atomic<bool>& stop) {
  group_->Run([&] { return SendDueFrames(start_s, stop); });
  const double until_s = ClientTime() + group_->LongestAnswerS() + kWaitForLastAnswersS;
  LoadTally tally;
  group_->Run([&] {
    const std::optional<double> wait_s = AwaitLastAnswers(until_s);
    if (!wait_s) tally = tally_;
    return wait_s;
  });
  return tally;
}

std::optional<double> GroupRun::SendDueFrames(double start_s, const std::atomic<bool>& stop) {
  // After this many frames, the answers that have come are read.
  constexpr int kLongestBurst = 16;
  constexpr double kLongestWaitS = 0.1;
  const auto count = static_cast<int64_t>(headsets_.size());
  is_sending_ = true;
  for (int burst = 0; burst < kLongestBurst; ++turn_) {
    const double now_s = ClientTime();
    if (turn_ == frames_each_ * count || stop) {
      is_sending_ = false;
      tally_.sending_s = now_s - start_s;
      return std::nullopt;
    }
    const int64_t round = turn_ / count;
    Headset& headset = headsets_[turn_ % count];
    const double due_s = (round + headset.phase) / rate_hz_;
    const double late_s = now_s - start_s - due_s;
    if (late_s < 0) return std::min(-late_s, kLongestWaitS);
    const TrackingFrame frame = headset.motion(due_s);
    if (late_s > kSkipFramesLaterThanS) {
      ++tally_.frames_skipped;
      continue;
    }
    const double sent_s = ClientTime();
    if (const uint32_t number = group_->SendFrame(turn_ % count, frame)) {
      headset.waiting.emplace_back(number, sent_s);
    }
    tally_.lateness.Add(late_s);
    ++burst;
  }
  return 0;
}

std::optional<double> GroupRun::AwaitLastAnswers(double until_s) const {
  constexpr double kLookEveryS = 0.002;
  const bool all_answered = std::all_of(headsets_.begin(), headsets_.end(),
                                        [](const Headset& each) { return each.waiting.empty(); });
  if (all_answered || ClientTime() >= until_s) return std::nullopt;
  return kLookEveryS;
}

void GroupRun::NoteResponse(const LoadResponse& response) {
  tally_.streams += response.sequence == 1;
  if (is_sending_) tally_.bytes_while_sending += response.bytes + kFramingBytes;
  if (response.frame_number == 0) return;
  auto& waiting = headsets_[response.headset].waiting;
  // The frames before this one will not be answered any more.
  for (; !waiting.empty() && waiting.front().first <= response.frame_number; waiting.pop_front()) {
    if (waiting.front().first != response.frame_number) continue;
    tally_.round_trips.Add(ClientTime() - waiting.front().second);
    tally_.answered_while_sending += is_sending_;
  }
}

}  // namespace kinelab
