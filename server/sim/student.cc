#include "server/sim/student.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

namespace kinelab {
namespace {

constexpr double kTurnS = 11;
constexpr double kVisitS = 20;

// Their group's bench. Those without one are dealt out by their ids.
const BenchMirror* BenchOf(const v1::Person& person, const SceneMirror& scene) {
  for (const auto& [id, bench] : scene.benches()) {
    if (person.group() != 0 && bench.info().group() == person.group()) return &bench;
  }
  return &std::next(scene.benches().begin(), (person.id() - 1) % scene.benches().size())->second;
}

template <typename Predicate>
std::vector<const v1::Node*> NodesWhere(const BenchMirror& bench, const Predicate& wanted) {
  std::vector<const v1::Node*> nodes;
  for (const auto& [id, node] : bench.nodes()) {
    if (!node.hidden() && wanted(node)) nodes.push_back(&node);
  }
  return nodes;
}

bool IsBody(const v1::Node& node) { return node.handle().kind() == v1::HANDLE_KIND_GRAB; }

}  // namespace

Student::Student(uint32_t seed)
    : dice_(seed),
      puppet_(RandomBodySize(dice_), Vec3::Zero(), 0, seed),
      hands_{SimulatedHand(kLeft, size(), seed % 2 == 0),
             SimulatedHand(kRight, size(), seed % 2 == 0)},
      working_side_(dice_.Chance(0.15f) ? kLeft : kRight),
      study_taker_(seed) {}

std::optional<TrackingFrame> Student::FrameAt(double time_s, const RoomMirror& room) {
  const Team team = TeamOf(room);
  if (team.bench == nullptr || (time_s_ && time_s <= *time_s_)) return std::nullopt;
  const BenchMirror& bench = *team.bench;
  if (!time_s_) {
    const Vec3 off(dice_.Between(-1.2f, 1.2f), 0, dice_.Between(1.2f, 2));
    puppet_.JumpTo(bench.pose() * (WaitingPlace(team) + off),
                   bench.info().yaw_rad() + dice_.Between(-1, 1));
  }
  if (std::exchange(last_bench_, &bench) != &bench) DropJobs();

  if (bench.info().experiment() == "study") {
    study_taker_.Act(bench, room.welcome().person_id(), time_s, working_side_, puppet_, hands_);
  } else if (time_s >= visiting_until_s_) {
    TakeTurn(team, room.clock().ServerTime(time_s));
    if (!worker_ && !jobs_.empty()) {
      puppet_.LowerArm(working_side_);
      worker_.emplace(jobs_.front(), working_side_, room.welcome().person_id(), time_s);
      jobs_.pop_front();
    }
    if (!worker_) {
      const Vec3 place = bench.pose() * WaitingPlace(team);
      puppet_.WalkTo(place, YawToward(bench.pose() * Vec3(0, 0, -1) - place));
      Watch(bench, time_s);
    } else if (!worker_->Work(bench, time_s, puppet_, hands_[working_side_])) {
      worker_.reset();
    }
  }

  const auto step_s = static_cast<float>(time_s - time_s_.value_or(time_s));
  time_s_ = time_s;
  TrackingFrame frame = puppet_.Step(time_s);
  frame.play_space = play_space_;
  for (const Side side : kSides) hands_[side].Dress(step_s, frame.hands[side]);
  return frame;
}

void Student::GoTo(const v1::Placement& placement, double time_s) {
  const Transform before{puppet_.position(), Yaw(puppet_.yaw_rad())};
  const Transform after{{placement.position().x(), 0, placement.position().z()},
                        Yaw(placement.yaw_rad())};
  play_space_ = after * before.Inverse() * play_space_;
  DropJobs();
  puppet_.JumpTo(after.position, placement.yaw_rad());
  puppet_.LookAt(std::nullopt);
  visiting_until_s_ = time_s + kVisitS;
}

std::optional<Vec3> Student::WaitingPlaceIn(const RoomMirror& room) {
  const Team team = TeamOf(room);
  if (team.bench == nullptr) return std::nullopt;
  return team.bench->pose() * WaitingPlace(team);
}

Student::Team Student::TeamOf(const RoomMirror& room) {
  const v1::Person* self = room.OwnRow();
  if (self == nullptr || room.scene().benches().empty()) return {};
  Team team{BenchOf(*self, room.scene())};
  for (const auto& [id, person] : room.roster()) {
    if ((person.away() && id != self->id()) || BenchOf(person, room.scene()) != team.bench)
      continue;
    ++team.size;
    team.rank += id < self->id();
  }
  return team;
}

// In rows that leave room at the bench for whoever's turn it is.
Vec3 Student::WaitingPlace(const Team& team) {
  constexpr int kAbreast = 5;
  const int row = team.rank / kAbreast;
  const int in_row = std::min(team.size - row * kAbreast, kAbreast);
  const float x_m = 0.8f * (team.rank % kAbreast - (in_row - 1) / 2.0f);
  return {x_m, 0, 1.55f + 0.7f * row - 0.08f * x_m * x_m};
}

void Student::TakeTurn(const Team& team, double server_time_s) {
  const BenchMirror& bench = *team.bench;
  // Each bench has a pace of its own.
  const auto turn =
      static_cast<int64_t>(server_time_s / (kTurnS + 0.7 * (bench.info().group() % 5)));
  const bool idle = !worker_ && jobs_.empty();
  if (!idle || bench.info().locked()) return;
  // They end a pause of their own, and leave the instructor's alone.
  if (paused_the_bench_ && bench.info().paused()) {
    return jobs_.push_back({BenchJob::kPress, "button_resume"});
  }
  paused_the_bench_ = false;
  if (turn % team.size != team.rank || turn == last_turn_ || bench.info().paused()) return;
  last_turn_ = turn;
  const bool started = bench.motion().latest_time_s() > 0;
  switch (started ? turn % 4 : 0) {
    case 1:
      jobs_.push_back({BenchJob::kTurn, "knob_time", Vec3::Zero(), Radians(80)});
      paused_the_bench_ = true;
      break;
    case 2:
      PlanSetting(bench);
      break;
    default:
      if (started && turn > 0) jobs_.push_back({BenchJob::kPress, "button_reset"});
      PlanThrow(bench);
  }
}

// A block is pulled away from the middle, and a ball is sent towards it.
void Student::PlanThrow(const BenchMirror& bench) {
  const std::vector<const v1::Node*> bodies = NodesWhere(bench, IsBody);
  if (bodies.empty()) return;
  const v1::Node& body = *bodies.back();
  const bool ball = body.kind() == v1::NODE_KIND_SPHERE;
  const Vec3 way =
      ball ? Vec3(-0.35f, 0, dice_.Between(-0.1f, 0.1f)) : Vec3(dice_.Between(0.2f, 0.3f), 0, 0);
  jobs_.push_back({BenchJob::kThrow, body.name(), way});
}

// Steps a mass up or down, never far from where it began.
void Student::PlanSetting(const BenchMirror& bench) {
  std::vector<const v1::Parameter*> masses;
  for (const v1::Parameter& parameter : bench.info().parameters()) {
    if (parameter.unit() == "kg" && masses.size() < 2) masses.push_back(&parameter);
  }
  if (masses.empty()) return;
  const v1::Parameter& mass = *masses[dice_.Below(masses.size())];
  const bool up = dice_.Between(0.5f, 3) > mass.value();
  jobs_.push_back({BenchJob::kPress, "button_" + mass.id() + (up ? "_up" : "_down")});
}

// Looks from body to chart, and now and then points at one.
void Student::Watch(const BenchMirror& bench, double time_s) {
  if (time_s >= watching_until_s_) {
    watching_until_s_ = time_s + dice_.Between(1.5f, 4);
    const std::vector<const v1::Node*> sights = NodesWhere(bench, [](const v1::Node& node) {
      return IsBody(node) || node.kind() == v1::NODE_KIND_CHART;
    });
    watched_node_id_ = sights.empty() ? 0 : sights[dice_.Below(sights.size())]->id();
    pointing_ = dice_.Chance(0.22f);
  }
  const auto watched = bench.nodes().find(watched_node_id_);
  const bool settled = puppet_.arrived() && watched != bench.nodes().end();
  hands_[working_side_].Make(settled && pointing_ ? Gesture::kPoint : Gesture::kRelaxed);
  puppet_.LowerArm(working_side_);
  if (!settled) return puppet_.LookAt(std::nullopt);
  const Vec3 sight =
      bench.pose() * bench.Place(watched->second, bench.motion().server_time_s()).origin;
  puppet_.LookAt(sight);
  if (!pointing_) return;
  const Vec3 shoulder =
      puppet_.position() + Yaw(puppet_.yaw_rad()) * Vec3(-0.15f * SideSign(working_side_),
                                                         0.82f * size().eye_height_m, 0);
  const Vec3 direction = (sight - shoulder).normalized();
  puppet_.Reach(working_side_,
                {shoulder + 0.28f * size().wrist_span_m * direction,
                 PalmDown(YawToward(direction), -std::asin(direction.y()))},
                0.2f);
}

void Student::DropJobs() {
  jobs_.clear();
  worker_.reset();
  paused_the_bench_ = false;
  study_taker_.Interrupt(puppet_, hands_);
}

}  // namespace kinelab
