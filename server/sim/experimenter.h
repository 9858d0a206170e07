#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/sim/dice.h"
#include "server/sim/errand.h"
#include "server/sim/stillness.h"

namespace kinelab {

// Decides what a student does at a lab bench, and does it. It knows no experiment.
class Experimenter {
 public:
  Experimenter(uint32_t seed, Side side) : dice_(~seed), side_(side) {}

  // Steers the puppet and its hand, and returns false while there is nothing to do. `turn` counts
  // the turns at this bench, and is absent during someone else's.
  bool Act(const BenchMirror& bench, std::optional<int64_t> turn, uint32_t person_id, double time_s,
           Puppet& puppet, SimulatedHand& hand);
  // Forgets what was planned.
  void Interrupt();

 private:
  // One step of a turn. It gives the jobs that would do, best first, when its moment has come,
  // since the steps before it change the bench.
  using Step = std::function<std::vector<BenchJob>(const BenchMirror&)>;

  void NoteFirstSight(const BenchMirror& bench);
  // Whether the run waits at its start, or has come to rest.
  bool IsOver(const BenchMirror& bench) const;
  void Plan(const BenchMirror& bench, std::optional<int64_t> turn);
  void PlanTurn(const BenchMirror& bench, int64_t turn);
  void PlanPress(std::string button);
  void PlanBody(int64_t round);
  void PlanHandle();
  void PlanSetting(const BenchMirror& bench);
  void PlanMeasurement(const BenchMirror& bench);

  Dice dice_;
  Side side_;
  Stillness stillness_;
  std::deque<Step> steps_;
  std::optional<Errand> errand_;
  int64_t last_turn_ = -1;
  bool paused_the_bench_ = false;
  bool release_was_tried_ = false;  // Nothing has moved since.
  int settings_made_ = 0;

  // How the experiment was when the student first saw it. They never take it far from that.
  std::string experiment_;
  std::map<std::string, double> first_values_;  // By parameter.
  std::map<std::string, Vec3> first_places_;    // By handle, in bench space.
};

}  // namespace kinelab
