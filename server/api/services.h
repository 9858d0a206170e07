#pragma once

// Each of these adds the calls of one service of the contract, whose .proto file says what they do.
// The arguments outlive the table's last call.

#include "kinelab/v1/web.pb.h"
#include "server/api/call_table.h"
#include "server/host/room_directory.h"
#include "server/store/live/persistence.h"

namespace kinelab {

void AddInstructorService(CallTable& calls, RoomDirectory& rooms, Persistence& persistence);
void AddLabService(CallTable& calls, RoomDirectory& rooms, Persistence& persistence);
void AddExperimentFileCalls(CallTable& calls, Store& store);  // AddLabService adds these.
void AddStoreService(CallTable& calls, RoomDirectory& rooms, Persistence& persistence);
void AddStudyService(CallTable& calls, RoomDirectory& rooms, Persistence& persistence);
void AddWebService(CallTable& calls, const v1::GetJoinAddressesResponse& addresses);

}  // namespace kinelab
