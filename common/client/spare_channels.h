#pragma once

#include <grpcpp/channel.h>

#include <deque>
#include <functional>
#include <memory>

namespace kinelab {

// Finds out, within a moment, when a network that went away is back. TCP doubles its wait after
// each try, so a connection that lay in a 3 s outage stays silent for seconds more; a new one that
// is opened just after the outage does not. So this keeps opening new ones.
class SpareChannels {
 public:
  // TCP's own second try would come after 1 s.
  static constexpr double kLifeS = 0.9;
  static constexpr int kSparesInALife = 16;
  using Open = std::function<std::shared_ptr<grpc::Channel>()>;

  // Call it every few milliseconds. Returns a channel that has reached the server, or null.
  // It opens one every `every_s`, and gives each `life_s` to connect.
  std::shared_ptr<grpc::Channel> Poll(double now_s, const Open& open, double life_s = kLifeS,
                                      double every_s = kLifeS / kSparesInALife);
  // Whether one was refused, has found no route, or has run out of time.
  bool AnyHasFailed() const;
  void Clear() { spares_.clear(); }
  bool empty() const { return spares_.empty(); }

 private:
  struct Spare {
    std::shared_ptr<grpc::Channel> channel;
    double opened_s;
  };

  std::deque<Spare> spares_;
};

}  // namespace kinelab
