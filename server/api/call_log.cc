#include "server/api/call_log.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include "server/api/parsed_request.h"
#include "server/log/log.h"

namespace kinelab {
namespace {

std::string RoomNamedIn(const google::protobuf::Message& request) {
  const auto* field = request.GetDescriptor()->FindFieldByName("room");
  const bool is_text = field != nullptr && !field->is_repeated() &&
                       field->type() == google::protobuf::FieldDescriptor::TYPE_STRING;
  return is_text ? request.GetReflection()->GetString(request, field) : "";
}

std::string CommandNamedIn(const google::protobuf::Message& request) {
  const google::protobuf::Descriptor& type = *request.GetDescriptor();
  if (type.real_oneof_decl_count() == 0) return "";
  const auto* field = request.GetReflection()->GetOneofFieldDescriptor(request, type.oneof_decl(0));
  return field == nullptr ? "" : std::string(field->name());
}

}  // namespace

void LogCall(std::string_view method, std::string_view request, const std::string& address,
             const absl::Status& outcome) {
  const std::string_view call = method.substr(method.rfind('/') + 1);
  if (!outcome.ok()) {
    return LogWarning("call_failed", {{"call", call}, {"address", address}, {"error", outcome}});
  }
  if (call.starts_with("Get") || call.starts_with("List")) {
    return Log(LogLevel::kDebug, "instructor_read", {{"call", call}, {"address", address}});
  }
  const auto message = ParseRequestOf(method, request);
  LogInfo("instructor_call", {{"call", call},
                              {"command", message ? CommandNamedIn(*message) : ""},
                              {"room", message ? RoomNamedIn(*message) : ""},
                              {"address", address}});
}

}  // namespace kinelab
