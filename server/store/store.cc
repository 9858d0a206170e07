// Opening the store, and its records. The files store_*.cc have the other tables.

#include "server/store/store.h"

#include <sys/file.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "common/wire/secrets.h"
#include "server/store/database.h"
#include "server/store/private_files.h"
#include "server/store/schema.h"

namespace kinelab {
namespace {

absl::StatusOr<CFile> LockFolder(const std::filesystem::path& folder) {
  KINELAB_ASSIGN_OR_RETURN(CFile file, OpenPrivateFile(folder / "lock"));
  if (flock(fileno(file.get()), LOCK_EX | LOCK_NB) == 0) return file;
  if (errno != EWOULDBLOCK) return FileError("lock", folder / "lock");
  return absl::FailedPreconditionError(fmt::format(
      "another server is using the data folder {}; stop it, or give this one its own --data-dir",
      folder.string()));
}

absl::StatusOr<std::unique_ptr<Database>> OpenMigrated(const std::filesystem::path& path,
                                                       bool exclusive) {
  // It holds the codes and the token. SQLite gives its other files the same permissions.
  KINELAB_RETURN_IF_ERROR(OpenPrivateFile(path).status());
  KINELAB_ASSIGN_OR_RETURN(std::unique_ptr<Database> database, Database::Open(path));
  if (exclusive) KINELAB_RETURN_IF_ERROR(database->RunScript("PRAGMA locking_mode = EXCLUSIVE"));
  KINELAB_RETURN_IF_ERROR(database->RunScript("PRAGMA synchronous = FULL"));
  // 256 KiB. Most pages are written once and not read again, and the system has a cache of its own.
  KINELAB_RETURN_IF_ERROR(database->RunScript("PRAGMA cache_size = -256"));
  KINELAB_RETURN_IF_ERROR(Migrate(*database, SchemaMigrations()));
  KINELAB_RETURN_IF_ERROR(database->RunScript(
      "PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON"));
  return database;
}

std::string StudentKey(const std::string& name) { return LowerCase(Trim(name)); }

}  // namespace

Store::Store(std::filesystem::path folder) : folder_(std::move(folder)) {}

Store::~Store() {
  database_.reset();
  std::error_code ignored;
  if (temporary_) std::filesystem::remove_all(folder_, ignored);
}

absl::StatusOr<std::unique_ptr<Store>> Store::Open(const std::filesystem::path& folder) {
  std::unique_ptr<Store> store(new Store(folder));
  KINELAB_RETURN_IF_ERROR(MakePrivateFolder(folder));
  KINELAB_ASSIGN_OR_RETURN(store->lock_, LockFolder(folder));
  auto database = OpenMigrated(folder / "kinelab.db", /*exclusive=*/false);
  // A full disk has no room for the index through which SQLite shares its log with other programs.
  if (absl::IsResourceExhausted(database.status())) {
    database = OpenMigrated(folder / "kinelab.db", /*exclusive=*/true);
  }
  KINELAB_ASSIGN_OR_RETURN(store->database_, std::move(database));
  return store;
}

absl::StatusOr<std::unique_ptr<Store>> Store::OpenTemporary() {
  std::string folder = std::filesystem::temp_directory_path() / "kinelab-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) return FileError("make", folder);
  KINELAB_ASSIGN_OR_RETURN(std::unique_ptr<Store> store, Open(folder));
  store->temporary_ = true;
  return store;
}

absl::StatusOr<std::string> Store::InstructorToken() {
  const std::lock_guard lock(mutex_);
  std::string token;
  KINELAB_RETURN_IF_ERROR(
      database_->Run("SELECT value FROM settings WHERE name = 'instructor_token'", {},
                     [&](SqlRow& row) { token = row.Text(); }));
  if (!token.empty()) return token;
  token = RandomSecret();
  KINELAB_RETURN_IF_ERROR(
      database_->Run("REPLACE INTO settings VALUES ('instructor_token', ?)", {token}));
  return token;
}

absl::Status Store::Save(const StoreChanges& changes) {
  if (changes.closed_rooms.empty() && changes.rooms.empty() && changes.runs.empty() &&
      changes.notebooks.empty()) {
    return absl::OkStatus();
  }
  const std::lock_guard lock(mutex_);
  return database_->Transact([&] {
    for (const std::string& name : changes.closed_rooms) {
      KINELAB_RETURN_IF_ERROR(database_->Run("DELETE FROM rooms WHERE name = ?", {name}));
      KINELAB_RETURN_IF_ERROR(database_->Run("DELETE FROM notebooks WHERE room = ?", {name}));
    }
    for (const StoredRoom& room : changes.rooms) KINELAB_RETURN_IF_ERROR(SaveRoom(room));
    for (const RunChange& run : changes.runs) KINELAB_RETURN_IF_ERROR(SaveRun(run));
    for (const StoredNotebook& each : changes.notebooks)
      KINELAB_RETURN_IF_ERROR(SaveNotebook(each));
    return absl::OkStatus();
  });
}

absl::Status Store::Append(const std::vector<Record>& records) {
  const std::lock_guard lock(mutex_);
  return database_->Transact([&] {
    for (const Record& record : records) {
      if (record.bytes.size() > kMaxRecordBytes) {
        return BadInput("a record has {} bytes, but may have at most {}", record.bytes.size(),
                        kMaxRecordBytes);
      }
      KINELAB_RETURN_IF_ERROR(database_->Run(
          "INSERT INTO records (kind, key, student, room, bytes) VALUES (?, ?, ?, ?, ?)",
          {record.kind, record.key, StudentKey(record.student), record.room,
           SqlBlob{record.bytes}}));
    }
    return absl::OkStatus();
  });
}

absl::StatusOr<std::vector<std::string>> Store::List(const std::string& kind,
                                                     const std::string& key) {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> found;
  KINELAB_RETURN_IF_ERROR(
      database_->Run("SELECT bytes FROM records WHERE kind = ? AND key = ? ORDER BY id",
                     {kind, key}, [&](SqlRow& row) { found.push_back(row.Text()); }));
  return found;
}

absl::StatusOr<std::vector<std::string>> Store::Keys(const std::string& kind) {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> keys;
  KINELAB_RETURN_IF_ERROR(
      database_->Run("SELECT key FROM records WHERE kind = ? GROUP BY key ORDER BY min(id)", {kind},
                     [&](SqlRow& row) { keys.push_back(row.Text()); }));
  return keys;
}

absl::Status Store::Erase(const std::string& kind, const std::string& key) {
  {
    const std::lock_guard lock(mutex_);
    KINELAB_RETURN_IF_ERROR(
        database_->Run("DELETE FROM records WHERE kind = ? AND key = ?", {kind, key}));
  }
  return Scrub();
}

absl::StatusOr<int64_t> Store::DeleteRecordsAbout(const std::string& student,
                                                  const std::string& room) {
  const std::lock_guard lock(mutex_);
  KINELAB_RETURN_IF_ERROR(database_->Run(
      "DELETE FROM records WHERE student != '' AND student = ?1 AND (?2 = '' OR room = ?2)",
      {StudentKey(student), room}));
  return database_->Integer("SELECT changes()");
}

// secure_delete zeroes a row where it lies, but not its copies in the log, nor those that were left
// behind when a page was split.
absl::Status Store::Scrub() {
  const std::lock_guard lock(mutex_);
  KINELAB_RETURN_IF_ERROR(database_->RunScript("VACUUM"));
  KINELAB_ASSIGN_OR_RETURN(const int64_t busy,
                           database_->Integer("PRAGMA wal_checkpoint(TRUNCATE)"));
  if (busy == 0) return absl::OkStatus();
  return absl::UnavailableError(
      fmt::format("another program is reading {}; try again", database_->path().string()));
}

}  // namespace kinelab
