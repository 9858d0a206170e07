#include "server/physics/closed_form/roots.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "server/physics/closed_form/plane_state.h"

namespace kinelab::physics::plane {
namespace {

// What to add to a gap so that it starts open.
double Opening(double gap) {
  constexpr double kSlack = 1e-12;
  return gap > kSlack ? 0 : kSlack - gap;
}

// The first time at which `passed` holds, given that it does at `after` and not at `before`.
template <typename Predicate>
double Bisect(double before, double after, const Predicate& passed) {
  for (;;) {
    const double middle = before + (after - before) / 2;
    if (middle <= before || middle >= after) return after;
    (passed(middle) ? after : before) = middle;
  }
}

double ValueAt(const Quartic& quartic, double time_s) {
  double value = 0;
  for (int power = 4; power >= 0; --power) value = value * time_s + quartic[power];
  return value;
}

struct Times {
  std::array<double, 5> at = {};
  int count = 0;

  void Add(double time_s) { at[count++] = time_s; }
};

// Where the polynomial changes sign between 0 and `horizon_s`, in order. It is monotonic between
// the sign changes of its derivative.
Times SignChanges(const Quartic& quartic, double horizon_s) {
  const Quartic rate = {quartic[1], 2 * quartic[2], 3 * quartic[3], 4 * quartic[4], 0};
  if (rate == Quartic{}) return {};
  Times turns = SignChanges(rate, horizon_s);
  turns.Add(horizon_s);
  Times changes;
  double from_s = 0;
  for (int turn = 0; turn < turns.count; ++turn) {
    const bool positive = ValueAt(quartic, from_s) > 0;
    const auto changed = [&](double time_s) { return (ValueAt(quartic, time_s) > 0) != positive; };
    if (changed(turns.at[turn])) changes.Add(Bisect(from_s, turns.at[turn], changed));
    from_s = turns.at[turn];
  }
  return changes;
}

}  // namespace

double Wave::At(double time_s) const {
  const double phase_rad = omega_rad_s * time_s;
  return offset + slope * time_s + (cosine * std::cos(phase_rad) + sine * std::sin(phase_rad));
}

double Wave::RateAt(double time_s) const {
  const double phase_rad = omega_rad_s * time_s;
  return slope + omega_rad_s * (sine * std::cos(phase_rad) - cosine * std::sin(phase_rad));
}

double Wave::IntegralTo(double time_s) const {
  const double phase_rad = omega_rad_s * time_s;
  return (offset + slope * time_s / 2) * time_s +
         (cosine * std::sin(phase_rad) + sine * (1 - std::cos(phase_rad))) / omega_rad_s;
}

Wave operator+(const Wave& first, const Wave& second) {
  return {first.offset + second.offset, first.slope + second.slope, first.cosine + second.cosine,
          first.sine + second.sine, first.omega_rad_s};
}

Wave operator-(const Wave& first, const Wave& second) { return first + -1 * second; }

Wave operator+(Wave wave, double constant) {
  wave.offset += constant;
  return wave;
}

Wave operator*(double factor, const Wave& wave) {
  return {factor * wave.offset, factor * wave.slope, factor * wave.cosine, factor * wave.sine,
          wave.omega_rad_s};
}

double TimeToClose(const Wave& gap) {
  if (std::isinf(gap.offset)) return kNever;
  const Wave open = gap + Opening(gap.At(0));
  const auto closed = [&](double time_s) { return open.At(time_s) <= 0; };
  const double swing = std::hypot(open.cosine, open.sine);
  const double period_s = 2 * std::numbers::pi / open.omega_rad_s;

  // It falls all the way or rises all the way, if the slope outweighs the swing.
  if (std::abs(open.slope) >= swing * open.omega_rad_s) {
    return open.slope < 0 ? Bisect(0, (open.offset + swing) / -open.slope, closed) : kNever;
  }
  // Otherwise it closes on its way into the first trough that is deep enough. As
  // swing cos(ωt - φ), the wave has its troughs where sin(ωt - φ) = slope / (swing ω).
  const double lean_rad = std::asin(open.slope / (swing * open.omega_rad_s));
  double trough_s =
      (std::atan2(open.sine, open.cosine) + std::numbers::pi - lean_rad) / open.omega_rad_s;
  trough_s -= period_s * std::floor(trough_s / period_s);
  if (!closed(trough_s)) {
    if (open.slope >= 0) return kNever;
    trough_s += period_s * std::ceil(open.At(trough_s) / (-open.slope * period_s));
  }
  return Bisect(std::max(trough_s - period_s, 0.0), trough_s, closed);
}

double TimeToClose(Quartic gap, double horizon_s) {
  constexpr double kLongestSearchS = 1e12;
  gap[0] += Opening(gap[0]);
  const Times changes = SignChanges(gap, std::min(horizon_s, kLongestSearchS));
  return changes.count > 0 ? changes.at[0] : kNever;
}

}  // namespace kinelab::physics::plane
