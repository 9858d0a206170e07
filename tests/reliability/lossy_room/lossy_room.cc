// A class works at its benches over a link that loses and delays packets, and is cut now and then.
// It fails if anyone is dropped, disagrees on the lab or never sees a fresh pose
// again. How soon the poses are fresh is printed, not tested.
//
//   lossy_room [--headsets=40] [--outages=3] [--rate=72] [--loss-percent=5] [--seed=1]
//              [--delay-ms=30]       each way, give or take two thirds
//              [--outage-s=3]        how long each outage lasts
//              [--keep-streams=1]    waits for TCP after an outage, as a plain gRPC client does
//              [--guests=COMMAND]... people with another client besides: see guests.h

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <deque>
#include <functional>
#include <future>
#include <map>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "common/client/instructor_client.h"
#include "common/status.h"
#include "kinelab/v1/lab.pb.h"
#include "tests/e2e/program.h"
#include "tests/reliability/lab_state.h"
#include "tests/reliability/lossy_room/guests.h"
#include "tests/reliability/lossy_room/lossy_link.h"
#include "tests/reliability/lossy_room/watched_headset.h"

namespace kinelab {
namespace {

constexpr double kBetweenOutagesS = 4;
constexpr double kFreshTargetS = 0.5;
constexpr int kSkippedStatus = 77;

using Settings = std::map<std::string, int>;

void PrintSpread(const std::string& title, std::vector<double> times_s) {
  if (times_s.empty()) return;
  std::sort(times_s.begin(), times_s.end());
  const auto at = [&](double share) { return times_s[share * (times_s.size() - 1)]; };
  const auto in_time = std::upper_bound(times_s.begin(), times_s.end(), kFreshTargetS);
  fmt::print("| {} | {:.2f} s | {:.2f} s | {:.2f} s | {:.2f} s | {:.1f} % |\n", title, at(0.5),
             at(0.9), at(0.99), at(1), 100.0 * (in_time - times_s.begin()) / times_s.size());
}

// How long after `restored_s` each headset first had a pose that was sampled after it.
struct Recovery {
  std::vector<double> own_s;
  std::vector<double> others_s;  // For each pair of people.

  // False if some have not yet.
  bool Add(const std::vector<HeadsetLog>& logs, double restored_s) {
    for (const HeadsetLog& sender : logs) {
      const auto first = [&](const HeadsetLog& receiver, const auto& is_fresh) {
        const auto poses = receiver.poses.find(sender.person_id);
        if (poses == receiver.poses.end()) return std::optional<HeadsetLog::Pose>();
        const auto pose = std::find_if(poses->second.begin(), poses->second.end(), is_fresh);
        return pose == poses->second.end() ? std::nullopt : std::optional(*pose);
      };
      // The server stamps a frame that comes late with its arrival, so a stamp proves nothing.
      const auto own =
          first(sender, [&](const auto& pose) { return pose.sampled_s >= restored_s; });
      if (!own) return false;
      own_s.push_back(own->arrived_s - restored_s);
      for (const HeadsetLog& receiver : logs) {
        if (&receiver == &sender) continue;
        const auto seen = first(receiver, [&](const auto& p) { return p.stamp_s >= own->stamp_s; });
        if (!seen) return false;
        others_s.push_back(seen->arrived_s - restored_s);
      }
    }
    return true;
  }
};

class Lesson {
 public:
  Lesson(const Settings& settings, const std::vector<std::string>& guests, LossyLink& link)
      : link_(link), frame_s_(1.0 / settings.at("rate")), outage_s_(settings.at("outage-s")) {
    ClientOptions options = TestClientOptions(server_, "");
    options.loop = MakeClientLoop();
    options.rejoins_after_outage = settings.at("keep-streams") == 0;
    for (int seed = 1; seed <= settings.at("headsets"); ++seed)
      headsets_.emplace_back(options, seed);
    for (const std::string& command : guests)
      guests_.emplace_back(command, LossyLink::kServerAddress);
  }

  absl::Status Run(int outages) {
    for (WatchedHeadset& headset : headsets_) {
      KINELAB_RETURN_IF_ERROR(headset.client().WaitUntilJoined(kPatienceS));
    }
    for (Guests& guests : guests_) KINELAB_RETURN_IF_ERROR(guests.WaitUntilReady());
    Play(kBetweenOutagesS);
    for (int outage = 0; outage < outages; ++outage) {
      link_.SetCut(true);
      // Uneven, so that the outages end at different phases of the clients' timers.
      Play(outage_s_ + 0.017 * outage);
      link_.SetCut(false);
      restored_s_.push_back(ClientTime());
      Play(kBetweenOutagesS);
      KINELAB_RETURN_IF_ERROR(
          PlayUntil("every pose is fresh again", [&] { return AllAreFresh(); }));
    }
    working_ = false;
    PrintFreshness();
    KINELAB_RETURN_IF_ERROR(CheckAgreement());
    return CheckNobodyDropped();
  }

 private:
  void Play(double duration_s) {
    const double end_s = ClientTime() + duration_s;
    for (double due_s = ClientTime(); due_s < end_s;) {
      for (WatchedHeadset& headset : headsets_) {
        due_s = std::max(due_s + frame_s_ / headsets_.size(), ClientTime() - frame_s_);
        std::this_thread::sleep_for(std::chrono::duration<double>(due_s - ClientTime()));
        headset.SendFrame(working_);
      }
    }
  }

  absl::Status PlayUntil(const std::string& what, const std::function<bool()>& condition) {
    for (const double end_s = ClientTime() + kPatienceS; !condition(); Play(0.5)) {
      if (ClientTime() > end_s) return absl::DeadlineExceededError("it never happens that " + what);
    }
    return absl::OkStatus();
  }

  bool AllAreFresh() {
    return Recovery().Add(Logs(), restored_s_.back()) &&
           std::none_of(guests_.begin(), guests_.end(), [&](const Guests& guests) {
             return guests.OwnBodyFreshAfterS(restored_s_.back()).empty();
           });
  }

  size_t People() const {
    size_t people = headsets_.size();
    for (const Guests& guests : guests_) people += guests.count();
    return people;
  }

  std::vector<HeadsetLog> Logs() {
    std::vector<HeadsetLog> logs;
    logs.reserve(headsets_.size());
    for (WatchedHeadset& headset : headsets_) logs.push_back(headset.log());
    return logs;
  }

  // Once the benches are paused, everyone must have what a newcomer is sent.
  absl::Status CheckAgreement() {
    Play(1);
    auto paused = std::async(std::launch::async, [&] {
      v1::InstructRequest request;
      request.set_room("lab");
      request.mutable_pause_bench()->set_paused(true);
      v1::InstructResponse response;
      return InstructorClient(server_, kTestToken)
          .Call("/kinelab.v1.LabService/Instruct", request, response);
    });
    while (paused.wait_for(std::chrono::seconds(0)) != std::future_status::ready) Play(0.1);
    KINELAB_RETURN_IF_ERROR(paused.get());
    ClientOptions options = TestClientOptions(server_, "");
    options.join.set_role(v1::ROLE_OBSERVER);
    options.join.set_instructor_token(kTestToken);
    Client newcomer(options);
    const auto lab_of = [](const Client& client) {
      std::string state;
      client.Inspect([&](const RoomMirror& room) { state = LabState(room.scene()); });
      return state;
    };
    return PlayUntil("all agree on the lab and the roster", [&] {
      const std::string lab = lab_of(newcomer);
      return !lab.empty() && std::all_of(headsets_.begin(), headsets_.end(), [&](auto& headset) {
        return headset.client().state() == ClientState::kJoined &&
               headset.client().Roster().size() == People() && lab_of(headset.client()) == lab;
      });
    });
  }

  absl::Status CheckNobodyDropped() {
    const std::vector<HeadsetLog> logs = Logs();
    int drops = 0;
    int streams = 0;
    for (const HeadsetLog& log : logs) {
      drops += log.drops;
      streams += log.streams;
    }
    fmt::print(
        "{} people, {} streams of the C++ client, {} dropped. All agree after {} grabs and "
        "presses.\n",
        People(), streams, drops, logs.front().touches);
    return drops == 0 ? absl::OkStatus() : absl::InternalError("somebody was dropped");
  }

  void PrintFreshness() {
    const std::vector<HeadsetLog> logs = Logs();
    Recovery recovery;
    for (const double restored_s : restored_s_) recovery.Add(logs, restored_s);
    std::vector<double> round_trips_s;
    for (const HeadsetLog& log : logs) {
      for (const HeadsetLog::Pose& pose : log.poses.at(log.person_id)) {
        const auto is_near = [&](double restored_s) {
          return pose.arrived_s > restored_s - outage_s_ && pose.sampled_s < restored_s + 2;
        };
        if (std::any_of(restored_s_.begin(), restored_s_.end(), is_near)) continue;
        round_trips_s.push_back(pose.arrived_s - pose.sampled_s);
      }
    }
    fmt::print("The link lost {:.1f} % and delayed by {:.0f} ms on average, each way.\n",
               100 * link_.LostShare(), 1000 * link_.MeanDelayS());
    fmt::print("| | Median | 90 % | 99 % | Worst | Within {} s |\n", kFreshTargetS);
    PrintSpread("A frame's round trip, between outages", round_trips_s);
    PrintSpread("One's own body is fresh again", recovery.own_s);
    PrintSpread("Another person's is", recovery.others_s);
    for (const Guests& guests : guests_) {
      std::vector<double> own_s;
      for (const double restored_s : restored_s_) {
        const std::vector<double> more_s = guests.OwnBodyFreshAfterS(restored_s);
        own_s.insert(own_s.end(), more_s.begin(), more_s.end());
      }
      PrintSpread("One's own, of " + guests.title(), own_s);
    }
    std::fflush(stdout);
  }

  const std::string server_ = fmt::format("{}:50051", LossyLink::kServerAddress);
  LossyLink& link_;
  const double frame_s_;
  const double outage_s_;
  std::deque<WatchedHeadset> headsets_;
  std::deque<Guests> guests_;
  std::vector<double> restored_s_;
  bool working_ = true;
};

int RunLossyRoom(const Settings& settings, const std::vector<std::string>& guests) {
  rlimit files = {};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;  // In an outage, each headset tries a dozen connections at once.
  setrlimit(RLIMIT_NOFILE, &files);
  const TempFolder data;
  std::optional<Program> server;
  const auto link = LossyLink::Make(
      {.loss = settings.at("loss-percent") / 100.0,
       .delay_s = settings.at("delay-ms") / 1000.0,
       .jitter_s = settings.at("delay-ms") / 1500.0,
       .seed = static_cast<uint32_t>(settings.at("seed"))},
      [&] {
        // The server goes with this process, however that ends.
        server.emplace(
            std::vector<std::string>{"--pdeathsig=KILL", KINELAB_PROGRAM, "serve", "--bind",
                                     LossyLink::kServerAddress, "--room=lab:CODE", "--data-dir",
                                     data.path(), "--instructor-token", kTestToken},
            "/usr/bin/setpriv");
        server->Printed("Console: ");
      });
  if (!link.ok()) {
    fmt::print(stderr, "skipped, as this needs root: {}\n", MessageOf(link.status()));
    return kSkippedStatus;
  }
  const absl::Status status = Lesson(settings, guests, **link).Run(settings.at("outages"));
  if (!status.ok()) fmt::print(stderr, "{}\n", MessageOf(status));
  return status.ok() ? 0 : 1;
}

}  // namespace
}  // namespace kinelab

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): that is a failure too.
  kinelab::Settings settings = {{"headsets", 40},    {"outages", 3}, {"rate", 72},
                                {"loss-percent", 5}, {"seed", 1},    {"keep-streams", 0},
                                {"delay-ms", 30},    {"outage-s", 3}};
  std::vector<std::string> guests;
  for (const std::string& flag : std::vector<std::string>(argv + 1, argv + argc)) {
    const size_t equals = flag.find('=');
    if (flag.starts_with("--guests=")) {
      guests.push_back(flag.substr(equals + 1));
      continue;
    }
    if (!flag.starts_with("--") || equals == std::string::npos ||
        !settings.contains(flag.substr(2, equals - 2))) {
      fmt::print(stderr, "there is no flag {}\n", flag);
      return 2;
    }
    settings[flag.substr(2, equals - 2)] = std::stoi(flag.substr(equals + 1));
  }
  return kinelab::RunLossyRoom(settings, guests);
}
