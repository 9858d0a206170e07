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

namespace kinelab::notebook {
class Shelf;
}

namespace kinelab::lab {

class Toolbox;

inline constexpr double kMinTimeScale = 0.05;
inline constexpr double kFarthestAheadS = 10;  // How far one move can take time beyond the latest.
inline constexpr size_t kKeptRuns = 100;       // Finished ones, while they have kKeptPieces in all.
inline constexpr double kKnobSecondsPerTurn = 4;
// Clients blend across a shorter move of the clock, or a shorter rest, and jump across a longer.
inline constexpr double kLongestBlendS = 0.3;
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
  // One that is `asleep` has its settings and its run, but no scene, which is most of its memory.
  // It must be woken before it is stepped or touched.
  Bench(uint32_t id, const BenchSetup& setup, bool asleep = false);
  Bench(Bench&&) noexcept;
  Bench& operator=(Bench&&) noexcept;
  ~Bench();

  void Wake();

  // After `most_work`, in the units of physics/path.h, the run's clock falls behind.
  void Step(double now_s, double most_work = kNever);
  // Brings the numbers on show up to date, which a step does only a few times a second.
  void Redraw() { props_.Redraw(run(), Moment(run().now()), *display_); }
  // What the last step took.
  double last_work() const { return last_work_; }

  // For buttons and the instructor alike.
  void Choose(std::shared_ptr<const Experiment> experiment);
  // Makes all of the changes, or none.
  absl::Status SetParameters(std::span<const Change> changes);
  absl::Status CheckParameters(std::span<const Change> changes) const;
  void Reset();
  void SetPaused(bool paused);
  // Lets time go on, and starts a run that waits, unless nothing in it would move.
  void Resume();
  // Stops time and every body. Hands then set things in place, until LetAllGo.
  void Latch();
  // Takes every body out of its hand at once, at rest, and starts the clock.
  void LetAllGo();
  void SetLocked(bool locked);
  void SetGroup(uint32_t group);
  void SetTimeScale(double time_scale);  // From kMinTimeScale to 1.
  // Of the nodes with these names, or of all bodies if there are none. It lasts until Choose.
  void SetMaterial(Material material, std::span<const std::string> node_names = {});
  void SetNoise(bool noise);
  // Keeps these parameters and quantities from the students, and no others. It outlasts Choose.
  void SetHidden(HiddenIds ids);
  // Puts up or takes down a sign that the lesson is being recorded.
  void ShowRecording(bool recording);
  // Goes on counting after the runs from before a restart.
  void NumberRunAfter(uint32_t last_run);
  // Pauses, takes the bodies out of any hands, and moves the clock as near as it can go.
  void MoveTime(double time_s);

  // For the bench's own buttons and handles. A value that the file cannot take is shown as a
  // mistake on the board. A handle gives many values in turn, which share one run's number.
  void PressParameter(size_t index, double value);
  void TurnParameter(size_t index, double value);

  // Presses the button with this node name, as a hand that is allowed to would. One that is not on
  // show gives NOT_FOUND.
  absl::Status Press(const std::string& button);
  // For the toolbox's own buttons, once they have changed an instrument.
  void RestageToolbox();

  // Whether someone of that group may work the bench while it is not locked.
  bool Admits(uint32_t group) const {
    return group == 0 || setup_.group == 0 || group == setup_.group;
  }
  // The node whose handle is nearest to a point in bench space and within its reach, or 0.
  uint32_t NodeNear(const Vec3& point) const;
  // Holds a body, a handle or the knob, or presses a button. A hand that may not is refused, with
  // an event. `point` is where `point_in_hand` is now, in bench space.
  bool Take(HandId hand, uint32_t group, uint32_t node_id, const Vec3& point_in_hand,
            const Vec3& point, double now_s);
  // The node that the hand is at work on, or null: the bench may have taken it away.
  const Prop* PropIn(HandId hand) const;
  // These need a hand that holds a body or a handle, and the knob. `held` is the point by which the
  // hand holds on, in bench space. Drag returns how far the node is left behind.
  float Drag(HandId hand, const Transform& held, const Vec3& velocity, double now_s);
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
  bool latched() const { return latched_; }
  // The run stands at its start, until it is released or a hand takes a body.
  bool waiting() const { return !started_ && run().latest_s() == 0; }
  bool recording() const { return recording_; }
  bool noise() const { return noise_; }
  const HiddenIds& hidden_ids() const { return hidden_; }
  bool IsHidden(std::string_view id) const { return hidden_.contains(id); }
  // Why the run cannot go on, or why the last button did nothing. It is empty if all is well.
  Text Fault() const;
  double time_scale() const { return time_scale_; }
  Material material() const { return setup_.material; }
  const std::map<std::string, Material>& node_materials() const { return materials_; }
  const Experiment& experiment() const { return run().experiment(); }
  const Apparatus& apparatus() const { return *run().now().apparatus; }
  const Settings& settings() const { return run().now().settings(); }
  // Changes with any of the above, and with the run's number.
  uint64_t info_revision() const { return display_->info_revision(); }

  // The parameters as the teacher knows them, hidden or not.
  std::vector<scene::ParameterInfo> ParameterInfos() const;
  // What can be measured of the run, hidden or not.
  const std::vector<Quantity>& quantities() const { return quantities_; }
  // Those, and the kinds of arrows and readings that can be hidden as one. They have no measure.
  std::vector<Quantity> HideableQuantities() const;
  const Timeline& run() const { return runs_.back().timeline; }
  // Oldest first. The last is going on.
  const std::deque<NumberedRun>& runs() const { return runs_; }
  const Stage& stage() const { return props_.stage(); }
  const Prop& prop(uint32_t node_id) const { return props_.prop(node_id); }
  bool HoldsBodies() const;
  // The instruments, and what has been measured with them.
  Toolbox& toolbox() { return *toolbox_; }
  notebook::Shelf& shelf();
  const notebook::Shelf& shelf() const;
  // What clients see and hear of the bench. It may be given events that the physics did not make.
  const std::shared_ptr<scene::Display>& display() const { return display_; }

 private:
  Timeline& timeline() { return runs_.back().timeline; }
  void Restart(std::shared_ptr<const Experiment> experiment,
               std::shared_ptr<const Apparatus> apparatus, bool keeps_number = false);
  void ForgetOldRuns();
  absl::Status Retune(const Settings& settings, bool by_handle);
  bool NeedsRestart(const Apparatus& changed) const;
  void Intervene(physics::Source source, bool sudden, absl::FunctionRef<void(State&)> change);
  void Advance(double step_s, double now_s, double most_work);

  // bench_display.cc has these.
  void Restage();
  void ShowInfo();
  void ShowRun(double now_s, double most_work);
  void ShowMotion(const Moment& now, double now_s);
  void ReportContacts(std::span<const TimedContact> contacts, double time_scale, double now_s);
  void PlaceContact(const TimedContact& timed, Event& event) const;
  void Report(EventKind kind, uint32_t node_id, HandId hand, double now_s);

  // bench_toolbox.cc has these.
  void StepToolbox(double now_s);
  void ShowToolbox(bool tools, bool board);

  // bench_grips.cc has these.
  void SteerHeldBodies(double step_s, double now_s, State& state);
  physics::Pull PullOf(Grip& grip, double step_s, double now_s, const State& state) const;
  void DragHandles();
  void NarrowBlockedHolds();
  void ReleaseAll(bool bodies_only);
  void ReleaseWhatHasGone();
  std::vector<Grip>::iterator GripOf(HandId hand);
  int BodyIn(const Grip& grip) const { return props_.prop(grip.node_id).body; }
  Vec3 OriginOf(const Prop& prop, const State& state) const;

  uint32_t id_;
  BenchSetup setup_;
  Transform pose_;
  bool asleep_ = false;
  bool paused_ = false;
  bool latched_ = false;
  bool started_ = false;  // The run has been released, or needed no release.
  bool recording_ = false;
  bool noise_ = false;
  double time_scale_ = 1;
  HiddenIds hidden_;
  std::string mistake_;  // Of the file, at the settings that a button last asked for.
  std::deque<NumberedRun> runs_;
  std::vector<Grip> grips_;
  std::map<std::string, Material> materials_;  // By node name. They go before the setup's.
  float knob_rad_ = 0;
  std::optional<double> stepped_s_;
  double last_work_ = 0;

  std::shared_ptr<scene::Display> display_;
  PropAnimator props_;
  std::unique_ptr<Toolbox> toolbox_;
  std::vector<Quantity> quantities_;
  // What the stage was made for. It is made again when any of these is out of date.
  std::shared_ptr<const Apparatus> staged_apparatus_;
  physics::Halt staged_halt_ = physics::Halt::kNone;
  bool staged_waiting_ = false;
  ChartFeed charts_;
  bool stirred_ = true;       // Something has changed since the last step.
  bool needs_redraw_ = true;  // And since texts and strokes were last drawn.
  double redrawn_s_ = -kNever;
  double moved_s_ = 0;  // When the motion was last shown.
  uint32_t cut_ = 0;    // How often the motion has jumped.
};

}  // namespace kinelab::lab
