// A stream's requests and responses. stream_life.cc has how it begins and ends.

#include "server/stream/stream.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "common/status.h"
#include "common/wire/fields.h"
#include "common/wire/small_message.h"
#include "server/feed/event_fields.h"
#include "server/stream/own_body.h"

namespace kinelab {
namespace {

// A stream that has no frames to be answered is sent its news at every other poll.
constexpr double kQuietStreamEveryS = 1.8 * kPollEveryS;
// On a saturated thread a stream seems quiet because its frames are waiting, and more responses
// would only make them wait longer.
constexpr double kQuietStreamUnderStrainEveryS = 0.1;
// A client that had yet to see this many responses when it sent a frame is not waiting for answers,
// so a newer frame is close behind.
constexpr uint32_t kQueuedUpResponses = 3;
// A reported round trip that is longer than this is nonsense.
constexpr float kLongestRoundTripS = 60;

static_assert(kWindow <= Handover::kMostBehind);

// The response that this thread has composed and not yet sent. One buffer for all of a thread's
// streams stays in the CPU's cache.
std::string& ComposedResponse() {
  thread_local std::string response;
  return response;
}

}  // namespace

void Stream::Receive(std::string_view message, Strain strain) {
  if (finished_) return;
  const absl::Status status = HandleMessage(message, strain);
  SendResponse();
  if (out_of_room_) return Close(end_reason_);
  if (!status.ok()) Close(status);
}

void Stream::Poll(Strain strain) {
  if (finished_) return;
  if (out_of_room_) return Close(end_reason_);
  if (!room_ && context_.rooms.stopped()) return Close(ServerIsStopping());
  const double now_s = context_.rooms.Now();
  if (now_s - heard_s_ > context_.idle_timeout_s) {
    return Close(absl::DeadlineExceededError(
        fmt::format("the client sent nothing for {:g} s", context_.idle_timeout_s)));
  }
  const double every_s =
      strain == Strain::kSaturated ? kQuietStreamUnderStrainEveryS : kQuietStreamEveryS;
  if (!room_ || now_s - sent_s_ < every_s) return;
  ComposeResponse(RoomLock(*room_));
  SendResponse();
}

absl::Status Stream::HandleMessage(std::string_view message, Strain strain) {
  const double arrival_s = context_.rooms.Now();
  const absl::StatusOr<const v1::SessionRequest*> admitted = gate_.Admit(message, arrival_s);
  if (admitted.ok() ? *admitted == nullptr : gate_.flooded()) {
    context_.metrics.dropped_for_flood.Increment();
  }
  if (!admitted.ok() || *admitted == nullptr) return admitted.status();
  const v1::SessionRequest& request = **admitted;
  heard_s_ = arrival_s;
  if (!room_) {
    if (!request.has_join()) return BadInput("the first request of a stream must hold a join");
    KINELAB_RETURN_IF_ERROR(Join(request.join()));
  } else if (request.has_join()) {
    return BadInput("only the first request of a stream may hold a join");
  }
  if (request.ack() > sequence_) {
    return BadInput("the ack is {}, but the last response was {}", request.ack(), sequence_);
  }
  if (request.has_frame() && !attendee_) return BadInput("an observer may send no frames");
  HandleRequest(request, message.size(), arrival_s, strain);
  return absl::OkStatus();
}

void Stream::HandleRequest(const v1::SessionRequest& request, size_t bytes, double arrival_s,
                           Strain strain) {
  std::unique_lock<std::mutex> solving;
  if (request.has_frame()) solving = std::unique_lock(attendee_->solving);
  SolverChanges changes;
  {
    const RoomLock lock(*room_);
    if (out_of_room_) return;
    const bool was_held_up = !WindowIsOpen();
    ack_ = std::max(ack_, request.ack());
    if (attendee_) attendee_->handover.NoteAcknowledged(ack_);
    report_.heard_s = arrival_s;
    lock->meters.counts().received_bytes += bytes + kFramingBytes;
    outbox_->SlowDownFarAvatars(strain != Strain::kNone);
    if (request.has_clock_probe()) AnswerClockProbe(request.clock_probe(), arrival_s, lock);
    for (const v1::Command& command : request.commands()) HandleCommand(command, lock);
    if (out_of_room_) return;

    if (!request.has_frame()) {
      if (was_held_up || outbox_->has_clock_reply() || outbox_->has_events()) ComposeResponse(lock);
      return;
    }
    if (Sheds(request.frame(), strain)) {
      ++lock->meters.counts().dropped_for_overload;
      context_.overload.NoteShedFrame(lock.now_s());
      if (outbox_->has_clock_reply()) ComposeResponse(lock);
      return;
    }
    changes = std::exchange(member_->solver_changes, {});
  }
  AnswerFrame(request.frame(), changes, arrival_s);
}

void Stream::AnswerClockProbe(const v1::ClockProbe& probe, double arrival_s, const RoomLock& lock) {
  v1::ClockReply reply;
  reply.set_client_time_s(probe.client_time_s());
  reply.set_arrival_time_s(arrival_s);
  outbox_->SetClockReply(reply);
  if (!(probe.round_trip_s() > 0 && probe.round_trip_s() < kLongestRoundTripS)) return;
  report_.round_trip_s = probe.round_trip_s();
  // One client, however often it reports, weighs no more in the figures than another.
  if (round_trip_reports_.Take(arrival_s)) lock->meters.NoteRoundTrip(probe.round_trip_s());
}

void Stream::HandleCommand(const v1::Command& command, const RoomLock& lock) {
  if (out_of_room_) return;
  absl::Status status = gate_.AdmitCommand(command, lock.now_s());
  if (status.ok() && attendee_) {
    status = lock->room.HandleCommand(*member_, command);
    lock->audience.DeliverNews(lock.now_s());  // If the person has left, this ends the stream.
  } else if (command.has_leave()) {
    LeaveRoom(lock);
    End(absl::OkStatus());
  } else if (status.ok()) {
    status = absl::FailedPreconditionError("an observer has no body or name");
  }
  if (status.ok() || QueueEvents(RefusalField(command.id(), status))) return;
  LeaveRoom(lock);
  End(TooFarBehind());
}

bool Stream::Sheds(const v1::TrackingFrame& frame, Strain strain) const {
  // It is a little under a whole period, or at 72 Hz the third frame would come too soon.
  constexpr double kShortestStepS = 0.9 / kLeastFrameRateHz;
  const double step_s = frame.time_s() - solved_sample_s_;
  return strain == Strain::kSaturated && sequence_ - ack_ >= kQueuedUpResponses && step_s > 0 &&
         step_s < kShortestStepS;
}

// The caller holds the attendee's `solving`, and not the room's lock.
void Stream::AnswerFrame(const v1::TrackingFrame& frame, const SolverChanges& changes,
                         double arrival_s) {
  const double began_s = context_.rooms.Now();
  if (!attendee_->tracker) attendee_->tracker.emplace(person_id_, room_->options().solver);
  BodyTracker& tracker = *attendee_->tracker;
  tracker.Apply(changes);
  const v1::FrameFault fault = tracker.Track(frame, arrival_s);
  const bool solved = fault != v1::FRAME_FAULT_TIME;
  thread_local std::string fine;
  if (fine_own_body_) PackAvatar(tracker.stamp(), tracker.body().avatar, PoseFormat::kFine, fine);
  const double solving_s = context_.rooms.Now() - began_s;

  const RoomLock lock(*room_);
  if (out_of_room_) return;
  if (solved) {
    lock->room.AcceptBody(*member_, tracker.body(), frame.time_s(), lock.now_s());
    lock->avatars.Publish(seat_, *member_, tracker.stamp(), tracker.packed());
    lock->audience.DeliverNews(lock.now_s());
    if (out_of_room_) return;
  }
  EncodedOwnBody answer;
  EncodeOwnBody(frame.number(), fault, *member_, fine_own_body_ ? fine : tracker.packed(), answer);
  const bool replaced_answer = outbox_->SetOwnBody(answer.bytes());
  ComposeResponse(lock);

  RoomCounts& counts = lock->meters.counts();
  counts.dropped_for_time += !solved;
  counts.dropped_for_slow_reader += replaced_answer;
  counts.repaired_frames += fault == v1::FRAME_FAULT_VALUE;
  attendee_->frames_dropped += !solved || replaced_answer;
  if (!solved) return;
  ++report_.frames;
  solved_sample_s_ = frame.time_s();
  lock->meters.NoteSolvedFrame(solving_s, context_.rooms.Now() - arrival_s);
}

// Acknowledgements bound what lies in the network. The transport's own queue is bounded too, for
// a client that acknowledges what it has not read.
bool Stream::WindowIsOpen() const {
  return sequence_ - ack_ < kWindow && transport_.Unsent() < kWindow;
}

void Stream::ComposeResponse(const RoomLock& lock) {
  if (out_of_room_) return;
  const double now_s = lock.now_s();
  outbox_->ReleaseHeldEvents(lock->saved_roster_revision, now_s);
  const bool welcome_is_held = sequence_ == 0 && !outbox_->has_events();
  if (welcome_is_held || !WindowIsOpen()) return;
  std::string& response = ComposedResponse();
  outbox_->TakeReliable(*lock, member_, response);
  outbox_->TakeNewest(lock->avatars, seat_, now_s, response);
  if (response.empty() && now_s - sent_s_ < kHeartbeatS) return;

  SmallMessage<16> stamp;
  stamp.Uint32(v1::SessionResponse::kSequenceFieldNumber, ++sequence_);
  stamp.Double(v1::SessionResponse::kServerTimeSFieldNumber, now_s);
  response += stamp.bytes();
  outbox_->Spend(stamp.bytes().size() + kFramingBytes);
  report_.sent_bytes += response.size() + kFramingBytes;
  lock->meters.counts().sent_bytes += response.size() + kFramingBytes;
  sent_s_ = now_s;
  if (!attendee_) return;
  attendee_->handover.NoteSent(sequence_, outbox_->scene_cursor(), !outbox_->has_held_events());
}

void Stream::SendResponse() {
  std::string& response = ComposedResponse();
  if (response.empty()) return;
  transport_.Send(response);
  response.clear();
}

void Stream::HoldEventsUntilSaved(uint64_t roster_revision, double now_s) {
  outbox_->HoldEventsUntilSaved(roster_revision, now_s);
}

StreamReport Stream::TakeReport() {
  const StreamReport report = report_;
  report_.frames = 0;
  report_.sent_bytes = 0;
  return report;
}

}  // namespace kinelab
