// The bench, the bodies and the forces. Each number is turned from the file's true units into the
// bench's as it is read: see Scale.

#include <algorithm>
#include <cmath>

#include "common/formats/text.h"
#include "server/lab/experiment_file/readers.h"
#include "server/physics/closed_form/recognise.h"

namespace kinelab::lab {
namespace {

using physics::Mat3d;
using physics::Shape;

constexpr double kCoulombNM2C2 = 8.9875517862e9;
constexpr double kNewtonNM2Kg2 = 6.6743e-11;
constexpr double kUsualGravityMS2 = 9.81;

// Where hands can take a body unless the file says otherwise, in bench space.
Box UsualReach() { return {{-2.4f, 0, -2.4f}, {2.4f, 2.7f, 2.4f}}; }

Box ReadBox(const Entry& entry, const Scale& scale, const Box& otherwise) {
  if (!entry) return otherwise;
  const std::vector<Entry> corners = entry.Items(2);
  const Vec3 first = scale.ToBench(corners[0].Vector() / scale.length_m);
  const Vec3 second = scale.ToBench(corners[1].Vector() / scale.length_m);
  return {first.cwiseMin(second), first.cwiseMax(second)};
}

void ReadBench(const Entry& bench, const Scale& fitted, Apparatus& apparatus) {
  bench.AllowOnly({"origin", "metre", "second", "table", "board", "bounds", "starts_at_once",
                   "stops_at_rest", "centre_of_mass", "field_lines"});
  const bool is_placed = bench["origin"] || bench["metre"];
  Scale& scale = apparatus.scale;
  scale = {bench["metre"].Positive(is_placed ? 1 : fitted.length_m), bench["second"].Positive(1),
           bench["origin"].Vector(is_placed ? Vec3d::Zero() : fitted.origin)};
  apparatus.has_table = bench["table"].Switch();
  apparatus.board_shift = bench["board"].Vector(Vec3d::Zero()).cast<float>();
  if (apparatus.board_shift.norm() > 3) bench["board"].Fail("the board can move by 3 m at most");
  apparatus.bounds = ReadBox(bench["bounds"], scale, {{-8, -0.5f, -8}, {8, 8, 8}});
}

Vec3d ReadSize(const Entry& entry, Shape shape) {
  if (shape == Shape::kPoint) return Vec3d::Zero();
  if (shape == Shape::kBox) {
    const std::vector<Entry> sides = entry["size"].Items(3);
    return {sides[0].Positive(), sides[1].Positive(), sides[2].Positive()};
  }
  const double diameter_m = 2 * entry["radius"].Positive();
  return {diameter_m, shape == Shape::kSphere ? diameter_m : entry["length"].Positive(),
          diameter_m};
}

Mat3d ReadFreedom(const Entry& entry) {
  if (entry["along"] && entry["across"]) entry["across"].Fail("give along or across, not both");
  if (!entry["along"] && !entry["across"]) return Mat3d::Identity();
  const Vec3d direction = entry[entry["along"] ? "along" : "across"].Direction();
  const Mat3d line = direction * direction.transpose();
  return entry["along"] ? line : Mat3d(Mat3d::Identity() - line);
}

// A cart starts on its track, at a height above the track's lowest point.
Vec3d PlaceOnTrack(const Entry& entry, const Entry& root, const Scale& scale) {
  for (const Entry& each : root["track"].Tables()) {
    if (each["name"].Name("track") != entry["on"].Name()) continue;
    const physics::Track track = ReadTrack(each, scale);
    const double y_m = track.lowest_m() + entry["height"].AtLeastZero() / scale.length_m;
    if (y_m > track.At(track.first_place()).position.y()) {
      entry["height"].Fail("the height is more than that of the track's left end");
    }
    return track.At(track.FirstPlaceAsLowAs(y_m)).position;
  }
  entry["on"].Fail(fmt::format("there is no track {}", Quoted(entry["on"].Name())));
  return Vec3d::Zero();
}

// A hand can move a body only as its guide lets it.
Box ReachOf(const Entry& entry, const Apparatus& apparatus, const physics::BodyModel& model,
            const physics::Body& body) {
  const Vec3 start = apparatus.scale.ToBench(body.position);
  Box reach = ReadBox(entry["reach"], apparatus.scale, UsualReach());
  for (int axis = 0; axis < 3; ++axis) {
    if (model.freedom(axis, axis) == 0) reach.min[axis] = reach.max[axis] = start[axis];
  }
  return reach;
}

void ReadBody(const Entry& entry, const Entry& root, Apparatus& apparatus) {
  entry.AllowOnly({"name",   "mass",     "position", "velocity", "shape",  "radius",
                   "length", "size",     "rotation", "turns",    "spin",   "keeps_axis",
                   "along",  "across",   "stays",    "on",       "height", "touches",
                   "bounce", "friction", "charge",   "drag",     "grab",   "reach",
                   "title",  "label",    "color",    "material", "arrows", "trail",
                   "spokes", "when",     "count"});
  const Scale& scale = apparatus.scale;
  physics::BodyModel model{.name = entry["name"].Name(), .mass_kg = entry["mass"].Positive()};
  model.shape =
      static_cast<Shape>(entry["shape"].Choice({"point", "sphere", "box", "cylinder", "hoop"}, 0));
  model.size_m = ReadSize(entry, model.shape) / scale.length_m;
  model.rotation = entry["rotation"].Rotation();
  model.keeps_axis = entry["keeps_axis"].Switch();
  model.turns = entry["turns"].Switch(model.keeps_axis || entry["spin"]);
  if (model.turns && model.shape == Shape::kPoint) entry.Fail("a body that turns needs a shape");
  model.freedom = ReadFreedom(entry);
  model.stays = entry["stays"].Switch();
  model.charge_c = entry["charge"].Number(0);
  model.drag_kg_m = entry["drag"].AtLeastZero(0) * scale.length_m;

  physics::Body body{.velocity = entry["velocity"].Vector(Vec3d::Zero()) / scale.speed(),
                     .rotation = model.rotation};
  if (model.turns) body.spin_rad_s = entry["spin"].Vector(Vec3d::Zero()) * scale.time_s;
  if (model.keeps_axis) {
    const Vec3d axis = model.rotation * Vec3d::UnitY();
    body.spin_rad_s = axis * axis.dot(body.spin_rad_s);
  }
  if (entry["on"]) {
    body.position = PlaceOnTrack(entry, root, scale);
    model.freedom = Vec3d(1, 1, 0).asDiagonal();
  } else {
    body.position = entry["position"].Vector() / scale.length_m;
  }

  std::vector<std::string>& absent = apparatus.absent_bodies;
  if (apparatus.BodyNamed(model.name) != kNoBody || std::ranges::count(absent, model.name) > 0) {
    entry["name"].Fail(fmt::format("there are two bodies named {}", Quoted(model.name)));
  }
  if (!entry.IsPresent()) return absent.push_back(model.name);
  if (apparatus.model.bodies.size() == kMaxBodies) {
    return entry.Fail(fmt::format("a file may have at most {} bodies", kMaxBodies));
  }
  BodyRole& role = apparatus.roles.emplace_back(BodyRole{entry["title"].Words({model.name})});
  if (entry["grab"].Switch(true)) role.reach = ReachOf(entry, apparatus, model, body);
  apparatus.model.bodies.push_back(std::move(model));
  apparatus.start.bodies.push_back(body);
}

void ReadForce(const Entry& entry, Apparatus& apparatus) {
  const Scale& scale = apparatus.scale;
  // It turns an inverse-square law's constant into the bench's units.
  const double per_volume = 1 / (scale.acceleration() * scale.length_m * scale.length_m);
  physics::Model unused;
  physics::Model& model = entry.IsPresent() ? apparatus.model : unused;
  enum Kind : int { kPush, kAttraction, kGravitation, kElectric, kMagnetic };
  switch (entry["kind"].Choice({"push", "attraction", "gravitation", "electric", "magnetic"})) {
    case kPush: {
      entry.AllowOnly({"kind", "on", "force", "frequency", "when", "count"});
      const physics::Push push{BodyNamedBy(entry["on"], apparatus),
                               entry["force"].Vector() / scale.acceleration(),
                               entry["frequency"].AtLeastZero(0) * scale.time_s};
      if (push.body != kNoBody) model.pushes.push_back(push);
      break;
    }
    case kAttraction:
      entry.AllowOnly({"kind", "centre", "strength", "when", "count"});
      model.attractions.push_back(
          {entry["centre"].Vector() / scale.length_m, entry["strength"].Number() * per_volume});
      break;
    case kGravitation:
      entry.AllowOnly({"kind", "constant", "when"});
      model.gravitation_n_m2_kg2 = entry["constant"].Number(kNewtonNM2Kg2) * per_volume;
      break;
    case kElectric:
      entry.AllowOnly({"kind", "field", "when"});
      model.electric_field_n_c += entry["field"].Vector() / scale.acceleration();
      break;
    default:
      entry.AllowOnly({"kind", "field", "when"});
      model.magnetic_field_t += entry["field"].Vector() * scale.time_s;
  }
  if (model.attractions.size() > 20) entry.Fail("a file may have at most 20 attractions");
}

void CheckSize(const Entry& root, const physics::Model& model) {
  size_t joints = model.ties.size() + 5 * model.hinges.size();
  for (const physics::Touch& touch : model.touches) joints += touch.static_friction > 0 ? 3 : 1;
  if (joints <= kMaxJoints) return;
  root[model.ties.size() > joints / 2 ? "link" : "body"].Fail(
      fmt::format("the apparatus is too big: its rods, strings, hinges and touches count as {}, "
                  "and the limit is {}",
                  joints, kMaxJoints));
}

}  // namespace

int BodyNamedBy(const Entry& entry, const Apparatus& apparatus) {
  const std::string name = entry.Name();
  const int body = apparatus.BodyNamed(name);
  if (body != kNoBody || std::ranges::count(apparatus.absent_bodies, name) > 0) return body;
  std::vector<std::string_view> known;
  known.reserve(apparatus.model.bodies.size());
  for (const physics::BodyModel& each : apparatus.model.bodies) known.push_back(each.name);
  entry.Fail(fmt::format("there is no body {}; there are {}", Quoted(name), Listed(known)));
  return kNoBody;
}

Apparatus ReadApparatus(Pass& pass, const Scale& fitted) {
  const Entry root = pass.root();
  Apparatus apparatus;
  physics::Model& model = apparatus.model;
  ReadBench(root["bench"], fitted, apparatus);
  const Scale& scale = apparatus.scale;
  model.gravity_m_s2 = root["gravity"].Number(kUsualGravityMS2) / scale.acceleration();
  model.tolerance = root["tolerance"].Between(1e-13, 1e-4, model.tolerance);
  for (const Entry& body : root["body"].Tables()) ReadBody(body, root, apparatus);
  ReadLinks(pass, apparatus);
  if (model.bodies.empty()) root["body"].Fail("the file needs at least one [[body]]");
  ReadTouches(pass, apparatus);
  for (const Entry& force : root["force"].Tables()) ReadForce(force, apparatus);
  const auto is_charged = [](const physics::BodyModel& body) { return body.charge_c != 0; };
  if (std::ranges::count_if(model.bodies, is_charged) > 1) {
    model.coulomb_n_m2_c2 = kCoulombNM2C2 / (scale.energy() * scale.length_m);
  }
  CheckSize(root, model);
  if (!pass.mistake().ok()) return apparatus;

  const bool stays_level = std::ranges::all_of(apparatus.roles, [](const BodyRole& role) {
    return !role.reach || role.reach->min.y() == role.reach->max.y();
  });
  model.closed_form = RecogniseClosedForm(model, apparatus.start, stays_level);
  return apparatus;
}

Scale FitToBench(const Apparatus& apparatus) {
  Eigen::AlignedBox3d extent;
  for (const physics::Body& body : apparatus.start.bodies) extent.extend(body.position);
  for (const Link& link : apparatus.links) {
    for (const physics::Leg& leg : link.legs) {
      const Vec3d from = MotionOf(leg.from, apparatus.start).position;
      const Vec3d to = MotionOf(leg.to, apparatus.start).position;
      extent.extend(from).extend(to);
      // What hangs from a fixed point will swing below it.
      if (leg.from.body == kNoBody) extent.extend(from - (to - from).norm() * Vec3d::UnitY());
    }
  }
  const Eigen::AlignedBox3d in_view(Vec3d(-1.5, 0.3, -0.5), Vec3d(1.5, 2.6, 0.5));
  // The file's own table and floor are where the room's are.
  if (in_view.contains(extent) || apparatus.has_table || !apparatus.model.touches.empty())
    return {};
  // A power of two changes no bit of any length.
  const double excess = std::max(extent.sizes().cwiseQuotient(Vec3d(3, 1.6, 3)).maxCoeff(), 1.0);
  const double length_m = std::exp2(std::ceil(std::log2(excess)));
  return {length_m, 1, Vec3d(0, 1.6, -0.1) - extent.center() / length_m};
}

}  // namespace kinelab::lab
