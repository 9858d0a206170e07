#pragma once

#include <condition_variable>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/status.h"
#include "server/host/room_directory.h"
#include "server/store/live/store_health.h"
#include "server/store/stored_notebook.h"
#include "server/store/stored_room.h"
#include "server/store/stored_run.h"

namespace kinelab {

class Store;
struct StoreChanges;

// Keeps the store in step with the open rooms. It copies what has changed under each room's lock,
// and writes after letting go, on a thread of its own or on that of an instructor's call.
class RoomSaver {
 public:
  RoomSaver(RoomDirectory& directory, Store& store, StoreHealth& health);
  // Saves once more. No stream may be left.
  ~RoomSaver();

  // Opens the rooms that are `wanted`, filling in their codes, and the stored ones that instructors
  // made. Call it once, before any transport starts. For `afresh`, see PersistenceOptions.
  absl::Status OpenRooms(std::vector<RoomAndCode>& wanted, bool afresh);

  // Returns once all that has happened so far is on the disk. Never call it under a room's lock.
  absl::Status Save();

 private:
  // A room, and what the store has of it.
  struct SavedRoom {
    std::shared_ptr<HostedRoom> hosted;
    StoredRoom stored;
    RunMarks runs;
    NotebookMarks notebooks;
    uint64_t roster_revision = 0;
    uint64_t bench_revision = 0;
  };
  using SavedRooms = std::map<std::string, SavedRoom>;

  absl::Status OpenRoom(const StoredRoom& stored, bool afresh = false);
  absl::Status RestoreNotebooks(bool afresh, SavedRoom& saved);
  absl::StatusOr<SavedRoom> StartSaving(const std::shared_ptr<HostedRoom>& hosted,
                                        const StoredRoom& stored);
  // With `everything`, also what changes all the time: runs, and estimates of sizes.
  absl::Status SaveChanges(bool everything);
  absl::Status CollectChanges(bool everything, SavedRooms& changed, StoreChanges& changes);
  void Run();

  RoomDirectory& directory_;
  Store& store_;
  StoreHealth& health_;

  std::mutex saving_;  // Held while the disk is waited for. Guards the next three.
  SavedRooms rooms_;
  std::vector<StoredRoom>
      shut_rooms_;        // Shut rooms whose people have yet to be taken off the disk.
  int64_t epoch_unix_s_;  // When the server's clock stood at 0.

  mutable std::mutex mutex_;  // Taken under a room's lock, so never held for long.
  std::condition_variable wake_;
  bool roster_changed_ = false;
  bool stopped_ = false;
  std::thread thread_;
};

}  // namespace kinelab
