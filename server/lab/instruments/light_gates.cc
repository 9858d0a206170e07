#include "server/lab/instruments/light_gates.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "server/notebook/number_text.h"

namespace kinelab::lab {
namespace {

constexpr size_t kMostWatchedBodies = 8;
constexpr double kGateSnapsWithinM = 0.06;
constexpr float kGateFrameM = 0.2f;  // From post to post, and from the bridge to the posts' ends.

// How a gate stands: its own X is the way through, its Y points to the bridge, and its beam lies
// along its Z. The bridge is to the right of a way that is upright, and else on top or beneath.
Quat GateRotation(const Vec3d& direction, bool bridge_is_beneath) {
  const Vec3 through = direction.cast<float>();
  const Vec3 towards =
      std::abs(through.y()) > 0.9f ? Vec3(1, 0, 0) : Vec3(0, bridge_is_beneath ? -1 : 1, 0);
  const Vec3 up = Reject(towards, through).normalized();
  Eigen::Matrix3f axes;
  axes << through, up, through.cross(up);
  return Quat(axes);
}

}  // namespace

Vec3 LightGates::BridgeOffset(const Gate& gate) const {
  return GateRotation(gate.at.direction, bridges_are_beneath_) * Vec3(0, 0.75f * kGateFrameM, 0);
}

LightGates::LightGates()
    : Instrument("gates", {"Light gates", "光电门"},
                 {"Speed, period and time", "测速率、周期和时间"}, 0xff8f7a, /*readout_lines=*/5) {}

void LightGates::Clear() {
  gates_ = {};
  foreseen_for_ = nullptr;
  steps_until_foreseeing_ = 0;
}

void LightGates::BeginRun(const Bench& bench) {
  for (Gate& gate : gates_) RestartTimer(bench, gate);
}

bool LightGates::Step(const Bench& bench) {
  // A handle that is being dragged changes the settings at every step, which is too often to
  // follow.
  constexpr int kStepsBetweenForeseeing = 8;
  steps_until_foreseeing_ = std::max(steps_until_foreseeing_ - 1, 0);
  bool has_news = foreseen_for_ != bench.run().now().apparatus;
  if (has_news) {
    if (steps_until_foreseeing_ > 0) return false;
    steps_until_foreseeing_ = kStepsBetweenForeseeing;
    Foresee(bench);
  }
  for (Gate& gate : gates_) has_news |= gate.timer.Advance(bench.run());
  return has_news;
}

// Gate 1 goes where a swing is fastest, which is a pendulum's lowest point, and else early on the
// path. Gate 2 goes farther on, or where it times the body that the first one strikes.
void LightGates::Foresee(const Bench& bench) {
  const bool are_placed = std::exchange(foreseen_for_, bench.run().now().apparatus) != nullptr;
  const std::vector<int> bodies = MeasuredBodies(bench.apparatus());
  path_ = bodies.empty() ? ForeseenPath{{{{-0.5, 1, 0}}, {{0.5, 1, 0}}}}
                         : ForeseePath(bench, bodies[0]);
  std::array places = {path_.repeats ? path_.Fastest() : path_.At(0.25), path_.At(0.8)};
  if (path_.beyond_struck_body) places = {path_.At(0.5), *path_.beyond_struck_body};
  // A bridge on top would be in the way of a pendulum's cord.
  bridges_are_beneath_ = path_.repeats && !bench.apparatus().has_table;
  // Beyond a short swing, gate 2 stands clear of gate 1, though nothing then reaches it.
  constexpr double kLeastGapM = 0.1;
  if ((places[1].place - places[0].place).norm() < kLeastGapM) {
    places[1] = {places[0].place + kLeastGapM * places[0].direction, places[0].direction};
  }
  const bool still_serve = !path_.repeats && std::ranges::all_of(gates_, [&](const Gate& gate) {
    const Vec3d& place = gate.at.place;
    return (path_.NearestTo(place).place - place).norm() < 0.005 &&
           (path_.waypoints.front().place - place).norm() > kLeastGapM &&
           (path_.waypoints.back().place - place).norm() > kLeastGapM;
  });
  for (size_t index = 0; index < gates_.size(); ++index) {
    Gate& gate = gates_[index];
    // Students measure the distance between the gates once, so gates that still serve stay put.
    if (!gate.was_dragged && !(are_placed && still_serve)) gate.at = places[index];
    RestartTimer(bench, gate);
  }
}

void LightGates::Carry(const Bench& bench, const Vec3d& place, Gate& gate) const {
  if (foreseen_for_ == nullptr) return;
  Waypoint at = path_.NearestTo(place);
  // It slides sideways onto the path, and so can also be put beyond the path's ends.
  const Vec3d off = place - at.place;
  const Vec3d aside = off - at.direction * at.direction.dot(off);
  at.place = aside.norm() < kGateSnapsWithinM ? Vec3d(place - aside) : place;
  gate.was_dragged = true;
  if ((at.place - gate.at.place).norm() < 1e-4) return;
  gate.at = at;
  RestartTimer(bench, gate);
}

void LightGates::RestartTimer(const Bench& bench, Gate& gate) {
  std::vector<GateTimer::WatchedBody> watched;
  for (const int body : MeasuredBodies(bench.apparatus())) {
    if (watched.size() == kMostWatchedBodies) break;
    watched.push_back({body, WidthOfBody(bench, body, gate.at.direction)});
  }
  gate.timer = GateTimer(gate.at.place, gate.at.direction, watched);
}

bool LightGates::IsReady(const Bench& bench, const Gate& gate) const {
  return foreseen_for_ == bench.run().now().apparatus && gate.timer.is_up_to_date();
}

Text LightGates::Read(Sheet& sheet) {
  const Text first = ReadGate(0, sheet);
  const Text second = ReadGate(1, sheet);
  const double seconds = sheet.scale().time_s;
  std::optional<double> between_s;
  if (IsReady(sheet.bench(), gates_[0]) && IsReady(sheet.bench(), gates_[1])) {
    between_s = TimeFromGate1To2(sheet.state().time_s);
  }
  if (between_s) *between_s *= seconds;
  const std::string between =
      FormatReading(sheet.Add({"gate_1_to_2", {"Gate 1 to 2", "门1到门2的时间"}, "s"}, between_s,
                              MagnitudePrecisionOf(0.001 * seconds),
                              path_.repeats ? Role::kOtherReading : Role::kMainReading,
                              sheet.bench().runs().back().number));
  return Join(Join(first, second), {"Gate 1 to 2: " + between, "门1到门2：" + between});
}

Text LightGates::ReadGate(int index, Sheet& sheet) {
  Gate& gate = gates_[index];
  const Bench& bench = sheet.bench();
  const Scale& scale = sheet.scale();
  std::optional<double> blocked_s;
  std::optional<double> speed_m_s;
  std::optional<double> period_s;
  if (IsReady(bench, gate)) {
    if (const auto blocking = gate.timer.BlockingBefore(sheet.state().time_s)) {
      blocked_s = blocking->duration_s * scale.time_s;
      const std::string& body = sheet.state().model().bodies[blocking->body].name;
      if (!bench.IsHidden(body + "_speed")) speed_m_s = blocking->speed_m_s * scale.speed();
    }
    period_s = gate.timer.PeriodBefore(sheet.state().time_s);
    if (period_s) *period_s *= scale.time_s;
  }
  const int number = index + 1;
  gate.shown = {fmt::format("Gate {}", number), fmt::format("门{}", number)};
  // The gate's own tag shows its main reading.
  const auto add = [&](const char* id, const Text& what, const char* unit,
                       std::optional<double> truth, const Precision& precision, bool is_main) {
    const Text title = Join({fmt::format("Gate {} ", number), fmt::format("门{}", number)}, what);
    const notebook::Reading reading =
        sheet.Add({fmt::format("gate_{}_{}", number, id), title, unit}, truth, precision,
                  is_main ? Role::kMainReading : Role::kOtherReading, bench.runs().back().number);
    if (is_main && reading.value)
      gate.shown = {fmt::format("{}: {}", number, FormatValue(reading))};
    return FormatReading(reading);
  };
  const bool shows_speed = !bench.IsHidden(kGateSpeedId);
  const std::string period =
      add("period", {"period", "周期"}, "s", period_s, MagnitudePrecisionOf(0.001 * scale.time_s),
          path_.repeats && index == 0);
  std::string speed = "?";
  if (shows_speed) {
    speed = add("speed", {"speed", "速率"}, "m/s", speed_m_s,
                MagnitudePrecisionOf(0.001 * scale.speed(), 0.005), !path_.repeats);
  }
  const std::string blocked =
      add("blocked", {"blocked", "挡光时间"}, "s", blocked_s,
          MagnitudePrecisionOf(1e-5 * scale.time_s, 0.005), !path_.repeats && !shows_speed);
  return {fmt::format("Gate {}: speed {}\nblocked {}, period {}\n", number, speed, blocked, period),
          fmt::format("门{}：速率 {}\n挡光 {}，周期 {}\n", number, speed, blocked, period)};
}

// From a pass of gate 1 to the next of gate 2, for the last such pair that has no pass between.
std::optional<double> LightGates::TimeFromGate1To2(double now_s) const {
  const std::deque<GateTimer::Pass>& firsts = gates_[0].timer.passes();
  const std::deque<GateTimer::Pass>& seconds = gates_[1].timer.passes();
  const auto after = [](const auto& passes, double time_s) {
    return std::ranges::upper_bound(passes, time_s, {}, &GateTimer::Pass::time_s);
  };
  const auto seconds_end = after(seconds, now_s);
  if (seconds_end == seconds.begin()) return std::nullopt;
  const auto firsts_end = after(firsts, (seconds_end - 1)->time_s);
  if (firsts_end == firsts.begin()) return std::nullopt;
  const double start_s = (firsts_end - 1)->time_s;
  const auto stop = after(seconds, start_s);
  return stop < seconds_end ? stop->time_s - start_s : 0;
}

void LightGates::Show(const Bench&, Stage& stage) {
  constexpr float kThickM = 0.022f;
  constexpr Color kFrameColor = 0x7d8796;
  for (Gate& gate : gates_) {
    const std::string name = fmt::format("gate_{}", &gate - gates_.data() + 1);
    const Quat rotation = GateRotation(gate.at.direction, bridges_are_beneath_);
    const Vec3 to_bridge = BridgeOffset(gate);
    Prop& bridge = stage.Add(NodeKind::kBox, name, Vec3::Zero(),
                             {0.045f, 0.045f, kGateFrameM + kThickM}, color());
    bridge.node.rotation = rotation;
    bridge.move = [this, &gate](const Moment&) {
      return NodeMotion{Bounded(gate.at.place) + BridgeOffset(gate)};
    };
    MakeDraggable(bridge, [this, &gate](const Bench& bench, const Vec3& point) {
      Carry(bench, (point - BridgeOffset(gate)).cast<double>(), gate);
    });
    const auto add_part = [&](const char* part, const Vec3& from_middle, const Vec3& size,
                              Color fill) {
      Node& node =
          stage.Add(NodeKind::kBox, name + part, rotation * from_middle - to_bridge, size, fill)
              .node;
      node.parent_id = bridge.node.id;
      node.rotation = rotation;
    };
    const Vec3 post(kThickM, 0.9f * kGateFrameM, kThickM);
    add_part("_lamp", {0, 0.3f * kGateFrameM, -kGateFrameM / 2}, post, kFrameColor);
    add_part("_sensor", {0, 0.3f * kGateFrameM, kGateFrameM / 2}, post, kFrameColor);
    add_part("_beam", Vec3::Zero(), {0.004f, 0.004f, kGateFrameM}, 0xff2a2a);
    // The readings of gates that stand side by side are one above the other.
    const bool is_upright = std::abs(to_bridge.y()) < std::abs(to_bridge.x());
    const float tag_m = std::copysign(&gate == gates_.data() ? 0.08f : 0.15f, to_bridge.y());
    AddTag(bridge, is_upright ? Vec3(0.15f, 0, 0) : Vec3(0, tag_m, 0), gate.shown, color(), stage);
  }
}

std::vector<Target> LightGates::Targets() const {
  std::vector<Target> targets;
  for (const Gate& gate : gates_) {
    if (foreseen_for_ == nullptr) break;
    const size_t number = targets.size() + 1;
    targets.push_back({{fmt::format("Gate {}", number), fmt::format("门{}", number)},
                       [&gate](const State&) { return gate.at.place; }});
  }
  return targets;
}

}  // namespace kinelab::lab
