#include <algorithm>
#include <cmath>

#include "server/lab/experiment_file/readers.h"
#include "server/physics/rows.h"

namespace kinelab::lab {
namespace {

using physics::Anchor;
using physics::Shape;

constexpr float kPointSizeM = 0.06f;
constexpr float kBodyReachM = 0.09f;
constexpr Color kStringColor = 0xf0e6c8;

Vec3 AsFloats(const Vec3d& vector) { return vector.cast<float>(); }

// How a body is turned from where it started. A cart that does not turn by itself leans with its
// track.
std::function<Quat(const State&)> TurnRule(const Apparatus& apparatus, int body) {
  const physics::Model& model = apparatus.model;
  if (model.bodies[body].turns) {
    return [body](const State& state) -> Quat {
      const physics::Quatd& first = state.model().bodies[body].rotation;
      return (state.bodies[body].rotation * first.conjugate()).cast<float>();
    };
  }
  const auto is_cart = [body](const physics::Touch& touch) {
    return touch.body == body && touch.track != physics::kNoTrack;
  };
  if (std::ranges::none_of(model.touches, is_cart)) return nullptr;
  return [is_cart](const State& state) -> Quat {
    const std::vector<physics::Touch>& touches = state.model().touches;
    const auto touch = std::ranges::find_if(touches, is_cart);
    const size_t mode = state.model().ties.size() + (touch - touches.begin());
    if (mode >= state.modes.size()) return Quat::Identity();
    const Vec3d along = state.model().tracks[touch->track].At(state.modes[mode].place).tangent;
    return AboutAxis(Vec3::UnitZ(), static_cast<float>(std::atan2(along.y(), along.x())));
  };
}

class PartShower {
 public:
  explicit PartShower(const Look& look)
      : look_(look), apparatus_(look.apparatus), body_nodes_(apparatus_.roles.size()) {}

  void ShowSurface(const Entry& entry) const {
    constexpr double kEndlessM = 4;
    const physics::Surface surface = ReadSurface(entry, apparatus_.scale);
    if (!entry["visible"].Switch(true)) return;
    const Vec3d size_m = entry["size"] ? surface.size_m : Vec3d(kEndlessM, 0.02, kEndlessM);
    const Vec3d centre = surface.origin - surface.rotation * Vec3d(0, size_m.y() / 2, 0);
    Node& node = look_
                     .Add(entry, NodeKind::kBox, surface.name, apparatus_.scale.ToBench(centre),
                          AsFloats(size_m), ColorOf(entry["color"], kWoodColor))
                     .node;
    node.rotation = surface.rotation.cast<float>();
    node.material = MaterialOf(entry["material"], Material::kWood);
    node.hidden = !entry.IsPresent();
  }

  // It is drawn as short planks, which every client can draw, a little below the cart's centre.
  void ShowTrack(const Entry& entry) const {
    constexpr int kPlanks = 72;
    constexpr int kPlanksToAPost = 6;
    const physics::Track track = ReadTrack(entry, apparatus_.scale);
    const std::string name = entry["name"].Name("track");
    const double below_m = entry["clearance"].AtLeastZero(0) / look_.length_m() + 0.006;
    const Color color = ColorOf(entry["color"], kMomentumColor);
    const auto rail = [&](int joint) {
      const auto point =
          track.At(std::lerp(track.first_place(), track.last_place(), 1.0 * joint / kPlanks));
      return apparatus_.scale.ToBench(point.position - below_m * point.normal);
    };
    const float ground_m = apparatus_.has_table ? kTableHeightM : 0;
    for (int plank = 0; plank < kPlanks; ++plank) {
      const Vec3 from = rail(plank);
      const Vec3 way = rail(plank + 1) - from;
      Node& node = look_
                       .Add(entry, NodeKind::kBox, plank == 0 ? name : name + "_plank",
                            from + way / 2, {way.norm() + 0.003f, 0.012f, 0.08f}, color)
                       .node;
      node.rotation = AboutAxis(Vec3::UnitZ(), std::atan2(way.y(), way.x()));
      if (plank % kPlanksToAPost != 0) continue;
      const float height_m = std::max(from.y() - ground_m, 0.001f);
      look_.Add(entry, NodeKind::kBox, name + "_post", from + Vec3(0, -height_m / 2, -0.05f),
                {0.015f, height_m, 0.015f}, kSteelColor);
    }
    for (const int joint : {0, kPlanks}) {
      look_
          .Add(entry, NodeKind::kBox, name + (joint == 0 ? "_left" : "_right"),
               rail(joint) + Vec3(joint == 0 ? -0.05f : 0.05f, 0.05f, 0), {0.03f, 0.14f, 0.1f},
               kSteelColor)
          .node.material = Material::kSteel;
    }
  }

  void ShowBody(const Entry& entry) {
    const int body = apparatus_.BodyNamed(entry["name"].Name());
    if (body == kNoBody) return;
    const physics::BodyModel& model = apparatus_.model.bodies[body];
    const float point_m =
        entry["radius"] ? 2 * entry["radius"].Positive() / look_.length_m() : kPointSizeM;
    const Vec3 size =
        model.shape == Shape::kPoint ? Vec3::Constant(point_m) : AsFloats(model.size_m);
    Prop& prop = AddBody(entry, body, size, ColorOf(entry["color"], kBodyColors[body % 4]));
    prop.node.material = MaterialOf(entry["material"], Material::kWood);
    const auto is_on_table = [body](const physics::Touch& touch) {
      return touch.body == body && touch.surface == "table";
    };
    // A client makes a ball rumble whenever it moves, so it must be one that never leaves the
    // table.
    const std::optional<Box>& reach = apparatus_.roles[body].reach;
    if (model.shape == Shape::kSphere && reach && reach->min.y() == reach->max.y() &&
        std::ranges::any_of(apparatus_.model.touches, is_on_table)) {
      prop.node.rolls_on_id = look_.stage.NodeNamed("table");
    }
    const float top_m = (prop.node.rotation * size).cwiseAbs().y() / 2;
    const Text label = entry["label"].Words();
    if (!label.en.empty()) {
      Node& letter =
          look_
              .Add(entry, NodeKind::kLabel, model.name + "_letter", {0, top_m + 0.16f, 0},
                   {0.4f, label.en.size() > 2 ? 0.05f : 0.07f, 0}, prop.node.color)
              .node;
      letter.parent_id = prop.node.id;
      letter.text = label;
    }
    if (reach) {
      prop.node.handle = {HandleKind::kGrab, kBodyReachM, *reach};
      look_.stage.AddHandReadings(prop, top_m + 0.3f);
    }
    if (model.turns) ShowSpot(entry, prop, model);
    ShowBodyMarks(look_, entry, prop);
  }

  void ShowRope(const Entry& entry) {
    const Color color = ColorOf(entry["color"], 0xff9f40);
    const std::string name = entry["name"].Name("rope");
    const auto is_own = [&](const Anchor& anchor) {
      return anchor.body != kNoBody && apparatus_.roles[anchor.body].is_bead &&
             apparatus_.model.bodies[anchor.body].name.starts_with(name + "_");
    };
    for (const physics::Spring& spring : apparatus_.model.springs) {
      if (spring.length_m != 0 || (!is_own(spring.from) && !is_own(spring.to))) continue;
      // Every tenth bead is marked, so that one sees that the rope itself goes nowhere.
      if (is_own(spring.to) && body_nodes_[spring.to.body] == 0) {
        const bool is_marked = spring.to.body % 10 == 1;
        AddBody(entry, spring.to.body, Vec3::Constant(is_marked ? 0.04f : 0.022f),
                is_marked ? kInk : color);
      }
      Join(entry, name, EndNode(entry, spring.from), EndNode(entry, spring.to), 0.02f, color);
    }
  }

  void ShowLink(const Entry& entry, int index) const {
    const Link& link = apparatus_.links[index];
    const std::string kind = entry["kind"].Name("");
    const std::string name = link.name.empty() ? kind : link.name;
    const bool is_coil = kind == "spring";
    const bool is_rod = kind == "rod";
    const auto width_m = static_cast<float>(entry["width"].Between(0.001, 0.5,
                                                                   is_coil  ? 0.05
                                                                   : is_rod ? 0.012
                                                                            : 0.006));
    const Color color = ColorOf(entry["color"], is_coil || is_rod ? 0xd5dae2 : kStringColor);
    for (const physics::Leg& leg : link.legs) {
      std::vector<uint32_t> ends = {EndNode(entry, leg.from), EndNode(entry, leg.to)};
      if (kind == "string" && link.legs.size() == 1) {
        ends.insert(ends.begin() + 1, SagNode(entry, index));
      }
      for (size_t end = 1; end < ends.size(); ++end) {
        Node& node = Join(entry, name, ends[end - 1], ends[end], width_m, color);
        node.style = is_coil ? NodeStyle::kPlain : NodeStyle::kStraight;
        node.hidden = !link.is_present();
      }
    }
  }

  // It turns as far as its string has run.
  void ShowPulley(const Entry& entry) const {
    const Vec3 axis = AsFloats(entry["axis"].Direction(Vec3d::UnitZ()));
    const float radius_m = entry["radius"].Positive() / look_.length_m();
    const Vec3 centre = look_.Place(entry["position"].Vector());
    const std::string name = entry["name"].Name();
    Node& disc =
        look_
            .Add(entry, NodeKind::kCylinder, name, centre, {2 * radius_m, 0.025f, 2 * radius_m},
                 ColorOf(entry["color"], kSteelColor))
            .node;
    disc.rotation = RotationBetween(Vec3::UnitY(), axis);
    Prop& spoke = look_.Add(entry, NodeKind::kBox, name + "_spoke", centre,
                            {1.8f * radius_m, 0.03f, 0.015f}, kChartColor);
    spoke.node.rotation = disc.rotation;
    for (const Link& link : apparatus_.links) {
      for (const physics::Leg& leg : link.legs) {
        const Vec3 lever = apparatus_.scale.ToBench(leg.to.point) - centre;
        if (spoke.move || leg.to.body != kNoBody || std::abs(lever.norm() - radius_m) > 1e-3)
          continue;
        const Vec3d inwards = leg.to.point - MotionOf(leg.from, apparatus_.start).position;
        const float sense = axis.dot(lever.cross(AsFloats(inwards))) > 0 ? -1 : 1;
        spoke.move = [=, tie = physics::Tie{.legs = {leg}}](const Moment& at) {
          const double run_m = LengthOf(tie, at.state()) - inwards.norm();
          return NodeMotion{.turn = AboutAxis(axis, sense * static_cast<float>(run_m) / radius_m)};
        };
      }
    }
  }

  void ShowHinge(const Entry& entry) const {
    if (entry["to"] || !entry.IsPresent()) return;
    look_
        .Add(entry, NodeKind::kCylinder, "hinge", look_.Place(entry["position"].Vector()),
             {0.025f, 0.12f, 0.025f}, kSteelColor)
        .node.rotation =
        RotationBetween(Vec3::UnitY(), AsFloats(entry["axis"].Direction(Vec3d::UnitZ())));
  }

 private:
  Prop& AddBody(const Entry& entry, int body, const Vec3& size, Color color) {
    const physics::BodyModel& model = apparatus_.model.bodies[body];
    const bool is_round = model.shape == Shape::kPoint || model.shape == Shape::kSphere;
    const NodeKind kind = is_round                     ? NodeKind::kSphere
                          : model.shape == Shape::kBox ? NodeKind::kBox
                                                       : NodeKind::kCylinder;
    // Its offset is from where it starts, so that a body at rest is not sent. On the released
    // benches, whose offsets programs read, it is from the middle of the table.
    const Vec3d& start = apparatus_.start.bodies[body].position;
    Vec3d rest = start;
    if (apparatus_.model.closed_form != nullptr) rest.x() = rest.z() = 0;
    Prop& prop = look_.Add(entry, kind, model.name, apparatus_.scale.ToBench(rest), size, color);
    body_nodes_[body] = prop.node.id;
    prop.body = body;
    prop.node.rotation = model.rotation.cast<float>();
    if (model.shape == Shape::kHoop) prop.node.style = NodeStyle::kRing;
    prop.move = [body, rest, turn = TurnRule(apparatus_, body)](const Moment& at) {
      return NodeMotion{.offset = AsFloats(at.state().bodies[body].position - rest),
                        .turn = turn ? turn(at.state()) : Quat::Identity()};
    };
    if (apparatus_.roles[body].is_bead) return prop;
    prop.shown = [body](const Moment& at) {
      const Vec3 place = at.scale().ToBench(at.state().bodies[body].position);
      return at.state().apparatus->bounds.Clamp(place) == place;
    };
    return prop;
  }

  // A mark on a round body, by which one sees it turn.
  void ShowSpot(const Entry& entry, const Prop& prop, const physics::BodyModel& model) const {
    if (model.shape == Shape::kBox) return;
    const Vec3& size = prop.node.size;
    const bool is_ball = model.shape == Shape::kSphere;
    Prop& spot = look_.Add(entry, is_ball ? NodeKind::kCylinder : NodeKind::kBox,
                           model.name + "_mark", Vec3::Zero(),
                           is_ball ? Vec3(0.3f, 0.98f, 0.3f).cwiseProduct(size)
                                   : Vec3(1.01f * size.x(), 1.04f * size.y(), 0.08f * size.x()),
                           kInk);
    spot.node.parent_id = prop.node.id;
    spot.node.rotation = prop.node.rotation;
    // A hoop has nothing in its middle, so its mark is a stud on the rim.
    Vec3 lever = Vec3::Zero();
    if (model.shape == Shape::kHoop) {
      spot.node.size.x() = 0.14f * size.x();
      lever = prop.node.rotation * Vec3(0.45f * size.x(), 0, 0);
    }
    spot.move = [lever, move = prop.move](const Moment& at) {
      const Quat turn = move(at).turn;
      return NodeMotion{.offset = turn * lever, .turn = turn};
    };
  }

  // The node that a link's end is drawn to.
  uint32_t EndNode(const Entry& entry, const Anchor& anchor) const {
    if (anchor.body != kNoBody && anchor.point.isZero(0)) return body_nodes_[anchor.body];
    const Vec3d start = MotionOf(anchor, apparatus_.start).position;
    Prop& eye = look_.Add(entry, NodeKind::kSphere, "eye", apparatus_.scale.ToBench(start),
                          Vec3::Constant(entry["over"] ? 0.008f : 0.028f), kSteelColor);
    if (anchor.body == kNoBody) return eye.node.id;
    eye.move = [anchor, start](const Moment& at) {
      return NodeMotion{AsFloats(MotionOf(anchor, at.state()).position - start)};
    };
    return eye.node.id;
  }

  // The middle of a string, which hangs down while the string is slack.
  uint32_t SagNode(const Entry& entry, int index) const {
    Prop& middle =
        look_.Add(entry, NodeKind::kSphere, "sag", apparatus_.scale.ToBench(Vec3d::Zero()),
                  Vec3::Constant(0.001f), kStringColor);
    middle.move = [index](const Moment& at) {
      const Link& link = at.state().apparatus->links[index];
      if (!link.is_present()) return NodeMotion();
      const Vec3d from = MotionOf(link.legs[0].from, at.state()).position;
      const Vec3d span = MotionOf(link.legs[0].to, at.state()).position - from;
      const double length_m = at.state().model().ties[link.first_tie].length_m;
      const double sag_m = std::sqrt(std::max(length_m * length_m - span.squaredNorm(), 0.0)) / 2;
      // A string that lies on a table bends sideways.
      const bool is_flat = at.state().apparatus->has_table && std::abs(span.y()) < 1e-3;
      const Vec3 bend = is_flat ? Vec3(AsFloats(span).cross(Vec3::UnitY()))
                                : Reject(-Vec3::UnitY(), AsFloats(span.normalized()));
      return NodeMotion{AsFloats(from + span / 2) + sag_m * DirectionOr(bend, Vec3::UnitX())};
    };
    return middle.node.id;
  }

  Node& Join(const Entry& entry, const std::string& name, uint32_t from, uint32_t to, float width_m,
             Color color) const {
    Node& node =
        look_.Add(entry, NodeKind::kSpring, name, Vec3::Zero(), {width_m, 0, 0}, color).node;
    node.style = NodeStyle::kStraight;
    node.from_node_id = from;
    node.to_node_id = to;
    return node;
  }

  const Look& look_;
  const Apparatus& apparatus_;
  std::vector<uint32_t> body_nodes_;  // The id of each body's node.
};

}  // namespace

void ShowParts(const Look& look) {
  const Entry root = look.pass.root();
  PartShower shower(look);
  for (const Entry& surface : root["surface"].Tables()) shower.ShowSurface(surface);
  for (const Entry& track : root["track"].Tables()) shower.ShowTrack(track);
  for (const Entry& body : root["body"].Tables()) shower.ShowBody(body);
  for (const Entry& rope : root["rope"].Tables()) shower.ShowRope(rope);
  int index = 0;
  for (const Entry& link : root["link"].Tables()) shower.ShowLink(link, index++);
  for (const Entry& pulley : root["pulley"].Tables()) shower.ShowPulley(pulley);
  for (const Entry& hinge : root["hinge"].Tables()) shower.ShowHinge(hinge);
}

}  // namespace kinelab::lab
