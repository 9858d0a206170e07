#pragma once

#include <array>
#include <memory>
#include <vector>

#include "server/lab/instruments/foreseen_path.h"
#include "server/lab/instruments/gate_timer.h"
#include "server/lab/instruments/instrument.h"
#include "server/lab/instruments/target.h"

namespace kinelab::lab {

// The id by which a teacher hides the speeds that the gates work out.
inline constexpr const char* kGateSpeedId = "gate_speed";

// Two light gates and their timer. Each turns to face the path that the first body will take.
class LightGates final : public Instrument {
 public:
  LightGates();

  void BeginRun(const Bench& bench) override;
  bool Step(const Bench& bench) override;
  Text Read(Sheet& sheet) override;
  void Show(const Bench& bench, Stage& stage) override;

  // The two gates' middles, for the tape, or none while they are in the toolbox.
  std::vector<Target> Targets() const;
  void PutAway() override { foreseen_for_ = nullptr; }

 private:
  struct Gate {
    Waypoint at;
    bool was_dragged = false;
    GateTimer timer;
    Text shown;
  };

  void Clear() override;
  // Each gate minds for itself whether it was dragged, so Step does the landing.
  void Land(const Bench& /*bench*/, size_t /*turn*/) override {}
  void Foresee(const Bench& bench);
  void Carry(const Bench& bench, const Vec3d& place, Gate& gate) const;
  static void RestartTimer(const Bench& bench, Gate& gate);
  // From a gate's middle to the part that a hand carries it by.
  Vec3 BridgeOffset(const Gate& gate) const;
  bool IsReady(const Bench& bench, const Gate& gate) const;
  Text ReadGate(int index, Sheet& sheet);
  std::optional<double> TimeFromGate1To2(double now_s) const;

  std::array<Gate, 2> gates_;
  ForeseenPath path_;
  bool bridges_are_beneath_ = false;
  std::shared_ptr<const Apparatus> foreseen_for_;
  int steps_until_foreseeing_ = 0;
};

}  // namespace kinelab::lab
