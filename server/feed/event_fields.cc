#include "server/feed/event_fields.h"

#include <utility>

#include "common/status.h"
#include "common/wire/fields.h"

namespace kinelab {
namespace {

std::string EventField(const v1::Event& event) {
  std::string field;
  AppendMessageField(v1::SessionResponse::kEventsFieldNumber, event, field);
  return field;
}

}  // namespace

std::string WelcomeField(v1::Welcome welcome) {
  v1::Event event;
  *event.mutable_welcome() = std::move(welcome);
  return EventField(event);
}

std::string PersonField(const v1::Person& row) {
  v1::Event event;
  *event.mutable_person() = row;
  return EventField(event);
}

std::string PersonLeftField(uint32_t person_id) {
  v1::Event event;
  event.set_person_left(person_id);
  return EventField(event);
}

std::string NoticeField(const v1::Notice& notice) {
  v1::Event event;
  *event.mutable_notice() = notice;
  return EventField(event);
}

std::string RefusalField(uint32_t command_id, const absl::Status& reason) {
  v1::Event event;
  event.mutable_refusal()->set_command_id(command_id);
  event.mutable_refusal()->set_code(reason.raw_code());
  event.mutable_refusal()->set_message(MessageOf(reason));
  return EventField(event);
}

}  // namespace kinelab
