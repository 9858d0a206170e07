#pragma once

#include <grpcpp/alarm.h>
#include <grpcpp/generic/generic_stub.h>

#include <cmath>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/client/client.h"
#include "common/client/link_timeouts.h"
#include "common/client/room_mirror.h"
#include "common/client/spare_channels.h"
#include "common/grpc/flush_forecast.h"
#include "common/grpc/grpc_support.h"

namespace kinelab {

// The inside of a Client: one stream after another, until it is refused or destroyed.
class Client::Connection {
 public:
  explicit Connection(ClientOptions options);

  void Start();
  // Returns once no completion can come any more.
  void Stop();

 private:
  friend class Client;

  // One attempt to join, and all that follows on it. It lives until nothing is pending.
  struct Stream {
    explicit Stream(Connection& connection) : owner(connection) {}
    void OnWritten(bool ok) { owner.OnWritten(*this, ok); }

    Connection& owner;
    CompletionOf<Stream, &Stream::OnWritten> on_written{this};
    std::shared_ptr<grpc::Channel> channel;
    grpc::ClientContext context;
    std::unique_ptr<grpc::GenericClientAsyncReaderWriter> call;
    grpc::ByteBuffer incoming;
    FlushForecast forecast;
    grpc::Status status;
    std::deque<v1::SessionRequest> unsent;
    bool started = false;
    bool writing = false;
    bool read_waits = false;  // For the next write: see NextReadCanWait.
    bool over = false;        // Nothing more can be read or written.
    bool timed_out = false;
    bool redirected = false;  // The server has named the room that the next stream must ask for.
    bool asked_to_end_writes = false;  // By an empty response, so that the status passes a proxy.
    bool writes_ended = false;
    uint32_t sequence = 0;  // Of the last response.
    uint32_t acked = 0;
    double heard_s = 0;  // Before the first response: when it was opened, and then when it started.
    double sent_s = 0;   // Of the last response, on the server's clock.
    double probe_due_s = 0;
  };

  // Completions. They take the lock.
  void OnTimer(bool ok);
  void OnStarted(bool ok);
  void OnRead(bool ok);
  void OnWritten(Stream& stream, bool ok);
  void OnFinished(bool ok);

  // With the lock held.
  void SetTimer();
  void Connect();
  void Watch(double now_s);
  void WatchConnecting(double now_s);
  void LookForWayRound(double now_s);
  void SwitchToSuccessor();
  void Take(double now_s);
  void RememberPerson();
  v1::SessionRequest& Enqueue() { return stream_->unsent.emplace_back(); }
  void WriteNext();
  bool NextReadCanWait() const;
  void Read();
  void Cancel();
  bool Parse(std::string_view bytes);
  void Finish();
  void Retire();
  absl::Status ProblemOf(const Stream& stream) const;
  absl::Status WhyNotJoined() const;
  bool Wait(std::unique_lock<std::mutex>& lock, double timeout_s,
            const std::function<bool()>& condition);

  ClientOptions options_;
  v1::SessionResponse response_;  // Only the loop's thread uses it.
  std::string own_fields_;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  ClientState state_ = ClientState::kConnecting;
  absl::Status problem_;
  bool stopping_ = false;
  bool leaving_ = false;
  bool timer_set_ = false;
  grpc::Alarm timer_;
  std::unique_ptr<Stream> stream_;
  // Ended, but for a write. Cancelling does not end one that waits for room in a dead socket.
  std::vector<std::unique_ptr<Stream>> abandoned_;
  double connect_due_s_ = 0;
  uint32_t failed_attempts_ = 0;  // Streams that ended before a Welcome, unless to make way.
  LinkTimeouts timeouts_ = TimeoutsFor(0);
  SpareChannels spares_;
  std::shared_ptr<grpc::Channel> successor_;  // A spare that waits for the silent stream to end.
  std::deque<std::pair<double, v1::Command>> recent_commands_;  // With when each was given.
  RoomMirror mirror_;
  uint32_t last_frame_ = 0;
  uint32_t first_frame_ = 1;  // Of the current stream.
  double last_frame_s_ = 0;
  double frame_step_s_ = HUGE_VAL;  // Between the last two frames.
  uint32_t last_command_ = 0;

  CompletionOf<Connection, &Connection::OnTimer> on_timer_{this};
  CompletionOf<Connection, &Connection::OnStarted> on_started_{this};
  CompletionOf<Connection, &Connection::OnRead> on_read_{this};
  CompletionOf<Connection, &Connection::OnFinished> on_finished_{this};
};

}  // namespace kinelab
