// A bench's runs and clock. bench_grips.cc has what hands do to it, and bench_display.cc how it is
// shown.

#include "server/lab/bench.h"

#include <algorithm>
#include <utility>

#include "common/status.h"
#include "server/lab/instruments/toolbox.h"

namespace kinelab::lab {
namespace {

// What one move of the clock may take, in the units of physics/path.h.
constexpr double kWorkOfAMove = 2e7;

bool StartAlike(const physics::Body& first, const physics::Body& second) {
  return first.position == second.position && first.velocity == second.velocity &&
         first.spin_rad_s == second.spin_rad_s;
}

}  // namespace

Bench::Bench(uint32_t id, const BenchSetup& setup, bool asleep)
    : id_(id),
      setup_(setup),
      pose_{setup.position, Yaw(setup.yaw_rad)},
      asleep_(asleep),
      display_(std::make_shared<scene::Display>(id)),
      toolbox_(std::make_unique<Toolbox>()) {
  hidden_ = HiddenAtFirst(*setup.experiment);
  shelf().Open(setup.experiment->id());
  auto apparatus = setup.experiment->Build(setup.settings);
  if (!apparatus.ok())
    apparatus = setup.experiment->Build(InitialSettings(setup.experiment->parameters()));
  Restart(setup.experiment, *std::move(apparatus));
}

Bench::Bench(Bench&&) noexcept = default;
Bench& Bench::operator=(Bench&&) noexcept = default;
Bench::~Bench() = default;

void Bench::Wake() {
  if (std::exchange(asleep_, false)) Restage();
}

void Bench::Step(double now_s, double most_work) {
  const double step_s = now_s - stepped_s_.value_or(now_s);
  stepped_s_ = now_s;
  DragHandles();
  const double work_before = run().work();
  if (step_s > 0) Advance(step_s, now_s, most_work);
  ShowRun(now_s, most_work);
  last_work_ = run().work() - work_before;
}

void Bench::Advance(double step_s, double now_s, double most_work) {
  const bool in_hand = HoldsBodies();
  if (in_hand) {
    Intervene(physics::kHand, /*sudden=*/false,
              [&](State& state) { SteerHeldBodies(step_s, now_s, state); });
  }
  const bool is_over = experiment().heading().stops_at_rest &&
                       run().now().time_s == run().latest_s() &&
                       IsAtRest(apparatus().model, run().now());
  if (!paused_ && (in_hand || !(waiting() || is_over))) {
    // In slow motion a hand would be faster than it looks, so time runs freely while one holds on.
    const double time_scale = in_hand ? 1 : time_scale_;
    const double from_s = run().now().time_s;
    ReportContacts(timeline().MoveTo(from_s + step_s * time_scale, most_work), time_scale, now_s);
    stirred_ |= run().now().time_s != from_s;
  }
  NarrowBlockedHolds();
}

void Bench::Choose(std::shared_ptr<const Experiment> experiment) {
  ReleaseAll(/*bodies_only=*/false);
  setup_.material = Material::kNone;
  materials_.clear();
  // What the teacher has hidden stays so, or a change of experiment would give the answer away.
  for (const std::string& id : HiddenAtFirst(this->experiment())) hidden_.erase(id);
  hidden_.merge(HiddenAtFirst(*experiment));
  if (std::exchange(latched_, false)) paused_ = false;
  // A file is accepted only if it builds with its defaults.
  auto apparatus = experiment->Build(InitialSettings(experiment->parameters())).value();
  Restart(std::move(experiment), std::move(apparatus));
}

absl::Status Bench::CheckParameters(std::span<const Change> changes) const {
  Settings changed = settings();
  KINELAB_RETURN_IF_ERROR(ApplyChanges(experiment().parameters(), changes, changed));
  return experiment().Build(changed).status();
}

absl::Status Bench::SetParameters(std::span<const Change> changes) {
  Settings changed = settings();
  KINELAB_RETURN_IF_ERROR(ApplyChanges(experiment().parameters(), changes, changed));
  return Retune(changed, /*by_handle=*/false);
}

void Bench::PressParameter(size_t index, double value) {
  Settings changed = settings();
  changed[index] = value;
  if (const absl::Status status = Retune(changed, /*by_handle=*/false); !status.ok()) {
    mistake_ = MessageOf(status);
    Restage();
  }
}

void Bench::TurnParameter(size_t index, double value) {
  Settings changed = settings();
  changed[index] = value;
  // A handle simply does not go where the file cannot follow.
  Retune(changed, /*by_handle=*/true).IgnoreError();
}

bool Bench::NeedsRestart(const Apparatus& changed) const {
  bool is_left_open = false;
  for (size_t index = 0; index < experiment().parameters().size(); ++index) {
    if (changed.settings[index] == settings()[index]) continue;
    const std::optional<bool>& restarts = experiment().parameters()[index].restarts;
    if (restarts.value_or(false)) return true;
    is_left_open |= !restarts.has_value();
  }
  return !HaveSameParts(apparatus(), changed) ||
         (is_left_open &&
          !std::ranges::equal(apparatus().start.bodies, changed.start.bodies, StartAlike));
}

absl::Status Bench::Retune(const Settings& changed, bool by_handle) {
  if (changed == settings()) return absl::OkStatus();
  KINELAB_ASSIGN_OR_RETURN(auto built, experiment().Build(changed));
  mistake_.clear();
  if (NeedsRestart(*built)) {
    Restart(run().shared_experiment(), std::move(built), /*keeps_number=*/by_handle);
    return absl::OkStatus();
  }
  Intervene(physics::kSetting, /*sudden=*/!by_handle, [&](State& state) {
    ChangeModel(state.model(), built->model, state);
    state.apparatus = built;
    // Making a fast body heavy adds energy, and can be done again and again.
    for (physics::Body& body : state.bodies) {
      body.velocity *= std::min(1.0, kFastestAfterChangeMS / body.velocity.norm());
    }
  });
  // Whoever tilts a ramp by hand wants to see when the block slips.
  started_ |= by_handle ||
              (experiment().heading().starts_at_once && !IsAtRest(apparatus().model, run().now()));
  Restage();
  return absl::OkStatus();
}

void Bench::Reset() {
  Settings fresh = settings();
  for (size_t index = 0; index < experiment().parameters().size(); ++index) {
    const Parameter& parameter = experiment().parameters()[index];
    if (parameter.resets) fresh[index] = parameter.initial;
  }
  const std::shared_ptr<const Apparatus> same = run().now().apparatus;
  Restart(run().shared_experiment(),
          fresh == settings() ? same : experiment().Build(fresh).value_or(same));
}

void Bench::SetPaused(bool paused) {
  latched_ = latched_ && paused;
  if (std::exchange(paused_, paused) != paused) Restage();
}

void Bench::Resume() {
  started_ = started_ || !IsAtRest(apparatus().model, run().now());
  SetPaused(false);
}

void Bench::Latch() {
  paused_ = latched_ = true;
  // A run that has not begun keeps the velocities that it is to begin with.
  if (run().latest_s() > 0) {
    Intervene(physics::kHand, /*sudden=*/true, [](State& state) {
      for (physics::Body& body : state.bodies) body.velocity = body.spin_rad_s = Vec3d::Zero();
    });
  }
  Restage();
}

void Bench::LetAllGo() {
  ReleaseAll(/*bodies_only=*/true);
  started_ = true;
  SetPaused(false);
}

void Bench::SetLocked(bool locked) {
  if (locked) ReleaseAll(/*bodies_only=*/false);
  setup_.locked = locked;
  Restage();
}

void Bench::SetGroup(uint32_t group) {
  if (group != setup_.group) ReleaseAll(/*bodies_only=*/false);
  setup_.group = group;
  Restage();
}

void Bench::SetTimeScale(double time_scale) {
  time_scale_ = time_scale;
  Restage();
}

void Bench::SetMaterial(Material material, std::span<const std::string> node_names) {
  for (const std::string& name : node_names) materials_[name] = material;
  if (node_names.empty()) {
    setup_.material = material;
    for (const Prop& prop : props_.stage().props()) {
      if (prop.body != kNoBody) materials_.erase(prop.node.name);
    }
  }
  Restage();
}

void Bench::SetNoise(bool noise) {
  noise_ = noise;
  Restage();
}

void Bench::SetHidden(HiddenIds ids) {
  if (ids == hidden_) return;
  hidden_ = std::move(ids);
  charts_.Restart();
  Restage();
}

void Bench::ShowRecording(bool recording) {
  recording_ = recording;
  Restage();
}

void Bench::NumberRunAfter(uint32_t last_run) {
  for (NumberedRun& each : runs_) each.number += last_run;
  ShowInfo();
}

void Bench::MoveTime(double time_s) {
  ReleaseAll(/*bodies_only=*/true);
  SetPaused(true);
  const bool jump = std::abs(time_s - run().now().time_s) > kLongestBlendS;
  time_s = std::min(time_s, run().latest_s() + kFarthestAheadS);
  if (jump) {
    timeline().JumpTo(time_s, kWorkOfAMove);
    ++cut_;
  } else {
    ReportContacts(timeline().MoveTo(time_s, kWorkOfAMove), kNever, stepped_s_.value_or(0));
  }
  stirred_ = true;
}

Text Bench::Title() const {
  const Text name = setup_.title.empty()
                        ? Text{fmt::format("Bench {}", id_), fmt::format("{} 号实验台", id_)}
                        : Text{setup_.title, setup_.title};
  const Text& topic = experiment().title();
  return {name.en + " · " + topic.en, name.zh + " · " + (topic.zh.empty() ? topic.en : topic.zh)};
}

void Bench::Restart(std::shared_ptr<const Experiment> experiment,
                    std::shared_ptr<const Apparatus> apparatus, bool keeps_number) {
  NumberedRun next{1, Timeline(std::move(experiment), std::move(apparatus))};
  if (!runs_.empty()) {
    ReleaseAll(/*bodies_only=*/true);
    const bool was_empty = run().latest_s() == 0;
    next.number = runs_.back().number + (was_empty && keeps_number ? 0 : 1);
    if (was_empty) runs_.pop_back();
  }
  runs_.push_back(std::move(next));
  started_ =
      run().experiment().heading().starts_at_once && !IsAtRest(run().now().model(), run().now());
  mistake_.clear();
  ForgetOldRuns();
  charts_.Restart();
  ++cut_;
  Restage();
}

void Bench::ForgetOldRuns() {
  size_t pieces = 0;
  for (const NumberedRun& each : runs_) pieces += each.timeline.weight();
  while (runs_.size() > 2 && (runs_.size() > kKeptRuns + 1 || pieces > kKeptPieces)) {
    pieces -= runs_.front().timeline.weight();
    runs_.pop_front();
  }
}

void Bench::Intervene(physics::Source source, bool sudden, absl::FunctionRef<void(State&)> change) {
  timeline().Intervene(source, sudden, [&](State& state) {
    // A moment that is played again may have had other hands on it.
    for (physics::Body& body : state.bodies) body.held = false;
    for (const Grip& grip : grips_) {
      if (BodyIn(grip) != kNoBody && grip.elastic_n_m == 0) state.bodies[BodyIn(grip)].held = true;
    }
    std::erase_if(state.pulls, [&](const physics::Pull& pull) {
      return std::ranges::none_of(grips_,
                                  [&](const Grip& grip) { return BodyIn(grip) == pull.body; });
    });
    change(state);
  });
  stirred_ = true;
}

}  // namespace kinelab::lab
