#include "common/client/connection.h"

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "common/client/channel.h"
#include "common/client/client_loop.h"
#include "common/status.h"
#include "common/wire/fields.h"
#include "common/wire/secrets.h"

namespace kinelab {
namespace {

constexpr std::chrono::milliseconds kTimerPeriod(100);
constexpr std::chrono::milliseconds kOutageTimerPeriod(10);
constexpr double kRetryAfterS = 0.2;
// Connecting takes up to four round trips, which are 8 s on a link with 1 s of delay each way.
constexpr double kConnectTimeoutS = 15;
// TCP tries to connect after 0, 1, 3 and 7 s. A spare channel this often, beside an attempt that
// may only be slow, keeps every gap within 1 s.
constexpr double kSpareWhileConnectingEveryS = 1.5;
constexpr int kQuickProbes = 4;
constexpr double kQuickProbeEveryS = 0.1;
constexpr double kProbeEveryS = 1;
constexpr double kProbeWaitsForFrameS = 0.05;
// With frames this close, the server sends all its news with their answers.
constexpr double kSteadyFrameStepS = 0.025;
constexpr uint32_t kAckEvery = 8;  // Responses, while no frames carry the acknowledgement.

bool IsWorthRetrying(absl::StatusCode code) {
  switch (code) {
    case absl::StatusCode::kUnavailable:
    case absl::StatusCode::kDeadlineExceeded:
    case absl::StatusCode::kDataLoss:
    // What gRPC itself makes of a broken connection.
    case absl::StatusCode::kCancelled:
    case absl::StatusCode::kInternal:
    case absl::StatusCode::kUnknown:
      return true;
    default:
      return false;
  }
}

}  // namespace

Client::Connection::Connection(ClientOptions options)
    : options_(std::move(options)),
      problem_(absl::UnavailableError("no answer from " + options_.server)),
      mirror_(options_.follow_others) {
  if (!options_.loop) options_.loop = MakeClientLoop();
  if (options_.join.resume_key().empty()) options_.join.set_resume_key(RandomSecret());
}

void Client::Connection::Start() {
  const std::lock_guard lock(mutex_);
  Connect();
  SetTimer();
}

void Client::Connection::Stop() {
  std::unique_lock lock(mutex_);
  stopping_ = true;
  if (timer_set_) timer_.Cancel();
  if (stream_) Cancel();
  changed_.wait(lock, [&] { return !timer_set_ && !stream_ && abandoned_.empty(); });
}

bool Client::Connection::Wait(std::unique_lock<std::mutex>& lock, double timeout_s,
                              const std::function<bool()>& condition) {
  constexpr double kForeverS = 1e8;
  return changed_.wait_for(lock, std::chrono::duration<double>(std::min(timeout_s, kForeverS)),
                           condition);
}

absl::Status Client::Connection::WhyNotJoined() const {
  const bool left = state_ == ClientState::kEnded && problem_.ok();
  return left ? absl::FailedPreconditionError("the client has left the room") : problem_;
}

void Client::Connection::SetTimer() {
  timer_set_ = true;
  // On whole periods, so that the timers of all clients in a process wake it once.
  const auto now = std::chrono::system_clock::now();
  const auto period = spares_.empty() ? kTimerPeriod : kOutageTimerPeriod;
  timer_.Set(&options_.loop->queue(), now + period - now.time_since_epoch() % period,
             on_timer_.tag());
}

void Client::Connection::OnTimer(bool) {
  const std::lock_guard lock(mutex_);
  if (stopping_ || state_ == ClientState::kEnded) {
    timer_set_ = false;
    spares_.Clear();
    changed_.notify_all();
    return;
  }
  const double now_s = ClientTime();
  if (stream_) {
    Watch(now_s);
  } else if (now_s >= connect_due_s_) {
    Connect();
  }
  SetTimer();
}

void Client::Connection::Connect() {
  stream_ = std::make_unique<Stream>(*this);
  stream_->heard_s = ClientTime();
  connect_due_s_ = stream_->heard_s + kRetryAfterS;
  first_frame_ = last_frame_ + 1;
  stream_->channel =
      successor_ ? std::move(successor_) : OpenChannel(options_.server, options_.tls);
  stream_->context.AddMetadata("kinelab-room", RoomMetadata(options_.join.room()));
  stream_->call = grpc::GenericStub(stream_->channel)
                      .PrepareCall(&stream_->context, kSessionMethod, &options_.loop->queue());
  *Enqueue().mutable_join() = options_.join;
  stream_->call->StartCall(on_started_.tag());
}

// Silence does not tell a slow link from one that lost the first packets. So the attempt goes on,
// and gives way only to a later one that has had the server's answer first.
void Client::Connection::WatchConnecting(double now_s) {
  const double waited_s = now_s - stream_->heard_s;
  if (successor_ || stream_->over || stream_->timed_out || waited_s < kSpareWhileConnectingEveryS)
    return;
  const auto open = [&] { return OpenChannel(options_.server, options_.tls, kConnectTimeoutS); };
  successor_ = spares_.Poll(now_s, open, kConnectTimeoutS, kSpareWhileConnectingEveryS);
  stream_->timed_out = !successor_ && (waited_s > kConnectTimeoutS || spares_.AnyHasFailed());
  if (successor_ || stream_->timed_out) Cancel();
}

// A server that is only slow answers the old stream before it greets a new connection. A response
// that has lain in the outage proves nothing, since the other direction may still be backed off.
void Client::Connection::LookForWayRound(double now_s) {
  const double quiet_s = spares_.empty() ? now_s - stream_->heard_s
                                         : mirror_.clock().ServerTime(now_s) - stream_->sent_s;
  if (!options_.rejoins_after_outage || state_ != ClientState::kJoined || stream_->sequence == 0 ||
      stream_->over || successor_ || quiet_s < timeouts_.outage_s) {
    return spares_.Clear();
  }
  const double life_s = timeouts_.connect_s;
  const auto open = [&] { return OpenChannel(options_.server, options_.tls, life_s); };
  successor_ = spares_.Poll(now_s, open, life_s, life_s / SpareChannels::kSparesInALife);
  if (successor_) Cancel();
}

// A client that is joined stays so, and its frames follow the join without waiting for the Welcome.
void Client::Connection::SwitchToSuccessor() {
  Connect();
  if (state_ != ClientState::kJoined) return;
  // Each sets a value, so one that did arrive does no harm the second time.
  for (const auto& [given_s, command] : recent_commands_) *Enqueue().add_commands() = command;
}

void Client::Connection::Watch(double now_s) {
  if (!stream_->started) return WatchConnecting(now_s);
  LookForWayRound(now_s);
  if (stream_->read_waits && now_s - last_frame_s_ > kSteadyFrameStepS) Read();
  if (now_s - stream_->heard_s > timeouts_.silence_s) {
    stream_->timed_out = true;
    Cancel();
  } else if (state_ == ClientState::kJoined && stream_->unsent.empty() &&
             now_s > stream_->probe_due_s + kProbeWaitsForFrameS) {
    Enqueue();
    WriteNext();
  }
}

void Client::Connection::OnStarted(bool ok) {
  const std::lock_guard lock(mutex_);
  if (!ok) return Finish();
  stream_->started = true;
  // Connecting took at least two round trips. The Welcome may take several more, since TCP starts
  // with a small window, so a slow link needs its longer timeouts already.
  const double now_s = ClientTime();
  const double connected_in_s = now_s - std::exchange(stream_->heard_s, now_s);
  if (state_ != ClientState::kJoined) timeouts_ = TimeoutsFor(connected_in_s / 2);
  Read();
  WriteNext();
}

void Client::Connection::WriteNext() {
  Stream& stream = *stream_;
  if (!stream.started || stream.writing || stream.over || stream.writes_ended) return;
  if (stream.asked_to_end_writes) {
    stream.writing = stream.writes_ended = true;
    return stream.call->WritesDone(stream.on_written.tag());
  }
  if (stream.unsent.empty()) return;
  v1::SessionRequest& request = stream.unsent.front();
  request.set_ack(stream.acked = stream.sequence);
  if (const double now_s = ClientTime(); stream.sequence > 0 && now_s >= stream.probe_due_s) {
    const ClockSync& clock = mirror_.clock();
    request.mutable_clock_probe()->set_client_time_s(now_s);
    request.mutable_clock_probe()->set_round_trip_s(clock.round_trip_s());
    stream.probe_due_s =
        now_s + (clock.probe_count() < kQuickProbes ? kQuickProbeEveryS : kProbeEveryS);
  }
  stream.writing = true;
  stream.call->Write(ToByteBuffer(request.SerializeAsString()),
                     WriteOptionsFor(stream.read_waits && stream.forecast.NextReadFlushes()),
                     stream.on_written.tag());
  stream.unsent.pop_front();
  if (stream.read_waits) Read();
}

// While frames come steadily and the last has its answer, nothing is due before the next frame.
// Reading only then halves the packets that a headset sends: see FlushForecast.
bool Client::Connection::NextReadCanWait() const {
  return FlushForecast::AppliesToThisGrpc() && frame_step_s_ < kSteadyFrameStepS &&
         response_.has_body() && response_.body().frame_number() == last_frame_ &&
         !stream_->writing && !stream_->over && !stopping_ && !leaving_;
}

void Client::Connection::Read() {
  stream_->read_waits = false;
  stream_->call->Read(&stream_->incoming, on_read_.tag());
}

// Only a read learns that the stream has ended.
void Client::Connection::Cancel() {
  stream_->context.TryCancel();
  if (stream_->read_waits) Read();
}

bool Client::Connection::Parse(std::string_view bytes) {
  if (options_.skip_room_view) {
    own_fields_.clear();
    while (const std::optional<WireField> field = TakeField(bytes)) {
      if (field->number != v1::SessionResponse::kAvatarsFieldNumber &&
          field->number != v1::SessionResponse::kSceneFieldNumber) {
        own_fields_ += field->whole;
      }
    }
    if (!bytes.empty()) return false;
    bytes = own_fields_;
  }
  return response_.ParseFromArray(bytes.data(), bytes.size());
}

void Client::Connection::OnWritten(Stream& stream, bool ok) {
  const std::lock_guard lock(mutex_);
  if (&stream != stream_.get()) {
    std::erase_if(abandoned_, [&](const auto& other) { return other.get() == &stream; });
    changed_.notify_all();
    return;
  }
  stream_->writing = false;
  if (ok) {
    WriteNext();
  } else {
    stream_->over = true;  // The pending read fails too, and fetches the status.
  }
}

void Client::Connection::OnRead(bool ok) {
  std::unique_lock lock(mutex_);
  if (!ok) return Finish();
  grpc::Slice storage;
  const std::string_view bytes = BytesOf(stream_->incoming, storage);
  if (bytes.empty()) {
    stream_->asked_to_end_writes = true;
    WriteNext();
    return Read();
  }
  stream_->forecast.NoteReceived(bytes);
  const bool parsed = Parse(bytes);
  if (parsed) {
    Take(ClientTime());
  } else {
    Cancel();
  }
  stream_->read_waits = parsed && NextReadCanWait();
  if (!stream_->read_waits) Read();
  const bool tell = parsed && options_.on_response && !stopping_;
  changed_.notify_all();
  lock.unlock();
  // The stream cannot end without another completion, which keeps this object alive.
  if (tell) options_.on_response(response_, bytes.size());
}

void Client::Connection::Take(double now_s) {
  // A proxy needs the room's name. The server ends this stream, and the next gives it.
  stream_->redirected = !response_.room_of_code().empty();
  if (stream_->redirected) return options_.join.set_room(response_.room_of_code());
  // The join's own round trip stands in until a probe has come back.
  if (stream_->sequence == 0) timeouts_ = TimeoutsFor(now_s - stream_->heard_s);
  stream_->heard_s = now_s;
  stream_->sent_s = response_.server_time_s();
  stream_->sequence = response_.sequence();
  mirror_.Apply(response_, now_s);
  if (response_.has_clock_reply()) timeouts_ = TimeoutsFor(mirror_.clock().quickest_round_trip_s());
  if (state_ == ClientState::kConnecting) state_ = ClientState::kJoined;
  problem_ = absl::OkStatus();
  // A command that was given well before this response was sent has surely arrived.
  const double age_s = std::max(mirror_.clock().ServerTime(now_s) - stream_->sent_s, 0.0);
  while (!recent_commands_.empty() &&
         recent_commands_.front().first < now_s - age_s - timeouts_.outage_s) {
    recent_commands_.pop_front();
  }
  if (!response_.events().empty()) RememberPerson();
  if (stream_->sequence - stream_->acked >= kAckEvery && stream_->unsent.empty()) {
    Enqueue();
    WriteNext();
  }
}

// Keeps the join up to date, for a server that has restarted and lost the person.
void Client::Connection::RememberPerson() {
  v1::Join& join = options_.join;
  join.set_room(mirror_.welcome().room());
  const v1::Person* own = mirror_.OwnRow();
  if (own == nullptr) return;
  join.set_previous_person_id(own->id());
  join.set_name(own->name());
  join.set_seated(own->seated());
  join.set_size_source(own->size_source());
  if (own->size_source() >= v1::SIZE_SOURCE_T_POSE) {
    *join.mutable_size() = own->size();
  } else {
    join.clear_size();
  }
}

void Client::Connection::Finish() {
  stream_->over = true;
  stream_->call->Finish(&stream_->status, on_finished_.tag());
}

void Client::Connection::OnFinished(bool) {
  const std::lock_guard lock(mutex_);
  Retire();
}

absl::Status Client::Connection::ProblemOf(const Stream& stream) const {
  const std::string& server = options_.server;
  if (stream.timed_out) return absl::UnavailableError("no answer from " + server);
  absl::Status status = FromGrpc(stream.status);
  if (status.ok()) return absl::UnavailableError(server + " ended the stream");
  if (status.code() == absl::StatusCode::kUnimplemented) {
    return absl::UnimplementedError(server + " is not a Kinelab server");
  }
  if (!IsWorthRetrying(status.code())) return status;
  const bool ever_answered = !mirror_.welcome().room().empty();
  const std::string cause =
      CauseOfFailure(MessageOf(status), options_.tls.has_value(), ever_answered);
  return {status.code(),
          fmt::format("{} {}: {}", stream.sequence > 0 ? "lost the connection to" : "cannot reach",
                      server, cause)};
}

void Client::Connection::Retire() {
  std::unique_ptr<Stream> ended = std::move(stream_);
  if (ended->sequence != 0) {
    options_.join.set_last_sequence(mirror_.scene().benches().empty() ? 0 : ended->sequence);
  }
  if (successor_ && !stopping_ && state_ != ClientState::kEnded &&
      ended->status.error_code() == grpc::StatusCode::CANCELLED) {
    SwitchToSuccessor();
  } else {
    spares_.Clear();
    successor_.reset();
    failed_attempts_ += ended->sequence == 0 && !ended->redirected;
    problem_ = leaving_ ? absl::OkStatus() : ProblemOf(*ended);
    state_ = IsWorthRetrying(problem_.code()) ? ClientState::kConnecting : ClientState::kEnded;
  }
  if (ended->writing) abandoned_.push_back(std::move(ended));
  changed_.notify_all();
}

}  // namespace kinelab
