#pragma once

#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/client/room_mirror.h"
#include "server/sim/student.h"
#include "tests/support/simulated_server.h"

namespace kinelab {

inline v1::InstructRequest InstructionOf(const std::string& text) {
  v1::InstructRequest request;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &request)) << text;
  return request;
}

// All of a bench that every viewer is sent, as bytes to compare.
inline std::string StateOf(const BenchMirror& bench) {
  std::string state = bench.info().SerializeAsString() + bench.motion().SerializeAsString();
  for (const auto& [id, node] : bench.nodes()) state += node.SerializeAsString();
  return state;
}

// A room, and clients that know it only by their streams, in simulated time.
class LessonRig : public SimulatedServer {
 public:
  struct Guest {
    SimulatedClient* client = nullptr;
    RoomMirror mirror{false};
    std::optional<Student> student;
    std::optional<Vec3> standing_at;  // Sends a head there, if there is no student.
    bool reads = true;
    size_t scene_bytes = 0;
    std::vector<v1::SceneEvent> events;
    std::vector<v1::ModeTable> mode_tables;
    std::vector<uint32_t> removed_mode_table_ids;
    std::vector<v1::Notice> notices;
    std::vector<v1::Refusal> refusals;
    size_t notebook_bytes = 0;
    std::map<uint32_t, v1::NotebookUpdate> notebooks;  // The newest of each part, by bench.

    const BenchMirror& bench(uint32_t id) const { return mirror.scene().benches().at(id); }
  };

  explicit LessonRig(int benches)
      : SimulatedServer({.name = "lab", .benches = lab::DefaultBenches(benches)}) {}

  Guest& Join(v1::Role role, std::optional<uint32_t> student_seed = std::nullopt) {
    Guest& guest = guests.emplace_back();
    v1::Join join;
    join.set_role(role);
    if (student_seed) ToMessage(guest.student.emplace(*student_seed).size(), *join.mutable_size());
    guest.client = Connect(join).value();
    return guest;
  }

  void Wait(double duration_s) {
    for (int tick = 0; tick < duration_s / kTickS; ++tick) {
      TickAfter(kTickS);
      for (Guest& guest : guests) Serve(guest);
    }
  }

  // Carries out an instructor's command, which is given in the text format.
  absl::Status Instruct(const std::string& text) {
    response.Clear();
    return SimulatedServer::Instruct(InstructionOf(text), response);
  }

  std::deque<Guest> guests;
  v1::InstructResponse response;

 private:
  void Serve(Guest& guest) {
    std::optional<TrackingFrame> frame;
    if (guest.student) frame = guest.student->FrameAt(now_s, guest.mirror);
    if (guest.standing_at) frame = {now_s, {{*guest.standing_at + Vec3(0, 1.6f, 0)}, true, true}};
    if (frame) guest.client->SendFrame(*frame);
    if (!guest.reads) return;
    if (!frame) guest.client->AskForNews();
    v1::SessionResponse parsed = guest.client->ReadAll();
    parsed.set_server_time_s(now_s);
    guest.mirror.Apply(parsed, now_s);
    const v1::SceneUpdate& scene = parsed.scene();
    if (parsed.has_scene()) guest.scene_bytes += scene.ByteSizeLong() + 3;
    for (const v1::SceneEvent& event : scene.events()) guest.events.push_back(event);
    for (const v1::ModeTable& table : scene.mode_tables()) guest.mode_tables.push_back(table);
    for (const uint32_t id : scene.removed_mode_table_ids()) {
      guest.removed_mode_table_ids.push_back(id);
    }
    for (const v1::Event& event : parsed.events()) {
      if (event.has_notice()) guest.notices.push_back(event.notice());
      if (event.has_refusal()) guest.refusals.push_back(event.refusal());
    }
    for (const v1::NotebookUpdate& update : parsed.notebooks()) {
      guest.notebook_bytes += update.ByteSizeLong() + 3;
      v1::NotebookUpdate& known = guest.notebooks[update.bench_id()];
      if (update.has_readings()) *known.mutable_readings() = update.readings();
      if (update.has_notebook()) *known.mutable_notebook() = update.notebook();
    }
  }
};

}  // namespace kinelab
