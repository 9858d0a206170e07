#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <limits>
#include <memory>

#include "common/status.h"
#include "server/cli/log_flags.h"
#include "server/cli/number_within.h"
#include "server/cli/serve_flags.h"
#include "server/cli/solver_flags.h"
#include "server/cli/stop_signal.h"
#include "server/cli/subcommands.h"
#include "server/host/hosted_room.h"
#include "server/host/room_directory.h"
#include "server/load/load_motion.h"
#include "server/room/instruct.h"
#include "server/sim/simulated_class.h"

namespace kinelab {
namespace {

constexpr double kDemoFrameS = 1.0 / 72;
constexpr double kDemoJoinTimeoutS = 60;

struct DemoCall {
  ServerOptions server{.bind = "127.0.0.1", .rooms = {{.name = "demo"}}};
  SolverFlags solver;
  LogOptions log{.least_level = LogLevel::kWarning};
  int students = 12;
  std::string motion;
  double seconds = std::numeric_limits<double>::infinity();
};

// The projectile has the end of a row, where its ball flies clear of the other benches.
constexpr std::array kDemoExperiments = {"spring",     "collisions",    "pendulum",
                                         "projectile", "energy_track",  "string_wave",
                                         "orbit",      "hanging_spring"};

// A bench for about every two students, each with another experiment.
std::vector<lab::BenchSetup> DemoBenches(int students) {
  std::vector<lab::BenchSetup> benches =
      lab::DefaultBenches(std::clamp<int>((students + 1) / 2, 4, kDemoExperiments.size()));
  for (size_t index = 0; index < benches.size(); ++index) {
    benches[index].experiment = lab::FindExperiment(kDemoExperiments[index]).value();
    benches[index].settings = lab::InitialSettings(benches[index].experiment->parameters());
  }
  return benches;
}

// On a terminal it is rewritten every second. Elsewhere a line is added every five.
class StatusLine {
 public:
  StatusLine(HostedRoom& room, const LabTally& tally) : room_(room), tally_(tally) {}

  void Renew(double elapsed_s) {
    if (elapsed_s < next_s_) return;
    next_s_ = std::floor(elapsed_s) + (on_terminal_ ? 1 : 5);
    Print(elapsed_s, on_terminal_ ? "" : "\n");
  }
  void Finish(double elapsed_s) const { Print(elapsed_s, "\n"); }

 private:
  void Print(double elapsed_s, std::string_view ending) const {
    const v1::GetRoomResponse room = room_.Describe();
    double frames_per_s = 0;
    for (const v1::PersonStatus& person : room.status().people())
      frames_per_s += person.frame_rate_hz();
    const std::string line = fmt::format(
        "{}{:.0f} s: {} students, {:.0f} frames/s, round trip {:.1f} ms, {} grabs, {} presses{}",
        on_terminal_ ? "\r\033[K" : "", elapsed_s, room.room().people() - room.room().away(),
        frames_per_s, 1000 * room.status().round_trip().p50_s(), tally_.grabs.load(),
        tally_.presses.load(), ending);
    // The class goes on, even if whoever read the banner has stopped reading.
    std::fputs(line.c_str(), stdout);
    std::fflush(stdout);
  }

  HostedRoom& room_;
  const LabTally& tally_;
  bool on_terminal_ = isatty(STDOUT_FILENO) != 0;
  double next_s_ = 2;  // The room's figures are of the last whole second.
};

void RunClass(SimulatedClass& students, HostedRoom& room, double seconds) {
  StatusLine status(room, students.tally());
  const double began_s = ClientTime();
  for (double due_s = 0; due_s < seconds;) {
    if (WaitForStop(std::max(began_s + due_s - ClientTime(), 0.0))) break;
    students.SendFrames();
    const double elapsed_s = ClientTime() - began_s;
    status.Renew(elapsed_s);
    due_s = std::max(due_s + kDemoFrameS, elapsed_s);  // Late frames are not made up for.
  }
  status.Finish(ClientTime() - began_s);
}

absl::Status RunDemo(const DemoCall& call) {
  LogOutput log(call.log);
  ServerOptions options = call.server;
  KINELAB_ASSIGN_OR_RETURN(options.solver, call.solver.Load());
  std::vector<LoadMotion> recordings;
  if (!call.motion.empty()) {
    KINELAB_ASSIGN_OR_RETURN(recordings, MakeLoadMotions(call.students, call.motion));
  }
  if (!options.rooms.empty()) options.rooms.front().benches = DemoBenches(call.students);
  // Every demo starts the same, and none gets in the way of another or of a real server.
  options.persistence.temporary = options.data_dir.empty();
  options.persistence.afresh = true;
  CatchStopSignals();
  KINELAB_ASSIGN_OR_RETURN(const auto server, Server::Start(std::move(options)));

  const RoomAndCode& first = server->options().rooms.front();
  ClientOptions client{.server = server->LocalGrpcAddress()};
  if (call.server.grpc_tls) {
    KINELAB_ASSIGN_OR_RETURN(client.tls, TrustFile(server->certificate_file()));
    client.tls->check_name = false;  // A school's certificate does not name loopback.
  }
  client.join.set_room(first.name);
  client.join.set_code(first.code);
  SimulatedClass students(client, call.students, std::move(recordings));
  KINELAB_RETURN_IF_ERROR(students.WaitUntilJoined(kDemoJoinTimeoutS));
  KINELAB_ASSIGN_OR_RETURN(const auto hosted, server->rooms().FindRoom(first.name));
  hosted->With([](Room& room, double) {
    v1::InstructRequest request;
    request.mutable_split_into_groups();
    v1::InstructResponse response;
    Instruct(room, request, response).IgnoreError();  // A room file may have no groups.
  });
  log.BeginWriting();
  fmt::print("{}", server->Banner());
  std::fflush(stdout);
  RunClass(students, *hosted, call.seconds);
  return absl::OkStatus();
}

}  // namespace

void AddDemo(CommandLine& line) {
  CLI::App& command =
      *line.app().add_subcommand("demo", "Run a server with a class of simulated students");
  const auto call = std::make_shared<DemoCall>();
  AddServeFlags(command, call->server);
  call->solver.AddTo(command);
  AddLogFlags(command, call->log);
  command.add_option("--students", call->students, "They join the first room")
      ->check(CLI::Range(0, 1000))
      ->capture_default_str();
  command.add_option("--motion", call->motion, "Clips or traces to replay, instead of lab work")
      ->type_name("DIR");
  command.add_option("--seconds", call->seconds, "Stop after this long")
      ->type_name("N")
      ->check(NumberWithin(0.1, 1e7));
  line.OnCall(command, [call] { return RunDemo(*call); });
}

}  // namespace kinelab
