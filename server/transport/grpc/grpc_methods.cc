#include "server/transport/grpc/grpc_methods.h"

#include <memory>
#include <utility>

#include "common/formats/text.h"
#include "common/grpc/grpc_support.h"
#include "server/log/log.h"
#include "server/network/addresses.h"
#include "server/stream/stream.h"
#include "server/transport/grpc/grpc_call.h"
#include "server/transport/grpc/health.h"
#include "server/transport/grpc/reflection.h"

namespace kinelab {
namespace {

constexpr const char* kHealthCheck = "/grpc.health.v1.Health/Check";
constexpr const char* kHealthWatch = "/grpc.health.v1.Health/Watch";
constexpr const char* kReflection = "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo";
constexpr const char* kEarlierReflection =
    "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";

// Hands a call's one request to the table, and the answer back.
class TableCallHandler final : public MessageHandler {
 public:
  TableCallHandler(GrpcCall& call, CallTable& table, CallRequest request)
      : call_(call), table_(table), request_(std::move(request)) {}

  void Receive(std::string_view message, Strain) override {
    request_.bytes = message;
    table_.Post(std::move(request_), call_.AnswerLater());
  }

  void NoteRefusal(const absl::Status& reason) override {
    LogWarning("call_refused", {{"address", request_.caller.address}, {"error", reason}});
  }

 private:
  GrpcCall& call_;
  CallTable& table_;
  CallRequest request_;
};

}  // namespace

GrpcMethods::GrpcMethods(StreamContext& streams, CallTable& calls, const TrustedProxies& proxies)
    : streams_(streams), calls_(calls), proxies_(proxies) {
  std::vector<std::string> methods = calls.Methods();
  methods.insert(methods.end(), {kSessionMethod, kHealthCheck, kReflection, kEarlierReflection});
  for (const std::string& method : methods)
    services_.insert(method.substr(1, method.rfind('/') - 1));
}

void GrpcMethods::Open(GrpcCall& call) const {
  using Requests = GrpcCall::Requests;
  const std::string method(call.method());
  Caller caller{
      proxies_.ClientAddress(AddressOfPeer(call.peer()), call.Header(kForwardedForHeader)),
      std::string(call.Header(kRouteHeader))};
  if (method == kSessionMethod) {
    if (!caller.route.empty()) call.EndOnlyAfterRequests();
    call.Serve(std::make_unique<Stream>(streams_, call, std::move(caller)), Requests::kMany);
  } else if (calls_.Has(method)) {
    const std::string token(BearerTokenIn(call.Header("authorization")));
    CallRequest request{.method = method, .token = token, .caller = std::move(caller)};
    call.Serve(std::make_unique<TableCallHandler>(call, calls_, std::move(request)),
               Requests::kOne);
  } else if (method == kHealthCheck || method == kHealthWatch) {
    call.Serve(OpenHealthCheck(call, streams_.rooms, services_, method == kHealthWatch),
               Requests::kOne);
  } else if (method == kReflection || method == kEarlierReflection) {
    call.Serve(OpenReflection(call, services_), Requests::kMany);
  } else {
    call.Close(absl::UnimplementedError("there is no call " + Quoted(method)));
  }
}

}  // namespace kinelab
