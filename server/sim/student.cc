#include "server/sim/student.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "server/sim/body_jobs.h"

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

}  // namespace

Student::Student(uint32_t seed)
    : dice_(seed),
      puppet_(RandomBodySize(dice_), Vec3::Zero(), 0, seed),
      hands_{SimulatedHand(kLeft, size(), seed % 2 == 0),
             SimulatedHand(kRight, size(), seed % 2 == 0)},
      working_side_(dice_.Chance(0.15f) ? kLeft : kRight),
      experimenter_(seed, working_side_),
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
    if (experimenter_.Act(bench, OwnTurn(team, room.clock().ServerTime(time_s)),
                          room.welcome().person_id(), time_s, puppet_, hands_[working_side_])) {
      way_back_.reset();
    } else {
      Wait(team, time_s);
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

// The number of the turn at the bench, if it is this student's.
std::optional<int64_t> Student::OwnTurn(const Team& team, double server_time_s) {
  // Each bench has a pace of its own.
  const auto turn =
      static_cast<int64_t>(server_time_s / (kTurnS + 0.7 * (team.bench->info().group() % 5)));
  if (turn % team.size != team.rank) return std::nullopt;
  return turn;
}

void Student::Wait(const Team& team, double time_s) {
  const Vec3 place = WaitingPlace(team);
  if (std::exchange(waiting_place_, place) != place || !way_back_) {
    way_back_ = Route::To(place, *team.bench, puppet_);
  }
  way_back_->Follow(*team.bench, YawToward(Vec3(0, 0, -1) - place), puppet_);
  Watch(*team.bench, time_s);
}

// Looks from body to chart, and now and then points at one.
void Student::Watch(const BenchMirror& bench, double time_s) {
  if (time_s >= watching_until_s_) {
    watching_until_s_ = time_s + dice_.Between(1.5f, 4);
    std::vector<uint32_t> sights;
    for (const auto& [id, node] : bench.nodes()) {
      if (!node.hidden() && (IsBody(node) || node.kind() == v1::NODE_KIND_CHART))
        sights.push_back(id);
    }
    watched_node_id_ = sights.empty() ? 0 : sights[dice_.Below(sights.size())];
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
  experimenter_.Interrupt();
  way_back_.reset();
  study_taker_.Interrupt(puppet_, hands_);
}

}  // namespace kinelab
