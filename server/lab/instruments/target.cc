#include "server/lab/instruments/target.h"

#include <algorithm>

namespace kinelab::lab {
namespace {

// How near to a target's surface an instrument snaps to it.
constexpr double kSnapWithinM = 0.05;

Vec3d PlaceOfAnchor(const physics::Anchor& anchor, const State& state) {
  return state.scale().origin + MotionOf(anchor, state).position;
}

const Link* PresentLink(const State& state, int link) {
  const std::vector<Link>& links = state.apparatus->links;
  const bool is_there = link < std::ssize(links) && links[link].is_present();
  return is_there && !links[link].legs.empty() ? &links[link] : nullptr;
}

double DistanceToTarget(const Target& target, const Vec3d& point, const State& state) {
  const std::optional<Vec3d> place = target.place(state);
  if (!place) return kNever;
  if (target.link == kNoPart) return (point - *place).norm();
  double nearest_m = kNever;
  for (const physics::Leg& leg : state.apparatus->links[target.link].legs) {
    const Vec3d from = PlaceOfAnchor(leg.from, state);
    const Vec3d span = PlaceOfAnchor(leg.to, state) - from;
    // Its ends are left to the bodies there.
    const double share =
        std::clamp(span.dot(point - from) / (span.squaredNorm() + 1e-12), 0.2, 0.8);
    nearest_m = std::min(nearest_m, (from + share * span - point).norm());
  }
  return nearest_m;
}

}  // namespace

double WidthOfBody(const Bench& bench, int body, const Vec3d& direction) {
  const Prop* prop = bench.stage().PropOfBody(body);
  if (prop == nullptr) return 0;
  const Vec3d size = prop->node.size.cast<double>();
  if (prop->node.kind == NodeKind::kSphere) return size.x();
  const Vec3d own = (prop->node.rotation.cast<double>().conjugate() * direction).cwiseAbs();
  if (prop->node.kind == NodeKind::kBox) return size.dot(own);
  return size.y() * own.y() + size.x() * std::hypot(own.x(), own.z());
}

std::vector<int> MeasuredBodies(const Apparatus& apparatus) {
  std::vector<int> bodies;
  for (int body = 0; body < std::ssize(apparatus.roles); ++body) {
    const bool is_wheel = apparatus.model.bodies[body].shape == physics::Shape::kWheel;
    if (!is_wheel && !apparatus.roles[body].is_bead) bodies.push_back(body);
  }
  std::ranges::stable_sort(bodies, {}, [&](int body) {
    return std::pair(apparatus.model.bodies[body].stays, !apparatus.roles[body].reach);
  });
  return bodies;
}

Target BodyTarget(const Bench& bench, int body) {
  const std::string& name = bench.apparatus().model.bodies[body].name;
  return {bench.apparatus().roles[body].title,
          [name](const State& state) -> std::optional<Vec3d> {
            const int found = state.apparatus->BodyNamed(name);
            if (found == kNoBody) return std::nullopt;
            return PlaceOfBody(state, found);
          },
          WidthOfBody(bench, body, Vec3d::UnitX()) / 2, name};
}

Target StartTarget(const Bench& bench, int body) {
  return {{"Start", "起点"},
          [name = bench.apparatus().model.bodies[body].name](
              const State& state) -> std::optional<Vec3d> {
            const int found = state.apparatus->BodyNamed(name);
            if (found == kNoBody) return std::nullopt;
            return state.scale().origin + state.apparatus->start.bodies[found].position;
          }};
}

Target LinkEndTarget(const Bench& bench, int link, bool far_end) {
  const physics::Leg& leg = bench.apparatus().links[link].legs.front();
  const int body = (far_end ? leg.to : leg.from).body;
  return {body == kNoBody ? Text{"Fixed end", "固定端"} : bench.apparatus().roles[body].title,
          [=](const State& state) -> std::optional<Vec3d> {
            const Link* found = PresentLink(state, link);
            if (found == nullptr) return std::nullopt;
            return PlaceOfAnchor(far_end ? found->legs[0].to : found->legs[0].from, state);
          }};
}

Target LinkTarget(const Bench& bench, int link) {
  const Link& own = bench.apparatus().links[link];
  const Text kind =
      own.spring != kNoPart ? Text{"Spring", "弹簧"} : Text{"String or rod", "绳或杆"};
  return {.title = own.title.en.empty() ? kind : own.title,
          .place = [link](const State& state) -> std::optional<Vec3d> {
            const Link* found = PresentLink(state, link);
            if (found == nullptr) return std::nullopt;
            const physics::Leg& leg = found->legs.front();
            return (PlaceOfAnchor(leg.from, state) + PlaceOfAnchor(leg.to, state)) / 2;
          },
          .link = link};
}

Target AttractionTarget(int attraction) {
  return {{"Centre", "中心"},
          [attraction](const State& state) -> std::optional<Vec3d> {
            if (attraction >= std::ssize(state.model().attractions)) return std::nullopt;
            return state.scale().origin + state.model().attractions[attraction].centre;
          },
          kSnapWithinM};
}

Target FixedTarget(const Vec3d& place) {
  return {.place = [place](const State&) { return place; }};
}

std::vector<Target> BodyTargets(const Bench& bench) {
  std::vector<Target> targets;
  for (const int body : MeasuredBodies(bench.apparatus()))
    targets.push_back(BodyTarget(bench, body));
  return targets;
}

std::vector<Target> PointTargets(const Bench& bench) {
  const Apparatus& apparatus = bench.apparatus();
  std::vector<Target> targets = BodyTargets(bench);
  for (int link = 0; link < std::ssize(apparatus.links); ++link) {
    if (PresentLink(bench.run().now(), link) == nullptr) continue;
    for (const bool far_end : {false, true}) targets.push_back(LinkEndTarget(bench, link, far_end));
  }
  for (const physics::Hinge& hinge : apparatus.model.hinges) {
    for (const physics::Anchor& anchor : {hinge.first, hinge.second}) {
      if (anchor.body != kNoBody) continue;
      targets.push_back(FixedTarget(apparatus.scale.origin + anchor.point));
      targets.back().title = {"Hinge", "转轴"};
    }
  }
  for (int index = 0; index < std::ssize(apparatus.model.attractions); ++index) {
    targets.push_back(AttractionTarget(index));
  }
  for (const int body : MeasuredBodies(apparatus)) targets.push_back(StartTarget(bench, body));
  return targets;
}

const Target* NearestTarget(std::span<const Target> targets, std::span<const Vec3d> points,
                            const State& state) {
  constexpr double kSamePlaceM = 1e-4;
  const Target* nearest = nullptr;
  double nearest_m = kNever;
  for (const Target& target : targets) {
    for (const Vec3d& point : points) {
      const double distance_m = DistanceToTarget(target, point, state);
      if (distance_m > target.radius_m + kSnapWithinM || distance_m > nearest_m - kSamePlaceM)
        continue;
      nearest = &target;
      nearest_m = distance_m;
    }
  }
  return nearest;
}

}  // namespace kinelab::lab
