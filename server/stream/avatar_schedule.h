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
  struct Sent {
    uint64_t version = 0;
    double at_s = -1;  // When it was due, if it was sent in time, so that rates do not round down.
  };

  void Refill(double now_s);
  bool IsNear(const Seat& seat, const Vec3& position) const;
  void DecideIfCrowded(std::span<const Seat> seats, int own_seat, const Vec3& position,
                       double now_s);

  double bytes_per_s_;
  bool far_is_slow_ = false;
  bool crowded_ = false;  // Full rates with all fingers would take more than the budget.
  double decided_s_ = -1;
  size_t spent_since_decision_ = 0;  // Bytes, besides avatars.
  double credit_bytes_ = 0;
  double refilled_s_ = -1;
  std::vector<Sent> sent_;  // By seat.
};

}  // namespace kinelab
