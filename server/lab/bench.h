#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "server/lab/bench_setup.h"
#include "server/lab/chart_feed.h"
#include "server/lab/prop_animator.h"
#include "server/lab/timeline.h"

namespace kinelab::lab {

inline constexpr double kMinTimeScale = 0.05;
inline constexpr double kFarthestAheadS = 10;  // How far one move can take time beyond the latest.
inline constexpr size_t kKeptRuns = 100;       // Finished ones, while they have kKeptPieces in all.
inline constexpr double kKnobSecondsPerTurn = 4;
inline constexpr double kFastestHandMS = 5;
inline constexpr double kFastestAfterChangeMS = 20;

struct NumberedRun {
  uint32_t number;
  Timeline timeline;
};

// One experiment, its run, and the hands on it. `now_s` is the server's time. What a call does
// shows in the scene after the next Step.
class Bench {
 public:
  Bench(uint32_t id, const BenchSetup& setup);

  void Step(double now_s);

  // For buttons and the instructor alike.
  void Choose(const Experiment& experiment);
  absl::Status SetParameters(std::span<const Change> changes);
  void Reset() { Restart(experiment(), settings()); }
  void SetPaused(bool paused);
  void SetLocked(bool locked);
  void SetGroup(uint32_t group);
  void SetTimeScale(double time_scale);  // From kMinTimeScale to 1.
  // Of the nodes with these names, or of all bodies if there are none. It lasts until Choose.
  void SetMaterial(Material material, std::span<const std::string> node_names = {});
  // Puts up or takes down a sign that the lesson is being recorded.
  void ShowRecording(bool recording);
  // Goes on counting after the runs from before a restart.
  void NumberRunAfter(uint32_t last_run);
  // Pauses, takes the bodies out of any hands, and moves the clock as near as it can go.
  void MoveTime(double time_s);

  // The node whose handle is nearest to a point in bench space and within its reach, or 0.
  uint32_t NodeNear(const Vec3& point) const;
  // Holds a body or the knob, or presses a button. A hand that may not is refused, with an event.
  // `point` is where `point_in_hand` is now, in bench space.
  bool Take(HandId hand, uint32_t group, uint32_t node_id, const Vec3& point_in_hand,
            const Vec3& point, double now_s);
  // The node that the hand is at work on, or null: the bench may have taken it away.
  const Prop* PropIn(HandId hand) const;
  // These need a hand that holds a body, and the knob. Drag returns how far the body is left
  // behind.
  float Drag(HandId hand, const Vec3& point, const Vec3& velocity, double now_s);
  void ShowHandMotion(HandId hand, float speed_m_s, float acceleration_m_s2);
  void TurnKnob(HandId hand, float angle_rad, double now_s);
  // A body leaves with `velocity`, as far as it can move that way.
  void Release(HandId hand, const Vec3& velocity, double now_s);

  uint32_t id() const { return id_; }
  const Transform& pose() const { return pose_; }
  float yaw_rad() const { return setup_.yaw_rad; }
  Text Title() const;
  uint32_t group() const { return setup_.group; }
  bool locked() const { return setup_.locked; }
  bool paused() const { return paused_; }
  double time_scale() const { return time_scale_; }
  Material material() const { return setup_.material; }
  const std::map<std::string, Material>& node_materials() const { return materials_; }
  const Experiment& experiment() const { return run().experiment(); }
  const Settings& settings() const { return run().now().settings; }
  // Changes with any of the above, and with the run's number.
  uint64_t info_revision() const { return display_->info_revision(); }

  const Timeline& run() const { return runs_.back().timeline; }
  // Oldest first. The last is going on.
  const std::deque<NumberedRun>& runs() const { return runs_; }
  const Stage& stage() const { return props_.stage(); }
  const Prop& prop(uint32_t node_id) const { return props_.prop(node_id); }
  // What clients see and hear of the bench. It may be given events that the physics did not make.
  const std::shared_ptr<scene::Display>& display() const { return display_; }

 private:
  Timeline& timeline() { return runs_.back().timeline; }
  void Restart(const Experiment& experiment, const Settings& settings);
  void ForgetOldRuns();
  void Retune(const Settings& settings);
  void Restage();
  void ShowInfo();
  void ShowMotion(double now_s);
  void Act(const Action& action);
  void Intervene(Source source, bool sudden, absl::FunctionRef<void(State&)> change);
  void Advance(double step_s, double now_s);
  void SteerHeldBodies(double step_s, double now_s, State& state);
  void NarrowBlockedHolds();
  void ReportContacts(std::span<const TimedContact> contacts, double time_scale, double now_s);
  void PlaceContact(const TimedContact& timed, Event& event) const;
  void Report(EventKind kind, uint32_t node_id, HandId hand, double now_s);
  void ReleaseAll(bool bodies_only);
  std::vector<Grip>::iterator GripOf(HandId hand);
  int BodyIn(const Grip& grip) const { return props_.prop(grip.node_id).body; }
  bool HoldsBodies() const;
  Vec3 OriginOf(const Prop& prop, const State& state) const;

  uint32_t id_;
  BenchSetup setup_;
  Transform pose_;
  bool paused_ = false;
  bool recording_ = false;
  double time_scale_ = 1;
  std::deque<NumberedRun> runs_;
  std::vector<Grip> grips_;
  std::map<std::string, Material> materials_;  // By node name. They go before the setup's.
  float knob_rad_ = 0;
  std::optional<double> stepped_s_;

  std::shared_ptr<scene::Display> display_;
  PropAnimator props_;
  Settings staged_settings_ = {};
  ChartFeed charts_;
  bool stirred_ = true;  // Something has changed since the last step.
  double moved_s_ = 0;   // When the motion was last shown.
  uint32_t cut_ = 0;     // How often the motion has jumped.
};

}  // namespace kinelab::lab
