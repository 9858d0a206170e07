#pragma once

#include <optional>
#include <span>

#include "common/filters/motion_filter.h"
#include "server/body/solved_body.h"
#include "server/lab/bench.h"
#include "server/scene/touch.h"

namespace kinelab::lab {

// A hand that is not seen for this long lets go.
inline constexpr double kLostAfterS = 0.75;

// One solved hand, in room space.
struct HandSample {
  double time_s = 0;  // When it was sampled. Only differences count.
  Transform joint;    // The avatar's hand joint.
  HandAction action;
  uint32_t group = 0;  // The person's.
};

// Turns one hand's samples into grabs, presses and turns. It sees every sample, so that no press
// falls between two steps of the lab. Of two hands, the one whose sample comes first is served.
class Hand {
 public:
  explicit Hand(HandId id) : id_(id) {}

  void Move(const HandSample& sample, std::span<Bench> benches, double now_s);
  // Lets go, without a throw. The hand must open before it can take anything again.
  void LetGo(std::span<Bench> benches, double now_s);
  bool IsLost(double now_s) const { return now_s - seen_s_ > kLostAfterS; }

 private:
  // A knob follows the wrist's twist, or the hand's way round its rim: whichever is more.
  struct Turn {
    Quat rotation = Quat::Identity();  // The hand's last, and
    Vec3 point = Vec3::Zero();         // where it held on, both in bench space.
    float twist_rad = 0;
    float orbit_rad = 0;
    float applied_rad = 0;
  };

  void Close(const HandSample& sample, Bench& bench, double now_s);
  void TryPoke(const HandSample& sample, Bench& bench, double now_s);
  void Continue(const HandSample& sample, Bench& bench, double now_s);
  void ShowMotion(const Vec3& point, float step_s, Bench& bench, double now_s);
  void TurnKnob(const Node& knob, const Transform& held, Bench& bench, double now_s);

  HandId id_;
  double seen_s_ = 0;
  std::optional<HandSample> last_;
  std::optional<double> closed_s_;  // When it closed, while it may still catch something.
  std::optional<size_t> bench_;     // The index of the bench that it is at work on.
  scene::Fingertip fingertip_;
  Vec3 point_in_hand_ = Vec3::Zero();
  MotionFilter filter_{kQuickFilter};         // For a throw, which cannot wait.
  MotionFilter shown_filter_{kSmoothFilter};  // For figures that students read.
  double shown_s_ = 0;
  Turn turn_;
};

}  // namespace kinelab::lab
