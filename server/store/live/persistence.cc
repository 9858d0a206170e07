#include "server/store/live/persistence.h"

#include "common/status.h"

namespace kinelab {

Persistence::Persistence(RoomDirectory& rooms, Store& store, Metrics& metrics,
                         const PersistenceOptions& options)
    : store_(store),
      afresh_(options.afresh),
      health_(metrics),
      rooms_(rooms, store, health_),
      recorder_(rooms, store.folder() / "recordings", options),
      studies_(rooms, store, health_) {}

absl::Status Persistence::Open(std::vector<RoomAndCode>& wanted) {
  KINELAB_RETURN_IF_ERROR(recorder_.Open());
  KINELAB_RETURN_IF_ERROR(rooms_.OpenRooms(wanted, afresh_));
  return studies_.Open();
}

}  // namespace kinelab
