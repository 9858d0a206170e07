// What the people in a room do. room_roster.cc has how they come and go.

#include "server/room/room.h"

#include <cmath>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "common/wire/messages.h"
#include "server/people/names.h"
#include "server/room/bench_action.h"

namespace kinelab {
namespace {

// The lab steps at every other tick. The physics is the same at any rate, so this only sets how
// often clients are sent its motion.
constexpr double kShortestLabStepS = 1.5 * kTickS;
// A new T-pose changes the roster if it differs from the last by more than this.
constexpr float kNewsworthySizeChangeM = 0.005f;

}  // namespace

Room::Room(RoomOptions options)
    : options_(std::move(options)),
      asleep_(options_.starts_asleep),
      lab_(options_.benches, asleep_) {
  for (const lab::Bench& bench : lab_.benches()) shared_layer_.push_back(bench.display());
}

Room::~Room() = default;

void Room::AcceptBody(Member& member, const SolvedBody& body, double sample_s, double now_s) {
  const SizeSource wanted_source = member.body.size_source;
  member.body = body;
  // A size that was set while this body was being solved goes before the one that it has.
  if (member.solver_changes.size) member.body.size_source = wanted_source;
  if (body.head_tracked) {
    member.heard_at_s = now_s;
    SetAway(member, false);
  }
  FollowSize(member);
  if (activity_ && !member.private_layer.displays.empty()) activity_->ObserveBody(member, now_s);
  if (!member.private_layer.hides_shared) MoveHands(member, sample_s, now_s);
}

// An estimate changes with every frame, so the roster follows only its source, and T-poses.
void Room::FollowSize(Member& member) {
  if (member.solver_changes.size) return;
  const BodySize& size = member.body.avatar.size;
  const v1::BodySize& known = member.row.size();
  const bool measured_again =
      member.size_source() == v1::SIZE_SOURCE_T_POSE &&
      std::hypot(size.eye_height_m - known.eye_height_m(),
                 size.wrist_span_m - known.wrist_span_m()) > kNewsworthySizeChangeM;
  if (member.size_source() == member.row.size_source() && !measured_again) return;
  member.row.set_size_source(member.size_source());
  ToMessage(size, *member.row.mutable_size());
  AnnounceRow(member);
}

void Room::MoveHands(const Member& member, double sample_s, double now_s) {
  for (const Side side : kSides) {
    lab::HandSample sample{sample_s, member.body.avatar.pose[OnSide(kLeftHand, side)],
                           member.body.hands[side], member.row.group()};
    // A mouse does not steer the virtual hand's finger, which would press whatever it brushed.
    if (member.row.role() == v1::ROLE_DESKTOP) sample.action.pointing = false;
    lab_.MoveHand({member.id(), side}, sample, now_s);
  }
}

absl::Status Room::HandleCommand(Member& member, const v1::Command& command) {
  switch (command.kind_case()) {
    case v1::Command::kSetSize: {
      KINELAB_ASSIGN_OR_RETURN(const BodySize size, FromMessage(command.set_size()));
      member.GiveSize(size, /*from_t_pose=*/false);
      break;
    }
    case v1::Command::kSetSeated:
      member.SetSeated(command.set_seated());
      break;
    case v1::Command::kSetName:
      if (Trim(command.set_name()).empty()) return BadInput("the name is empty");
      KINELAB_RETURN_IF_ERROR(CheckPersonName(command.set_name()));
      member.row.set_name(command.set_name());
      break;
    case v1::Command::kRecalibrate:
      member.ForgetSize();
      break;
    case v1::Command::kLeave:
      Remove(member, absl::OkStatus());
      return absl::OkStatus();
    case v1::Command::kBench:
      return HandleBenchCommand(benches(), member, command.bench());
    case v1::Command::KIND_NOT_SET:
      return absl::UnimplementedError("this server does not know that command");
  }
  AnnounceRow(member);
  return absl::OkStatus();
}

void Room::Recalibrate(Member& member) {
  member.ForgetSize();
  AnnounceRow(member);
}

void Room::Wake() {
  asleep_ = false;
  for (lab::Bench& bench : lab_.benches()) bench.Wake();
}

void Room::Tick(double now_s) {
  ticked_s_ = now_s;
  if (!asleep_ && now_s >= next_lab_step_s_) StepLab(now_s);
  if (activity_) activity_->Tick(now_s);
  TickMembers(now_s);
  CollectPrivateEvents();
}

void Room::StepLab(double now_s) {
  next_lab_step_s_ = now_s + kShortestLabStepS;
  ++lab_step_;
  std::vector<scene::Event> events = lab_.Step(now_s);
  if (!events.empty()) news_.emplace_back(SceneEventsHappened{0, std::move(events)});
}

void Room::CollectPrivateEvents() {
  for (const auto& [id, member] : members_) {
    for (const auto& display : member->private_layer.displays) {
      std::vector<scene::Event> events = display->TakeEvents();
      if (!events.empty()) news_.emplace_back(SceneEventsHappened{id, std::move(events)});
    }
  }
}

void Room::Notify(const Member& member, v1::Notice notice) {
  news_.emplace_back(NoticeSent{member.id(), std::move(notice)});
}

void Room::Place(const Member& member, const v1::Placement& placement) {
  LetGo(member);
  v1::Notice notice;
  *notice.mutable_placement() = placement;
  Notify(member, std::move(notice));
}

void Room::ShowPrivately(Member& member, scene::PrivateLayer layer) {
  if (member.private_layer == layer) return;
  if (layer.hides_shared) LetGo(member);
  member.private_layer = std::move(layer);
  ++member.private_layer_revision;
}

void Room::ShowRecording(bool recording) {
  if (std::exchange(recording_, recording) == recording) return;
  Wake();
  left_during_recording_.clear();
  for (lab::Bench& bench : lab_.benches()) bench.ShowRecording(recording);
  for (const auto& [id, member] : members_) {
    // Someone who is away may still have the notice of the start waiting for them.
    if (member->row.connected() || !recording) NotifyOfRecording(*member);
  }
}

// A notice has one text for everyone, so it is in both languages.
void Room::NotifyOfRecording(const Member& member) {
  v1::Notice notice;
  notice.set_message(recording_ ? "This lesson is being recorded: your name and movements.\n"
                                  "本节课正在录制，包括你的名字和动作。"
                                : "The recording has stopped.\n录制已停止。");
  Notify(member, std::move(notice));
}

}  // namespace kinelab
