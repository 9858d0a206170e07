#include "server/physics/integrated_path.h"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <utility>

#include "server/physics/events.h"
#include "server/physics/stepper.h"

namespace kinelab::physics {
namespace {

constexpr double kLongestPathS = 1;
constexpr double kMostWorkInPath = 3e6;
constexpr double kLongestStepS = 0.1;
// A force that changes its sign and back within one step goes unseen, so with strings or touches
// the steps are shorter.
constexpr double kLongestWatchedStepS = 0.025;
constexpr double kFirstStepS = 1e-3;
constexpr double kShortestStepS = 1e-12;
constexpr double kFarthestM = 1e12;

// Something that is above zero for as long as the modes hold.
struct Margin {
  double value;
  double rate = 0;  // It is known only for gaps.
};

class Integration : public Path {
 public:
  Integration(const Model& model, const State& start)
      : model_(model), stepper_(model), knots_{{0, start}} {
    const auto is_string = [](const Tie& tie) { return !tie.is_rod; };
    watches_ = !model.touches.empty() || std::ranges::any_of(model.ties, is_string);
    if (start.halt != Halt::kNone) duration_s_ = kNever;
  }

  double Extend(double elapsed_s, double most_work) override {
    while (!duration_s_ && knots_.back().elapsed_s <= elapsed_s && work() < most_work) AddKnot();
    return duration_s_.value_or(knots_.back().elapsed_s);
  }

  std::optional<double> duration_s() const override { return duration_s_; }

  State At(double elapsed_s) override {
    Extend(elapsed_s, kNever);
    const auto later = std::ranges::upper_bound(knots_, elapsed_s, {}, &Knot::elapsed_s);
    const Knot& knot = later == knots_.begin() ? knots_.front() : *(later - 1);
    if (knot.elapsed_s == elapsed_s || knot.state.halt != Halt::kNone) return knot.state;
    State state;
    const double error = stepper_.Step(knot.state, elapsed_s - knot.elapsed_s, state);
    return std::isfinite(error) ? state : knot.state;
  }

  Outcome End() override {
    Extend(kNever, kNever);
    Outcome outcome{knots_.back().state};
    if (!ends_in_event_ || outcome.state.halt != Halt::kNone) return outcome;
    outcome.contacts = ResolveEvent(model_, outcome.state);
    event_work_ += outcome.state.work_owed - knots_.back().state.work_owed;
    return outcome;
  }

  double work() const override { return stepper_.work() + event_work_; }

 private:
  // The state at the end of a step.
  struct Knot {
    double elapsed_s;
    State state;
  };

  void AddKnot() {
    const double work_before = work();
    const State& from = knots_.back().state;
    if (knots_.size() == 1) margins_ = MarginsIn(from);
    State to;
    double step_s = TakeGoodStep(from, to);
    if (to.halt == Halt::kNone) {
      std::vector<Margin> margins = MarginsIn(to);
      const std::optional<double> event_s = FindEvent(from, step_s, margins);
      ends_in_event_ = event_s.has_value();
      if (event_s) {
        step_s = *event_s;
        const double next_step_s = to.next_step_s;
        stepper_.Step(from, step_s, to);
        to.next_step_s = next_step_s;
      }
      FollowTouches(to);
      if (!event_s) stepper_.dynamics().Tighten(to);
      margins_ = std::move(margins);
    }
    const double step_work = work() - work_before;
    to.work_owed = std::max(from.work_owed + step_work - kWorkAllowedEachSecond * step_s, 0.0);
    if (to.work_owed > kMostWorkOwed && to.halt == Halt::kNone) to.halt = Halt::kTooMuchWork;
    path_work_ += step_work;
    const double elapsed_s = knots_.back().elapsed_s + step_s;
    const bool ends = ends_in_event_ || to.halt != Halt::kNone || elapsed_s >= kLongestPathS ||
                      path_work_ >= kMostWorkInPath;
    knots_.push_back({elapsed_s, std::move(to)});
    if (ends) duration_s_ = elapsed_s;
  }

  // Returns the length of the step. If no step is good, `to` is `from`, halted.
  double TakeGoodStep(const State& from, State& to) {
    double step_s = std::min(from.next_step_s > 0 ? from.next_step_s : kFirstStepS,
                             watches_ ? kLongestWatchedStepS : kLongestStepS);
    // Modes that contradict the forces from the start are chosen again soon.
    if (std::ranges::any_of(margins_, IsBroken)) step_s = std::min(step_s, kFirstStepS);
    for (; step_s >= kShortestStepS;) {
      double error = stepper_.Step(from, step_s, to);
      if (std::isfinite(error) && !model_.touches.empty()) error = std::max(error, Drift(to));
      // The error goes with the eighth power of the step.
      const double factor = std::isfinite(error) ? 0.85 * std::pow(error, -1.0 / 8) : 0;
      if (error <= 1) {
        to.next_step_s = step_s * std::min(factor, 4.0);
        const auto is_lost = [](const Body& body) { return body.position.norm() > kFarthestM; };
        if (std::ranges::any_of(to.bodies, is_lost)) to.halt = Halt::kRanAway;
        return step_s;
      }
      step_s *= std::clamp(factor, 0.1, 0.7);
    }
    to = from;
    to.halt = Halt::kTooMuchWork;
    return 0;
  }

  // Fehlberg's estimate does not see a sudden change of curvature within a step, as at the foot of
  // a loop. The rows' drift does, and this is that over what is allowed.
  double Drift(const State& state) {
    stepper_.dynamics().Evaluate(state);
    return stepper_.dynamics().WorstRate() / (1e-7 * std::max(FastestSpeed(state), 1.0));
  }

  static bool IsBroken(const Margin& margin) { return margin.value < 0; }

  std::vector<Margin> MarginsIn(const State& state) {
    std::vector<Margin> margins;
    if (!watches_) return margins;
    const double overlap_m = OverlapAllowed(state);
    for (int mode = 0; mode < std::ssize(state.modes); ++mode) {
      if (state.modes[mode].closed) continue;
      const Row row = RowOf(model_, state, mode);
      margins.push_back({row.gap + overlap_m, row.rate});
    }
    event_work_ += 100.0 * margins.size();
    Dynamics& dynamics = stepper_.dynamics();
    dynamics.Evaluate(state);
    for (int index = 0; index < std::ssize(dynamics.rows()); ++index) {
      const Row& row = dynamics.rows()[index];
      if (!row.one_sided) continue;
      margins.push_back({dynamics.PressOf(index) + kFaintPressMS2});
      if (row.kind != RowKind::kTouch || TouchOf(model_, row.mode).static_friction == 0) continue;
      const Mode& mode = state.modes[row.mode];
      const Vec3d slip = TouchPointOf(model_, state, row.mode).slip_velocity;
      margins.push_back({mode.sticking ? dynamics.SpareGrip(index) + kFaintPressMS2
                                       : slip.dot(mode.slip_direction) + 1e-9});
    }
    return margins;
  }

  Margin MarginAfter(const State& from, double step_s, size_t index) {
    stepper_.Step(from, step_s, trial_);
    return MarginsIn(trial_)[index];
  }

  // The first moment in (0, end_s] at which `value` is no longer above zero, or just after it.
  template <typename Value>
  static double FirstZero(const Value& value, double end_s, double first, double last) {
    if (!(first > 0) || !(last < 0)) return end_s;
    boost::uintmax_t most_trials = 80;
    const auto is_close = [](double early_s, double late_s) { return late_s - early_s < 1e-13; };
    const auto finite = [&](double time_s) {
      const double result = value(time_s);
      return std::isfinite(result) ? result : -1.0;
    };
    return boost::math::tools::toms748_solve(finite, 0.0, end_s, first, last, is_close, most_trials)
        .second;
  }

  // When within the step the first margin is used up, if any is.
  std::optional<double> FindEvent(const State& from, double step_s,
                                  const std::vector<Margin>& at_end) {
    std::optional<double> event_s;
    for (size_t index = 0; index < at_end.size(); ++index) {
      const Margin& first = margins_[index];
      Margin last = at_end[index];
      // A gap that closes and opens again within the step is at its least in between.
      const double reach = std::max(-first.rate, last.rate) * step_s;
      const bool dips =
          first.rate < 0 && last.rate > 0 && std::min(first.value, last.value) < reach;
      if (!IsBroken(last) && !dips) continue;
      double end_s = event_s.value_or(step_s);
      if (event_s) last = MarginAfter(from, end_s, index);
      if (!IsBroken(last) && dips && last.rate > 0) {
        const auto closing = [&](double time_s) { return -MarginAfter(from, time_s, index).rate; };
        end_s = FirstZero(closing, end_s, -first.rate, -last.rate);
        last = MarginAfter(from, end_s, index);
      }
      if (!IsBroken(last)) continue;
      const auto value = [&](double time_s) { return MarginAfter(from, time_s, index).value; };
      event_s = FirstZero(value, end_s, first.value, last.value);
    }
    return event_s;
  }

  void FollowTouches(State& state) const {
    for (int index = std::ssize(model_.ties); index < std::ssize(state.modes); ++index) {
      Mode& mode = state.modes[index];
      const Touch& touch = TouchOf(model_, index);
      const bool slides = mode.closed && !mode.sticking && touch.static_friction > 0;
      if (!slides && touch.track == kNoTrack) continue;
      const TouchPoint point = TouchPointOf(model_, state, index);
      mode.place = point.place;
      if (slides) mode.slip_direction = SlipDirection(point, mode);
    }
  }

  const Model& model_;
  Stepper stepper_;
  bool watches_ = false;  // The model can have events.
  std::vector<Knot> knots_;
  std::vector<Margin> margins_;  // At the last knot.
  State trial_;
  std::optional<double> duration_s_;
  bool ends_in_event_ = false;
  double path_work_ = 0;   // That of the knots alone, which is the same whatever else is asked.
  double event_work_ = 0;  // What the stepper does not count.
};

}  // namespace

std::unique_ptr<Path> IntegratedPath(const Model& model, const State& start) {
  return std::make_unique<Integration>(model, start);
}

}  // namespace kinelab::physics
