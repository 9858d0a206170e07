#include "server/sim/simulated_class.h"

#include <mutex>
#include <utility>

#include "common/status.h"
#include "common/wire/messages.h"
#include "server/sim/student.h"

namespace kinelab {
namespace {

void Count(const v1::SceneUpdate& scene, LabTally& tally) {
  for (const v1::SceneEvent& event : scene.events()) {
    tally.grabs += event.kind() == v1::SCENE_EVENT_KIND_GRAB;
    tally.presses += event.kind() == v1::SCENE_EVENT_KIND_PRESS;
    tally.contacts += event.kind() == v1::SCENE_EVENT_KIND_CONTACT;
  }
}

}  // namespace

struct SimulatedClass::Pupil {
  explicit Pupil(uint32_t seed) : student(seed) {}

  // The recording, moved so that it starts where the student would wait.
  std::optional<TrackingFrame> Replay(double time_s, const RoomMirror& room) {
    const std::optional<Vec3> place = Student::WaitingPlaceIn(room);
    if (!place) return std::nullopt;
    const bool first = !began_s;
    if (first) began_s = time_s;
    TrackingFrame frame = recording(time_s - began_s.value_or(0));
    if (first) recorded_start = Flat(frame.head.pose.position);
    frame.play_space.position = *place - recorded_start;
    frame.head.pose.position += frame.play_space.position;
    for (HandTracking& hand : frame.hands) hand.device.pose.position += frame.play_space.position;
    return frame;
  }

  Student student;
  Recording recording;
  std::optional<double> began_s;
  Vec3 recorded_start = Vec3::Zero();

  std::mutex mutex;  // For `placement`, which comes on the clients' thread.
  std::optional<v1::Placement> placement;
  std::unique_ptr<Client> client;  // Last, so that it stops first.
};

SimulatedClass::SimulatedClass(const ClientOptions& options, int count,
                               std::vector<Recording> recordings) {
  const std::shared_ptr<ClientLoop> loop = MakeClientLoop();
  for (int index = 0; index < count; ++index) {
    Pupil& pupil = *pupils_.emplace_back(std::make_unique<Pupil>(index + 1));
    ClientOptions own = options;
    own.loop = loop;
    own.follow_others = false;
    own.join.set_name(fmt::format("Student {}", index + 1));
    own.join.set_previous_person_id(index + 1);
    if (index < recordings.size()) {
      pupil.recording = std::move(recordings[index]);
    } else {
      ToMessage(pupil.student.size(), *own.join.mutable_size());
    }
    own.on_response = [this, &pupil, index](const v1::SessionResponse& response, size_t) {
      if (index == 0) Count(response.scene(), tally_);
      for (const v1::Event& event : response.events()) {
        if (!event.notice().has_placement()) continue;
        const std::lock_guard lock(pupil.mutex);
        pupil.placement = event.notice().placement();
      }
    };
    pupil.client = std::make_unique<Client>(std::move(own));
  }
}

SimulatedClass::~SimulatedClass() = default;

absl::Status SimulatedClass::WaitUntilJoined(double timeout_s) {
  for (const auto& pupil : pupils_)
    KINELAB_RETURN_IF_ERROR(pupil->client->WaitUntilJoined(timeout_s));
  return absl::OkStatus();
}

void SimulatedClass::SendFrames() {
  for (const auto& pupil : pupils_) {
    const double client_s = ClientTime();
    std::optional<v1::Placement> placement;
    {
      const std::lock_guard lock(pupil->mutex);
      placement.swap(pupil->placement);
    }
    if (placement) pupil->student.GoTo(*placement, client_s);
    std::optional<TrackingFrame> frame;
    pupil->client->Inspect([&](const RoomMirror& room) {
      frame =
          pupil->recording ? pupil->Replay(client_s, room) : pupil->student.FrameAt(client_s, room);
    });
    if (frame) pupil->client->SendFrame(*frame);
  }
}

}  // namespace kinelab
