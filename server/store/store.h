#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "common/formats/c_file.h"
#include "kinelab/v1/lab.pb.h"
#include "server/store/records.h"
#include "server/store/stored_notebook.h"
#include "server/store/stored_room.h"
#include "server/store/stored_run.h"

namespace kinelab {

class Database;

inline constexpr int kStoredRunsPerBench = 1000;
inline constexpr size_t kMaxOwnExperiments = 200;

struct StoreChanges {
  std::vector<std::string> closed_rooms;
  std::vector<StoredRoom> rooms;  // Each takes the place of the one with its name.
  std::vector<RunChange> runs;
  std::vector<StoredNotebook> notebooks;
};

// The database in a data folder. Safe on any thread. Every call may wait for the disk, and a change
// survives a crash or a power cut once its call has returned.
class Store final : public Records {
 public:
  // Makes what is missing, and migrates what is old. The folder is locked until the store is
  // destroyed or the process ends.
  static absl::StatusOr<std::unique_ptr<Store>> Open(const std::filesystem::path& folder);
  // In a new folder, which goes with the store.
  static absl::StatusOr<std::unique_ptr<Store>> OpenTemporary();
  ~Store() override;

  const std::filesystem::path& folder() const { return folder_; }

  // Made up when it is first asked for.
  absl::StatusOr<std::string> InstructorToken();

  // In the order of their names.
  absl::StatusOr<std::vector<StoredRoom>> LoadRooms();
  // All or none.
  absl::Status Save(const StoreChanges& changes);

  // By bench, oldest first.
  absl::StatusOr<std::vector<v1::RunInfo>> ListRuns(const std::string& room);
  absl::StatusOr<lab::Timeline> LoadRun(const std::string& room, uint32_t bench_id,
                                        uint32_t number);

  // The teachers' own files, in the order of their ids.
  absl::StatusOr<lab::ExperimentList> OwnExperiments();
  // It takes the place of any with its id.
  absl::Status SaveExperiment(const std::shared_ptr<const lab::Experiment>& experiment);
  absl::Status DeleteExperiment(const std::string& id);

  // The one that changed last comes last.
  absl::StatusOr<std::vector<StoredNotebook>> LoadNotebooks(const std::string& room);

  absl::Status Append(const std::vector<Record>& records) override;
  absl::StatusOr<std::vector<std::string>> List(const std::string& kind,
                                                const std::string& key) override;
  absl::StatusOr<std::vector<std::string>> Keys(const std::string& kind) override;
  absl::Status Erase(const std::string& kind, const std::string& key) override;

  // Deletes the records about a student, in one room or with "" in all, and returns their count.
  absl::StatusOr<int64_t> DeleteRecordsAbout(const std::string& student, const std::string& room);
  // Rewrites the files, so that nothing that has been deleted is left in them.
  absl::Status Scrub();

 private:
  explicit Store(std::filesystem::path folder);
  absl::Status SaveRoom(const StoredRoom& room);
  absl::Status SaveRun(const RunChange& run);
  absl::Status SaveNotebook(const StoredNotebook& notebook);
  absl::Status LoadExperimentsOnce();

  std::filesystem::path folder_;
  bool temporary_ = false;
  CFile lock_;
  std::mutex mutex_;
  std::unique_ptr<Database> database_;
  std::optional<lab::ExperimentList> experiments_;
};

}  // namespace kinelab
