#include <algorithm>
#include <cmath>

#include "common/formats/text.h"
#include "server/lab/bench.h"
#include "server/lab/experiment_file/readers.h"

namespace kinelab::lab {
namespace {

// Puts a node at a place that may move. With `on`, the place is measured from that body.
void PlaceDrawing(const Look& look, const Entry& entry, const char* key, Prop& prop) {
  const LiveVector place = look.variables.Vector(entry[key]);
  const std::optional<Vec3d> steady = place.steady();
  const Vec3d start = steady.value_or(Vec3d::Zero());
  prop.node.position = start.allFinite() ? look.Place(start) : Vec3::Zero();
  if (!steady) {
    prop.move = [place](const Moment& at) {
      return NodeMotion{Bounded(place(at) / at.scale().length_m)};
    };
  }
  prop.node.hidden = !entry.IsPresent();
  if (!entry["on"]) return;
  const Prop* owner = look.stage.PropOfBody(BodyNamedBy(entry["on"], look.apparatus));
  if (owner == nullptr) {
    prop.node.hidden = true;
    return;
  }
  prop.node.parent_id = owner->node.id;
  prop.node.position = Bounded(start / look.length_m());
  const bool is_solid = prop.node.kind <= NodeKind::kCylinder;
  if (!steady || !is_solid) return;
  // A solid is fixed to the body, and turns with it.
  prop.move = [lever = prop.node.position, move = owner->move](const Moment& at) {
    const Quat turn = move(at).turn;
    return NodeMotion{.offset = turn * lever - lever, .turn = turn};
  };
}

void ShowCurve(const Look& look, const Entry& entry, Node& node) {
  constexpr int kPoints = 48;
  std::vector<Vec3>& stroke = node.strokes.emplace_back();
  for (int point = 0; point <= kPoints; ++point) {
    stroke.push_back(look.Place(entry["position"].With("s", 1.0 * point / kPoints).Vector()));
  }
}

// A bar from one fixed point to another.
void ShowBeam(const Look& look, const Entry& entry, Node& node) {
  const Vec3 from = look.Place(entry["from"].Vector());
  const Vec3 way = look.Place(entry["to"].Vector()) - from;
  node.position = Bounded((from + way / 2).cast<double>());
  node.size = {node.size.x(), Bounded(way.cast<double>()).norm(), node.size.x()};
  node.rotation = RotationBetween(Vec3::UnitY(), DirectionOr(way, Vec3::UnitY()));
}

void ShowShape(const Look& look, const Entry& entry, int& curve_count) {
  constexpr int kMostCurves = 24;
  entry.AllowOnly({"kind", "name", "position", "size", "rotation", "on", "from", "to", "text",
                   "width", "color", "material", "when", "count"});
  enum Kind : int { kBox, kSphere, kCylinder, kRing, kBeam, kCurve, kLabel };
  const int kind =
      entry["kind"].Choice({"box", "sphere", "cylinder", "ring", "beam", "curve", "label"});
  constexpr std::array kNodeKinds = {NodeKind::kBox,      NodeKind::kSphere,   NodeKind::kCylinder,
                                     NodeKind::kCylinder, NodeKind::kCylinder, NodeKind::kPath,
                                     NodeKind::kLabel};
  const auto width_m = static_cast<float>(entry["width"].Between(0.001, 3,
                                                                 kind == kLabel  ? 0.4
                                                                 : kind == kBeam ? 0.02
                                                                                 : 0.005));
  Vec3 size(width_m, 0, 0);
  if (kind <= kRing) size = look.Extent(entry["size"].Vector().cwiseAbs());
  Prop& prop = look.Add(entry, kNodeKinds[kind], entry["name"].Name("shape"), Vec3::Zero(), size,
                        ColorOf(entry["color"], kind == kLabel ? kInk : kSteelColor));
  Node& node = prop.node;
  node.rotation = entry["rotation"].Rotation().cast<float>();
  node.material = MaterialOf(entry["material"], Material::kNone);
  node.hidden = !entry.IsPresent();
  if (kind == kRing) node.style = NodeStyle::kRing;
  if (kind == kLabel) {
    node.text = entry["text"].Words();
    node.size.y() = 0.055f * static_cast<float>(1 + std::ranges::count(node.text.en, '\n'));
  }
  if (kind == kCurve && ++curve_count > kMostCurves) {
    entry.Fail(fmt::format("a file may have at most {} curves", kMostCurves));
  } else if (kind == kCurve) {
    ShowCurve(look, entry, node);
  } else if (kind == kBeam) {
    ShowBeam(look, entry, node);
  } else {
    PlaceDrawing(look, entry, "position", prop);
  }
}

void ShowOwnArrow(const Look& look, const Entry& entry) {
  entry.AllowOnly({"name", "on", "from", "vector", "color", "width", "when", "count"});
  const LiveVector vector = look.variables.Vector(entry["vector"]);
  if (!entry["vector"]) entry["vector"].Vector();
  const auto is_hidden = [&](const Live& part) { return look.Hides(part); };
  if (std::ranges::any_of(vector.parts, is_hidden)) return;
  if (entry["on"] && BodyNamedBy(entry["on"], look.apparatus) == kNoBody) return;
  const auto width_m = static_cast<float>(entry["width"].Between(0.001, 0.2, 0.012));
  Prop& prop = look.Add(entry, NodeKind::kArrow, entry["name"].Name("arrow"), Vec3::Zero(),
                        {width_m, 0, 0}, ColorOf(entry["color"], kInk));
  PlaceDrawing(look, entry, "from", prop);
  prop.move = [vector, tail = std::move(prop.move)](const Moment& at) {
    return NodeMotion{tail ? tail(at).offset : Vec3::Zero(),
                      ArrowLength(vector(at) / at.scale().length_m)};
  };
  if (prop.node.hidden) prop.move = nullptr;
}

// A knob on the apparatus that sets a parameter. Its position is a formula of that parameter, and a
// hand gives the parameter the value that brings the knob nearest.
void ShowHandle(const Look& look, const Entry& entry) {
  constexpr int kMostStops = 200;
  entry.AllowOnly({"parameter", "position", "label", "when", "count"});
  const std::string id = entry["parameter"].Name();
  const auto parameter = std::ranges::find(look.parameters, id, &Parameter::id);
  if (parameter == look.parameters.end()) {
    return entry["parameter"].Fail(fmt::format("there is no parameter {}", Quoted(id)));
  }
  const double range = parameter->max - parameter->min;
  const double step =
      parameter->step * std::max(std::ceil(range / parameter->step / kMostStops), 1.0);
  std::vector<std::pair<double, Vec3>> stops;
  const Vec3 place = look.Place(entry["position"].Vector());
  Box reach{place, place};
  for (int stop = 0; stop <= kMostStops && (stop - 1) * step < range; ++stop) {
    const double value = std::min(parameter->min + stop * step, parameter->max);
    const Vec3 there = look.Place(entry["position"].With(id, value).Vector());
    stops.emplace_back(value, there);
    reach = {reach.min.cwiseMin(there), reach.max.cwiseMax(there)};
  }
  Prop& knob = look.Add(entry, NodeKind::kSphere, "handle_" + id, place, Vec3::Constant(0.06f),
                        scene::kHintColor);
  knob.node.hidden = !entry.IsPresent() || look.hidden.contains(id);
  knob.node.handle = {HandleKind::kGrab, 0.07f, reach};
  knob.drag = [index = parameter - look.parameters.begin(), stops = std::move(stops)](
                  Bench& bench, const Vec3& point) {
    const auto distance = [&](const auto& stop) { return (stop.second - point).squaredNorm(); };
    bench.TurnParameter(index, std::ranges::min(stops, {}, distance).first);
  };
  Node& label = look.Add(entry, NodeKind::kLabel, "handle_" + id + "_label", {0, 0.07f, 0.03f},
                         {0.3f, 0.04f, 0}, scene::kHintColor)
                    .node;
  label.parent_id = knob.node.id;
  label.text = entry["label"].Words();
}

void ShowCentreOfMass(const Look& look, const Entry& entry) {
  const auto centre = [](const Moment& at) { return CentreOfMass(at.state().model(), at.state()); };
  Prop& pin =
      look.Add(entry, NodeKind::kCylinder, "centre_of_mass",
               look.Place(Vec3d::Zero()) + Vec3(0, 0.085f, 0), {0.006f, 0.3f, 0.006f}, kInk);
  pin.move = [centre](const Moment& at) { return NodeMotion{Bounded(centre(at))}; };
  pin.shown = [centre](const Moment& at) {
    const Vec3 place = at.scale().ToBench(centre(at));
    return at.state().apparatus->bounds.Clamp(place) == place;
  };
  look.stage
      .AddLabel("centre_of_mass_label", {0, 0.175f, 0}, {0.2f, 0.035f}, {"Centre of mass", "质心"})
      .node.parent_id = pin.node.id;
}

}  // namespace

void ShowDrawings(const Look& look) {
  constexpr size_t kMostHandles = 12;
  const Entry root = look.pass.root();
  int curve_count = 0;
  for (const Entry& shape : root["shape"].Tables()) ShowShape(look, shape, curve_count);
  for (const Entry& arrow : root["arrow"].Tables()) ShowOwnArrow(look, arrow);
  const std::vector<Entry> handles = root["handle"].Tables();
  if (handles.size() > kMostHandles) {
    return handles.back().Fail(fmt::format("a file may have at most {} handles", kMostHandles));
  }
  for (const Entry& handle : handles) ShowHandle(look, handle);
  const Entry bench = root["bench"];
  if (bench["centre_of_mass"].Switch()) ShowCentreOfMass(look, bench["centre_of_mass"]);
  if (bench["field_lines"]) ShowFieldLines(look);
}

}  // namespace kinelab::lab
