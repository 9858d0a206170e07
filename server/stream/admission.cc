#include "server/stream/admission.h"

#include <vector>

#include "common/formats/text.h"
#include "common/status.h"
#include "common/wire/secrets.h"

namespace kinelab {
namespace {

bool Opens(const std::string& code, const HostedRoom& room) {
  return SameSecret(CanonicalJoinCode(code), CanonicalJoinCode(room.code()));
}

absl::StatusOr<std::shared_ptr<HostedRoom>> FindByCode(const RoomDirectory& directory,
                                                       const v1::Join& join) {
  if (!join.room().empty()) {
    KINELAB_ASSIGN_OR_RETURN(auto room, directory.FindRoom(join.room()));
    if (Opens(join.code(), *room)) return room;
    return absl::PermissionDeniedError(
        fmt::format("wrong join code for room {}", Quoted(join.room())));
  }
  std::vector<std::shared_ptr<HostedRoom>> rooms = directory.Rooms();
  std::erase_if(rooms, [&](const auto& room) { return !Opens(join.code(), *room); });
  if (rooms.empty()) return absl::PermissionDeniedError("wrong join code: no room has it");
  if (rooms.size() > 1) return BadInput("several rooms have that code; give the room's name too");
  return rooms.front();
}

}  // namespace

absl::StatusOr<std::shared_ptr<HostedRoom>> FindRoomToJoin(StreamContext& context,
                                                           const v1::Join& join,
                                                           const std::string& address) {
  const double now_s = context.rooms.Now();
  if (join.role() == v1::ROLE_OBSERVER || !join.instructor_token().empty()) {
    KINELAB_RETURN_IF_ERROR(
        context.access.CheckInstructor(join.instructor_token(), address, now_s));
    return context.rooms.FindRoom(join.room());
  }
  auto found = FindByCode(context.rooms, join);
  // Someone who is coming back is not guessing, whatever their neighbours behind one router do.
  const auto knows_key = [&](Room& room, double) {
    return room.FindByResumeKey(join.resume_key()) != nullptr;
  };
  if (found.ok() && (*found)->With(knows_key)) return found;
  KINELAB_RETURN_IF_ERROR(
      context.access.JudgeJoinCode(join.room(), join.code(), found.status(), address, now_s));
  return found;
}

}  // namespace kinelab
