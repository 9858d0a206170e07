#include "server/lab/apparatus.h"

#include <algorithm>

namespace kinelab::lab {

int Apparatus::BodyNamed(std::string_view name) const {
  for (int body = 0; body < std::ssize(model.bodies); ++body) {
    const physics::BodyModel& each = model.bodies[body];
    if (each.name == name && each.shape != physics::Shape::kWheel) return body;
  }
  return kNoBody;
}

bool HaveSameParts(const Apparatus& first, const Apparatus& second) {
  const auto are_alike = [](const physics::BodyModel& one, const physics::BodyModel& other) {
    return one.name == other.name && one.turns == other.turns;
  };
  return std::ranges::equal(first.model.bodies, second.model.bodies, are_alike) &&
         first.links.size() == second.links.size() &&
         first.scale.length_m == second.scale.length_m &&
         first.scale.time_s == second.scale.time_s && first.scale.origin == second.scale.origin;
}

bool IsClock(const Quantity& quantity) {
  const std::set<std::string> units_of_time = {"ns", "µs", "ms", "s", "min", "h"};
  return quantity.made_of == std::vector<std::string>{"t"} && units_of_time.contains(quantity.unit);
}

bool IsHidden(const Quantity& quantity, const HiddenIds& hidden) {
  const auto is_hidden = [&](const std::string& id) { return hidden.contains(id); };
  return is_hidden(quantity.id) || std::ranges::any_of(quantity.made_of, is_hidden);
}

const physics::Forces& Moment::forces() const {
  if (!forces_) forces_ = ForcesIn(state_.model(), state_);
  return *forces_;
}

Vec3d Moment::ForceOn(int body, physics::ForceKind kind) const {
  Vec3d sum = Vec3d::Zero();
  for (const physics::NamedForce& force : forces().named) {
    if (force.body == body && force.kind == kind) sum += force.force_n;
  }
  return sum;
}

double Moment::TensionOf(const Link& link, bool last_end) const {
  if (link.spring != kNoPart)
    return physics::TensionOf(state_.model().springs[link.spring], state_);
  return link.is_present() ? forces().tensions_n[last_end ? link.last_tie : link.first_tie] : 0;
}

double Moment::LengthOf(const Link& link) const {
  return physics::LengthOf({.legs = link.legs}, state_);
}

}  // namespace kinelab::lab
