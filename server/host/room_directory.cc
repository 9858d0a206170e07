#include "server/host/room_directory.h"

#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "common/wire/secrets.h"
#include "server/limits/limits.h"
#include "server/log/log.h"
#include "server/people/names.h"

namespace kinelab {

absl::Status ServerIsStopping() { return absl::UnavailableError("the server is stopping"); }

RoomDirectory::RoomDirectory(RoomOptions defaults, ServerClock clock, Metrics& metrics)
    : defaults_(std::move(defaults)), clock_(std::move(clock)), metrics_(metrics) {}

absl::StatusOr<std::shared_ptr<HostedRoom>> RoomDirectory::CreateRoom(
    const std::string& name, std::string code, std::vector<lab::BenchSetup> benches) {
  if (code.empty()) code = RandomJoinCode();
  KINELAB_RETURN_IF_ERROR(CheckRoomName(name));
  KINELAB_RETURN_IF_ERROR(CheckJoinCode(code));
  RoomOptions options = defaults_;
  options.starts_asleep = true;
  options.name = name;
  if (!benches.empty()) options.benches = std::move(benches);
  auto room = std::make_shared<HostedRoom>(options, std::move(code), clock_);

  const std::lock_guard lock(mutex_);
  if (stopped_) return ServerIsStopping();
  if (rooms_.contains(name)) {
    return absl::AlreadyExistsError(fmt::format("there is already a room {}", Quoted(name)));
  }
  if (rooms_.size() >= kMaxRooms) {
    return absl::ResourceExhaustedError(fmt::format("the server has its {} rooms", kMaxRooms));
  }
  rooms_[name] = room;
  HideFromLog(room->code());
  LogInfo("room_opened", {{"room", name}});
  metrics_.AddRoom(room);
  return room;
}

absl::Status RoomDirectory::CloseRoom(std::string_view name) {
  KINELAB_ASSIGN_OR_RETURN(const auto room, FindRoom(name));
  {
    const std::lock_guard lock(mutex_);
    std::erase_if(rooms_, [&](const auto& entry) { return entry.second == room; });
  }
  room->Close(absl::NotFoundError(fmt::format("the instructor closed room {}", Quoted(name))));
  metrics_.RemoveRoom(*room);
  LogInfo("room_closed", {{"room", name}});
  StopHidingFromLog(room->code());
  return absl::OkStatus();
}

absl::StatusOr<std::shared_ptr<HostedRoom>> RoomDirectory::FindRoom(std::string_view name) const {
  const std::lock_guard lock(mutex_);
  const auto found = rooms_.find(name);
  if (found != rooms_.end()) return found->second;
  return absl::NotFoundError(fmt::format("there is no room {}", Quoted(name)));
}

std::vector<std::shared_ptr<HostedRoom>> RoomDirectory::Rooms() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<HostedRoom>> rooms;
  rooms.reserve(rooms_.size());
  for (const auto& [name, room] : rooms_) rooms.push_back(room);
  return rooms;
}

void RoomDirectory::Stop() {
  if (stopped_.exchange(true)) return;
  for (const auto& room : Rooms()) {
    room->Close(ServerIsStopping());
    metrics_.RemoveRoom(*room);
  }
}

}  // namespace kinelab
