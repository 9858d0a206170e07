#pragma once

// What a room counts for Prometheus. These are plain numbers under the room's lock, so that a frame
// costs no atomic operation and no second lock. A scrape copies them.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace kinelab {

// Durations, in buckets that are each twice as wide as the last.
class DurationCounts {
 public:
  static constexpr int kBounds = 14;

  explicit DurationCounts(double first_bound_s) : first_bound_s_(first_bound_s) {}

  void Add(double duration_s) {
    const auto steps =
        static_cast<uint32_t>(std::clamp<double>(duration_s / first_bound_s_, 0, 1 << kBounds));
    ++counts_[std::min<int>(std::bit_width(steps), kBounds)];
    sum_s_ += duration_s;
  }
  DurationCounts& operator+=(const DurationCounts& other);

  double bound_s(int bucket) const { return first_bound_s_ * (1 << bucket); }
  // The last is of the durations beyond every bound.
  const std::array<uint64_t, kBounds + 1>& counts() const { return counts_; }
  double sum_s() const { return sum_s_; }

 private:
  double first_bound_s_;
  std::array<uint64_t, kBounds + 1> counts_ = {};
  double sum_s_ = 0;
};

// What only grows.
struct RoomCounts {
  RoomCounts& operator+=(const RoomCounts& other);

  uint64_t frames = 0;
  uint64_t repaired_frames = 0;
  uint64_t dropped_for_time = 0;
  uint64_t dropped_for_slow_reader = 0;
  uint64_t dropped_for_overload = 0;
  uint64_t joins = 0;
  uint64_t rejoins = 0;
  uint64_t sent_bytes = 0;
  uint64_t received_bytes = 0;
  double worn_s = 0;  // Summed over the headsets that send frames.
  double head_lost_s = 0;
  double hands_lost_s = 0;
  DurationCounts solve{10e-6};
  DurationCounts in_server{10e-6};
  DurationCounts tick{10e-6};
  DurationCounts round_trip{250e-6};
};

// One student, over the last second.
struct StreamSample {
  bool disconnected = false;  // They lost their stream a short while ago. Nothing else is then set.
  bool headset = false;       // A laptop sends frames only now and then, and has nothing to track.
  double silent_s = 0;        // Since its last request.
  double round_trip_s = 0;    // 0 until the client has reported one.
  double frame_rate_hz = 0;
  bool head_tracked = false;
  bool a_hand_tracked = false;
};

// Tells the trouble of a few from the trouble of all, and names nobody. Each student has at most
// one trouble: the first below that holds.
struct StreamSurvey {
  int students = 0;
  int disconnected = 0;
  int silent = 0;
  int slow_network = 0;
  int not_tracked = 0;
  int low_frame_rate = 0;
  // NaN if no student has one.
  double median_round_trip_s;
  double worst_round_trip_s;
  double median_frame_rate_hz;
  double worst_frame_rate_hz;
};

StreamSurvey Survey(const std::vector<StreamSample>& samples);

// Takes each sample to stand for `span_s`.
void CountTracking(const std::vector<StreamSample>& samples, double span_s, RoomCounts& counts);

struct RoomFigures {
  RoomCounts counts;
  StreamSurvey survey = Survey({});
  int present = 0;
  int away = 0;
  int observers = 0;
};

}  // namespace kinelab
