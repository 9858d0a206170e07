#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/client/tls.h"
#include "common/tracking.h"
#include "common/wire/packed_avatar.h"
#include "kinelab/v1/session.pb.h"

namespace kinelab {

class ClientLoop;
class RoomMirror;

// A thread that carries the traffic of any number of clients.
std::shared_ptr<ClientLoop> MakeClientLoop();

// Calls `step` on the loop's thread, between the clients' traffic, until it returns nothing. It
// returns the seconds until its next call, which may come up to 2 ms late. Sending from there saves
// waking the loop, which counts when one process plays a whole class. `step` must not wait.
using LoopStep = std::function<std::optional<double>()>;
void RunOnLoop(ClientLoop& loop, const LoopStep& step);

// The client's clock: steady seconds from an arbitrary start.
double ClientTime();

struct ClientOptions {
  std::string server;  // "HOST:PORT".
  v1::Join join;       // An empty resume key is replaced by a random one.
  // Whether to unpack the others' avatars for Others(). Simulated headsets need not.
  bool follow_others = true;
  // Drops the avatars and the scene from each response unread, as a load test can.
  bool skip_room_view = false;
  // Whether a stream that has fallen silent is left for a new connection as soon as one gets
  // through, which is seconds before TCP would recover. The frames on their way are lost.
  bool rejoins_after_outage = true;
  // Sees every response in order, on the loop's thread, after the client has taken it in. It may
  // call the client, but not wait on it or destroy it. `bytes` is the response's encoded size.
  std::function<void(const v1::SessionResponse& response, size_t bytes)> on_response;
  std::shared_ptr<ClientLoop> loop;  // Without one, the client has a thread of its own.
  std::optional<ClientTls> tls;      // For a server with --grpc-tls.
};

enum class ClientState : uint8_t {
  kConnecting,  // At first, and after the stream was lost. It keeps trying.
  kJoined,
  kEnded,  // It left, or was refused for a reason that trying again would not cure.
};

// One person's connection to a room. It joins, comes back as the same person whenever the stream
// is lost, and keeps the server's time. Safe on any thread; only the Wait calls and Leave block.
class Client {
 public:
  explicit Client(ClientOptions options);
  // Drops the connection, so that the person shows as away. Call Leave first to go for good.
  ~Client();

  ClientState state() const;
  // Why the client is not joined, in words for the person. OK while joined, and after Leave.
  absl::Status problem() const;
  // Fails with problem() once the client has ended, or at the timeout. Without one it waits 5 s,
  // and up to 30 s as long as no attempt has failed, which lets a slow link take its time.
  absl::Status WaitUntilJoined(std::optional<double> timeout_s = std::nullopt);
  // Takes the person off the roster, and waits briefly for the server to confirm it.
  void Leave();

  // Returns the frame's number, or 0 if it is not sent: while not joined, or while the link is so
  // far behind that it would only arrive stale.
  uint32_t SendFrame(const TrackingFrame& frame);
  // Returns the id that a Refusal would carry, or 0 while not joined.
  uint32_t SendCommand(v1::Command command);

  // The answer to that frame or to a later one. Fails if the stream is lost first.
  absl::StatusOr<v1::OwnBody> WaitForAnswer(uint32_t frame_number, double timeout_s);

  // One's own body for drawing: the last answer, with head and arms re-aimed at `newest`.
  std::optional<Avatar> OwnAvatar(const TrackingFrame& newest) const;
  // Everyone else, interpolated, to be drawn at `client_time_s`. Each stamp's time is the moment
  // shown, on the server's clock.
  std::vector<StampedAvatar> Others(double client_time_s = ClientTime()) const;

  // The server's answer to the last join: the person's id, and the limits.
  v1::Welcome welcome() const;
  // By id, with the person themselves.
  std::vector<v1::Person> Roster() const;

  // Lends all that the client knows of the room, the lab's scene included. Responses wait until
  // `visit` returns, and it must not call the client.
  void Inspect(const std::function<void(const RoomMirror&)>& visit) const;

  double ServerTime(double client_time_s = ClientTime()) const;
  // The last that was measured, or 0.
  double round_trip_s() const;
  // The longest that an answer takes on this link while it is healthy: 1 s, or more on a slow one.
  double outage_after_s() const;

 private:
  class Connection;
  std::unique_ptr<Connection> connection_;
};

}  // namespace kinelab
