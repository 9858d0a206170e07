#include "server/host/audience.h"

#include <algorithm>
#include <utility>
#include <variant>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/feed/event_fields.h"

namespace kinelab {
namespace {

void EndStreamOf(Attendee& attendee, const absl::Status& reason) {
  if (attendee.stream != nullptr) std::exchange(attendee.stream, nullptr)->End(reason);
}

}  // namespace

std::shared_ptr<Attendee> Audience::AddPerson(Subscriber& stream, const Member& member,
                                              double now_s) {
  EndStreamOf(*AttendeeOf(member.id()),
              absl::AbortedError("the same person has joined on another connection"));
  // This may forget an earlier holder of the id, whose place in a full room the person has taken.
  DeliverNews(now_s);
  const std::shared_ptr<Attendee>& attendee = AttendeeOf(member.id());
  attendee->stream = &stream;
  if (waits_for_saving_ && !member.resume_key.empty()) {
    stream.HoldEventsUntilSaved(room_.roster_revision(), now_s);
  }
  return attendee;
}

absl::Status Audience::AddObserver(Subscriber& stream) {
  room_.Wake();
  const RoomOptions& options = room_.options();
  if (observers_.size() >= options.max_observers) {
    return absl::ResourceExhaustedError(fmt::format("room {} already has its {} observers",
                                                    Quoted(options.name), options.max_observers));
  }
  observers_.push_back(&stream);
  return absl::OkStatus();
}

void Audience::Remove(Subscriber& stream, double now_s) {
  std::erase(observers_, &stream);
  for (const auto& [id, attendee] : attendees_) {
    if (attendee->stream == &stream) DisconnectPerson(id, *attendee, now_s);
  }
}

void Audience::EndAll(const absl::Status& reason, double now_s) {
  for (Subscriber* observer : std::exchange(observers_, {})) observer->End(reason);
  for (const auto& [id, attendee] : attendees_) {
    if (attendee->stream == nullptr) continue;
    attendee->stream->End(reason);
    DisconnectPerson(id, *attendee, now_s);
  }
}

void Audience::DisconnectPerson(uint32_t person_id, Attendee& attendee, double now_s) {
  attendee.stream = nullptr;
  // The room may have removed them already, in news that has yet to be delivered.
  if (Member* member = room_.FindMember(person_id)) room_.Disconnect(*member, now_s);
}

bool Audience::has_streams() const {
  return !observers_.empty() ||
         std::any_of(attendees_.begin(), attendees_.end(),
                     [](const auto& entry) { return entry.second->stream != nullptr; });
}

// A stream that is too far behind is disconnected, which is news again.
void Audience::DeliverNews(double now_s) {
  while (room_.has_news()) {
    for (const RoomNews& news : room_.TakeNews()) {
      std::visit([&](const auto& each) { Deliver(each, now_s); }, news);
    }
  }
}

void Audience::Deliver(const RowChanged& news, double now_s) {
  const auto own = attendees_.find(news.row.id());
  if (news.lasting && waits_for_saving_ && own != attendees_.end() && own->second->stream) {
    own->second->stream->HoldEventsUntilSaved(room_.roster_revision(), now_s);
  }
  SendToAll(PersonField(news.row), now_s);
}

void Audience::Deliver(const PersonRemoved& news, double now_s) {
  if (const auto gone = attendees_.extract(news.person_id))
    EndStreamOf(*gone.mapped(), news.reason);
  avatars_.FreeSeatOf(news.person_id);
  SendToAll(PersonLeftField(news.person_id), now_s);
}

void Audience::Deliver(const NoticeSent& news, double now_s) {
  std::string field = NoticeField(news.notice);
  if (!last_notice_ || *last_notice_ != field) {
    last_notice_ = std::make_shared<std::string>(std::move(field));
  }
  Attendee& attendee = *AttendeeOf(news.person_id);
  attendee.handover.NoteNotice(last_notice_);
  SendToPerson(news.person_id, attendee, *last_notice_, now_s);
}

void Audience::Deliver(const SceneEventsHappened& news, double now_s) {
  if (news.person_id != 0) {
    const Member* member = room_.FindMember(news.person_id);
    if (member == nullptr) return;
    return SendToPerson(news.person_id, *AttendeeOf(news.person_id),
                        scene_.EncodeEvents(member->private_layer.displays, news.events), now_s);
  }
  const std::string fields = scene_.EncodeEvents(room_.shared_layer(), news.events);
  SendToObservers(fields);
  for (const auto& [id, attendee] : attendees_) {
    const Member* member = room_.FindMember(id);
    if (member == nullptr || member->private_layer.hides_shared) continue;
    SendToPerson(id, *attendee, fields, now_s);
  }
}

void Audience::SendToAll(std::string_view fields, double now_s) {
  SendToObservers(fields);
  for (const auto& [id, attendee] : attendees_) SendToPerson(id, *attendee, fields, now_s);
}

void Audience::SendToObservers(std::string_view fields) {
  std::erase_if(observers_, [&](Subscriber* observer) {
    if (observer->QueueEvents(fields)) return false;
    observer->End(TooFarBehind());
    return true;
  });
}

void Audience::SendToPerson(uint32_t person_id, Attendee& attendee, std::string_view fields,
                            double now_s) {
  if (attendee.stream == nullptr || attendee.stream->QueueEvents(fields)) return;
  attendee.stream->End(TooFarBehind());
  DisconnectPerson(person_id, attendee, now_s);
}

const std::shared_ptr<Attendee>& Audience::AttendeeOf(uint32_t person_id) {
  std::shared_ptr<Attendee>& attendee = attendees_[person_id];
  if (!attendee) attendee = std::make_shared<Attendee>();
  return attendee;
}

}  // namespace kinelab
