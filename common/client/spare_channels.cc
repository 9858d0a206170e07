#include "common/client/spare_channels.h"

#include <algorithm>
#include <utility>

namespace kinelab {

std::shared_ptr<grpc::Channel> SpareChannels::Poll(double now_s, const Open& open, double life_s,
                                                   double every_s) {
  for (Spare& spare : spares_) {
    if (spare.channel->GetState(/*try_to_connect=*/false) != GRPC_CHANNEL_READY) continue;
    std::shared_ptr<grpc::Channel> ready = std::move(spare.channel);
    Clear();
    return ready;
  }
  while (!empty() && now_s - spares_.front().opened_s > life_s) spares_.pop_front();
  if (empty() || now_s - spares_.back().opened_s >= every_s) {
    spares_.push_back({open(), now_s});
    spares_.back().channel->GetState(/*try_to_connect=*/true);
  }
  return nullptr;
}

bool SpareChannels::AnyHasFailed() const {
  return std::any_of(spares_.begin(), spares_.end(), [](const Spare& spare) {
    return spare.channel->GetState(/*try_to_connect=*/false) == GRPC_CHANNEL_TRANSIENT_FAILURE;
  });
}

}  // namespace kinelab
