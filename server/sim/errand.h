#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "server/sim/bench_worker.h"
#include "server/sim/floor_plan.h"

namespace kinelab {

// A walk round a bench's furniture.
class Route {
 public:
  // `steps` are in bench space, and not empty.
  Route(FloorPlan floor, std::vector<Vec3> steps)
      : floor_(std::move(floor)), steps_(std::move(steps)) {}
  // Ends as near to `place`, in bench space, as one can get.
  static Route To(const Vec3& place, const BenchMirror& bench, const Puppet& puppet);

  // Steers the puppet to the farthest step that it has a clear way to, and at the end turns it to
  // `yaw_rad` in bench space. Returns whether its way to the end is clear.
  bool Follow(const BenchMirror& bench, float yaw_rad, Puppet& puppet);

  float LengthM() const;
  const FloorPlan& floor() const { return floor_; }
  const Vec3& end() const { return steps_.back(); }

 private:
  FloorPlan floor_;
  std::vector<Vec3> steps_;
  size_t next_ = 0;
};

// A job at a lab bench, with the walk to where it can be done.
class Errand {
 public:
  // Nothing if the node is not shown, or there is nowhere to stand from which it can be reached.
  static std::optional<Errand> Plan(BenchJob job, const BenchMirror& bench, const Puppet& puppet,
                                    Side side, uint32_t person_id, double time_s);

  // Steers the puppet and its hand. False once the job is done, or has been given up.
  bool Run(const BenchMirror& bench, double time_s, Puppet& puppet, SimulatedHand& hand);

  const Route& route() const { return route_; }

 private:
  Errand(BenchWorker worker, Route route, float node_x_m, double time_s)
      : worker_(std::move(worker)),
        route_(std::move(route)),
        node_x_m_(node_x_m),
        began_s_(time_s) {}

  BenchWorker worker_;
  Route route_;
  float node_x_m_;  // Where the node was when the route was planned.
  double began_s_;
};

}  // namespace kinelab
