#include "server/room/room_study.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "common/status.h"
#include "server/body/solver.h"
#include "server/room/descriptions.h"

namespace kinelab {
namespace {

constexpr double kSearchEveryS = 0.2;

bool IsPresent(const Member* member) {
  return member != nullptr && member->row.connected() && !member->row.away();
}

study::Device DeviceOf(const Member& member) {
  if (member.row.role() == v1::ROLE_DESKTOP) return study::Device::kLaptop;
  return member.row.seated() ? study::Device::kSeated : study::Device::kHeadset;
}

// In rows behind the last benches, far enough apart that nobody walks into a neighbour.
Vec3 StationPosition(std::span<const lab::Bench> benches, int station) {
  constexpr int kAbreast = 6;
  constexpr float kPitchM = 5;
  constexpr float kAisleM = 7;
  float last_z_m = 0;
  for (const lab::Bench& bench : benches) last_z_m = std::max(last_z_m, bench.pose().position.z());
  const int row = (station - 1) / kAbreast;
  const int in_row = (station - 1) % kAbreast;
  const int from_middle = in_row / 2;
  return {kPitchM * (from_middle + 0.5f) * (in_row % 2 == 0 ? -1 : 1), 0,
          last_z_m + kAisleM + kPitchM * row};
}

// Someone of that size who stands at `place` with hanging arms, facing -Z.
Avatar StandingStill(const BodySize& size, const Vec3& place) {
  const Skeleton skeleton = MakeSkeleton(size);
  Avatar avatar{size, RestPose(skeleton)};
  for (const Side side : kSides) {
    for (const Joint joint : {kLeftUpperArm, kLeftLowerArm, kLeftHand}) {
      avatar.pose[OnSide(joint, side)].rotation =
          AboutAxis(Vec3::UnitZ(), -SideSign(side) * Radians(80));
    }
  }
  for (Transform& joint : avatar.pose) joint.rotation = Yaw(kPi) * joint.rotation;
  avatar.pose[kHips].position += place;
  PlaceJoints(skeleton, avatar.pose);
  return avatar;
}

// The others see a figure that stands still for as long as the station asks private questions.
void UpdateDisguise(const study::Station& station, Member& member) {
  if (!station.is_private()) return member.disguise.reset();
  if (member.disguise) return;
  member.disguise =
      StandingStill(member.body.avatar.size, station.position() + study::kStandingSpot);
}

int CountMissedTasks(const study::Participant& participant) {
  const auto& outcomes = participant.outcomes;
  return std::count_if(outcomes.begin(), outcomes.end(),
                       [](const study::Outcome& outcome) { return study::IsMiss(outcome.values); });
}

}  // namespace

RoomStudy::RoomStudy(Room& room, study::Study study) : room_(room), study_(std::move(study)) {
  for (const study::Participant& participant : study_.participants()) AddStation(participant);
}

void RoomStudy::Tick(double now_s) {
  if (now_s >= next_search_s_) {
    next_search_s_ = now_s + kSearchEveryS;
    FindReturners();
  }
  AssignWhenReady(now_s);
  for (StationUse& use : stations_) {
    Member* member = MemberAt(use);
    if (IsPresent(member)) {
      Serve(use, *member, now_s);
    } else {
      use.station.Pause();
    }
  }
}

void RoomStudy::ObserveBody(Member& member, double now_s) {
  for (StationUse& use : stations_) {
    // Whatever was under way before the person's stream began is stopped at the next tick.
    if (use.person_id() != member.id() || use.join_count != member.join_count) continue;
    use.station.Observe(member.body, now_s);
    UpdateDisguise(use.station, member);
  }
}

absl::Status RoomStudy::Enrol(std::span<const uint32_t> person_ids) {
  FindReturners();
  std::vector<Member*> people;
  for (const uint32_t id : std::set(person_ids.begin(), person_ids.end())) {
    KINELAB_ASSIGN_OR_RETURN(people.emplace_back(), FindNewcomer(id));
  }
  for (const auto& [id, member] : room_.members()) {
    if (person_ids.empty() && member->row.connected() && !TakesPart(*member)) {
      people.push_back(member.get());
    }
  }
  if (people.empty()) return absl::FailedPreconditionError("no student is there to take part");
  if (stations_.size() + people.size() > study::kMaxParticipants) {
    return absl::ResourceExhaustedError(
        fmt::format("a study has at most {} participants", study::kMaxParticipants));
  }
  for (const Member* member : people) {
    AddStation(study_.Enrol(study_.KeyOf(member->resume_key)))
        .station.board()
        .set_person_id(member->id());
  }
  return absl::OkStatus();
}

absl::Status RoomStudy::HandOver(uint32_t station, uint32_t person_id) {
  if (station < 1 || station > stations_.size()) {
    return absl::NotFoundError(fmt::format("there is no station {}", station));
  }
  FindReturners();
  KINELAB_ASSIGN_OR_RETURN(const Member* member, FindNewcomer(person_id));
  StationUse& use = stations_[station - 1];
  if (Member* before = MemberAt(use)) {
    if (before->row.connected()) {
      return absl::FailedPreconditionError(
          fmt::format("the student of station {} is still connected", station));
    }
    before->solver_changes.methods = room_.options().solver.methods;
    SendToLab(*before, station);
  }
  study_.HandOver(use.station.participant(), study_.KeyOf(member->resume_key));
  use.station.board().set_person_id(member->id());
  return absl::OkStatus();
}

void RoomStudy::MoveOn(double now_s) {
  if (!study_.plan().groups.empty()) study_.AssignWaiting();
  for (StationUse& use : stations_) use.station.CallBack(now_s);
}

void RoomStudy::Dismiss() {
  for (StationUse& use : stations_) {
    Member* member = MemberAt(use);
    if (member == nullptr) continue;
    member->solver_changes.methods = room_.options().solver.methods;
    SendToLab(*member, use.station.participant().station);
  }
}

void RoomStudy::Describe(v1::StudyProgress& progress) {
  const study::Plan& plan = study_.plan();
  progress.set_id(study_.setup().id);
  ToMessage(plan, *progress.mutable_plan());
  const bool has_answers = std::any_of(plan.steps.begin(), plan.steps.end(),
                                       [](const study::Step& step) { return step.is_private(); });
  for (StationUse& use : stations_) {
    const study::Participant& participant = use.station.participant();
    v1::StationProgress& station = *progress.add_stations();
    station.set_station(participant.station);
    station.set_present(IsPresent(MemberAt(use)));
    station.set_person_id(use.person_id());
    station.set_step(participant.step);
    station.set_stopped(participant.stopped);
    if (!has_answers) station.set_tasks_missed(CountMissedTasks(participant));
    if (const study::Step* step = study_.CurrentStep(participant); step && step->is_private()) {
      station.set_items_done(participant.item);
      station.set_item_count(ItemCount(plan, *step));
    }
    if (!participant.group) continue;
    v1::StudyGroup& group = *progress.mutable_plan()->mutable_groups(*participant.group);
    group.set_size(group.size() + 1);
  }
}

RoomStudy::StationUse& RoomStudy::AddStation(const study::Participant& participant) {
  return stations_.emplace_back(
      StationUse{{study_, participant, StationPosition(room_.benches(), participant.station)}});
}

// Returns null once the person has left the roster, even if someone else has been given their id.
Member* RoomStudy::MemberAt(StationUse& use) {
  Member* member = room_.FindMember(use.person_id());
  if (member != nullptr && study_.KeyOf(member->resume_key) == use.station.participant().key) {
    return member;
  }
  use.station.board().set_person_id(0);
  return nullptr;
}

absl::StatusOr<Member*> RoomStudy::FindNewcomer(uint32_t person_id) {
  Member* member = room_.FindMember(person_id);
  if (member == nullptr) {
    return absl::NotFoundError(fmt::format("there is no person {}", person_id));
  }
  if (!TakesPart(*member)) return member;
  return absl::FailedPreconditionError(fmt::format("person {} already takes part", person_id));
}

bool RoomStudy::TakesPart(const Member& member) {
  return std::any_of(stations_.begin(), stations_.end(), [&](StationUse& use) {
    return use.person_id() == member.id() && MemberAt(use) != nullptr;
  });
}

void RoomStudy::FindReturners() {
  std::vector<study::Station*> vacant;
  for (StationUse& use : stations_) {
    if (MemberAt(use) == nullptr) vacant.push_back(&use.station);
  }
  if (vacant.empty()) return;
  for (const auto& [id, member] : room_.members()) {
    const uint64_t key = study_.KeyOf(member->resume_key);
    for (study::Station* station : vacant) {
      if (key != 0 && key == station->participant().key) station->board().set_person_id(id);
    }
  }
}

void RoomStudy::Serve(StationUse& use, Member& member, double now_s) {
  study::Station& station = use.station;
  const bool rejoined = std::exchange(use.join_count, member.join_count) != member.join_count;
  if (rejoined) station.Pause();  // A new stream has missed some of what was under way.
  station.Advance(DeviceOf(member), now_s);
  const study::Participant& participant = station.participant();
  const bool compared = participant.group && study_.CurrentStep(participant) != nullptr;
  member.solver_changes.methods =
      compared ? study_.plan().groups[*participant.group].methods : room_.options().solver.methods;
  if (station.in_lab()) return SendToLab(member, participant.station);

  const std::shared_ptr<scene::Display>& display = station.board().display();
  station.board().ShowRecording(room_.recording());
  UpdateDisguise(station, member);
  const bool arrives = !member.private_layer.hides_shared;
  if (arrives) {
    display->TakeEvents();  // They are from an earlier visit.
    room_.ShowPrivately(member, {.displays = {display}, .hides_shared = true});
  }
  if (station.TakeReturnToSpot() || arrives || rejoined) {
    room_.Place(member, PlacementAt(*display, study::kStandingSpot));
  }
}

void RoomStudy::SendToLab(Member& member, int station) {
  if (!member.private_layer.hides_shared) return;
  room_.ShowPrivately(member, {});
  member.disguise.reset();
  if (!room_.benches().empty()) room_.Place(member, PlaceInLab(member, station));
}

// It is where the instructor put them, or else at their group's bench, or else at a bench that
// follows from their station's number.
v1::Placement RoomStudy::PlaceInLab(const Member& member, int station) {
  if (member.lab_place) return *member.lab_place;
  const std::span<const lab::Bench> benches = room_.benches();
  const lab::Bench* bench = &benches[(station - 1) % benches.size()];
  int place = (station - 1) / benches.size();
  const uint32_t group = member.row.group();
  for (const lab::Bench& each : benches) {
    if (group == 0 || each.group() != group) continue;
    bench = &each;
    place = std::count_if(room_.members().begin(), room_.members().find(member.id()),
                          [&](const auto& other) { return other.second->row.group() == group; });
    break;
  }
  return PlacementAt(*bench->display(), lab::StandingPlace(place));
}

// The more who are assigned at once, the better they can be balanced.
void RoomStudy::AssignWhenReady(double now_s) {
  if (study_.plan().groups.empty()) return;
  bool someone_waits = false;
  bool someone_follows = false;
  for (StationUse& use : stations_) {
    const study::Participant& participant = use.station.participant();
    const study::Step* step = study_.CurrentStep(participant);
    if (step == nullptr || participant.group) continue;
    if (step->kind == study::StepKind::kGroups) {
      someone_waits = true;
    } else if (IsPresent(MemberAt(use))) {
      someone_follows = true;
    }
  }
  if (!someone_waits) return waiting_since_s_.reset();
  waiting_since_s_ = waiting_since_s_.value_or(now_s);
  if (!someone_follows || now_s - *waiting_since_s_ >= kLongestWaitForGroupsS) {
    study_.AssignWaiting();
  }
}

void WarmUpSolvers(const study::Plan& plan) {
  for (const study::Group& group : plan.groups) const BodySolver solver({.methods = group.methods});
}

void ToMessage(const study::Plan& plan, v1::StudyPlanInfo& message) {
  message.set_id(plan.id);
  ToMessage(plan.title, *message.mutable_title());
  std::set<std::string> unworded;
  for (const study::Step& step : plan.steps) {
    ToMessage(TitleOf(step), *message.add_steps());
    const bool lacks_wording = step.kind == study::StepKind::kQuestionnaire && !step.wording;
    if (lacks_wording && unworded.insert(step.name).second) message.add_unworded(step.name);
  }
  for (const study::Group& group : plan.groups) {
    v1::StudyGroup& added = *message.add_groups();
    added.set_name(group.name);
    added.set_solver(group.solver);
  }
}

}  // namespace kinelab
