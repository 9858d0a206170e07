#pragma once

#include <vector>

#include "absl/status/status.h"
#include "server/host/room_directory.h"
#include "server/store/live/persistence_options.h"
#include "server/store/live/recorder.h"
#include "server/store/live/room_saver.h"
#include "server/store/live/store_health.h"
#include "server/store/live/study_saver.h"
#include "server/store/store.h"

namespace kinelab {

// All that carries a server's open rooms to its store and back: rosters, benches and runs, studies,
// and recordings. Each part has threads of its own, so that no room waits for the disk. Destroying
// it finishes the recordings and saves once more, and no stream or call may be left by then.
class Persistence {
 public:
  // The arguments outlive it.
  Persistence(RoomDirectory& rooms, Store& store, Metrics& metrics,
              const PersistenceOptions& options);

  // Opens the rooms that are `wanted`, filling in their codes, and the stored ones that instructors
  // made. Their studies go on. Call it once, before any transport starts.
  absl::Status Open(std::vector<RoomAndCode>& wanted);

  Store& store() { return store_; }
  const StoreHealth& health() const { return health_; }
  RoomSaver& rooms() { return rooms_; }
  Recorder& recorder() { return recorder_; }
  StudySaver& studies() { return studies_; }

 private:
  Store& store_;
  const bool afresh_;
  StoreHealth health_;
  RoomSaver rooms_;
  Recorder recorder_;
  StudySaver studies_;
};

}  // namespace kinelab
