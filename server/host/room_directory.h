#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "server/host/hosted_room.h"

namespace kinelab {

// What a stream or a call is told once the server has been stopped.
absl::Status ServerIsStopping();

// A room that a server is asked to open.
struct RoomAndCode {
  std::string name;
  std::string code;                      // Empty asks for the stored one, or else a random one.
  std::vector<lab::BenchSetup> benches;  // Empty asks for the usual ones.
};

// All the open rooms of a server. It is safe on any thread.
class RoomDirectory {
 public:
  // Every room has `defaults`, but for its name and its benches. `metrics` outlives the directory.
  RoomDirectory(RoomOptions defaults, ServerClock clock, Metrics& metrics);
  ~RoomDirectory() { Stop(); }

  // An empty `code` asks for a random one, and no `benches` for the usual ones.
  absl::StatusOr<std::shared_ptr<HostedRoom>> CreateRoom(const std::string& name, std::string code,
                                                         std::vector<lab::BenchSetup> benches = {});
  absl::Status CloseRoom(std::string_view name);
  absl::StatusOr<std::shared_ptr<HostedRoom>> FindRoom(std::string_view name) const;
  // They are in the order of their names.
  std::vector<std::shared_ptr<HostedRoom>> Rooms() const;

  // From now on the health checks fail, and all else goes on.
  void StartDraining() { draining_ = true; }
  bool draining() const { return draining_; }
  // Ends every stream with UNAVAILABLE, and refuses new streams and rooms. The rooms stay listed,
  // so that they can still be saved.
  void Stop();
  bool stopped() const { return stopped_; }

  // The server's time, in seconds.
  double Now() const { return clock_(); }

 private:
  const RoomOptions defaults_;
  const ServerClock clock_;
  Metrics& metrics_;
  std::atomic<bool> draining_ = false;
  std::atomic<bool> stopped_ = false;

  mutable std::mutex mutex_;  // It is never held while a room's lock is taken.
  std::map<std::string, std::shared_ptr<HostedRoom>, std::less<>> rooms_;
};

}  // namespace kinelab
