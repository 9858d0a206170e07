#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "server/feed/avatar_feed.h"

namespace kinelab {

// Chooses which of the others one receiver is sent, so that the near ones come often, everyone
// comes in time, and the receiver's bytes a second stay within a budget. Short of bytes, the far
// lose their fingers, and then slow down.
class AvatarSchedule {
 public:
  // With an infinite budget, everyone counts as near.
  explicit AvatarSchedule(double bytes_per_s) : bytes_per_s_(bytes_per_s) {}

  // Books what was sent besides avatars, which leaves less for them.
  void Spend(size_t bytes);

  // For a server that is short of CPU.
  void SlowDownFar(bool slow) { far_is_slow_ = slow; }

  // Appends the avatars that are due, or the most overdue, for someone at `position`.
  // `own_seat` is left out; -1 leaves out nobody.
  void Append(std::span<const Seat> seats, int own_seat, const Vec3& position, double now_s,
              std::string& out);

 private:
  // Someone whose avatar is due.
  struct Candidate {
    float urgency;  // How many of their intervals have passed, times their precedence.
    int seat;
  };

  void Refill(double now_s);
  void SortOutNearAndFar(std::span<const Seat> seats, const Vec3& position, double now_s);
  void DecideIfCrowded(std::span<const Seat> seats, int own_seat, double now_s);
  float IntervalS(bool near) const;
  const std::string& FieldOf(std::span<const Seat> seats, int seat) const;
  // Sets `due` to those with at least that urgency, and returns the bytes of their avatars.
  size_t FindDue(std::span<const Seat> seats, int own_seat, float least_urgency, double now_s,
                 std::vector<Candidate>& due) const;

  double bytes_per_s_;
  double credit_bytes_ = 0;
  double refilled_s_ = -1;
  bool far_is_slow_ = false;
  bool crowded_ = false;  // Full rates with all fingers would take more than the budget.
  double decided_s_ = -1;
  size_t spent_since_decision_ = 0;  // It counts the bytes besides avatars.
  double sorted_out_s_ = -1;
  float urgency_left_out_ = 0;  // It is that of the first who did not fit last time, or 0.

  // These are by seat, and apart so that a scan reads only what it needs.
  std::vector<uint8_t> is_near_;
  std::vector<uint64_t> sent_versions_;
  // When each was last due, if it was then sent in time, so that rates do not round down.
  std::vector<double> sent_at_s_;
};

}  // namespace kinelab
