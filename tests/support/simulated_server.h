#pragma once

// A server's rooms and streams without its sockets and threads, in simulated time.

#include <cmath>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "common/wire/messages.h"
#include "server/room/instruct.h"
#include "server/stream/stream.h"

namespace kinelab {

// The far end of a real Stream. Responses lie in its inbox until it reads them.
class SimulatedClient final : public Transport {
 public:
  SimulatedClient(StreamContext& context, Room& room) : room_(room) {
    stream_.emplace(context, *this, Caller{"10.0.0.1"});
  }

  // Every request acknowledges what has been read.
  void Say(v1::SessionRequest request) {
    request.set_ack(read_count_);
    stream_->Receive(request.SerializeAsString(), Strain::kNone);
  }
  void SendFrame(const v1::TrackingFrame& frame) {
    v1::SessionRequest request;
    *request.mutable_frame() = frame;
    Say(std::move(request));
  }
  void SendFrame(const TrackingFrame& frame, uint32_t number = 1) {
    v1::SessionRequest request;
    ToMessage(frame, *request.mutable_frame());
    request.mutable_frame()->set_number(number);
    Say(std::move(request));
  }
  void SendCommand(const v1::Command& command) {
    v1::SessionRequest request;
    *request.add_commands() = command;
    Say(std::move(request));
  }
  // A clock probe is answered at once, and with it comes whatever is waiting.
  void AskForNews() {
    v1::SessionRequest request;
    request.mutable_clock_probe();
    Say(std::move(request));
  }

  // Returns the oldest response that has not been read, if there is one.
  std::optional<std::string> ReadNext() {
    if (inbox_.empty()) return std::nullopt;
    std::string response = std::move(inbox_.front());
    inbox_.pop_front();
    ++read_count_;
    return response;
  }
  // Returns all that have not been read, merged: the events add up, and the last body wins. The
  // sequence number, the time and the clock's reply are left out.
  v1::SessionResponse ReadAll() {
    std::string bytes;
    while (const std::optional<std::string> next = ReadNext()) bytes += *next;
    v1::SessionResponse merged;
    if (!merged.ParseFromString(bytes)) std::abort();
    merged.clear_sequence();
    merged.clear_server_time_s();
    merged.clear_clock_reply();
    return merged;
  }
  uint32_t read_count() const { return read_count_; }

  // The connection breaks, and what lies in the inbox is lost.
  void Disconnect() {
    stream_.reset();
    inbox_.clear();
  }
  // Why the server has ended the stream, if it has.
  const std::optional<absl::Status>& ended() {
    if (stream_) stream_->Poll(Strain::kNone);
    return ended_;
  }
  // It is null for an observer, and once the person is off the roster.
  Member* member() { return room_.FindMember(person_id_); }

  void Send(std::string_view message) override {
    if (read_count_ == 0 && inbox_.empty()) {
      v1::SessionResponse first;
      if (!first.ParseFromArray(message.data(), message.size())) std::abort();
      person_id_ = first.events(0).welcome().person_id();
    }
    inbox_.emplace_back(message);
  }
  size_t Unsent() const override { return 0; }
  void Close(const absl::Status& status) override { ended_ = status; }

 private:
  Room& room_;
  std::deque<std::string> inbox_;
  uint32_t read_count_ = 0;
  uint32_t person_id_ = 0;
  std::optional<absl::Status> ended_;
  std::optional<Stream> stream_;
};

// It has one room. Nothing happens but by a call, and streams are never ended for their silence.
class SimulatedServer {
 public:
  explicit SimulatedServer(const RoomOptions& options, double start_s = 0)
      : now_s(start_s),
        rooms_(
            options, [this] { return now_s; }, metrics_),
        hosted(*rooms_.CreateRoom(options.name, "CODE", options.benches).value()),
        room(HostedRoom::Lock(hosted)->room) {}

  // Fills in the room, and the code or token. The client lives as long as the server.
  absl::StatusOr<SimulatedClient*> Connect(const v1::Join& join) {
    v1::SessionRequest request;
    *request.mutable_join() = join;
    request.mutable_join()->set_room(hosted.name());
    request.mutable_join()->set_code("CODE");
    request.mutable_join()->set_instructor_token(join.role() == v1::ROLE_OBSERVER ? "token" : "");
    SimulatedClient& client = clients_.emplace_back(streams_, room);
    client.Say(std::move(request));
    if (client.ended()) return *client.ended();
    return &client;
  }

  void TickAfter(double step_s) {
    now_s += step_s;
    hosted.Tick();
  }

  absl::Status Instruct(const v1::InstructRequest& request, v1::InstructResponse& response) {
    return hosted.With(
        [&](Room& locked, double) { return kinelab::Instruct(locked, request, response); });
  }

  double now_s;

 private:
  Metrics metrics_;
  Access access_{"token"};
  RoomDirectory rooms_;
  StreamContext streams_{rooms_, access_, metrics_, /*idle_timeout_s=*/HUGE_VAL};

 public:
  HostedRoom& hosted;
  // A test has one thread, and so may use the room without its lock.
  Room& room;

 private:
  std::deque<SimulatedClient> clients_;
};

}  // namespace kinelab
