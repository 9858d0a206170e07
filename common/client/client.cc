#include "common/client/client.h"

#include <algorithm>
#include <utility>

#include "common/client/client_loop.h"
#include "common/client/connection.h"
#include "common/client/reaim.h"
#include "common/steady_clock.h"
#include "common/wire/messages.h"

namespace kinelab {
namespace {

constexpr double kShortestJoinWaitS = 5;
constexpr double kLongestJoinWaitS = 30;
constexpr double kShortestLeaveWaitS = 2;
// With this many frames unanswered the link has stalled, and only a trickle goes into it.
constexpr uint32_t kMostUnansweredFrames = 64;
constexpr double kTrickleEveryS = 0.1;

}  // namespace

std::shared_ptr<ClientLoop> MakeClientLoop() { return std::make_shared<ClientLoop>(); }

void RunOnLoop(ClientLoop& loop, const LoopStep& step) { loop.Run(step); }

double ClientTime() { return SteadySeconds(); }

Client::Client(ClientOptions options)
    : connection_(std::make_unique<Connection>(std::move(options))) {
  connection_->Start();
}

Client::~Client() { connection_->Stop(); }

ClientState Client::state() const {
  const std::lock_guard lock(connection_->mutex_);
  return connection_->state_;
}

absl::Status Client::problem() const {
  const std::lock_guard lock(connection_->mutex_);
  return connection_->problem_;
}

absl::Status Client::WaitUntilJoined(std::optional<double> timeout_s) {
  Connection& link = *connection_;
  std::unique_lock lock(link.mutex_);
  const uint32_t failed_before = link.failed_attempts_;
  const auto settled = [&] { return link.state_ != ClientState::kConnecting; };
  link.Wait(lock, timeout_s.value_or(kShortestJoinWaitS), settled);
  if (!timeout_s) {
    link.Wait(lock, kLongestJoinWaitS - kShortestJoinWaitS,
              [&] { return settled() || link.failed_attempts_ != failed_before; });
  }
  return link.WhyNotJoined();
}

void Client::Leave() {
  Connection& link = *connection_;
  std::unique_lock lock(link.mutex_);
  if (link.state_ == ClientState::kEnded) return;
  link.leaving_ = true;
  if (link.state_ == ClientState::kJoined) {
    link.Enqueue().add_commands()->mutable_leave();
    link.WriteNext();
    link.Wait(lock, std::max(kShortestLeaveWaitS, link.timeouts_.outage_s),
              [&] { return !link.stream_; });
  }
  if (link.stream_) link.Cancel();
  link.state_ = ClientState::kEnded;
  link.problem_ = absl::OkStatus();
  link.changed_.notify_all();
}

uint32_t Client::SendFrame(const TrackingFrame& frame) {
  Connection& link = *connection_;
  const std::lock_guard lock(link.mutex_);
  if (link.state_ != ClientState::kJoined) return 0;
  const double now_s = ClientTime();
  const uint32_t answered = std::max(link.mirror_.answer().frame_number(), link.first_frame_ - 1);
  if (link.last_frame_ - answered >= kMostUnansweredFrames &&
      (now_s - link.last_frame_s_ < kTrickleEveryS || !link.stream_->unsent.empty())) {
    return 0;
  }
  link.frame_step_s_ = now_s - std::exchange(link.last_frame_s_, now_s);
  v1::TrackingFrame& message = *link.Enqueue().mutable_frame();
  ToMessage(frame, message);
  message.set_number(++link.last_frame_);
  link.WriteNext();
  return link.last_frame_;
}

uint32_t Client::SendCommand(v1::Command command) {
  Connection& link = *connection_;
  const std::lock_guard lock(link.mutex_);
  if (link.state_ != ClientState::kJoined) return 0;
  link.leaving_ = link.leaving_ || command.has_leave();
  command.set_id(++link.last_command_);
  // A second press of a bench's button would record a second row, or put a tool back.
  if (!command.has_bench()) link.recent_commands_.emplace_back(ClientTime(), command);
  *link.Enqueue().add_commands() = std::move(command);
  link.WriteNext();
  return link.last_command_;
}

absl::StatusOr<v1::OwnBody> Client::WaitForAnswer(uint32_t frame_number, double timeout_s) {
  Connection& link = *connection_;
  std::unique_lock lock(link.mutex_);
  const auto answered = [&] {
    return frame_number != 0 && link.mirror_.answer().frame_number() >= frame_number;
  };
  const auto lost = [&] {
    return link.state_ != ClientState::kJoined || frame_number < link.first_frame_;
  };
  link.Wait(lock, timeout_s, [&] { return answered() || lost(); });
  if (answered()) return link.mirror_.answer();
  if (link.state_ != ClientState::kJoined) return link.WhyNotJoined();
  if (lost()) return absl::UnavailableError("the frame did not reach " + link.options_.server);
  return absl::DeadlineExceededError("no answer from " + link.options_.server);
}

std::optional<Avatar> Client::OwnAvatar(const TrackingFrame& newest) const {
  std::unique_lock lock(connection_->mutex_);
  absl::StatusOr<StampedAvatar> own = UnpackAvatar(connection_->mirror_.answer().avatar(), 0);
  lock.unlock();
  if (!own.ok()) return std::nullopt;
  Reaim(newest, own->avatar);
  return own->avatar;
}

std::vector<StampedAvatar> Client::Others(double client_time_s) const {
  const std::lock_guard lock(connection_->mutex_);
  return connection_->mirror_.Others(client_time_s);
}

v1::Welcome Client::welcome() const {
  const std::lock_guard lock(connection_->mutex_);
  return connection_->mirror_.welcome();
}

std::vector<v1::Person> Client::Roster() const {
  const std::lock_guard lock(connection_->mutex_);
  std::vector<v1::Person> roster;
  for (const auto& [id, person] : connection_->mirror_.roster()) roster.push_back(person);
  return roster;
}

void Client::Inspect(const std::function<void(const RoomMirror&)>& visit) const {
  const std::lock_guard lock(connection_->mutex_);
  visit(connection_->mirror_);
}

double Client::ServerTime(double client_time_s) const {
  const std::lock_guard lock(connection_->mutex_);
  return connection_->mirror_.clock().ServerTime(client_time_s);
}

double Client::round_trip_s() const {
  const std::lock_guard lock(connection_->mutex_);
  return connection_->mirror_.clock().round_trip_s();
}

double Client::outage_after_s() const {
  const std::lock_guard lock(connection_->mutex_);
  return connection_->timeouts_.outage_s;
}

}  // namespace kinelab
