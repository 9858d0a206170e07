// Surfaces and tracks, and which bodies can touch them and each other.

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "common/formats/text.h"
#include "server/lab/experiment_file/readers.h"
#include "server/physics/rows.h"

namespace kinelab::lab {
namespace {

using physics::Surface;

// The room's own table and floor, unless the file has surfaces with those names.
constexpr double kUsualFriction = 0.4;
constexpr double kUsualBounce = 0.3;
constexpr size_t kMostTrackPoints = 40;

void ReadFriction(const Entry& entry, double& sliding, double& sticking) {
  constexpr double kRoughest = 10;
  sliding = entry["friction"].Between(0, kRoughest, 0);
  sticking = entry["static_friction"].Between(sliding, kRoughest, sliding);
}

class TouchReader {
 public:
  TouchReader(const Entry& root, Apparatus& apparatus)
      : apparatus_(apparatus), model_(apparatus.model) {
    Surface room{"floor",
                 -apparatus.scale.origin,
                 physics::Quatd::Identity(),
                 Vec3d::Constant(kNever),
                 kUsualFriction,
                 kUsualFriction,
                 kUsualBounce};
    surfaces_["floor"] = room;
    room.name = "table";
    room.origin.y() += kTableTopM;
    room.size_m = {kTableWidthM, 0.05, kTableDepthM};
    surfaces_["table"] = room;
    for (const Entry& entry : root["surface"].Tables()) {
      const Surface surface = ReadSurface(entry, apparatus.scale);
      surfaces_[surface.name] = entry.IsPresent() ? std::optional(surface) : std::nullopt;
    }
    for (const Entry& entry : root["track"].Tables()) {
      tracks_.emplace(entry["name"].Name("track"), entry);
    }
    for (const Entry& entry : root["body"].Tables()) {
      const int body = apparatus.BodyNamed(entry["name"].Name());
      if (body != kNoBody) bodies_.emplace(body, entry);
    }
  }

  void ReadAll() {
    for (const auto& [body, entry] : bodies_) {
      if (entry["on"]) AddTrack(body, entry["on"]);
      for (const Entry& other : entry["touches"].Items()) {
        // The caller refuses an apparatus that has gone past this.
        if (model_.touches.size() > kMaxJoints) return;
        Add(body, other);
      }
    }
  }

 private:
  void Add(int body, const Entry& other) {
    const std::string name = other.Name();
    CheckShape(body, other);
    if (const auto surface = surfaces_.find(name); surface != surfaces_.end()) {
      apparatus_.has_table |= name == "table";
      const std::optional<Surface>& present = surface->second;
      if (present && pairs_.emplace(body, name).second) {
        Keep(TouchOfSurface(model_, body, *present), other);
      }
      return;
    }
    const int second = apparatus_.BodyNamed(name);
    if (std::ranges::count(apparatus_.absent_bodies, name) > 0 || second == body) return;
    if (!bodies_.contains(second)) {
      return other.Fail(fmt::format("there is no surface or body {}", Quoted(name)));
    }
    CheckShape(second, other);
    if (!pairs_.emplace(std::min(body, second), model_.bodies[std::max(body, second)].name)
             .second) {
      return;
    }
    physics::Touch touch = TouchOfBodies(model_, body, second);
    if (touch.rounding_m == 0) return other.Fail("two points cannot touch; give one a shape");
    const auto lesser = [&](const char* key, double otherwise) {
      return std::min(bodies_.at(body)[key].Between(0, 1, otherwise),
                      bodies_.at(second)[key].Between(0, 1, otherwise));
    };
    touch.bounce = lesser("bounce", 1);
    touch.sliding_friction = touch.static_friction = lesser("friction", 0);
    Keep(std::move(touch), other);
  }

  void CheckShape(int body, const Entry& where) const {
    const physics::BodyModel& model = model_.bodies[body];
    if (!model.turns || model.shape == physics::Shape::kSphere) return;
    if (model.shape == physics::Shape::kBox) {
      where.Fail(fmt::format("{} is a box that turns, and such a box cannot touch", model.name));
    } else if (!model.keeps_axis) {
      where.Fail(fmt::format("{} needs keeps_axis = true to roll on things", model.name));
    }
  }

  void Keep(physics::Touch touch, const Entry& where) {
    constexpr double kDeepestStartM = 0.005;
    physics::Model alone;
    alone.bodies = model_.bodies;
    alone.touches = {touch};
    if (const double gap_m = TouchPointOf(alone, apparatus_.start, 0).gap_m;
        gap_m < -kDeepestStartM) {
      where.Fail(fmt::format("{} starts {:.3g} m inside {}", model_.bodies[touch.body].name,
                             -gap_m * apparatus_.scale.length_m, where.Name()));
    }
    model_.touches.push_back(std::move(touch));
  }

  // Each end of a track has a buffer.
  void AddTrack(int body, const Entry& on) {
    const auto found = tracks_.find(on.Name());
    if (found == tracks_.end()) return;
    if (model_.bodies[body].turns && model_.bodies[body].shape != physics::Shape::kSphere) {
      CheckShape(body, on);
    }
    const Entry& entry = found->second;
    const physics::Track& track = model_.tracks.emplace_back(ReadTrack(entry, apparatus_.scale));
    physics::Touch touch{
        .body = body, .track = static_cast<int>(model_.tracks.size()) - 1, .surface = found->first};
    ReadFriction(entry, touch.sliding_friction, touch.static_friction);
    model_.touches.push_back(touch);
    for (const bool right : {false, true}) {
      const double x_m = track.At(right ? track.last_place() : track.first_place()).position.x();
      model_.touches.push_back({.body = body,
                                .surface = found->first + (right ? "_right" : "_left"),
                                .low_m = {right ? x_m + 0.01 : -kNever, -kNever, -kNever},
                                .high_m = {right ? kNever : x_m - 0.01, kNever, kNever},
                                .rounding_m = 0.01,
                                .bounce = entry["bounce"].Between(0, 1, 1)});
    }
  }

  Apparatus& apparatus_;
  physics::Model& model_;
  std::map<std::string, std::optional<Surface>> surfaces_;  // Empty if the settings leave it out.
  std::map<std::string, Entry> tracks_;
  std::map<int, Entry> bodies_;
  std::set<std::pair<int, std::string>> pairs_;
};

}  // namespace

Surface ReadSurface(const Entry& entry, const Scale& scale) {
  entry.AllowOnly({"name", "position", "size", "rotation", "friction", "static_friction", "bounce",
                   "color", "material", "visible", "when", "count"});
  Surface surface{.name = entry["name"].Name(),
                  .origin = entry["position"].Vector() / scale.length_m,
                  .rotation = entry["rotation"].Rotation(),
                  .bounce = entry["bounce"].Between(0, 1, 0)};
  if (entry["size"]) {
    const std::vector<Entry> sides = entry["size"].Items(3);
    for (int axis = 0; axis < 3; ++axis) {
      surface.size_m[axis] = sides[axis].Positive() / scale.length_m;
    }
  }
  ReadFriction(entry, surface.sliding_friction, surface.static_friction);
  return surface;
}

physics::Track ReadTrack(const Entry& entry, const Scale& scale) {
  entry.AllowOnly({"name", "points", "z", "loop_x", "loop_radius", "friction", "static_friction",
                   "bounce", "clearance", "color"});
  std::vector<Vec3d> points;
  for (const Entry& point : entry["points"].Items()) {
    const std::vector<Entry> xy = point.Items(2);
    const Vec3d place =
        Vec3d(xy[0].Number(), xy[1].Number(), entry["z"].Number(0)) / scale.length_m;
    if (points.size() == kMostTrackPoints || (!points.empty() && place.x() <= points.back().x())) {
      point.Fail(fmt::format("a track has up to {} points, from left to right", kMostTrackPoints));
      break;
    }
    points.push_back(place);
  }
  if (points.size() < 2) {
    entry["points"].Fail("a track needs two points or more, each as [x, y]");
    points = {Vec3d::Zero(), Vec3d::UnitX()};
  }
  const double left_m = points.front().x() * scale.length_m;
  const double right_m = points.back().x() * scale.length_m;
  return {std::move(points),
          entry["loop_x"].Between(left_m, right_m, (left_m + right_m) / 2) / scale.length_m,
          entry["loop_radius"].AtLeastZero(0) / scale.length_m};
}

void ReadTouches(Pass& pass, Apparatus& apparatus) {
  TouchReader(pass.root(), apparatus).ReadAll();
}

}  // namespace kinelab::lab
