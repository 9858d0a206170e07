#include "server/store/live/room_saver.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <ctime>
#include <utility>

#include "common/status.h"
#include "server/log/log.h"
#include "server/notebook/shelf.h"
#include "server/store/store.h"

namespace kinelab {
namespace {

constexpr std::chrono::milliseconds kLookAtBenchesEvery(250);
constexpr double kSaveEverythingEveryS = 5;

// What the flags say wins. Where they are silent, or say the same as last time, the store does.
StoredRoom CombineWithFlags(StoredRoom stored, const RoomAndCode& wanted, bool afresh) {
  if (afresh) stored = {.code = stored.code};
  stored.name = wanted.name;
  stored.from_flags = true;
  if (!wanted.code.empty()) stored.code = wanted.code;
  const std::string given = DescribeBenches(wanted.benches);
  if (std::exchange(stored.given_benches, given) != given) {
    stored.benches.clear();
    for (const lab::BenchSetup& setup : wanted.benches) stored.benches.push_back({setup});
  }
  return stored;
}

int64_t EpochUnixS(const RoomDirectory& directory) {
  return std::time(nullptr) - std::lround(directory.Now());
}

uint64_t BenchRevision(Room& room) {
  uint64_t sum = 0;
  for (const lab::Bench& bench : room.benches())
    sum += bench.info_revision() + bench.shelf().revision();
  return sum;
}

}  // namespace

RoomSaver::RoomSaver(RoomDirectory& directory, Store& store, StoreHealth& health)
    : directory_(directory), store_(store), health_(health), epoch_unix_s_(EpochUnixS(directory)) {}

// NOLINTNEXTLINE(bugprone-exception-escape): only running out of memory could throw.
RoomSaver::~RoomSaver() {
  if (thread_.joinable()) {
    {
      const std::lock_guard lock(mutex_);
      stopped_ = true;
    }
    wake_.notify_all();
    thread_.join();
    SaveChanges(/*everything=*/true).IgnoreError();  // It has been logged.
  }
  for (const auto& room : directory_.Rooms()) room->SetRosterObserver(nullptr);
}

absl::Status RoomSaver::OpenRooms(std::vector<RoomAndCode>& wanted, bool afresh) {
  KINELAB_ASSIGN_OR_RETURN(std::vector<StoredRoom> stored, store_.LoadRooms());
  for (RoomAndCode& each : wanted) {
    const auto named = [&](const StoredRoom& room) { return room.name == each.name; };
    const auto found = std::find_if(stored.begin(), stored.end(), named);
    KINELAB_RETURN_IF_ERROR(OpenRoom(
        CombineWithFlags(found != stored.end() ? *found : StoredRoom(), each, afresh), afresh));
    std::erase_if(stored, named);
    each.code = rooms_.at(each.name).hosted->code();
  }
  // A room that the flags no longer name keeps its code and benches, but holds on to nobody.
  for (StoredRoom& room : stored) {
    if (!room.from_flags) {
      KINELAB_RETURN_IF_ERROR(OpenRoom(room));
    } else if (!room.people.empty() || !room.removals.empty()) {
      room.people.clear();
      room.removals.clear();
      shut_rooms_.push_back(room);
    }
  }
  // A full disk is a warning, and no reason to keep a class waiting.
  SaveChanges(/*everything=*/true).IgnoreError();
  thread_ = std::thread(&RoomSaver::Run, this);
  return absl::OkStatus();
}

absl::Status RoomSaver::OpenRoom(const StoredRoom& stored, bool afresh) {
  std::vector<lab::BenchSetup> setups;
  setups.reserve(stored.benches.size());
  for (const StoredBench& bench : stored.benches) setups.push_back(bench.setup);
  KINELAB_ASSIGN_OR_RETURN(const auto hosted,
                           directory_.CreateRoom(stored.name, stored.code, setups));
  KINELAB_ASSIGN_OR_RETURN(rooms_[stored.name], StartSaving(hosted, stored));
  return RestoreNotebooks(afresh, rooms_[stored.name]);
}

// One that cannot be put back stays in the store, and is no reason to keep a class waiting.
absl::Status RoomSaver::RestoreNotebooks(bool afresh, SavedRoom& saved) {
  KINELAB_ASSIGN_OR_RETURN(const std::vector<StoredNotebook> notebooks,
                           store_.LoadNotebooks(saved.stored.name));
  saved.hosted->With([&](Room& room, double) {
    for (const StoredNotebook& each : notebooks) {
      if (each.bench_id == 0 || each.bench_id > room.benches().size()) continue;
      const absl::Status status =
          afresh ? absl::OkStatus() : RestoreNotebook(each, room.benches()[each.bench_id - 1]);
      if (status.ok()) {
        // No notebook has this revision, so the next save writes it again, or else deletes it.
        saved.notebooks[{each.bench_id, each.experiment}] = 0;
      } else {
        LogError("notebook_not_restored",
                 {{"room", each.room}, {"bench", each.bench_id}, {"error", status}});
      }
    }
  });
  return absl::OkStatus();
}

// The result has no benches, and so differs from the room until that has been saved.
absl::StatusOr<RoomSaver::SavedRoom> RoomSaver::StartSaving(
    const std::shared_ptr<HostedRoom>& hosted, const StoredRoom& stored) {
  KINELAB_ASSIGN_OR_RETURN(const std::vector<v1::RunInfo> runs, store_.ListRuns(hosted->name()));
  std::map<uint32_t, uint32_t> last_runs;
  for (const v1::RunInfo& run : runs) last_runs[run.bench_id()] = run.run();
  hosted->With([&](Room& room, double now_s) {
    RestoreRoom(stored, epoch_unix_s_, now_s, room);
    for (lab::Bench& bench : room.benches()) bench.NumberRunAfter(last_runs[bench.id()]);
  });
  hosted->SetRosterObserver([this] {
    const std::lock_guard lock(mutex_);
    if (!std::exchange(roster_changed_, true)) wake_.notify_one();
  });
  return SavedRoom{hosted,
                   {hosted->name(), hosted->code(), stored.from_flags, stored.given_benches}};
}

absl::Status RoomSaver::Save() { return ExplainUnsavedChange(SaveChanges(/*everything=*/false)); }

absl::Status RoomSaver::SaveChanges(bool everything) {
  std::unique_lock lock(saving_);
  SavedRooms changed;
  StoreChanges changes;
  // The server's clock stands still while a laptop sleeps, and the date can be set.
  constexpr int kMostDriftS = 5;
  if (std::abs(EpochUnixS(directory_) - epoch_unix_s_) > kMostDriftS)
    epoch_unix_s_ = EpochUnixS(directory_);
  changes.rooms = shut_rooms_;  // First, so that a new room of the same name replaces it.
  absl::Status status = CollectChanges(everything, changed, changes);
  if (status.ok()) status = store_.Save(changes);
  health_.Note(StoreHealth::kRooms, status);
  if (status.ok()) {
    shut_rooms_.clear();
    for (const std::string& name : changes.closed_rooms) rooms_.erase(name);
  }
  for (auto& entry : changed) {
    // If the disk has failed, the class goes on without it.
    SavedRoom& saved = entry.second;
    saved.hosted->NoteRosterSaved(saved.roster_revision);
    if (status.ok()) rooms_[entry.first] = std::move(saved);
  }
  // A new room may have taken the name of one that was closed.
  if (status.ok() && !changes.closed_rooms.empty()) {
    lock.unlock();
    return SaveChanges(/*everything=*/false);
  }
  return status;
}

absl::Status RoomSaver::CollectChanges(bool everything, SavedRooms& changed,
                                       StoreChanges& changes) {
  const std::vector<std::shared_ptr<HostedRoom>> open = directory_.Rooms();
  for (auto& entry : rooms_) {
    SavedRoom& saved = entry.second;
    if (std::find(open.begin(), open.end(), saved.hosted) != open.end()) continue;
    changes.closed_rooms.push_back(entry.first);
    saved.hosted->With([&](Room& room, double) {
      CaptureRuns(entry.first, room.benches(), saved.runs, changes.runs);
    });
  }
  for (const std::shared_ptr<HostedRoom>& hosted : open) {
    auto known = rooms_.find(hosted->name());
    if (known == rooms_.end()) {
      KINELAB_ASSIGN_OR_RETURN(SavedRoom added, StartSaving(hosted, {}));
      known = rooms_.emplace(hosted->name(), std::move(added)).first;
    }
    const SavedRoom& saved = known->second;
    // It has the name of one that was closed, whose runs must be saved first. See SaveChanges.
    if (saved.hosted != hosted) continue;
    hosted->With([&](Room& room, double) {
      const bool same = room.roster_revision() == saved.roster_revision &&
                        BenchRevision(room) == saved.bench_revision;
      if (same && !everything) return;
      SavedRoom& now = changed[hosted->name()] = {hosted, saved.stored};
      now.roster_revision = room.roster_revision();
      now.bench_revision = BenchRevision(room);
      CaptureRoom(room, epoch_unix_s_, now.stored);
      now.notebooks =
          CaptureNotebooks(hosted->name(), room.benches(), saved.notebooks, changes.notebooks);
      now.runs = CaptureRuns(hosted->name(), room.benches(), saved.runs, changes.runs);
    });
    const auto now = changed.find(hosted->name());
    if (now != changed.end() && now->second.stored != saved.stored) {
      changes.rooms.push_back(now->second.stored);
    }
  }
  return absl::OkStatus();
}

void RoomSaver::Run() {
  double everything_s = directory_.Now();
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait_for(lock, kLookAtBenchesEvery, [&] { return stopped_ || roster_changed_; });
    if (stopped_) return;
    const bool everything = directory_.Now() - everything_s >= kSaveEverythingEveryS;
    // A disk that has failed is tried again only now and then.
    const bool failing = !health_.Of(StoreHealth::kRooms).ok();
    if (!std::exchange(roster_changed_, false) && !everything && failing) continue;
    if (everything) everything_s = directory_.Now();
    lock.unlock();
    SaveChanges(everything).IgnoreError();  // It has been logged.
    lock.lock();
  }
}

}  // namespace kinelab
