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

struct Candidate {
  float urgency;
  int seat;
  bool near;
};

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

bool AvatarSchedule::IsNear(const Seat& seat, const Vec3& position) const {
  return std::isinf(bytes_per_s_) ||
         Flat(seat.position - position).squaredNorm() <= kNearM * kNearM;
}

void AvatarSchedule::DecideIfCrowded(std::span<const Seat> seats, int own_seat,
                                     const Vec3& position, double now_s) {
  if (now_s - decided_s_ < kDecideEveryS) return;
  double needed_bytes_per_s = std::exchange(spent_since_decision_, 0) / (now_s - decided_s_);
  decided_s_ = now_s;
  for (int seat = 0; seat < seats.size(); ++seat) {
    // Someone who has gone keeps their seat for a while, and costs next to nothing.
    if (seat == own_seat || now_s - sent_[seat].at_s > kLongestIntervalS) continue;
    needed_bytes_per_s +=
        seats[seat].field.size() / (IsNear(seats[seat], position) ? kNearIntervalS : kFarIntervalS);
  }
  crowded_ = needed_bytes_per_s > bytes_per_s_ * (crowded_ ? 1 - kSpareForFingers : 1);
}

void AvatarSchedule::Append(std::span<const Seat> seats, int own_seat, const Vec3& position,
                            double now_s, std::string& out) {
  Refill(now_s);
  sent_.resize(seats.size());
  DecideIfCrowded(seats, own_seat, position, now_s);
  float near_interval_s = crowded_ ? kCrowdedNearIntervalS : kNearIntervalS;
  if (std::isinf(bytes_per_s_)) near_interval_s = kUnlimitedIntervalS;
  const float far_interval_s = far_is_slow_ ? kSlowFarIntervalS : kFarIntervalS;
  // Who is due is as good as random, so this loop has no branch on it.
  thread_local std::vector<Candidate> all;
  all.resize(std::max(all.size(), seats.size()));
  const std::array per_s = {1 / far_interval_s, 1 / near_interval_s};
  constexpr std::array kPrecedence = {1.0f, kNearPrecedence};
  Candidate* end = all.data();
  for (int seat = 0; seat < seats.size(); ++seat) {
    const uint64_t version = seats[seat].version;
    const bool near = IsNear(seats[seat], position);
    const float intervals = static_cast<float>(now_s - sent_[seat].at_s) * per_s[near];
    *end = {intervals * kPrecedence[near], seat, near};
    const bool is_news = seat != own_seat && version != 0 && version != sent_[seat].version;
    end += static_cast<int>(is_news) & static_cast<int>(intervals >= 1);
  }
  const std::span due(all.data(), end);

  const auto field_of = [&](const Candidate& candidate) -> const std::string& {
    const Seat& seat = seats[candidate.seat];
    const bool whole = !crowded_ || candidate.near || seat.field_without_fingers.empty();
    return whole ? seat.field : seat.field_without_fingers;
  };
  size_t due_bytes = 0;
  for (const Candidate& candidate : due) due_bytes += field_of(candidate).size();
  if (due_bytes > credit_bytes_) std::ranges::sort(due, std::greater(), &Candidate::urgency);
  for (const Candidate& next : due) {
    const std::string& field = field_of(next);
    if (credit_bytes_ < field.size()) break;
    credit_bytes_ -= field.size();
    out += field;
    Sent& sent = sent_[next.seat];
    const float interval_s = next.near ? near_interval_s : far_interval_s;
    // A stream's first pose of someone may be from before an outage, so the next need not wait.
    const double early_s = sent.version == 0 ? interval_s : interval_s / 2;
    sent = {seats[next.seat].version, std::max(sent.at_s + interval_s, now_s - early_s)};
  }
}

}  // namespace kinelab
