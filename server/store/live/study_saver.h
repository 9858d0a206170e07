#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "server/host/room_directory.h"
#include "server/room/room_study.h"
#include "server/store/live/store_health.h"
#include "server/store/records.h"
#include "server/study/catalogue.h"

namespace kinelab {

struct StoredStudy {
  study::StudySetup setup;
  bool ended = false;
};

absl::Status NoStudyIn(std::string_view room);

// A server's studies and study files, from their start to their deletion. It carries what happens
// in the rooms' studies to the store on a thread of its own. It is safe on any thread that may wait
// for the disk, and is never called under a room's lock.
class StudySaver {
 public:
  // The arguments outlive the saver.
  StudySaver(RoomDirectory& rooms, Records& records, StoreHealth& health)
      : rooms_(rooms), records_(records), health_(health) {}
  // Saves what is left.
  ~StudySaver();

  // Call it once, first. A study that had not ended goes on as soon as its room is open.
  absl::Status Open();

  // The built-in plans and questionnaires, with those that the school has loaded.
  study::Catalogue catalogue() const;
  // `name` is how an error refers to the file.
  absl::Status AddFile(const std::string& name, const std::string& text);

  // `prepare` runs under the room's lock. If it fails, no study has started.
  absl::Status Start(const study::StudySetup& setup, const std::shared_ptr<HostedRoom>& room,
                     const std::function<absl::Status(RoomStudy&)>& prepare);
  absl::Status End(const std::shared_ptr<HostedRoom>& room);
  // Returns once all that has happened so far is on the disk.
  absl::Status Save();

  // They are listed oldest first. One that cannot be read is listed too, so that it can be deleted.
  absl::StatusOr<std::vector<StoredStudy>> List();
  absl::StatusOr<study::Study> Load(const std::string& id);
  absl::Status Delete(const std::string& id);

 private:
  // A study that has not ended, or whose last records are not stored yet.
  struct OpenStudy {
    std::string id;
    std::string room_name;
    std::shared_ptr<HostedRoom> room;  // It is null until the room is open, and after the end.
    bool ended = false;
    std::vector<Record> unsaved;
  };

  // The caller of each of these holds the lock.
  absl::Status Restore();
  absl::StatusOr<std::vector<std::string>> RecordsOf(const std::string& kind,
                                                     const std::string& id);
  absl::StatusOr<StoredStudy> FindStored(const std::string& id);
  absl::StatusOr<study::Study> ReadStudy(const std::string& id);
  absl::Status Resume(OpenStudy& open, const std::shared_ptr<HostedRoom>& room);
  static void TakeEntries(OpenStudy& open, bool end);
  // It also resumes the studies whose rooms have opened, and ends those whose rooms have closed.
  // What cannot be stored stays for the next call, and shows in the store's health.
  absl::Status SaveChanges();

  RoomDirectory& rooms_;
  Records& records_;
  StoreHealth& health_;

  mutable std::mutex mutex_;  // It is taken before any room's lock.
  std::condition_variable wake_;
  bool stopping_ = false;
  study::Catalogue catalogue_ = study::Catalogue::BuiltIn();
  std::list<OpenStudy> open_;
  std::thread thread_;
};

}  // namespace kinelab
