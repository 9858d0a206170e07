#include "server/api/call_table.h"

#include <memory>

#include "common/formats/text.h"
#include "common/wire/room_of_request.h"
#include "server/api/call_log.h"
#include "server/api/parsed_request.h"
#include "server/limits/limits.h"
#include "server/log/log.h"

namespace kinelab {

std::vector<std::string> CallTable::Methods() const {
  std::vector<std::string> methods;
  methods.reserve(handlers_.size());
  for (const auto& [method, handler] : handlers_) methods.push_back(method);
  return methods;
}

CallResult CallTable::Run(const CallRequest& request) {
  if (absl::Status refusal = Check(request); !refusal.ok()) {
    LogWarning("call_refused", {{"address", request.caller.address}, {"error", refusal}});
    return refusal;
  }
  CallResult result = handlers_.at(request.method)(request.bytes);
  LogCall(request.method, request.bytes, request.caller.address, result.status());
  return result;
}

absl::Status CallTable::Check(const CallRequest& request) {
  KINELAB_RETURN_IF_ERROR(access_.CheckInstructor(request.token, request.caller.address, clock_()));
  KINELAB_RETURN_IF_ERROR(CheckRequestSize(request.bytes.size()));
  if (!Has(request.method)) {
    return absl::UnimplementedError(fmt::format("there is no call {}", Quoted(request.method)));
  }
  if (request.caller.route.empty()) return absl::OkStatus();
  const auto message = ParseRequestOf(request.method, request.bytes);
  const std::string room = message ? RoomOfRequest(*message) : "";
  return room.empty() ? absl::OkStatus() : CheckRoute(request.caller.route, room);
}

void CallTable::Post(CallRequest request, std::function<void(CallResult)> done) {
  // A job that the pool refuses is destroyed, and `done` must outlive that.
  const auto shared_done = std::make_shared<std::function<void(CallResult)>>(std::move(done));
  const absl::Status posted = workers_.Post(
      [this, request = std::move(request), shared_done] { (*shared_done)(Run(request)); });
  if (!posted.ok()) (*shared_done)(posted);
}

}  // namespace kinelab
