#include "server/transport/grpc/health.h"

#include <optional>

#include "common/status.h"
#include "grpc/health/v1/health.pb.h"

namespace kinelab {
namespace {

class HealthHandler final : public MessageHandler {
 public:
  HealthHandler(Transport& transport, const RoomDirectory& rooms,
                const std::set<std::string>& services, bool watches)
      : transport_(transport), rooms_(rooms), services_(services), watches_(watches) {}

  void Receive(std::string_view message, Strain) override {
    grpc::health::v1::HealthCheckRequest request;
    if (!request.ParseFromArray(message.data(), message.size())) {
      return transport_.Close(BadInput("the request is not a HealthCheckRequest"));
    }
    is_known_ = request.service().empty() || services_.contains(request.service());
    // The protocol has Check fail for a service that is not known, and Watch say so.
    if (!is_known_ && !watches_) {
      return transport_.Close(absl::NotFoundError("there is no such service"));
    }
    SendStatusIfNew();
    if (!watches_) transport_.Close(absl::OkStatus());
  }

  void Poll(Strain) override {
    if (rooms_.stopped()) return transport_.Close(ServerIsStopping());
    if (sent_) SendStatusIfNew();
  }

 private:
  using Health = grpc::health::v1::HealthCheckResponse;

  void SendStatusIfNew() {
    Health::ServingStatus status = rooms_.draining() ? Health::NOT_SERVING : Health::SERVING;
    if (!is_known_) status = Health::SERVICE_UNKNOWN;
    if (sent_ == status) return;
    sent_ = status;
    Health response;
    response.set_status(status);
    transport_.Send(response.SerializeAsString());
  }

  Transport& transport_;
  const RoomDirectory& rooms_;
  const std::set<std::string>& services_;
  const bool watches_;
  bool is_known_ = false;
  std::optional<Health::ServingStatus> sent_;
};

}  // namespace

std::unique_ptr<MessageHandler> OpenHealthCheck(Transport& transport, const RoomDirectory& rooms,
                                                const std::set<std::string>& services,
                                                bool watches) {
  return std::make_unique<HealthHandler>(transport, rooms, services, watches);
}

}  // namespace kinelab
