#include "server/sim/experimenter.h"

#include <algorithm>
#include <utility>

#include "server/sim/body_jobs.h"

namespace kinelab {
namespace {

// A run in which nothing has moved for this long is over.
constexpr double kOverAfterS = 2.5;
// A turn begins with Release if nothing has moved by itself for this long.
constexpr double kDullAfterS = 9;
// A job that needs a longer walk than this is done only if there is no other.
constexpr float kShortWalkM = 3.5f;

// The turns at a bench go round these. Their number is odd, so that two partners swap jobs.
enum class TurnKind : uint8_t { kBody, kTime, kSetting, kBodyAgain, kMeasure, kHandle, kLatch };
constexpr int kTurnKinds = 7;

template <typename Predicate>
std::vector<const v1::Node*> ShownNodes(const BenchMirror& bench, const Predicate& wanted) {
  std::vector<const v1::Node*> nodes;
  for (const auto& [id, node] : bench.nodes()) {
    if (!node.hidden() && wanted(node)) nodes.push_back(&node);
  }
  return nodes;
}

}  // namespace

bool Experimenter::Act(const BenchMirror& bench, std::optional<int64_t> turn, uint32_t person_id,
                       double time_s, Puppet& puppet, SimulatedHand& hand) {
  NoteFirstSight(bench);
  stillness_.Watch(bench, time_s);
  if (stillness_.still_s() == 0) release_was_tried_ = false;
  // They end a pause of their own, and leave anyone else's alone.
  if (bench.info().locked() || (bench.info().paused() && !paused_the_bench_)) {
    steps_.clear();
    errand_.reset();
    return false;
  }
  if (!errand_ && steps_.empty()) Plan(bench, turn);
  if (!errand_ && !steps_.empty()) {
    puppet.LowerArm(side_);
    for (BenchJob& job : steps_.front()(bench)) {
      std::optional<Errand> errand =
          Errand::Plan(std::move(job), bench, puppet, side_, person_id, time_s);
      const bool is_near = errand && errand->route().LengthM() < kShortWalkM;
      if (is_near || !errand_) errand_ = std::move(errand);
      if (is_near) break;
    }
    steps_.pop_front();
  }
  if (errand_ && !errand_->Run(bench, time_s, puppet, hand)) errand_.reset();
  return errand_ || !steps_.empty();
}

void Experimenter::Interrupt() {
  steps_.clear();
  errand_.reset();
  paused_the_bench_ = false;
}

void Experimenter::NoteFirstSight(const BenchMirror& bench) {
  if (experiment_ == bench.info().experiment()) return;
  experiment_ = bench.info().experiment();
  steps_.clear();
  first_values_.clear();
  first_places_.clear();
  for (const v1::Parameter& parameter : bench.info().parameters()) {
    first_values_[parameter.id()] = parameter.value();
  }
}

bool Experimenter::IsOver(const BenchMirror& bench) const {
  return bench.info().waiting() || stillness_.still_s() >= kOverAfterS;
}

void Experimenter::Plan(const BenchMirror& bench, std::optional<int64_t> turn) {
  if (paused_the_bench_ && bench.info().paused()) return PlanPress("button_resume");
  paused_the_bench_ = false;
  if (!turn) return;
  if (std::exchange(last_turn_, *turn) != *turn) return PlanTurn(bench, *turn);
  // For the rest of their turn they keep the bench going. Release does nothing for an apparatus
  // that starts at rest, so then they use their hands.
  if (!IsOver(bench)) return;
  if (std::exchange(release_was_tried_, !release_was_tried_)) return PlanBody(*turn);
  PlanPress("button_release");
}

void Experimenter::PlanTurn(const BenchMirror& bench, int64_t turn) {
  const bool started = bench.motion().latest_time_s() > 0;
  // Neighbouring benches are at different points of the round.
  const int64_t count = turn + 3 * (bench.id() - 1);
  const int64_t round = turn / kTurnKinds;
  auto kind = static_cast<TurnKind>(count % kTurnKinds);
  if (turn == 0 || (kind == TurnKind::kTime && !started)) kind = TurnKind::kBody;
  if (kind == TurnKind::kHandle && ShownNodes(bench, IsParameterHandle).empty()) {
    kind = TurnKind::kSetting;
  }
  const bool uses_a_body =
      kind == TurnKind::kBody || kind == TurnKind::kBodyAgain || kind == TurnKind::kLatch;
  if (turn > 0 && stillness_.lifeless_s() > kDullAfterS) {
    PlanPress("button_release");
    if (uses_a_body && started) return;  // Taking a body would end the new run before it is seen.
  } else if (kind == TurnKind::kMeasure && IsOver(bench)) {
    PlanPress("button_release");  // The walk to the toolbox and the notebook is long.
  }
  switch (kind) {
    case TurnKind::kTime:
      paused_the_bench_ = true;
      steps_.emplace_back([](const BenchMirror&) {
        return std::vector<BenchJob>{{BenchJob::kTurn, "knob_time", Vec3::Zero(), Radians(80)}};
      });
      break;
    case TurnKind::kSetting:
      return PlanSetting(bench);
    case TurnKind::kMeasure:
      return PlanMeasurement(bench);
    case TurnKind::kHandle:
      return PlanHandle();
    case TurnKind::kLatch:
      paused_the_bench_ = true;
      PlanPress("button_latch");
      PlanBody(round);
      return PlanPress("button_release");
    default:
      // A reset brings the bodies back to where they can be taken.
      if (started && turn > 0) PlanPress("button_reset");
      PlanBody(round);
  }
}

void Experimenter::PlanPress(std::string button) {
  steps_.emplace_back([button = std::move(button)](const BenchMirror&) {
    return std::vector<BenchJob>{{BenchJob::kPress, button}};
  });
}

// In each round another body is tried first.
void Experimenter::PlanBody(int64_t round) {
  steps_.emplace_back([this, round](const BenchMirror& bench) {
    const std::vector<const v1::Node*> bodies = ShownNodes(bench, IsBody);
    std::vector<BenchJob> jobs;
    constexpr size_t kMostTried = 4;  // Each try is a search of the floor.
    for (size_t index = 0; index < std::min(bodies.size(), kMostTried); ++index) {
      const v1::Node& body = *bodies[bodies.size() - 1 - (index + round) % bodies.size()];
      if (!body.has_hold()) jobs.push_back(JobToSetGoing(bench, body, dice_));
    }
    return jobs;
  });
}

void Experimenter::PlanHandle() {
  steps_.emplace_back([this](const BenchMirror& bench) {
    const std::vector<const v1::Node*> handles = ShownNodes(bench, IsParameterHandle);
    std::vector<BenchJob> jobs;
    const size_t first = handles.empty() ? 0 : dice_.Below(handles.size());
    for (size_t index = 0; index < handles.size(); ++index) {
      const v1::Node& handle = *handles[(first + index) % handles.size()];
      const Vec3 origin = bench.Place(handle, bench.motion().server_time_s()).origin;
      const Vec3& home = first_places_.try_emplace(handle.name(), origin).first->second;
      jobs.push_back(JobToDrag(bench, handle, home, dice_));
    }
    return jobs;
  });
}

// Steps one parameter after another, by a notch away from where it began or back again.
void Experimenter::PlanSetting(const BenchMirror& bench) {
  std::vector<const v1::Parameter*> stepped;
  for (const v1::Parameter& parameter : bench.info().parameters()) {
    const v1::Node* button = bench.Find("button_" + parameter.id() + "_up");
    if (button != nullptr && !button->hidden()) stepped.push_back(&parameter);
  }
  if (stepped.empty()) return;
  const v1::Parameter& parameter = *stepped[settings_made_++ % stepped.size()];
  const double first = first_values_[parameter.id()];
  const bool up = parameter.value() == first ? first == parameter.min() || dice_.Chance(0.5f)
                                             : parameter.value() < first;
  PlanPress("button_" + parameter.id() + (up ? "_up" : "_down"));
}

// Changes the instrument that is out for another, and records a row.
void Experimenter::PlanMeasurement(const BenchMirror& bench) {
  const std::vector<const v1::Node*> tools = ShownNodes(
      bench, [](const v1::Node& node) { return node.name().starts_with("button_tool_"); });
  if (tools.empty()) return PlanSetting(bench);
  std::vector<BenchJob> take_out;
  const size_t first = dice_.Below(tools.size());
  for (size_t index = 0; index < tools.size(); ++index) {
    const v1::Node& tool = *tools[(first + index) % tools.size()];
    if (tool.active()) {
      PlanPress(tool.name());
    } else {
      take_out.push_back({BenchJob::kPress, tool.name()});
    }
  }
  steps_.emplace_back([take_out](const BenchMirror&) { return take_out; });
  PlanPress("button_record");
}

}  // namespace kinelab
