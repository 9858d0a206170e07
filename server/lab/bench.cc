// A bench's runs and clock. bench_grips.cc has what hands do to it.

#include "server/lab/bench.h"

#include <algorithm>
#include <utility>

#include "common/status.h"
#include "server/lab/furniture.h"

namespace kinelab::lab {
namespace {

// Clients blend across a shorter move of the clock, or a shorter rest, and jump across a longer.
constexpr double kLongestBlendS = 0.3;

}  // namespace

Bench::Bench(uint32_t id, const BenchSetup& setup)
    : id_(id),
      setup_(setup),
      pose_{setup.position, Yaw(setup.yaw_rad)},
      display_(std::make_shared<scene::Display>(id)) {
  Restart(*setup.experiment, setup.settings);
}

void Bench::Step(double now_s) {
  const double step_s = now_s - stepped_s_.value_or(now_s);
  stepped_s_ = now_s;
  if (step_s > 0) Advance(step_s, now_s);
  if (settings() != staged_settings_) Restage();  // A recorded change was played, or undone.
  charts_.Update(run(), props_.stage(), now_s, display_->samples());
  if (std::exchange(stirred_, false)) ShowMotion(now_s);
}

void Bench::ShowMotion(double now_s) {
  if (now_s - std::exchange(moved_s_, now_s) > kLongestBlendS) ++cut_;
  scene::Motion& motion = display_->ReplaceMotion();
  motion.server_time_s = now_s;
  motion.cut = cut_;
  motion.run_time_s = run().now().time_s;
  motion.earliest_time_s = run().earliest_s();
  motion.latest_time_s = run().latest_s();
  props_.Follow(run().now(), grips_, knob_rad_, *display_, motion);
}

void Bench::Advance(double step_s, double now_s) {
  const bool in_hand = HoldsBodies();
  if (in_hand) {
    Intervene(kHand, /*sudden=*/false,
              [&](State& state) { SteerHeldBodies(step_s, now_s, state); });
  }
  // A run that starts at rest waits at 0 for the first touch.
  const bool waiting = run().latest_s() == 0 && experiment().Energy(run().now()) == 0 && !in_hand;
  if (!paused_ && !waiting) {
    // In slow motion a hand would be faster than it looks, so time runs freely while one holds on.
    const double time_scale = in_hand ? 1 : time_scale_;
    ReportContacts(timeline().MoveTo(run().now().time_s + step_s * time_scale), time_scale, now_s);
    stirred_ = true;
  }
  if (in_hand) NarrowBlockedHolds();
}

void Bench::Choose(const Experiment& experiment) {
  ReleaseAll(/*bodies_only=*/false);
  setup_.material = Material::kNone;
  materials_.clear();
  Restart(experiment, InitialSettings(experiment.parameters()));
}

absl::Status Bench::SetParameters(std::span<const Change> changes) {
  Settings changed = settings();
  KINELAB_RETURN_IF_ERROR(ApplyChanges(experiment().parameters(), changes, changed));
  Retune(changed);
  return absl::OkStatus();
}

void Bench::Retune(const Settings& changed) {
  if (changed == settings()) return;
  const std::span<const Parameter> parameters = experiment().parameters();
  for (size_t index = 0; index < parameters.size(); ++index) {
    if (parameters[index].restarts && changed[index] != settings()[index]) {
      return Restart(experiment(), changed);
    }
  }
  Intervene(kSetting, /*sudden=*/true, [&](State& state) {
    state.settings = changed;
    experiment().Retune(state);
    // Making a fast body heavy adds energy, and can be done again and again.
    for (Body& body : state.bodies()) {
      body.velocity *= std::min(1.0, kFastestAfterChangeMS / body.velocity.norm());
    }
  });
  Restage();
}

void Bench::SetPaused(bool paused) {
  if (std::exchange(paused_, paused) != paused) Restage();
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
    timeline().JumpTo(time_s);
    ++cut_;
  } else {
    ReportContacts(timeline().MoveTo(time_s), kNever, stepped_s_.value_or(0));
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

void Bench::Restart(const Experiment& experiment, const Settings& settings) {
  NumberedRun next{1, Timeline(experiment, settings)};
  if (!runs_.empty()) {
    ReleaseAll(/*bodies_only=*/true);
    next.number = runs_.back().number + 1;
    if (run().latest_s() == 0) runs_.pop_back();
  }
  runs_.push_back(std::move(next));
  ForgetOldRuns();
  charts_.Restart();
  ++cut_;
  Restage();
}

void Bench::ForgetOldRuns() {
  size_t pieces = 0;
  for (const NumberedRun& each : runs_) pieces += each.timeline.piece_count();
  while (runs_.size() > 2 && (runs_.size() > kKeptRuns + 1 || pieces > kKeptPieces)) {
    pieces -= runs_.front().timeline.piece_count();
    runs_.pop_front();
  }
}

void Bench::Restage() {
  staged_settings_ = settings();
  Stage stage;
  AddFurniture({Title(), GroupColor(group()), paused_, locked(), time_scale_, recording_},
               experiment().parameters(), settings(), stage);
  experiment().Show(settings(), stage);
  for (Prop& prop : stage.props()) {
    if (prop.body != kNoBody && material() != Material::kNone) prop.node.material = material();
    const auto chosen = materials_.find(prop.node.name);
    if (chosen != materials_.end()) prop.node.material = chosen->second;
  }
  if (props_.Restage(std::move(stage), *display_)) {
    grips_.clear();
    charts_.Restart();
  }
  ShowInfo();
  stirred_ = true;
}

void Bench::ShowInfo() {
  scene::DisplayInfo info{.position = setup_.position,
                          .yaw_rad = setup_.yaw_rad,
                          .title = Title(),
                          .experiment = std::string(experiment().id()),
                          .group = group(),
                          .paused = paused_,
                          .locked = locked(),
                          .time_scale = time_scale_,
                          .run = runs_.back().number};
  for (const Parameter& parameter : experiment().parameters()) {
    info.parameters.push_back(InfoOf(parameter, settings()[info.parameters.size()]));
  }
  display_->SetInfo(std::move(info));
}

void Bench::Act(const Action& action) {
  switch (action.kind) {
    case Action::kNone:
      return;
    case Action::kSet: {
      Settings changed = settings();
      changed[action.parameter] = action.value;
      return Retune(changed);
    }
    case Action::kPause:
    case Action::kResume:
      return SetPaused(action.kind == Action::kPause);
    case Action::kReset:
      return Reset();
    case Action::kStep:
      return MoveTime(run().now().time_s + action.value);
    case Action::kSetTimeScale:
      return SetTimeScale(action.value);
  }
}

void Bench::Intervene(Source source, bool sudden, absl::FunctionRef<void(State&)> change) {
  timeline().Intervene(source, sudden, [&](State& state) {
    // A moment that is played again may have had other hands on it.
    for (Body& body : state.bodies()) body.held = false;
    for (const Grip& grip : grips_) {
      if (BodyIn(grip) != kNoBody) state.body[BodyIn(grip)].held = true;
    }
    change(state);
  });
  stirred_ = true;
}

// A rattle between two things within one step is one event, with all of its impulse.
void Bench::ReportContacts(std::span<const TimedContact> contacts, double time_scale,
                           double now_s) {
  std::vector<Event> events;
  for (const TimedContact& timed : contacts) {
    const Contact& contact = timed.contact;
    Event event{id_, now_s - (run().now().time_s - timed.time_s) / time_scale};
    event.node_id = props_.NodeOfBody(contact.body);
    event.other_node_id = contact.other_body == kNoBody ? display_->NodeNamed(contact.wall)
                                                        : props_.NodeOfBody(contact.other_body);
    if (event.node_id == 0) continue;
    event.point = props_.prop(event.node_id).node.position + OnTable(contact.point);
    event.impulse_n_s = contact.impulse_n_s;
    for (const Grip& grip : grips_) {
      if (grip.node_id == event.node_id || grip.node_id == event.other_node_id) {
        event.hand = grip.hold.hand;
      }
    }
    const auto same = std::find_if(events.begin(), events.end(), [&](const Event& each) {
      return each.node_id == event.node_id && each.other_node_id == event.other_node_id;
    });
    if (same == events.end()) {
      PlaceContact(timed, event);
      events.push_back(event);
    } else {
      same->impulse_n_s += event.impulse_n_s;
    }
  }
  for (const Event& event : events) display_->Report(event);
}

void Bench::PlaceContact(const TimedContact& timed, Event& event) const {
  const Contact& contact = timed.contact;
  const State state = run().At(std::max(timed.time_s, run().earliest_s()));
  event.on_node = event.point - OriginOf(props_.prop(event.node_id), state);
  double per_kg = 1 / state.body[contact.body].mass_kg;
  if (contact.other_body != kNoBody) {
    per_kg += 1 / state.body[contact.other_body].mass_kg;
    event.on_other_node = event.point - OriginOf(props_.prop(event.other_node_id), state);
  } else if (event.other_node_id != 0) {
    event.on_other_node = event.point - props_.prop(event.other_node_id).node.position;
  }
  event.reduced_mass_kg = 1 / per_kg;
}

void Bench::Report(EventKind kind, uint32_t node_id, HandId hand, double now_s) {
  display_->Report({id_, now_s, kind, node_id, hand});
}

}  // namespace kinelab::lab
