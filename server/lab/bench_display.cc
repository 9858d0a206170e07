// How a bench is shown and heard.

#include <algorithm>
#include <utility>

#include "common/status.h"
#include "server/lab/bench.h"
#include "server/lab/furniture.h"
#include "server/lab/instruments/hidden_groups.h"
#include "server/lab/instruments/toolbox.h"

namespace kinelab::lab {
namespace {

// A number that changes more often than this cannot be read.
constexpr double kRedrawEveryS = 0.4;

}  // namespace

void Bench::ShowRun(double now_s, double most_work) {
  // A recorded change of a setting may have been played, or undone.
  if (run().now().apparatus != staged_apparatus_ || run().now().halt != staged_halt_ ||
      waiting() != staged_waiting_) {
    Restage();
  }
  charts_.Update(run(), stage(), now_s, most_work / 2, display_->samples());
  StepToolbox(now_s);
  needs_redraw_ |= stirred_;
  const Moment now(run().now());
  if (std::exchange(stirred_, false)) ShowMotion(now, now_s);
  if (!needs_redraw_ || now_s - redrawn_s_ < kRedrawEveryS) return;
  needs_redraw_ = false;
  redrawn_s_ = now_s;
  props_.Redraw(run(), now, *display_);
}

void Bench::ShowMotion(const Moment& now, double now_s) {
  if (now_s - std::exchange(moved_s_, now_s) > kLongestBlendS) ++cut_;
  scene::Motion& motion = display_->ReplaceMotion();
  motion.server_time_s = now_s;
  motion.cut = cut_;
  motion.run_time_s = run().now().time_s;
  motion.earliest_time_s = run().earliest_s();
  motion.latest_time_s = run().latest_s();
  const bool stands_still = paused_ || waiting() || staged_halt_ != physics::Halt::kNone;
  motion.row = stands_still ? RowOf(stage(), now) : std::vector<float>();
  props_.Follow(now, grips_, knob_rad_, *display_, motion);
}

void Bench::Restage() {
  if (asleep_) return ShowInfo();
  if (std::exchange(staged_apparatus_, run().now().apparatus) != run().now().apparatus) {
    quantities_ = experiment().Quantities(apparatus());
  }
  staged_halt_ = run().now().halt;
  staged_waiting_ = waiting();
  Stage stage;
  AddFurniture(*this, stage);
  if (const absl::Status shown =
          experiment().Show(apparatus(), SpellOutGroups(hidden_, apparatus()), stage);
      !shown.ok() && mistake_ != MessageOf(shown)) {
    mistake_ = MessageOf(shown);
    return Restage();  // The board is to show it.
  }
  for (Prop& prop : stage.props()) {
    if (prop.body != kNoBody && material() != Material::kNone) prop.node.material = material();
    const auto chosen = materials_.find(prop.node.name);
    if (chosen != materials_.end()) prop.node.material = chosen->second;
  }
  // The instruments are placed by the apparatus's props, so they follow once those are up.
  if (toolbox_->tools().props().empty()) toolbox_->Restage(*this);
  stage.Append(toolbox_->tools());
  stage.Append(toolbox_->board());
  const size_t column_count = props_.stage().columns().size();
  if (stage.columns().size() != column_count) charts_.Restart();
  if (props_.Restage(std::move(stage), *display_)) {
    grips_.clear();
    charts_.Restart();
    redrawn_s_ = -kNever;
    const physics::State& state = run().now();
    if (!state.pulls.empty() || std::ranges::any_of(state.bodies, &physics::Body::held)) {
      if (state.time_s == run().latest_s())
        Intervene(physics::kHand, /*sudden=*/true, [](State&) {});
    }
  }
  RestageToolbox();
  ShowInfo();
}

Text Bench::Fault() const {
  if (mistake_.empty()) return FaultText(run().now().halt);
  return {"The file does not allow this: " + mistake_, "实验文件不允许这样设置：" + mistake_};
}

std::vector<scene::ParameterInfo> Bench::ParameterInfos() const {
  const std::vector<bool> used = experiment().UsedParameters(settings());
  std::vector<scene::ParameterInfo> infos;
  for (const Parameter& parameter : experiment().parameters()) {
    const size_t index = infos.size();
    scene::ParameterInfo& info = infos.emplace_back(InfoOf(parameter, settings()[index]));
    info.hidden = IsHidden(parameter.id);
    info.unused = !used[index];
  }
  return infos;
}

void Bench::ShowInfo() {
  scene::DisplayInfo info{.position = setup_.position,
                          .yaw_rad = setup_.yaw_rad,
                          .title = Title(),
                          .experiment = experiment().id(),
                          .group = group(),
                          .paused = paused_,
                          .locked = locked(),
                          .time_scale = time_scale_,
                          .run = runs_.back().number,
                          .parameters = ParameterInfos(),
                          .latched = latched_,
                          .waiting = waiting(),
                          .fault = Fault(),
                          .true_seconds = apparatus().scale.time_s,
                          .noise = noise_};
  for (scene::ParameterInfo& parameter : info.parameters) {
    if (parameter.hidden) parameter.value = parameter.min;
  }
  display_->SetInfo(std::move(info));
}

// A rattle between two things within one step is one event, with all of its impulse.
void Bench::ReportContacts(std::span<const TimedContact> contacts, double time_scale,
                           double now_s) {
  std::vector<Event> events;
  for (const TimedContact& timed : contacts) {
    const physics::Contact& contact = timed.contact;
    Event event{id_, now_s - (run().now().time_s - timed.time_s) / time_scale};
    const Prop* struck = stage().PropOfBody(contact.body);
    const Prop* other = stage().PropOfBody(contact.other_body);
    if (struck == nullptr) continue;
    event.node_id = struck->node.id;
    event.other_node_id = other != nullptr ? other->node.id : display_->NodeNamed(contact.surface);
    event.point = apparatus().scale.ToBench(contact.point);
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
  const physics::Contact& contact = timed.contact;
  const State state = run().At(std::max(timed.time_s, run().earliest_s()));
  event.on_node = event.point - OriginOf(props_.prop(event.node_id), state);
  double per_kg = 1 / state.model().bodies[contact.body].mass_kg;
  if (contact.other_body != kNoBody && event.other_node_id != 0) {
    per_kg += 1 / state.model().bodies[contact.other_body].mass_kg;
    event.on_other_node = event.point - OriginOf(props_.prop(event.other_node_id), state);
  } else if (event.other_node_id != 0) {
    event.on_other_node = event.point - props_.prop(event.other_node_id).node.position;
  }
  event.reduced_mass_kg = 1 / per_kg;
  // A satellite or an electron has no mass that a speaker could do justice to.
  event.silent = state.scale().length_m != 1 || state.scale().time_s != 1;
}

void Bench::Report(EventKind kind, uint32_t node_id, HandId hand, double now_s) {
  display_->Report({id_, now_s, kind, node_id, hand});
}

}  // namespace kinelab::lab
