#include <algorithm>
#include <utility>

#include "common/status.h"
#include "server/load/headset_group.h"

namespace kinelab {
namespace {

// A join may take this long, once the first headset has shown that there is a server.
constexpr double kBusyServerJoinS = 30;

class GrpcGroup final : public HeadsetGroup {
 public:
  GrpcGroup(ClientOptions options, OnResponse on_response)
      : options_(std::move(options)), on_response_(std::move(on_response)) {
    options_.loop = MakeClientLoop();
    options_.skip_room_view = true;
    options_.rejoins_after_outage = false;  // Here, silence is the overload being measured.
  }

  ~GrpcGroup() override {
    v1::Command leave;
    leave.mutable_leave();
    // All ask first, so that a slow server is waited for once and not once for each.
    for (const auto& client : clients_) client->SendCommand(leave);
    for (const auto& client : clients_) client->Leave();
  }

  absl::Status Join(const std::string& name) override {
    ClientOptions options = options_;
    options.join.set_name(name);
    options.on_response = [this, index = clients_.size()](const auto& response, size_t bytes) {
      on_response_({index, response.sequence(), response.body().frame_number(), bytes});
    };
    Client& client = *clients_.emplace_back(std::make_unique<Client>(std::move(options)));
    return clients_.size() == 1 ? client.WaitUntilJoined()
                                : client.WaitUntilJoined(kBusyServerJoinS);
  }

  void Run(const LoopStep& step) override { RunOnLoop(*options_.loop, step); }

  uint32_t SendFrame(size_t headset, const TrackingFrame& frame) override {
    return clients_[headset]->SendFrame(frame);
  }

  double LongestAnswerS() override { return clients_.front()->outage_after_s(); }

  absl::Status CheckJoined() override {
    for (const auto& client : clients_) KINELAB_RETURN_IF_ERROR(client->WaitUntilJoined());
    return absl::OkStatus();
  }

 private:
  ClientOptions options_;
  const OnResponse on_response_;
  std::vector<std::unique_ptr<Client>> clients_;
};

}  // namespace

std::unique_ptr<HeadsetGroup> MakeGrpcGroup(ClientOptions options,
                                            HeadsetGroup::OnResponse on_response) {
  return std::make_unique<GrpcGroup>(std::move(options), std::move(on_response));
}

}  // namespace kinelab
