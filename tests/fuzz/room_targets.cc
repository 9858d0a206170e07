// Both ends of a stream in simulated time: requests through the room, the solver and the lab, and
// responses through all that a client does with them.

#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "common/client/reaim.h"
#include "common/client/room_mirror.h"
#include "common/wire/messages.h"
#include "tests/common/formats/sample_motion.h"
#include "tests/fuzz/requests.h"
#include "tests/fuzz/script.h"
#include "tests/fuzz/target.h"
#include "tests/support/simulated_server.h"
#include "tests/support/standing.h"

namespace kinelab::fuzz {
namespace {

// The argument of a request or a drop is the stream, and that of a wait is its length.
enum RoomStep : uint8_t { kRequest, kInstruction, kWait, kDrop, kRoomStepCount };

// A room with a bench for each experiment, and three streams.
class ScriptedRoom {
 public:
  ScriptedRoom() : server_({.name = "lab", .max_people = 2, .benches = Benches()}) {}

  void Play(const Step& step) {
    SimulatedClient*& client = clients_[step.argument % clients_.size()];
    switch (step.kind % kRoomStepCount) {
      case kRequest:
        Request(step.bytes, client);
        break;
      case kInstruction: {
        v1::InstructRequest request;
        v1::InstructResponse response;
        if (request.ParseFromString(step.bytes)) Accepted(server_.Instruct(request, response));
        break;
      }
      case kWait:
        for (int tick = 0; tick < step.argument % 8; ++tick) server_.TickAfter(kTickS);
        server_.now_s += std::array{0.0, 0.2, 6.0, kForgetAfterS}[step.argument / 64];
        break;
      default:
        if (client != nullptr) std::exchange(client, nullptr)->Disconnect();
    }
    server_.TickAfter(kTickS);
    for (SimulatedClient* each : clients_) {
      if (each != nullptr) Answer(*each);
    }
  }

  // All that the streams were sent.
  const std::vector<v1::SessionResponse>& responses() const { return responses_; }

 private:
  static std::vector<lab::BenchSetup> Benches() {
    std::vector<lab::BenchSetup> benches = lab::DefaultBenches(2);
    benches[1].experiment = *lab::FindExperiment("collisions");
    benches[1].settings = lab::InitialSettings(benches[1].experiment->parameters());
    return benches;
  }

  void Request(const std::string& bytes, SimulatedClient*& client) {
    v1::SessionRequest request;
    if (!request.ParseFromString(bytes)) return;
    if (client == nullptr) {
      const absl::StatusOr<SimulatedClient*> joined = server_.Connect(request.join());
      if (!Accepted(joined.status())) return;
      client = *joined;
    }
    request.clear_join();
    client->Say(request);
    if (const Member* member = client->member()) RequireSoundBody(member->body.avatar);
  }

  void Answer(SimulatedClient& client) {
    client.AskForNews();
    std::string bytes;
    while (const std::optional<std::string> next = client.ReadNext()) bytes += *next;
    v1::SessionResponse& response = responses_.emplace_back();
    Require(response.ParseFromString(bytes), "every client can parse what it is sent");
    response.set_server_time_s(server_.now_s);
    for (const v1::BenchUpdate& bench : response.scene().benches()) {
      for (const float value : bench.samples().values()) {
        Require(std::isfinite(value), "the lab's figures are finite");
      }
    }
  }

  SimulatedServer server_;
  std::array<SimulatedClient*, 3> clients_ = {};
  std::vector<v1::SessionResponse> responses_;
};

bool RunRoom(std::string_view input) {
  ScriptedRoom room;
  for (const Step& step : ReadScript(input)) room.Play(step);
  return !room.responses().empty();
}

// Where each thing that a hand can work is, in the room.
std::vector<v1::Vec3> HandlePlaces() {
  ScriptedRoom room;
  room.Play({kRequest, 0, JoinRequest(2).SerializeAsString()});
  SceneMirror scene;
  scene.Apply(room.responses().front().scene());
  std::vector<v1::Vec3> places;
  for (const auto& [bench_id, bench] : scene.benches()) {
    for (const auto& [id, node] : bench.nodes()) {
      if (!node.has_handle()) continue;
      ToMessage(bench.pose() * bench.Place(node, 0).origin, places.emplace_back());
    }
  }
  return places;
}

std::vector<Step> ReachSteps(v1::Vec3 place, bool bare) {
  std::vector<Step> steps = {{kRequest, 0, JoinRequest(0).SerializeAsString()}};
  for (int frame = 0; frame < 4; ++frame) {
    steps.push_back({kRequest, 0, FrameRequest(0.05 * frame, place, bare).SerializeAsString()});
    if (frame > 0) place.set_x(place.x() + 0.05f);
  }
  steps.push_back({kWait, 4});
  return steps;
}

std::vector<std::string> RoomSeeds() {
  const std::vector<v1::Vec3> places = HandlePlaces();
  std::vector<std::string> seeds = {WriteScript(ReachSteps(places.front(), true))};
  for (const v1::Vec3& place : places) seeds.push_back(WriteScript(ReachSteps(place, false)));
  const auto add = [&](RoomStep kind, const std::string& bytes) {
    seeds.push_back(WriteScript({{kRequest, 0, JoinRequest(0).SerializeAsString()},
                                 {kRequest, 1, JoinRequest(1).SerializeAsString()},
                                 {kind, 0, bytes},
                                 {kDrop, 1}}));
  };
  for (const std::string& command : CommandRequests()) add(kRequest, command);
  for (const std::string& instruction : InstructRequests()) add(kInstruction, instruction);
  return seeds;
}

const google::protobuf::Message* RoomMessage(uint8_t kind) {
  if (kind % kRoomStepCount == kRequest) return &v1::SessionRequest::default_instance();
  return kind % kRoomStepCount == kInstruction ? &v1::InstructRequest::default_instance() : nullptr;
}

void DrawBench(const BenchMirror& bench, double server_s) {
  const HandLookup hands = [](uint32_t, Side) { return Transform(); };
  for (const auto& [id, node] : bench.nodes()) bench.Place(node, server_s - bench.DelayS(), hands);
  if (bench.row_count() > 0) bench.Sample(bench.row_count() - 1, bench.column_count() - 1);
}

// Each step is a response, and its argument the milliseconds until the next.
bool RunClient(std::string_view input) {
  RoomMirror mirror(true);
  double client_s = 100;
  for (const Step& step : ReadScript(input)) {
    v1::SessionResponse response;
    if (!response.ParseFromString(step.bytes)) return false;
    mirror.Apply(response, client_s);
    client_s += step.argument * 1e-3;
    for (const StampedAvatar& other : mirror.Others(client_s)) RequireSoundBody(other.avatar);
    for (const auto& [id, bench] : mirror.scene().benches()) {
      DrawBench(bench, mirror.clock().ServerTime(client_s));
    }
  }
  return !mirror.roster().empty();
}

// What the observer of a short lesson is sent, with a few of each bench's nodes.
std::vector<std::string> ClientSeeds() {
  ScriptedRoom room;
  std::vector<Step> lesson = ReachSteps(HandlePlaces().front(), true);
  lesson.insert(lesson.begin() + 1, {kRequest, 1, JoinRequest(2).SerializeAsString()});
  for (const Step& step : lesson) room.Play(step);
  std::vector<Step> steps;
  for (v1::SessionResponse response : room.responses()) {
    for (v1::BenchUpdate& bench : *response.mutable_scene()->mutable_benches()) {
      while (bench.nodes_size() > 4) bench.mutable_nodes()->RemoveLast();
      if (bench.has_info()) bench.mutable_info()->clear_parameters();
    }
    response.mutable_clock_reply()->set_client_time_s(100);
    steps.push_back({0, 40, response.SerializeAsString()});
  }
  return {WriteScript(steps)};
}

const google::protobuf::Message* ClientMessage(uint8_t) {
  return &v1::SessionResponse::default_instance();
}

bool RunPackedAvatar(std::string_view input) {
  const absl::StatusOr<StampedAvatar> first = UnpackAvatar(input, 100);
  if (!Accepted(first.status())) return false;
  RequireSoundBody(first->avatar);
  std::string packed;
  PackAvatar(first->stamp, first->avatar, PoseFormat::kFine, packed);
  Avatar again = UnpackAvatar(packed, 100).value().avatar;
  for (int joint = 0; joint < kJointCount; ++joint) {
    Require((again.pose[joint].position - first->avatar.pose[joint].position).norm() < 0.005f,
            "an avatar that is packed again stays within 5 mm");
  }
  Reaim(StandingFrame(0), again);
  RequireSoundBody(again);
  return true;
}

std::vector<std::string> PackedAvatarSeeds() {
  Avatar avatar{.pose = MarchingPose(MakeSkeleton({}), 0.2)};
  std::vector<std::string> seeds;
  for (const PoseFormat format : {PoseFormat::kCompact, PoseFormat::kFine}) {
    PackAvatar({.person_id = 1}, avatar, format, seeds.emplace_back());
    avatar.fingers.emplace();
  }
  return seeds;
}

const bool kRoomTargetsAreAdded =
    AddTarget({"room",
               RunRoom,
               RoomSeeds,
               4096,
               {"spring", "collisions", "balls", "elasticity"},
               RoomMessage}) &&
    AddTarget({"client", RunClient, ClientSeeds, 32'768, {}, ClientMessage}) &&
    AddTarget({"packed_avatar", RunPackedAvatar, PackedAvatarSeeds, 256});

}  // namespace
}  // namespace kinelab::fuzz
