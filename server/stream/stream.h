#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "server/host/subscriber.h"
#include "server/network/caller.h"
#include "server/stream/outbox.h"
#include "server/stream/request_gate.h"
#include "server/stream/stream_context.h"
#include "server/stream/transport.h"

namespace kinelab {

// One client's stream, whatever carries it. It owns all of that connection's state: the join, the
// limits, the acknowledgements and the outbox. It runs on its transport's thread, and other threads
// reach it only as a Subscriber, under the room's lock.
class Stream : public MessageHandler, private Subscriber {
 public:
  // `context` and `transport` outlive the stream. If the server can take no more streams, the
  // transport is closed before this returns.
  Stream(StreamContext& context, Transport& transport, Caller caller);
  // The person shows as away.
  ~Stream() override;  // NOLINT(bugprone-exception-escape): only running out of memory could throw.
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  // Takes any bytes, which should be a SessionRequest. A frame is answered before this returns,
  // unless it is shed or the client is too far behind.
  void Receive(std::string_view message, Strain strain) override;
  // Sends the news to a client that has no frames to be answered, and ends a stream that is over.
  void Poll(Strain strain) override;
  void NoteRefusal(const absl::Status& reason) override { Finish(reason); }

 private:
  using RoomLock = HostedRoom::Lock;

  absl::Status HandleMessage(std::string_view message, Strain strain);
  absl::Status Join(const v1::Join& join);
  absl::Status JoinAsPerson(const v1::Join& join, const RoomLock& lock);
  absl::Status JoinAsObserver(const v1::Join& join, const RoomLock& lock);
  void QueueWelcome(const Room& room, bool resumed);
  absl::Status SendRoomOfCode(const std::string& room);

  void HandleRequest(const v1::SessionRequest& request, size_t bytes, double arrival_s,
                     Strain strain);
  void AnswerClockProbe(const v1::ClockProbe& probe, double arrival_s, const RoomLock& lock);
  void HandleCommand(const v1::Command& command, const RoomLock& lock);
  bool Sheds(const v1::TrackingFrame& frame, Strain strain) const;
  void AnswerFrame(const v1::TrackingFrame& frame, const SolverChanges& changes, double arrival_s);

  bool WindowIsOpen() const;
  // Puts the next response together, if there is cause for one. SendResponse then hands it to the
  // transport, once the lock has been let go.
  void ComposeResponse(const RoomLock& lock);
  void SendResponse();

  void Close(const absl::Status& reason);
  // Leaves the lobby or the room, and counts and logs why.
  void Finish(const absl::Status& reason);
  void LeaveRoom(const RoomLock& lock);
  void LogEnd(const absl::Status& reason) const;

  bool QueueEvents(std::string_view fields) override { return outbox_->QueueEvents(fields); }
  void HoldEventsUntilSaved(uint64_t roster_revision, double now_s) override;
  void SetRoomStatus(std::string_view field) override { outbox_->SetRoomStatus(field); }
  void End(const absl::Status& reason) override;
  StreamReport TakeReport() override;

  // Only the transport's thread uses these.
  StreamContext& context_;
  Transport& transport_;
  const Caller caller_;
  RequestGate gate_;
  bool finished_ = false;
  uint32_t sequence_ = 0;  // That of the last response.
  uint32_t ack_ = 0;
  double heard_s_;
  double sent_s_ = -1;
  double solved_sample_s_ = 0;  // That of the last frame that was solved, on the client's clock.
  TokenBucket round_trip_reports_{2, 2};

  // The join sets these, and they do not change afterwards.
  std::shared_ptr<HostedRoom> room_;
  std::shared_ptr<Attendee> attendee_;  // It is null for an observer.
  uint32_t person_id_ = 0;
  int seat_ = -1;
  bool fine_own_body_ = false;

  // The room's lock guards these.
  Member* member_ = nullptr;  // It is null for an observer, and once the stream is out of the room.
  std::optional<Outbox> outbox_;
  StreamReport report_;
  // `end_reason_` is written first, so whoever sees `out_of_room_` may read it without the lock.
  absl::Status end_reason_;
  std::atomic<bool> out_of_room_ = false;
};

}  // namespace kinelab
