#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "common/status.h"
#include "server/api/worker_pool.h"
#include "server/host/server_clock.h"
#include "server/network/caller.h"
#include "server/people/access.h"

namespace kinelab {

// One call, as a transport has received it.
struct CallRequest {
  std::string method;  // Such as "/kinelab.v1.InstructorService/ListRooms".
  std::string bytes;   // The encoded request.
  std::string token;
  Caller caller;
};

// The encoded response, or why there is none.
using CallResult = absl::StatusOr<std::string>;

// Every unary call that a server offers. A call is added here once, and every transport carries it
// with the same checks: the instructor token, the size, and the proxy's route. It is safe on any
// thread once all calls have been added.
class CallTable {
 public:
  // `access` outlives the table.
  CallTable(Access& access, ServerClock clock) : access_(access), clock_(std::move(clock)) {}

  // Calls are added before any transport starts. The handler may wait for the disk.
  template <typename Request, typename Response>
  void Add(const std::string& method,
           std::function<absl::Status(const Request&, Response&)> handler) {
    handlers_[method] = [handler = std::move(handler)](std::string_view bytes) -> CallResult {
      Request request;
      if (!request.ParseFromArray(bytes.data(), bytes.size())) {
        return BadInput("the request is not a {}", request.GetTypeName());
      }
      Response response;
      KINELAB_RETURN_IF_ERROR(handler(request, response));
      return response.SerializeAsString();
    };
  }
  bool Has(std::string_view method) const { return handlers_.contains(method); }
  std::vector<std::string> Methods() const;

  // Runs the call on the calling thread.
  CallResult Run(const CallRequest& request);
  // Runs it on a worker, so that no frame waits for it. `done` is called once: on that worker, or
  // before this returns if too many calls are waiting.
  void Post(CallRequest request, std::function<void(CallResult)> done);
  // Returns once the calls that were posted are done. Later ones are refused.
  void Stop() { workers_.Stop(); }

 private:
  absl::Status Check(const CallRequest& request);

  Access& access_;
  const ServerClock clock_;
  std::map<std::string, std::function<CallResult(std::string_view)>, std::less<>> handlers_;
  WorkerPool workers_;
};

}  // namespace kinelab
