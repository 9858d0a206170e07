#include <algorithm>
#include <atomic>
#include <memory>
#include <optional>

#include "common/client/client.h"
#include "common/wire/messages.h"
#include "server/cli/join_flags.h"
#include "server/cli/progress.h"
#include "server/cli/solve_arguments.h"
#include "server/cli/stop_signal.h"
#include "server/cli/subcommands.h"
#include "server/limits/token_bucket.h"

namespace kinelab {
namespace {

constexpr double kAnswerTimeoutS = 30;
// Of the server's limits. The rest is for clock probes, and for requests that bunch on the way.
constexpr double kShareOfRate = 0.95;
constexpr double kShareOfBurst = 0.9;

struct ReplayArguments {
  SolveArguments solve;
  ClientOptions client;
  bool fast = false;
};

// Holds each frame back until its time, or if `fast`, until the server's limit allows it.
class ReplayPace {
 public:
  ReplayPace(const v1::Limits& limits, bool fast)
      : fast_(fast),
        frames_per_s_(std::max(kShareOfRate * limits.requests_per_s(), 1.0)),
        allowance_(frames_per_s_, std::max(kShareOfBurst * limits.request_burst(), 1.0)) {}

  absl::Status WaitFor(double frame_s) {
    if (!offset_s_) offset_s_ = ClientTime() - frame_s;
    bool stop = WaitForStop(fast_ ? 0 : frame_s + *offset_s_ - ClientTime());
    while (!stop && !allowance_.Take(ClientTime())) stop = WaitForStop(1 / frames_per_s_);
    return stop ? absl::CancelledError("stopped before the end") : absl::OkStatus();
  }

 private:
  bool fast_;
  double frames_per_s_;
  TokenBucket allowance_;
  std::optional<double> offset_s_;
};

absl::Status ReplayEveryFrame(const SolveFiles& files, bool fast, Client& client,
                              const std::atomic<int>& streams) {
  Progress progress("Replaying");
  ReplayPace pace(client.welcome().limits(), fast);
  for (TrackingFrame frame;;) {
    KINELAB_ASSIGN_OR_RETURN(const bool more, files.frames->Next(frame));
    if (!more) return absl::OkStatus();
    KINELAB_RETURN_IF_ERROR(pace.WaitFor(frame.time_s));
    KINELAB_ASSIGN_OR_RETURN(const v1::OwnBody answer,
                             client.WaitForAnswer(client.SendFrame(frame), kAnswerTimeoutS));
    // On a new stream the solver starts afresh, and the result would differ from `solve`'s.
    if (streams > 1) return absl::UnavailableError("the connection was lost during the replay");
    KINELAB_ASSIGN_OR_RETURN(const StampedAvatar body, UnpackAvatar(answer.avatar(), 0));
    KINELAB_RETURN_IF_ERROR(files.bodies->Write(frame.time_s, body.avatar));
    progress.Show(files.frames->ShareRead());
  }
}

absl::Status RunReplay(const ReplayArguments& arguments) {
  KINELAB_ASSIGN_OR_RETURN(const SolveFiles files, arguments.solve.Open());
  std::atomic<int> streams = 0;
  ClientOptions options = arguments.client;
  options.follow_others = false;
  options.rejoins_after_outage = false;  // Every frame must be answered.
  options.on_response = [&](const v1::SessionResponse& response, size_t) {
    if (response.sequence() == 1) ++streams;
  };
  options.join.set_name("Replay");
  options.join.set_fine_own_body(true);
  options.join.set_seated(arguments.solve.seated);
  if (files.size) ToMessage(*files.size, *options.join.mutable_size());

  CatchStopSignals();
  Client client(std::move(options));
  KINELAB_RETURN_IF_ERROR(client.WaitUntilJoined());
  const absl::Status status = ReplayEveryFrame(files, arguments.fast, client, streams);
  client.Leave();
  return status.ok() ? files.Finish() : status;
}

}  // namespace

void AddReplay(CommandLine& line) {
  CLI::App& command = *line.app().add_subcommand("replay", "Do what solve does, through a server");
  const auto arguments = std::make_shared<ReplayArguments>();
  arguments->solve.AddTo(command);
  AddJoinFlags(command, arguments->client);
  command.add_flag("--fast", arguments->fast, "Send each frame as soon as the last is answered");
  line.OnCall(command, [=] { return RunReplay(*arguments); });
}

}  // namespace kinelab
