#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <deque>
#include <iterator>
#include <utility>

namespace kinelab {

// A time that is not finite, or absurdly far off, could not be blended.
inline bool IsPlayableTime(double time_s) { return std::abs(time_s) < 1e12; }

// The recent samples of something that moves, shown just late enough that the next has usually
// arrived, by the rules of "Playback" in docs/protocol.md. All times are on the server's clock.
template <typename Sample>
class PlaybackTimeline {
 public:
  // A wait of this long for a sample is a rest or an outage, not jitter.
  static constexpr double kLongestDelayS = 0.5;

  // The samples around a moment. Before the first and after the last, both are the nearest one.
  struct Interval {
    const Sample* from;
    const Sample* to;
    double share = 0;  // From 0 up to, but not including, 1.
    double gap_s = 0;
  };

  // `time_s` must be playable, and no earlier than the newest sample's.
  void Add(Sample sample, double time_s, double arrival_s) {
    if (!empty() && time_s > newest_s()) {
      // With any less delay, the last sample would have been reached before this one came.
      const double needed_s = arrival_s - newest_s();
      if (needed_s < kLongestDelayS) {
        delay_s_ += std::clamp(needed_s - delay_s_, -kDelayFallS, kDelayRiseS);
      }
    }
    entries_.push_back({time_s, std::move(sample)});
    while (entries_.size() > kMostKept ||
           (entries_.size() > 2 && entries_[1].time_s < arrival_s - kLongestDelayS)) {
      entries_.pop_front();
    }
  }

  // Forgets the samples, but not the delay, which belongs to the link.
  void Clear() { entries_.clear(); }

  bool empty() const { return entries_.empty(); }
  double delay_s() const { return delay_s_; }

  // These three need a sample.
  const Sample& newest() const { return entries_.back().sample; }
  double newest_s() const { return entries_.back().time_s; }
  Interval Around(double shown_s) const {
    const auto next =
        std::partition_point(entries_.begin(), entries_.end(),
                             [&](const Entry& entry) { return !(entry.time_s > shown_s); });
    if (next == entries_.end()) return {&newest(), &newest()};
    if (next == entries_.begin()) return {&next->sample, &next->sample};
    const Entry& last = *std::prev(next);
    const double gap_s = next->time_s - last.time_s;
    return {&last.sample, &next->sample, (shown_s - last.time_s) / gap_s, gap_s};
  }

 private:
  // With each sample. Both are well below a frame, so the time shown never runs backwards.
  static constexpr double kDelayRiseS = 0.004;
  static constexpr double kDelayFallS = 0.0005;
  static constexpr size_t kMostKept = 64;

  struct Entry {
    double time_s;
    Sample sample;
  };

  std::deque<Entry> entries_;
  double delay_s_ = 0.1;
};

}  // namespace kinelab
