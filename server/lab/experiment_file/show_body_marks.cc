#include <algorithm>
#include <cmath>
#include <map>

#include "server/lab/experiment_file/readers.h"
#include "server/lab/force_names.h"
#include "server/lab/timeline.h"

namespace kinelab::lab {
namespace {

using physics::ForceKind;

// Whether a force of that kind can ever act on the body.
bool CanAct(ForceKind kind, const Apparatus& apparatus, int body) {
  const physics::Model& model = apparatus.model;
  const physics::BodyModel& own = model.bodies[body];
  const auto has_link = [&](bool spring) {
    return std::ranges::any_of(apparatus.links, [&](const Link& link) {
      const auto ends_here = [&](const auto& leg) {
        return leg.from.body == body || leg.to.body == body;
      };
      return (link.spring != kNoPart) == spring && std::ranges::any_of(link.legs, ends_here);
    });
  };
  switch (kind) {
    case ForceKind::kWeight:
      return HasWeight(own);
    case ForceKind::kSpring:
    case ForceKind::kTension:
      return has_link(kind == ForceKind::kSpring);
    case ForceKind::kNormal:
    case ForceKind::kFriction:
      return !model.touches.empty();
    case ForceKind::kDrag:
      return !own.stays;
    case ForceKind::kPush:
      return !model.pushes.empty();
    case ForceKind::kElectric:
    case ForceKind::kMagnetic:
      return own.charge_c != 0 || own.stays;
    default:
      return false;
  }
}

// One arrow for each force, with its symbol at the tip.
void ShowFreeBodyDiagram(const Look& look, const Entry& entry, const Prop& prop,
                         double per_newton) {
  constexpr float kShortestM = 0.015f;
  const int body = prop.body;
  const Vec3 before(0, 0, prop.node.size.maxCoeff() / 2 + 0.012f);
  for (const ForceName& name : kForceNames) {
    if (!CanAct(name.kind, look.apparatus, body)) continue;
    const auto vector = [=, kind = name.kind](const Moment& at) {
      return ArrowLength(at.ForceOn(body, kind) * per_newton);
    };
    const std::string id = fmt::format("{}_{}", prop.node.name, name.id);
    look.stage.AddArrow(id, prop, before, kForceColor, vector);
    Prop& label =
        look.Add(entry, NodeKind::kLabel, id + "_symbol", before, {0.12f, 0.06f, 0}, kForceColor);
    label.node.parent_id = prop.node.id;
    label.node.text = {name.symbol_en, name.symbol_zh};
    label.node.detail = true;
    label.shown = [vector](const Moment& at) { return vector(at).norm() > kShortestM; };
    label.move = [vector](const Moment& at) {
      const Vec3 tip = vector(at);
      return NodeMotion{tip.norm() > kShortestM ? Vec3(tip + 0.05f * tip.normalized())
                                                : Vec3::Zero()};
    };
  }
}

void ShowArrows(const Look& look, const Entry& arrows, const Prop& prop) {
  arrows.AllowOnly({"velocity", "momentum", "acceleration", "forces"});
  const int body = prop.body;
  const Scale& scale = look.apparatus.scale;
  const auto is_wanted = [&](const char* key, std::initializer_list<const char*> quantities) {
    const auto is_hidden = [&](const char* suffix) {
      return look.hidden.contains(look.apparatus.model.bodies[body].name + suffix);
    };
    return arrows[key] && !look.hidden.contains(key) && std::ranges::none_of(quantities, is_hidden);
  };
  // The file gives bench metres for each true unit.
  const Vec3 before(0, 0, prop.node.size.maxCoeff() / 2 + 0.03f);
  if (is_wanted("velocity", {"_speed"})) {
    const double per_unit = arrows["velocity"].Number() * scale.speed();
    look.stage.AddArrow(
        "velocity_" + prop.node.name, prop, before, kVelocityColor,
        [=](const Moment& at) { return ArrowLength(at.state().bodies[body].velocity * per_unit); });
  }
  if (is_wanted("momentum", {"_speed"})) {
    const double per_unit = arrows["momentum"].Number() * scale.speed();
    look.stage.AddArrow("momentum_" + prop.node.name, prop, before + Vec3(0, 0.03f, 0),
                        kMomentumColor, [=](const Moment& at) {
                          const double mass_kg = at.state().model().bodies[body].mass_kg;
                          return ArrowLength(at.state().bodies[body].velocity * mass_kg * per_unit);
                        });
  }
  if (is_wanted("acceleration", {"_acceleration"})) {
    const double per_unit = arrows["acceleration"].Number() * scale.acceleration();
    look.stage.AddArrow("acceleration_" + prop.node.name, prop, before + Vec3(0, 0, 0.02f),
                        kAccelerationColor, [=](const Moment& at) {
                          return ArrowLength(at.forces().accelerations[body].linear * per_unit);
                        });
  }
  if (is_wanted("forces", {})) {
    ShowFreeBodyDiagram(look, arrows, prop, arrows["forces"].Number() * scale.acceleration());
  }
}

void ShowTrail(const Look& look, const Entry& trail, const Prop& prop) {
  constexpr double kLongestTrailS = 8;
  const int body = prop.body;
  const auto span_s = static_cast<float>(trail.Between(0, kLongestTrailS, 0));
  const std::optional<Box>& reach = look.apparatus.roles[body].reach;
  // What never leaves its height draws on the surface beneath it.
  const bool is_level = reach && reach->min.y() == reach->max.y();
  const Vec3 origin(0, is_level ? prop.node.position.y() - prop.node.size.y() / 2 + 0.004f : 0, 0);
  Node& node = look.Add(trail, NodeKind::kTrail, "trail_" + prop.node.name, origin, {0.006f, 0, 0},
                        prop.node.color)
                   .node;
  node.hidden = span_s == 0;
  const auto column = [&](int axis) {
    return look.stage.AddColumn([body, axis](const Moment& at) {
      const Vec3 place = at.scale().ToBench(at.state().bodies[body].position);
      return at.state().apparatus->bounds.Clamp(place)[axis];
    });
  };
  node.plot = Plot{.span_s = span_s, .x_column = column(0), .z_column = column(2)};
  if (!is_level) node.plot->y_column = column(1);
}

// Lines from a centre to where the body was at equal times, which fence equal areas in an orbit.
void ShowSpokes(const Look& look, const Entry& spokes, const Prop& prop) {
  constexpr int kSpokes = 12;
  spokes.AllowOnly({"from", "every", "when"});
  const Vec3 centre = look.Place(spokes["from"].Vector());
  const double every_s = std::max(spokes["every"].Positive() / look.apparatus.scale.time_s, 0.05);
  Prop& fan = look.Add(spokes, NodeKind::kPath, "spokes_" + prop.node.name, Vec3::Zero(),
                       {0.005f, 0, 0}, kMomentumColor);
  fan.node.hidden = !spokes.IsPresent();
  fan.node.detail = true;
  if (fan.node.hidden) return;
  fan.redraw = [=, body = prop.body, tips = std::map<int64_t, Vec3>(), branch = 0U](
                   const Timeline& run, const Moment& now, Node& node) mutable {
    const auto last = static_cast<int64_t>(now.state().time_s / every_s);
    const int64_t first =
        std::max(last - kSpokes + 1, std::lrint(std::ceil(run.earliest_s() / every_s)));
    if (std::exchange(branch, run.branch()) != run.branch()) tips.clear();
    std::erase_if(tips, [&](const auto& tip) { return tip.first < first || tip.first > last; });
    node.strokes.clear();
    const double most_work = run.work() + kWorkOfAGlance;
    for (int64_t tick = last; tick >= first; --tick) {
      if (!tips.contains(tick) && run.work() < most_work) {
        const State then = run.At(static_cast<double>(tick) * every_s);
        tips[tick] = then.apparatus->bounds.Clamp(then.scale().ToBench(then.bodies[body].position));
      }
      if (tips.contains(tick)) node.strokes.push_back({centre, tips[tick]});
    }
  };
}

}  // namespace

void ShowBodyMarks(const Look& look, const Entry& entry, const Prop& prop) {
  constexpr size_t kMostColumns = 40;
  if (!look.pass.mistake().ok()) return;
  ShowArrows(look, entry["arrows"], prop);
  if (entry["trail"]) ShowTrail(look, entry["trail"], prop);
  if (look.stage.columns().size() > kMostColumns) entry["trail"].Fail("there are too many trails");
  if (entry["spokes"]) ShowSpokes(look, entry["spokes"], prop);
}

}  // namespace kinelab::lab
