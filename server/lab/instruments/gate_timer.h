#pragma once

// When bodies pass one light gate. It reads the run's timeline at fixed times, and then finds each
// crossing between two of those to a nanosecond, so nothing depends on how the bench was stepped.

#include <deque>
#include <optional>
#include <vector>

#include "server/lab/timeline.h"

namespace kinelab::lab {

// A body is in a gate if its surface comes this near to the gate's middle, across its way.
inline constexpr double kGateOpeningM = 0.08;

// All times are on the run's clock, and all lengths the bench's.
class GateTimer {
 public:
  struct WatchedBody {
    int body = kNoBody;
    double width_m = 0;  // Along the gate's normal.
  };

  // A body's centre going through the gate.
  struct Pass {
    double time_s;
    int body;
    bool forwards;  // Along the gate's normal.
  };

  // A whole body going through, from its front's coming to its back's leaving.
  struct Blocking {
    double time_s;  // When it ended.
    int body;
    double duration_s;
    double speed_m_s;  // The distance that the body went meanwhile, over the duration.
  };

  GateTimer() = default;
  // The gate is the plane through `place`, in bench space, across the unit `normal`.
  GateTimer(const Vec3d& place, const Vec3d& normal, const std::vector<WatchedBody>& bodies);

  // Reads on towards the run's clock, for one step's share of work. It starts up to half a minute
  // before the clock, as if the gate had stood there then. Returns whether it has found anything,
  // has had to start again, or has caught up.
  bool Advance(const Timeline& run);
  // It has read up to the run's clock, as of the last Advance.
  bool is_up_to_date() const { return is_up_to_date_; }

  // Oldest first. They may go beyond the clock, if that has been moved back.
  const std::deque<Pass>& passes() const { return passes_; }
  // The last one that had ended by `time_s`.
  std::optional<Blocking> BlockingBefore(double time_s) const;
  // The time between the last pass and that body's pass before it in the same direction.
  std::optional<double> PeriodBefore(double time_s) const;

 private:
  // Where a body is at one time.
  struct Sighting {
    double time_s = 0;
    Vec3d offset = Vec3d::Zero();  // From the gate's middle.
    bool is_led = false;           // A hand carries it, so it does not count.
  };
  struct Watch : WatchedBody {
    std::optional<Sighting> last;
    std::optional<Sighting> entry;  // When its front came into the gate, while it is in there.
  };

  void Restart(const Timeline& run);
  Sighting SightingIn(const State& state, int body) const;
  std::optional<Sighting> FindCrossing(const Timeline& run, const Watch& watch, const Sighting& to,
                                       double level_m) const;
  bool NoteCrossings(const Timeline& run, const Sighting& to, Watch& watch);

  Vec3d place_ = Vec3d::Zero();
  Vec3d normal_ = Vec3d::UnitX();
  std::vector<Watch> watches_;
  std::optional<uint32_t> branch_;  // That of the run which it has been reading.
  double from_s_ = 0;               // It knows what happened between these two.
  double until_s_ = 0;
  bool is_up_to_date_ = false;
  std::deque<Pass> passes_;
  std::deque<Blocking> blockings_;
};

}  // namespace kinelab::lab
