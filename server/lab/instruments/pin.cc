#include "server/lab/instruments/pin.h"

#include <array>
#include <cmath>
#include <utility>

namespace kinelab::lab {

void Pin::PutOn(Target target, const State& state) {
  // Above this, a knob that stood up would be out of a short student's reach.
  constexpr double kHighM = 1.75;
  Attach(std::move(target), state);
  stalk_.y() = std::copysign(stalk_.y(), kHighM - put_at_.y());
}

void Pin::Attach(Target target, const State& state) {
  target_ = std::move(target);
  put_at_ = Tip(state);
}

void Pin::Carry(const Vec3& knob, std::span<const Target> targets, const State& state) {
  // A knob that hangs down would end up in the table.
  if (knob.y() < kTableHeightM + 0.2f) stalk_.y() = std::abs(stalk_.y());
  const std::array<Vec3d, 2> points = {(knob - stalk_).cast<double>(), knob.cast<double>()};
  const Target* near = NearestTarget(targets, points, state);
  Attach(near != nullptr ? *near : FixedTarget(points[0]), state);
}

Vec3d Pin::Tip(const State& state) const { return target_.place(state).value_or(put_at_); }

Pin::Props Pin::Show(const std::string& name, Color color, Stage& stage) const {
  Prop& knob = stage.Add(NodeKind::kSphere, name, stalk_, Vec3::Constant(0.045f), color);
  knob.move = [this](const Moment& at) { return NodeMotion{Bounded(Tip(at.state()))}; };
  Prop& tip = stage.Add(NodeKind::kSphere, name + "_tip", -stalk_, Vec3::Constant(0.014f), color);
  tip.node.parent_id = knob.node.id;
  AddCord(name + "_stalk", knob, tip, 0.004f, color, stage);
  return {knob, tip};
}

Prop& AddCord(const std::string& name, const Prop& from, const Prop& to, float width_m, Color color,
              Stage& stage) {
  Prop& cord = stage.Add(NodeKind::kSpring, name, Vec3::Zero(), {width_m, 0, 0}, color);
  cord.node.style = NodeStyle::kStraight;
  cord.node.from_node_id = from.node.id;
  cord.node.to_node_id = to.node.id;
  return cord;
}

}  // namespace kinelab::lab
