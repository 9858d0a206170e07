#include "server/lab/instruments/gate_timer.h"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <utility>

namespace kinelab::lab {
namespace {

// A body that goes through and back between two looks is missed.
constexpr double kGateLooksEveryS = 0.02;
constexpr double kGateLooksBackS = 30;
constexpr double kGateRemembersS = 120;
// At one step it reads at most this many stretches of this length, however cheap they are.
constexpr double kGateStretchS = 0.1;
constexpr int kMostGateStretches = 30;
// A body that rests in the gate crosses it only by the rounding of the physics.
constexpr double kLeastGateStepM = 1e-7;

}  // namespace

GateTimer::GateTimer(const Vec3d& place, const Vec3d& normal,
                     const std::vector<WatchedBody>& bodies)
    : place_(place), normal_(normal) {
  for (const WatchedBody& body : bodies) watches_.push_back({body});
}

bool GateTimer::Advance(const Timeline& run) {
  const double now_s = run.now().time_s;
  const bool went_back = from_s_ > run.earliest_s() && now_s < from_s_ + kGateLooksBackS / 2;
  const bool is_far_behind = now_s > until_s_ + 2 * kGateLooksBackS || until_s_ < run.earliest_s();
  bool has_news = branch_ != run.branch() || went_back || is_far_behind;
  if (has_news) Restart(run);

  const double last_work = run.work() + kWorkOfAGlance;
  std::vector<Sighting> sightings;
  for (int count = 0; count < kMostGateStretches && until_s_ < now_s && run.work() < last_work;
       ++count) {
    // The crossings are found afterwards, since the timeline cannot be asked while it lists rows.
    sightings.clear();
    until_s_ = run.ForEachRow(
        until_s_, std::min(now_s, until_s_ + kGateStretchS), kGateLooksEveryS,
        [&](const State& state) {
          for (const Watch& watch : watches_) sightings.push_back(SightingIn(state, watch.body));
        },
        last_work - run.work());
    for (size_t index = 0; index < sightings.size(); ++index) {
      Watch& watch = watches_[index % watches_.size()];
      if (watch.last) has_news |= NoteCrossings(run, sightings[index], watch);
      watch.last = sightings[index];
    }
  }
  from_s_ = std::max(from_s_, until_s_ - kGateRemembersS);
  while (!passes_.empty() && passes_.front().time_s < from_s_) passes_.pop_front();
  while (!blockings_.empty() && blockings_.front().time_s < from_s_) blockings_.pop_front();
  const bool was_up_to_date = std::exchange(is_up_to_date_, until_s_ >= now_s - kGateStretchS);
  return has_news || is_up_to_date_ != was_up_to_date;
}

void GateTimer::Restart(const Timeline& run) {
  branch_ = run.branch();
  from_s_ = until_s_ = std::max(run.earliest_s(), run.now().time_s - kGateLooksBackS);
  passes_.clear();
  blockings_.clear();
  for (Watch& watch : watches_) watch.last = watch.entry = std::nullopt;
}

GateTimer::Sighting GateTimer::SightingIn(const State& state, int body) const {
  return {state.time_s, state.scale().origin + state.bodies[body].position - place_,
          state.bodies[body].held};
}

// Where the body's centre was `level_m` along the normal, between its last sighting and `to`, if it
// was in the gate's opening then.
std::optional<GateTimer::Sighting> GateTimer::FindCrossing(const Timeline& run, const Watch& watch,
                                                           const Sighting& to,
                                                           double level_m) const {
  const Sighting& from = watch.last.value();
  const double before_m = normal_.dot(from.offset) - level_m;
  const double after_m = normal_.dot(to.offset) - level_m;
  if ((before_m < 0) == (after_m < 0) || to.time_s <= from.time_s) return std::nullopt;
  const double opening_m = kGateOpeningM + watch.width_m / 2;
  const double step_m = (to.offset - from.offset).norm();
  if (from.offset.norm() > 2 * (opening_m + step_m)) return std::nullopt;

  const auto sighting_at = [&](double time_s) { return SightingIn(run.At(time_s), watch.body); };
  uintmax_t most_steps = 20;
  const auto [early_s, late_s] = boost::math::tools::toms748_solve(
      [&](double time_s) { return normal_.dot(sighting_at(time_s).offset) - level_m; }, from.time_s,
      to.time_s, before_m, after_m,
      [](double low_s, double high_s) { return high_s - low_s < 1e-9; }, most_steps);
  Sighting crossing = sighting_at((early_s + late_s) / 2);
  const double along_m = normal_.dot(crossing.offset);
  // A body that was put on the other side while time stood still has not gone through.
  const bool has_jumped = std::abs(along_m - level_m) > 1e-4;
  if (has_jumped || (crossing.offset - along_m * normal_).norm() > opening_m) return std::nullopt;
  return crossing;
}

// Returns whether the body has passed the gate or left it since its last sighting.
bool GateTimer::NoteCrossings(const Timeline& run, const Sighting& to, Watch& watch) {
  const Sighting& from = watch.last.value();
  const double step_m = normal_.dot(to.offset - from.offset);
  if (from.is_led || to.is_led) watch.entry.reset();
  if (from.is_led || to.is_led || !(std::abs(step_m) > kLeastGateStepM)) return false;
  const auto by_time = [](const auto& each) { return each.time_s; };
  const double half_m = std::copysign(watch.width_m / 2, step_m);
  if (const std::optional<Sighting> entry = FindCrossing(run, watch, to, -half_m))
    watch.entry = entry;
  const std::optional<Sighting> pass = FindCrossing(run, watch, to, 0);
  if (pass) {
    passes_.insert(std::ranges::upper_bound(passes_, pass->time_s, {}, by_time),
                   {pass->time_s, watch.body, step_m > 0});
  }
  const std::optional<Sighting> exit = FindCrossing(run, watch, to, half_m);
  if (!exit || !watch.entry) return pass.has_value();
  const Sighting entry = std::exchange(watch.entry, std::nullopt).value();
  // One that has turned round in the gate leaves on the side that it came from.
  if (normal_.dot(entry.offset) * half_m >= 0 || entry.time_s < run.earliest_s())
    return pass.has_value();
  const double duration_s = exit->time_s - entry.time_s;
  // The way may be curved. Huygens's rule gives its length from the whole chord and two half
  // chords.
  const Vec3d middle = SightingIn(run.At(entry.time_s + duration_s / 2), watch.body).offset;
  const double halves_m = (middle - entry.offset).norm() + (exit->offset - middle).norm();
  const double way_m = (4 * halves_m - (exit->offset - entry.offset).norm()) / 3;
  blockings_.insert(std::ranges::upper_bound(blockings_, exit->time_s, {}, by_time),
                    {exit->time_s, watch.body, duration_s, way_m / duration_s});
  return true;
}

std::optional<GateTimer::Blocking> GateTimer::BlockingBefore(double time_s) const {
  const auto later = std::ranges::upper_bound(blockings_, time_s, {}, &Blocking::time_s);
  if (later == blockings_.begin()) return std::nullopt;
  return *(later - 1);
}

std::optional<double> GateTimer::PeriodBefore(double time_s) const {
  auto earlier = std::ranges::upper_bound(passes_, time_s, {}, &Pass::time_s);
  if (earlier == passes_.begin()) return std::nullopt;
  const Pass& last = *--earlier;
  while (earlier != passes_.begin()) {
    --earlier;
    if (earlier->body == last.body && earlier->forwards == last.forwards) {
      return last.time_s - earlier->time_s;
    }
  }
  return std::nullopt;
}

}  // namespace kinelab::lab
