#include "client_openxr/student/student.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/client/room_mirror.h"
#include "common/wire/messages.h"

namespace kinelab::xr {
namespace {

constexpr float kLongestStepS = 0.1f;  // For travel and reading, after a stall.
constexpr size_t kMostMail = 64;       // Of each kind, while the headset sleeps.
constexpr float kBenchMarginM = 0.2f;  // A pinch this near a handle is no teleport.

std::optional<Pulse> PulseFor(const v1::SceneEvent& event) {
  const Side side = event.right_hand() ? kRight : kLeft;
  switch (event.kind()) {
    case v1::SCENE_EVENT_KIND_CONTACT:
      return Pulse{side, std::min(0.2f + 0.6f * std::sqrt(std::abs(event.impulse_n_s())), 1.0f),
                   0.04f};
    case v1::SCENE_EVENT_KIND_PRESS:
      return Pulse{side, 0.6f, 0.03f};
    case v1::SCENE_EVENT_KIND_GRAB:
      return Pulse{side, 0.45f, 0.025f};
    case v1::SCENE_EVENT_KIND_RELEASE:
      return Pulse{side, 0.2f, 0.015f};
    case v1::SCENE_EVENT_KIND_NOTCH:
      return Pulse{side, 0.25f, 0.008f};
    case v1::SCENE_EVENT_KIND_REFUSED:
      return Pulse{side, 0.8f, 0.14f};
    default:
      return std::nullopt;
  }
}

template <typename Letter>
void Post(const Letter& letter, std::vector<Letter>& box) {
  if (box.size() == kMostMail) box.erase(box.begin());
  box.push_back(letter);
}

}  // namespace

Student::Student(const Options& options, absl::Status setup_problem,
                 std::unique_ptr<Speaker> speaker)
    : language_(options.language), setup_problem_(std::move(setup_problem)), guide_(language_) {
  frame_.head.pose.position.y() = BodySize().eye_height_m;
  if (!setup_problem_.ok()) return;
  if (speaker) soundscape_.emplace(std::move(speaker));
  ClientOptions joining{.server = options.server, .tls = options.tls};
  joining.join.set_room(options.room);
  joining.join.set_code(options.code);
  joining.join.set_name(options.name);
  joining.join.set_seated(options.seated);
  if (options.size) ToMessage(*options.size, *joining.join.mutable_size());
  joining.on_response = [this](const v1::SessionResponse& response, size_t) { Receive(response); };
  client_ = std::make_unique<Client>(std::move(joining));
}

void Student::Receive(const v1::SessionResponse& response) {
  if (soundscape_) soundscape_->Receive(response);
  const std::lock_guard lock(mail_mutex_);
  for (const v1::Event& event : response.events()) {
    if (event.has_welcome()) mail_.person_id = event.welcome().person_id();
    if (event.has_notice()) Post(event.notice(), mail_.notices);
  }
  for (const v1::SceneEvent& event : response.scene().events()) {
    if (event.person_id() == mail_.person_id) Post(event, mail_.touches);
  }
}

void Student::Advance(const Sample& sample) {
  const float step_s = AdvanceClock(sample.tracking.time_s, sample.origin_moved);
  Standing standing{.state = state(), .problem = problem()};
  std::array<bool, 2> busy = {};
  pulses_.clear();
  if (client_) {
    client_->Inspect([&](const RoomMirror& room) {
      floor_plan_ = FloorPlan(room.scene());
      ReadMail(room);
      if (soundscape_) soundscape_->Advance(room, frame_.head.pose, ClientTime());
      for (const Side side : kSides) busy[side] = IsAtBench(room, side);
      standing.admitted = room.welcome().person_id() != 0;
      standing.size_source = room.answer().size_source();
      standing.t_pose_progress = room.answer().t_pose_progress();
    });
  }
  travel_.Advance(sample, floor_plan_, busy, step_s);
  SetFrame(sample.tracking);
  guide_.Advance(sample, standing, step_s);
  if (!client_) return;
  // Without frames, the server shows the person as away and lets go of what they hold.
  if (const uint32_t number = sample.worn ? client_->SendFrame(frame_) : 0; number != 0) {
    last_frame_ = number;
    ++frames_sent_;
  }
  avatar_ = client_->OwnAvatar(frame_);
}

void Student::ReadMail(const RoomMirror& room) {
  const std::lock_guard lock(mail_mutex_);
  for (const v1::Notice& notice : std::exchange(mail_.notices, {})) {
    if (notice.has_message()) guide_.TellMessage(notice.message());
    if (notice.has_recalibration()) guide_.AskForTPose();
    if (notice.has_placement()) {
      travel_.JumpTo(FromMessage(notice.placement().position()), notice.placement().yaw_rad());
    }
  }
  for (const v1::SceneEvent& event : std::exchange(mail_.touches, {})) {
    if (const std::optional<Pulse> pulse = PulseFor(event)) pulses_.push_back(*pulse);
    const auto bench = room.scene().benches().find(event.bench_id());
    if (event.kind() == v1::SCENE_EVENT_KIND_REFUSED && bench != room.scene().benches().end()) {
      guide_.TellRefusal(bench->second.info(), room.OwnRow() ? room.OwnRow()->group() : 0);
    }
  }
}

bool Student::IsAtBench(const RoomMirror& room, Side side) const {
  if (!avatar_ || !frame_.hands[side].joints) return false;
  const auto& benches = room.scene().benches();
  return std::any_of(benches.begin(), benches.end(), [&](const auto& entry) {
    return NodeInReach(entry.second, GripOf(*avatar_, side), entry.second.motion().server_time_s(),
                       kBenchMarginM) != nullptr;
  });
}

// The frames' time starts at 0 and must rise, while a new instance may bring a new clock.
float Student::AdvanceClock(double runtime_s, bool may_jump) {
  const double now_s = ClientTime();
  double step_s = runtime_s - runtime_s_.value_or(runtime_s);
  if (runtime_s_ && (may_jump || step_s <= 0)) step_s = std::max(now_s - sampled_at_s_, 1e-3);
  runtime_s_ = runtime_s;
  sampled_at_s_ = now_s;
  frame_.time_s += step_s;
  return std::min<float>(step_s, kLongestStepS);
}

void Student::SetFrame(const TrackingFrame& tracking) {
  const Transform& play_space = frame_.play_space = travel_.play_space();
  const DevicePose& head = tracking.head;
  frame_.head = {head.valid ? play_space * head.pose : frame_.head.pose, head.valid, head.tracked};
  frame_.hands = tracking.hands;
  for (HandTracking& hand : frame_.hands) {
    hand.device.pose = play_space * hand.device.pose;
    if (!hand.joints) continue;
    for (Transform& joint : *hand.joints) joint = play_space * joint;
  }
}

}  // namespace kinelab::xr
