#include "server/stream/avatar_schedule.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>

namespace kinelab {
namespace {

constexpr float kNearM = 3;
constexpr float kNearIntervalS = 1.0f / 26;
constexpr float kCrowdedNearIntervalS = 1.0f / 25;
constexpr float kFarIntervalS = 1.0f / 11;
constexpr float kSlowFarIntervalS = 1.0f / 4;
constexpr float kUnlimitedIntervalS = 1.0f / 32;
// Short of bytes, the near keep their rate until the far have slowed by about this factor.
constexpr float kNearPrecedence = 3;
constexpr double kMostCreditS = 0.05;  // Keeps each response small.
constexpr double kMostDebtS = 0.25;    // A large event does not freeze the avatars for longer.
constexpr double kDecideEveryS = 0.5;
constexpr double kLongestIntervalS = 0.5;  // Of someone who moves, in any room of a sane size.
// Fingers that were dropped come back with this much of the budget to spare, or they would flicker.
constexpr double kSpareForFingers = 0.1;
// Who is near is worked out this often. Nobody walks far in that time.
constexpr double kSortOutEveryS = 0.05;

}  // namespace

void AvatarSchedule::Spend(size_t bytes) {
  spent_since_decision_ += bytes;
  credit_bytes_ = std::max(credit_bytes_ - bytes, -kMostDebtS * bytes_per_s_);
}

void AvatarSchedule::Refill(double now_s) {
  if (now_s <= refilled_s_) return;
  credit_bytes_ =
      std::min(credit_bytes_ + (now_s - refilled_s_) * bytes_per_s_, kMostCreditS * bytes_per_s_);
  refilled_s_ = now_s;
}

void AvatarSchedule::SortOutNearAndFar(std::span<const Seat> seats, const Vec3& position,
                                       double now_s) {
  if (now_s - sorted_out_s_ < kSortOutEveryS && is_near_.size() == seats.size()) return;
  sorted_out_s_ = now_s;
  is_near_.resize(seats.size());
  sent_versions_.resize(seats.size());
  sent_at_s_.resize(seats.size(), -1);
  const float near_m = std::isinf(bytes_per_s_) ? HUGE_VALF : kNearM;
  for (size_t seat = 0; seat < seats.size(); ++seat) {
    is_near_[seat] = Flat(seats[seat].position - position).squaredNorm() <= near_m * near_m;
  }
}

void AvatarSchedule::DecideIfCrowded(std::span<const Seat> seats, int own_seat, double now_s) {
  if (now_s - decided_s_ < kDecideEveryS) return;
  double needed_bytes_per_s = std::exchange(spent_since_decision_, 0) / (now_s - decided_s_);
  decided_s_ = now_s;
  for (int seat = 0; seat < seats.size(); ++seat) {
    // Someone who has gone keeps their seat for a while, and costs next to nothing.
    if (seat == own_seat || now_s - sent_at_s_[seat] > kLongestIntervalS) continue;
    needed_bytes_per_s +=
        seats[seat].field.size() / (is_near_[seat] ? kNearIntervalS : kFarIntervalS);
  }
  crowded_ = needed_bytes_per_s > bytes_per_s_ * (crowded_ ? 1 - kSpareForFingers : 1);
}

float AvatarSchedule::IntervalS(bool near) const {
  if (!near) return far_is_slow_ ? kSlowFarIntervalS : kFarIntervalS;
  if (std::isinf(bytes_per_s_)) return kUnlimitedIntervalS;
  return crowded_ ? kCrowdedNearIntervalS : kNearIntervalS;
}

const std::string& AvatarSchedule::FieldOf(std::span<const Seat> seats, int seat) const {
  const Seat& pose = seats[seat];
  const bool whole = !crowded_ || is_near_[seat] || pose.field_without_fingers.empty();
  return whole ? pose.field : pose.field_without_fingers;
}

size_t AvatarSchedule::FindDue(std::span<const Seat> seats, int own_seat, float least_urgency,
                               double now_s, std::vector<Candidate>& due) const {
  // Each of these has the value for the far, and then that for the near.
  const std::array urgency_per_s = {1 / IntervalS(false), kNearPrecedence / IntervalS(true)};
  const std::array threshold = {std::max(least_urgency, 1.0f),
                                std::max(least_urgency, kNearPrecedence)};
  // Who is due is as good as random, so this loop has no branch on it.
  due.resize(seats.size());
  size_t count = 0;
  for (int seat = 0; seat < seats.size(); ++seat) {
    const int near = is_near_[seat];
    const float urgency = static_cast<float>(now_s - sent_at_s_[seat]) * urgency_per_s[near];
    due[count] = {urgency, seat};
    count += urgency >= threshold[near];
  }
  due.resize(count);
  std::erase_if(due, [&](const Candidate& each) {
    const uint64_t version = seats[each.seat].version;
    return each.seat == own_seat || version == 0 || version == sent_versions_[each.seat];
  });
  size_t bytes = 0;
  for (const Candidate& each : due) bytes += FieldOf(seats, each.seat).size();
  return bytes;
}

void AvatarSchedule::Append(std::span<const Seat> seats, int own_seat, const Vec3& position,
                            double now_s, std::string& out) {
  Refill(now_s);
  SortOutNearAndFar(seats, position, now_s);
  DecideIfCrowded(seats, own_seat, now_s);
  // In a crowd nearly everyone is due, and only the few most urgent fit. Those are about as urgent
  // as the first who was left out last time, so the rest need not be looked at or sorted.
  thread_local std::vector<Candidate> due;
  const float least_urgency = 0.9f * std::exchange(urgency_left_out_, 0);
  size_t due_bytes = FindDue(seats, own_seat, least_urgency, now_s, due);
  if (least_urgency > 0 && due_bytes <= credit_bytes_) {
    due_bytes = FindDue(seats, own_seat, 0, now_s, due);
  }
  if (due_bytes > credit_bytes_) std::ranges::sort(due, std::greater(), &Candidate::urgency);
  for (const Candidate& next : due) {
    const std::string& field = FieldOf(seats, next.seat);
    if (credit_bytes_ < field.size()) {
      urgency_left_out_ = next.urgency;
      break;
    }
    credit_bytes_ -= field.size();
    out += field;
    const float interval_s = IntervalS(is_near_[next.seat]);
    // A stream's first pose of someone may be from before an outage, so the next need not wait.
    const double early_s = sent_versions_[next.seat] == 0 ? interval_s : interval_s / 2;
    sent_versions_[next.seat] = seats[next.seat].version;
    sent_at_s_[next.seat] = std::max(sent_at_s_[next.seat] + interval_s, now_s - early_s);
  }
}

}  // namespace kinelab
