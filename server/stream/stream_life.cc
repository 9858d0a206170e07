// How a stream begins and ends. stream.cc has the requests and responses in between.

#include <limits>
#include <utility>

#include "common/status.h"
#include "server/feed/event_fields.h"
#include "server/log/log.h"
#include "server/stream/admission.h"
#include "server/stream/stream.h"

namespace kinelab {

Stream::Stream(StreamContext& context, Transport& transport, Caller caller)
    : context_(context),
      transport_(transport),
      caller_(std::move(caller)),
      heard_s_(context.rooms.Now()) {
  if (++context_.streams_before_join > kMaxStreamsBeforeJoin) {
    Close(absl::UnavailableError("too many connections are waiting to join"));
  } else if (context_.rooms.stopped()) {
    Close(ServerIsStopping());
  }
}

Stream::~Stream() {
  if (finished_) return;
  if (out_of_room_) {
    Finish(end_reason_);
  } else if (room_) {
    LeaveRoom(RoomLock(*room_));
    LogEnd(absl::CancelledError("the connection ended"));
  } else {
    --context_.streams_before_join;
  }
}

absl::Status Stream::Join(const v1::Join& join) {
  KINELAB_ASSIGN_OR_RETURN(auto hosted, FindRoomToJoin(context_, join, caller_.address));
  if (absl::Status routed = CheckRoute(caller_.route, hosted->name()); !routed.ok()) {
    return join.room().empty() ? SendRoomOfCode(hosted->name()) : routed;
  }
  {
    const RoomLock lock(*hosted);
    if (lock->closed) return *lock->closed;
    KINELAB_RETURN_IF_ERROR(join.role() == v1::ROLE_OBSERVER ? JoinAsObserver(join, lock)
                                                             : JoinAsPerson(join, lock));
    ++lock->meters.counts().joins;
    lock->meters.counts().rejoins += join.previous_person_id() != 0;
    report_.heard_s = lock.now_s();
  }
  room_ = std::move(hosted);
  --context_.streams_before_join;
  LogInfo("joined", {{"room", room_->name()},
                     {"person", person_id_},
                     {"observer", attendee_ == nullptr},
                     {"address", caller_.address}});
  return absl::OkStatus();
}

absl::Status Stream::JoinAsPerson(const v1::Join& join, const RoomLock& lock) {
  const bool resumed = lock->room.FindByResumeKey(join.resume_key()) != nullptr;
  if (!resumed && context_.overload.Lasts(lock.now_s())) {
    return absl::UnavailableError("the server is overloaded, and takes nobody new for now");
  }
  KINELAB_ASSIGN_OR_RETURN(member_, lock->room.Join(join, lock.now_s()));
  person_id_ = member_->id();
  fine_own_body_ = join.fine_own_body();
  outbox_.emplace(kDownKbitS * 1000 / 8);
  attendee_ = lock->audience.AddPerson(*this, *member_, lock.now_s());
  seat_ = lock->avatars.SeatOf(person_id_);
  QueueWelcome(lock->room, resumed);

  SceneCursor& scene = outbox_->scene_cursor();
  QueueEvents(attendee_->handover.Continue(join.last_sequence(), scene));
  // What a client has of a private layer is not followed from one stream to the next.
  if (!member_->private_layer.displays.empty() ||
      scene.private_layer_revision != member_->private_layer_revision) {
    scene = {};
  }
  return absl::OkStatus();
}

absl::Status Stream::JoinAsObserver(const v1::Join& join, const RoomLock& lock) {
  KINELAB_RETURN_IF_ERROR(CheckJoin(join));
  KINELAB_RETURN_IF_ERROR(lock->audience.AddObserver(*this));
  outbox_.emplace(std::numeric_limits<double>::infinity());
  QueueWelcome(lock->room, /*resumed=*/false);
  return absl::OkStatus();
}

void Stream::QueueWelcome(const Room& room, bool resumed) {
  v1::Welcome welcome;
  welcome.set_room(room.options().name);
  welcome.set_person_id(person_id_);
  welcome.set_resumed(resumed);
  for (const auto& [id, member] : room.members()) *welcome.add_roster() = member->row;
  v1::Limits& limits = *welcome.mutable_limits();
  limits.set_requests_per_s(kRequestsPerS);
  limits.set_request_burst(kRequestBurst);
  limits.set_max_request_bytes(kMaxRequestBytes);
  limits.set_window(kWindow);
  limits.set_idle_timeout_s(context_.idle_timeout_s);
  welcome.set_server_version(KINELAB_VERSION);
  QueueEvents(WelcomeField(std::move(welcome)));
}

absl::Status Stream::SendRoomOfCode(const std::string& room) {
  v1::SessionResponse response;
  response.set_sequence(1);
  response.set_server_time_s(context_.rooms.Now());
  response.set_room_of_code(room);
  transport_.Send(response.SerializeAsString());
  return absl::UnavailableError("join again with the room's name, so that the proxy can route");
}

void Stream::End(const absl::Status& reason) {
  member_ = nullptr;
  end_reason_ = reason;
  out_of_room_ = true;
}

void Stream::Close(const absl::Status& reason) {
  if (finished_) return;
  Finish(reason);
  transport_.Close(reason);
}

void Stream::Finish(const absl::Status& reason) {
  if (std::exchange(finished_, true)) return;
  if (room_) {
    LeaveRoom(RoomLock(*room_));
  } else {
    --context_.streams_before_join;
  }
  context_.metrics.CountEndedStream(reason);
  LogEnd(reason);
}

void Stream::LeaveRoom(const RoomLock& lock) {
  member_ = nullptr;
  lock->audience.Remove(*this, lock.now_s());
}

void Stream::LogEnd(const absl::Status& reason) const {
  if (!room_) {
    // The client tries again by itself after UNAVAILABLE.
    return Log(absl::IsUnavailable(reason) ? LogLevel::kInfo : LogLevel::kWarning, "join_refused",
               {{"address", caller_.address}, {"error", reason}});
  }
  LogInfo("left", {{"room", room_->name()},
                   {"person", person_id_},
                   {"address", caller_.address},
                   {"reason", reason}});
}

}  // namespace kinelab
