#pragma once

// What an instrument can be put on.

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/lab/bench.h"

namespace kinelab::lab {

// A point that may move, and that is found anew in each state, so that it outlasts a change of
// settings or a new run. Here and in the instruments, places are in bench space.
struct Target {
  Text title;
  // It gives nothing while the settings leave the thing out.
  std::function<std::optional<Vec3d>(const State&)> place;
  double radius_m = 0;
  std::string body;    // Its name, if the target is a body.
  int link = kNoPart;  // Its index, if the target is the whole of a link.
};

inline Vec3d PlaceOfBody(const State& state, int body) {
  return state.scale().origin + state.bodies[body].position;
}
// The extent of the body as it is drawn, along a unit `direction`.
double WidthOfBody(const Bench& bench, int body, const Vec3d& direction);

// The bodies that students measure: no beads and no pulleys. Those that move by themselves come
// first, and among those the ones that hands can take.
std::vector<int> MeasuredBodies(const Apparatus& apparatus);

Target BodyTarget(const Bench& bench, int body);
// Where the body is at the start of a run.
Target StartTarget(const Bench& bench, int body);
// An end of the first straight stretch of a link, and the link as a whole.
Target LinkEndTarget(const Bench& bench, int link, bool far_end);
Target LinkTarget(const Bench& bench, int link);
// The centre of a planet, say.
Target AttractionTarget(int attraction);
// A point that stays where it is.
Target FixedTarget(const Vec3d& place);

std::vector<Target> BodyTargets(const Bench& bench);
// The bodies, the ends of links, hinges, centres of attraction, and where each body starts.
std::vector<Target> PointTargets(const Bench& bench);

// The target that is nearest to any of `points`, if that is near enough to snap to. Of two in the
// same place, it is the earlier.
const Target* NearestTarget(std::span<const Target> targets, std::span<const Vec3d> points,
                            const State& state);

}  // namespace kinelab::lab
