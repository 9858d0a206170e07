// A program written against the installed libraries of 0.1.0. It never changes, and prints
// output.txt:  program HOST:PORT JOIN_CODE INSTRUCTOR_TOKEN STORED_FOLDER

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <iterator>
#include <string>
#include <thread>

#include "common/client/client.h"
#include "common/client/instructor_client.h"
#include "common/client/room_mirror.h"
#include "common/formats/trace_file.h"
#include "kinelab/v1/instructor.pb.h"
#include "kinelab/v1/lab.pb.h"
#include "server/body/prior/weights.h"
#include "server/body/solver.h"

namespace {

constexpr double kPatienceS = 120;

void Require(const absl::Status& status) {
  if (status.ok()) return;
  std::fprintf(stderr, "%s\n", status.ToString().c_str());
  std::exit(1);
}

// Someone who holds both hands out in front.
kinelab::TrackingFrame FrameAt(double time_s) {
  kinelab::TrackingFrame frame{.time_s = time_s};
  frame.head = {.pose = {kinelab::Vec3(0, 1.6f, 0)}, .valid = true, .tracked = true};
  for (const kinelab::Side side : kinelab::kSides) {
    frame.hands[side].device = frame.head;
    frame.hands[side].device.pose.position += kinelab::Vec3(side ? 0.2f : -0.2f, -0.4f, -0.3f);
  }
  return frame;
}

void Describe(const char* who, const kinelab::Avatar& avatar) {
  const float hips_m = avatar.pose[kinelab::kHips].position.y();
  std::printf("%s: %s\n", who, hips_m > 0.75f && hips_m < 1.05f ? "stands" : "does not stand");
}

void SolveATrace() {
  absl::StatusOr<kinelab::TraceWriter> writer = kinelab::TraceWriter::Create("trace.csv");
  Require(writer.status());
  for (int index = 0; index < 10; ++index) Require(writer->Write(FrameAt(index / 72.0)));
  Require(writer->Commit());

  auto reader = kinelab::TraceReader::Open("trace.csv", kinelab::HandPoseKind::kWrist);
  Require(reader.status());
  kinelab::BodySolver solver(kinelab::SolverOptions{});
  kinelab::Avatar last;
  int count = 0;
  for (kinelab::TrackingFrame frame; reader->Next(frame).value(); ++count) {
    last = solver.Solve(frame).avatar;
  }
  std::printf("trace: %d frames\n", count);
  Describe("solver", last);
}

void ReadWeights(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  Require(kinelab::prior::ParseWeights(bytes).status());
  std::printf("weights: %zu bytes\n", bytes.size());
}

// Sends frames from both clients until `done`.
void TrackUntil(kinelab::Client& one, kinelab::Client& other, const std::function<bool()>& done) {
  const double deadline_s = kinelab::ClientTime() + kPatienceS;
  while (!done()) {
    if (kinelab::ClientTime() > deadline_s) Require(absl::DeadlineExceededError("waited in vain"));
    for (kinelab::Client* each : {&one, &other}) each->SendFrame(FrameAt(kinelab::ClientTime()));
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

void HoldALesson(const std::string& server, const std::string& code, const std::string& token) {
  std::atomic<bool> told = false;
  kinelab::ClientOptions options{.server = server, .loop = kinelab::MakeClientLoop()};
  options.join.set_code(code);
  options.join.set_name("Student 1");
  kinelab::Client first(options);
  Require(first.WaitUntilJoined(kPatienceS));
  options.join.set_name("Student 2");
  options.on_response = [&](const kinelab::v1::SessionResponse& response, size_t) {
    for (const auto& event : response.events()) {
      if (event.notice().message() == "Look up") told = true;
    }
  };
  kinelab::Client second(options);
  Require(second.WaitUntilJoined(kPatienceS));

  const kinelab::InstructorClient instructor(server, token);
  kinelab::v1::InstructRequest request;
  kinelab::v1::InstructResponse response;
  request.set_room(first.welcome().room());
  request.mutable_send_message()->set_text("Look up");
  Require(instructor.Call("/kinelab.v1.LabService/Instruct", request, response));
  request.mutable_choose_experiment()->set_experiment("collisions");
  Require(instructor.Call("/kinelab.v1.LabService/Instruct", request, response));

  TrackUntil(first, second, [&] {
    bool sees_ball = false;
    second.Inspect([&](const kinelab::RoomMirror& room) {
      const auto bench = room.scene().benches().find(1);
      sees_ball = bench != room.scene().benches().end() && bench->second.Find("ball_1") != nullptr;
    });
    return told && sees_ball && !second.Others().empty() && second.OwnAvatar(FrameAt(0));
  });
  Describe("own body", *second.OwnAvatar(FrameAt(0)));
  Describe("the other", second.Others().at(0).avatar);
  for (const auto& person : second.Roster()) std::printf("roster: %s\n", person.name().c_str());

  first.Leave();
  TrackUntil(first, second, [&] { return second.Roster().size() == 1; });
  kinelab::v1::ListRoomsResponse rooms;
  Require(instructor.Call("/kinelab.v1.InstructorService/ListRooms",
                          kinelab::v1::ListRoomsRequest(), rooms));
  std::printf("after one has left: %u in %s\n", rooms.rooms(0).people(),
              rooms.rooms(0).name().c_str());
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  SolveATrace();
  ReadWeights(std::string(argv[4]) + "/weights.bin");
  HoldALesson(argv[1], argv[2], argv[3]);
}
