#include "server/lab/prop_animator.h"

#include <algorithm>
#include <utility>

namespace kinelab::lab {
namespace {

// A node that has moved less than this counts as being in its place, which saves sending it.
constexpr float kLeastMotionM = 0.0001f;

const Grip* GripOn(uint32_t node_id, std::span<const Grip> grips) {
  const auto found = std::find_if(grips.begin(), grips.end(),
                                  [&](const Grip& grip) { return grip.node_id == node_id; });
  return found != grips.end() ? &*found : nullptr;
}

void MoveProp(const Prop& prop, const Moment& now, float knob_rad, scene::Motion& motion) {
  NodeMotion moved = prop.move ? prop.move(now) : NodeMotion();
  if (prop.node.kind == NodeKind::kKnob) moved.angle_rad = knob_rad;
  if (!moved.offset.isZero(kLeastMotionM) || !moved.vector.isZero(kLeastMotionM) ||
      moved.angle_rad != 0 || !moved.turn.vec().isZero(kLeastMotionM)) {
    motion.nodes.emplace_back(prop.node.id, moved);
  }
}

void ShowHandReading(const Grip* grip, uint32_t label_id, scene::Display& display) {
  const Text text = grip != nullptr ? grip->reading : Text{};
  const Node& shown = display.node(label_id);
  if (shown.text == text && shown.hidden == text.en.empty()) return;
  Node& label = display.EditNode(label_id);
  label.text = text;
  label.hidden = text.en.empty();
}

void ShowProp(const Prop& prop, const Moment& now, std::span<const Grip> grips,
              scene::Display& display) {
  const uint32_t id = prop.node.id;
  if (prop.reads_hand_on != 0) {
    return ShowHandReading(GripOn(prop.reads_hand_on, grips), id, display);
  }
  const Grip* grip = GripOn(id, grips);
  const bool pressed = grip != nullptr && prop.node.kind == NodeKind::kButton;
  const bool active = prop.node.active || pressed;
  const bool hidden = prop.shown ? !prop.shown(now) : prop.node.hidden;
  std::optional<Hold> hold;
  if (grip != nullptr && !pressed) hold = grip->hold;
  const Node& shown = display.node(id);
  if (shown.active == active && shown.hidden == hidden && shown.hold == hold) return;
  Node& node = display.EditNode(id);
  node.active = active;
  node.hidden = hidden;
  node.hold = hold;
}

}  // namespace

bool PropAnimator::Restage(Stage stage, scene::Display& display) {
  stage_ = std::move(stage);
  const std::deque<Prop>& props = stage_.props();
  at_rest_ = false;
  ListLivelyProps();
  if (!std::equal(display.nodes().begin(), display.nodes().end(), props.begin(), props.end(),
                  [](const Node& node, const Prop& prop) { return node.name == prop.node.name; })) {
    std::vector<Node> nodes;
    nodes.reserve(props.size());
    for (const Prop& prop : props) nodes.push_back(prop.node);
    display.ReplaceNodes(std::move(nodes));
    return true;
  }
  for (const Prop& prop : props) {
    const Node& shown = display.node(prop.node.id);
    Node fresh = prop.node;
    // Follow looks after these.
    fresh.hidden = shown.hidden;
    fresh.active = shown.active;
    fresh.hold = shown.hold;
    if (prop.reads_hand_on != 0 || prop.redraw) {
      fresh.text = shown.text;
      fresh.strokes = prop.node.hidden ? prop.node.strokes : shown.strokes;
    }
    if (fresh != shown) display.EditNode(prop.node.id) = std::move(fresh);
  }
  return false;
}

void PropAnimator::ReplacePart(const Stage& part, uint32_t count, scene::Display& display) {
  for (const Prop& given : part.props()) {
    Prop fresh = Renumbered(given, count);
    Prop& own = stage_.props()[fresh.node.id - 1];
    fresh.node.name = own.node.name;
    if (fresh.node != own.node) {
      Node& shown = display.EditNode(fresh.node.id);
      const std::optional<Hold> hold = shown.hold;  // Follow looks after this.
      shown = fresh.node;
      shown.hold = hold;
    }
    own = std::move(fresh);
  }
  ListLivelyProps();
}

void PropAnimator::ListLivelyProps() {
  lively_.clear();
  for (const Prop& prop : stage_.props()) {
    const bool is_knob = prop.node.kind == NodeKind::kKnob;
    if (prop.move || prop.shown || is_knob) lively_.push_back(prop.node.id);
  }
}

void PropAnimator::Follow(const Moment& now, std::span<const Grip> grips, float knob_rad,
                          scene::Display& display, scene::Motion& motion) {
  for (const uint32_t node_id : lively_) MoveProp(prop(node_id), now, knob_rad, motion);
  if (std::exchange(at_rest_, grips.empty()) && at_rest_) {
    for (const uint32_t node_id : lively_) ShowProp(prop(node_id), now, grips, display);
  } else {
    for (const Prop& prop : stage_.props()) ShowProp(prop, now, grips, display);
  }
}

void PropAnimator::Redraw(const Timeline& run, const Moment& now, scene::Display& display) {
  for (const Prop& prop : stage_.props()) {
    if (!prop.redraw) continue;
    Node fresh = display.node(prop.node.id);
    prop.redraw(run, now, fresh);
    if (fresh != display.node(prop.node.id)) display.EditNode(prop.node.id) = std::move(fresh);
  }
}

}  // namespace kinelab::lab
