// The calls of InstructorService.

#include "common/status.h"
#include "kinelab/v1/instructor.pb.h"
#include "server/api/services.h"

namespace kinelab {

void AddInstructorService(CallTable& calls, RoomDirectory& rooms, Persistence& persistence) {
  const std::string service = "/kinelab.v1.InstructorService/";
  calls.Add<v1::CreateRoomRequest, v1::CreateRoomResponse>(
      service + "CreateRoom", [&](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(const auto room, rooms.CreateRoom(request.name(), request.code()));
        *response.mutable_room() = room->Info();
        return persistence.rooms().Save();
      });
  calls.Add<v1::CloseRoomRequest, v1::CloseRoomResponse>(
      service + "CloseRoom", [&](const auto& request, auto&) {
        KINELAB_RETURN_IF_ERROR(rooms.CloseRoom(request.room()));
        return persistence.rooms().Save();
      });
  calls.Add<v1::ListRoomsRequest, v1::ListRoomsResponse>(service + "ListRooms",
                                                         [&](const auto&, auto& response) {
                                                           for (const auto& room : rooms.Rooms())
                                                             *response.add_rooms() = room->Info();
                                                           return absl::OkStatus();
                                                         });
  calls.Add<v1::GetRoomRequest, v1::GetRoomResponse>(
      service + "GetRoom", [&rooms](const auto& request, auto& response) -> absl::Status {
        KINELAB_ASSIGN_OR_RETURN(const auto room, rooms.FindRoom(request.room()));
        response = room->Describe();
        return absl::OkStatus();
      });
}

}  // namespace kinelab
