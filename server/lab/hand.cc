#include "server/lab/hand.h"

#include <cmath>

namespace kinelab::lab {
namespace {

constexpr float kBenchReachM = 3.4f;  // No handle is farther from its bench's middle.
// A hand often closes just before it meets a body.
constexpr double kCatchWithinS = 0.25;
// A hand this far from what it holds has walked off or teleported.
constexpr float kTornAwayM = 1;
// Nearer to a knob's axis, the angle round it is mostly tremor.
constexpr float kSmallestOrbitM = 0.02f;

// Benches may stand closer than their reach, so the nearest that has a handle there is taken.
Bench* BenchNear(const Vec3& point, std::span<Bench> benches, bool must_have_handle) {
  Bench* nearest = nullptr;
  float nearest_m = kBenchReachM;
  for (Bench& bench : benches) {
    const float distance_m = Flat(point - bench.pose().position).norm();
    if (distance_m >= nearest_m) continue;
    if (must_have_handle && bench.NodeNear(bench.pose().Inverse() * point) == 0) continue;
    nearest = &bench;
    nearest_m = distance_m;
  }
  return nearest;
}

}  // namespace

void Hand::Move(const HandSample& sample, std::span<Bench> benches, double now_s) {
  // An unseen hand is a guess: what it holds stays where it is, until the hand is back or lost.
  if (!sample.action.tracked) {
    filter_.Reset();
    return;
  }
  const bool closed = scene::IsClosed(sample.action);
  if (closed && last_ && !scene::IsClosed(last_->action)) closed_s_ = sample.time_s;
  if (!closed || (closed_s_ && sample.time_s - *closed_s_ > kCatchWithinS)) closed_s_.reset();
  fingertip_.MoveTo(sample.action.press_point);

  if (bench_) {
    closed_s_.reset();
    Continue(sample, benches[*bench_], now_s);
  } else if (const bool may_take = (closed_s_ || sample.action.pointing) && !fingertip_.in_button();
             Bench* bench = may_take ? BenchNear(closed_s_ ? scene::HoldingPoint(sample.action)
                                                           : sample.joint.position,
                                                 benches, closed_s_.has_value())
                                     : nullptr) {
    if (closed_s_) {
      Close(sample, *bench, now_s);
    } else {
      TryPoke(sample, *bench, now_s);
    }
    if (bench->PropIn(id_) != nullptr) bench_ = bench - benches.data();
  }
  last_ = sample;
  seen_s_ = now_s;
}

void Hand::LetGo(std::span<Bench> benches, double now_s) {
  if (bench_) benches[*bench_].Release(id_, Vec3::Zero(), now_s);
  bench_.reset();
  last_.reset();
  fingertip_.Lose();
  closed_s_.reset();
}

void Hand::Close(const HandSample& sample, Bench& bench, double now_s) {
  const Vec3& in_room = scene::HoldingPoint(sample.action);
  const Transform to_bench = bench.pose().Inverse();
  const Vec3 point = to_bench * in_room;
  const uint32_t node_id = bench.NodeNear(point);
  if (node_id == 0) return;
  // A closed hand that sweeps over the panel presses nothing.
  if (closed_s_ != sample.time_s && bench.prop(node_id).body == kNoBody) return;
  closed_s_.reset();
  // It is held by a point fixed to the wrist, so that fingers that open do not flick it.
  point_in_hand_ = sample.joint.Inverse() * in_room;
  if (!bench.Take(id_, sample.group, node_id, point_in_hand_, point, now_s)) return;
  filter_.Reset();
  filter_.Update(point, MotionFilter::kLongestStepS);
  shown_filter_.Reset();
  turn_ = {to_bench.rotation * sample.joint.rotation, point};
}

void Hand::TryPoke(const HandSample& sample, Bench& bench, double now_s) {
  // The buttons are all at the table's edge or on the wings beside it, and a press ends just under
  // a face.
  const Vec3& tip = sample.action.press_point;
  const Vec3 on_bench = bench.pose().Inverse() * tip;
  if (on_bench.y() > kTableHeightM + 0.1f && std::abs(on_bench.x()) < kTableWidthM / 2) return;
  const Node* button = fingertip_.Poke(bench.display()->nodes(), bench.pose());
  if (button == nullptr) return;
  bench.Take(id_, sample.group, button->id, Vec3::Zero(), on_bench, now_s);
}

void Hand::Continue(const HandSample& sample, Bench& bench, double now_s) {
  const Prop* prop = bench.PropIn(id_);
  const Transform held = bench.pose().Inverse() * sample.joint * Transform{point_in_hand_};
  bool keeps = prop != nullptr && scene::IsClosed(sample.action);
  Vec3 velocity = Vec3::Zero();
  if (prop == nullptr) {
    // The bench has taken it away.
  } else if (prop->body != kNoBody || prop->drag) {
    const float step_s = last_ ? sample.time_s - last_->time_s : 0;
    velocity = filter_.Update(held.position, step_s).velocity;
    ShowMotion(held.position, step_s, bench, now_s);
    if (bench.Drag(id_, held, velocity, now_s) > kTornAwayM) {
      keeps = false;
      velocity.setZero();
    }
  } else if (prop->node.kind == NodeKind::kButton) {
    keeps = fingertip_.in_button() ||
            (keeps && (held.position - prop->node.position).norm() < kTornAwayM);
  } else {
    keeps = keeps && (held.position - prop->node.position).norm() < kTornAwayM;
    if (keeps) TurnKnob(prop->node, held, bench, now_s);
  }
  if (keeps) return;
  bench.Release(id_, velocity, now_s);
  bench_.reset();
}

void Hand::ShowMotion(const Vec3& point, float step_s, Bench& bench, double now_s) {
  constexpr double kReadableS = 0.25;
  const PointMotion& motion = shown_filter_.Update(point, step_s);
  if (now_s - shown_s_ < kReadableS) return;
  shown_s_ = now_s;
  bench.ShowHandMotion(id_, motion.velocity.norm(), motion.acceleration.norm());
}

void Hand::TurnKnob(const Node& knob, const Transform& held, Bench& bench, double now_s) {
  const Vec3 axis = knob.rotation * Vec3::UnitZ();
  turn_.twist_rad += TwistAngle(held.rotation * turn_.rotation.conjugate(), axis);
  const Vec3 before = Reject(turn_.point - knob.position, axis);
  const Vec3 after = Reject(held.position - knob.position, axis);
  if (std::min(before.norm(), after.norm()) > kSmallestOrbitM) {
    turn_.orbit_rad += std::atan2(axis.dot(before.cross(after)), before.dot(after));
  }
  turn_.rotation = held.rotation;
  turn_.point = held.position;
  const float angle_rad =
      std::abs(turn_.twist_rad) > std::abs(turn_.orbit_rad) ? turn_.twist_rad : turn_.orbit_rad;
  bench.TurnKnob(id_, angle_rad - turn_.applied_rad, now_s);
  turn_.applied_rad = angle_rad;
}

}  // namespace kinelab::lab
