#pragma once

#include <span>
#include <string>

#include "server/lab/instruments/target.h"

namespace kinelab::lab {

// The part of an instrument that marks a point: a tip, and a knob on a stalk by which a hand
// carries it. The knob stands clear of what the tip is on, so that a hand can take either.
class Pin {
 public:
  // The props of a pin that is on a stage.
  struct Props {
    Prop& knob;
    Prop& tip;
  };

  // `stalk` goes from the tip to the knob. It hangs down instead from a place that is high up.
  explicit Pin(const Vec3& stalk) : stalk_(stalk) {}

  void PutOn(Target target, const State& state);
  // Carries the knob to `knob`. The pin snaps to a target that the tip or the knob comes near.
  void Carry(const Vec3& knob, std::span<const Target> targets, const State& state);

  // A pin whose target has gone lies where it was put on that.
  Vec3d Tip(const State& state) const;
  // It has no title while the pin lies loose.
  const Target& target() const { return target_; }

  // The pin must outlive the props.
  Props Show(const std::string& name, Color color, Stage& stage) const;

 private:
  void Attach(Target target, const State& state);

  Vec3 stalk_;
  Target target_ = FixedTarget(Vec3d::Zero());
  Vec3d put_at_ = Vec3d::Zero();
};

// A straight line between two props.
Prop& AddCord(const std::string& name, const Prop& from, const Prop& to, float width_m, Color color,
              Stage& stage);

}  // namespace kinelab::lab
