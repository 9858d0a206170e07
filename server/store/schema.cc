#include "server/store/schema.h"

#include <algorithm>
#include <array>
#include <string>

#include "common/status.h"
#include "server/store/database.h"

namespace kinelab {
namespace {

constexpr int64_t kApplicationId = 0x4b4c4142;  // "KLAB".

constexpr const char* kToVersion1 = R"sql(
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

CREATE TABLE rooms (
  name TEXT PRIMARY KEY,
  code TEXT NOT NULL,
  from_flags INTEGER NOT NULL,
  given_benches TEXT NOT NULL  -- What its room file said, to notice when that changes.
) STRICT;

CREATE TABLE benches (
  room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
  number INTEGER NOT NULL,
  experiment TEXT NOT NULL,
  title TEXT NOT NULL,
  x_m REAL NOT NULL, y_m REAL NOT NULL, z_m REAL NOT NULL, yaw_rad REAL NOT NULL,
  group_number INTEGER NOT NULL,
  locked INTEGER NOT NULL,
  paused INTEGER NOT NULL,
  time_scale REAL NOT NULL,
  PRIMARY KEY (room, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE bench_parameters (
  room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
  bench INTEGER NOT NULL,
  id TEXT NOT NULL,
  value REAL NOT NULL,
  PRIMARY KEY (room, bench, id)
) STRICT, WITHOUT ROWID;

CREATE TABLE people (
  room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
  id INTEGER NOT NULL,
  resume_key TEXT NOT NULL,
  name TEXT NOT NULL,
  role INTEGER NOT NULL,         -- kinelab.v1.Role.
  group_number INTEGER NOT NULL,
  seated INTEGER NOT NULL,
  size_source INTEGER NOT NULL,  -- kinelab.v1.SizeSource.
  eye_height_m REAL NOT NULL, wrist_span_m REAL NOT NULL,
  leg_share REAL NOT NULL, arm_difference_m REAL NOT NULL,
  PRIMARY KEY (room, id)
) STRICT, WITHOUT ROWID;

CREATE TABLE removals (
  room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
  resume_key TEXT NOT NULL,
  name TEXT NOT NULL,
  until_unix_s INTEGER NOT NULL
) STRICT;

-- Runs outlive their room.
CREATE TABLE runs (
  id INTEGER PRIMARY KEY,
  room TEXT NOT NULL,
  bench INTEGER NOT NULL,
  number INTEGER NOT NULL,
  experiment TEXT NOT NULL,
  parameters TEXT NOT NULL,  -- Their ids, each followed by a space, in the order of a state's.
  earliest_s REAL NOT NULL,
  latest_s REAL NOT NULL,
  UNIQUE (room, bench, number)
) STRICT;

CREATE TABLE run_events (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  serial INTEGER NOT NULL,
  state BLOB NOT NULL,  -- Just after the event, as little-endian doubles.
  PRIMARY KEY (run, serial)
) STRICT, WITHOUT ROWID;

CREATE TABLE records (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  key TEXT NOT NULL,
  student TEXT NOT NULL,  -- Trimmed, and with A to Z in lower case.
  room TEXT NOT NULL,
  bytes BLOB NOT NULL
) STRICT;
CREATE INDEX records_by_key ON records (kind, key);
)sql";

// Version 1 kept materials among the parameters: a bench's under the id "@material", and a node's
// under "@material:" and the node's name.
constexpr const char* kToVersion2 = R"sql(
-- A kinelab.v1.SceneMaterial for all that can be grabbed, or 0 for the experiment's own.
ALTER TABLE benches ADD COLUMN material INTEGER NOT NULL DEFAULT 0;

CREATE TABLE node_materials (
  room TEXT NOT NULL,
  bench INTEGER NOT NULL,
  node TEXT NOT NULL,
  material INTEGER NOT NULL,  -- kinelab.v1.SceneMaterial. It wins over the bench's.
  PRIMARY KEY (room, bench, node),
  FOREIGN KEY (room, bench) REFERENCES benches ON DELETE CASCADE
) STRICT, WITHOUT ROWID;

UPDATE benches SET material = CAST(old.value AS INTEGER)
  FROM bench_parameters AS old
  WHERE old.room = benches.room AND old.bench = benches.number AND old.id = '@material';

INSERT INTO node_materials
  SELECT room, bench, substr(id, length('@material:') + 1), CAST(value AS INTEGER)
  FROM bench_parameters WHERE id GLOB '@material:*';

DELETE FROM bench_parameters WHERE id = '@material' OR id GLOB '@material:*';
)sql";

// Experiments are files, and a run carries the one that made it.
constexpr const char* kToVersion3 = R"sql(
CREATE TABLE experiments (id TEXT PRIMARY KEY, text TEXT NOT NULL) STRICT;

-- The files of stored runs, each once.
CREATE TABLE definitions (
  id INTEGER PRIMARY KEY,
  text TEXT NOT NULL UNIQUE,
  title_en TEXT NOT NULL,
  title_zh TEXT NOT NULL
) STRICT;

-- A run without a definition is of the built-in experiment that it names.
ALTER TABLE runs ADD COLUMN definition INTEGER REFERENCES definitions;
ALTER TABLE runs ADD COLUMN format INTEGER NOT NULL DEFAULT 1;  -- Of its events' states.
CREATE INDEX runs_by_definition ON runs (definition);

-- A bench's own copy of a teacher's file. It is empty for a built-in experiment.
ALTER TABLE benches ADD COLUMN file TEXT NOT NULL DEFAULT '';
ALTER TABLE benches ADD COLUMN noise INTEGER NOT NULL DEFAULT 0;
ALTER TABLE benches ADD COLUMN hidden TEXT NOT NULL DEFAULT '';  -- Ids, each on a line.
)sql";

// A bench has a table for each experiment. stored_notebook.h says what the columns hold.
constexpr const char* kToVersion4 = R"sql(
CREATE TABLE notebooks (
  id INTEGER PRIMARY KEY,  -- The one that changed last has the highest.
  room TEXT NOT NULL,
  bench INTEGER NOT NULL,
  experiment TEXT NOT NULL,
  format INTEGER NOT NULL,
  page BLOB NOT NULL,
  roles BLOB NOT NULL,
  next_row_id INTEGER NOT NULL,
  students_chose INTEGER NOT NULL,
  UNIQUE (room, bench, experiment)
) STRICT;
)sql";

// A script that has been released never changes: append another. Each release leaves a data folder
// in tests/compatibility, which every later one must open.
constexpr std::array kMigrations = {kToVersion1, kToVersion2, kToVersion3, kToVersion4};

absl::Status CheckIntegrity(Database& database) {
  std::string verdict;
  KINELAB_RETURN_IF_ERROR(
      database.Run("PRAGMA quick_check(1)", {}, [&](SqlRow& row) { verdict = row.Text(); }));
  std::replace(verdict.begin(), verdict.end(), '\n', ' ');
  return verdict == "ok" ? absl::OkStatus() : DamagedDatabase(database.path(), verdict);
}

}  // namespace

std::span<const char* const> SchemaMigrations() { return kMigrations; }

absl::Status Migrate(Database& database, std::span<const char* const> migrations) {
  const std::string path = database.path().string();
  KINELAB_ASSIGN_OR_RETURN(const int64_t owner, database.Integer("PRAGMA application_id"));
  KINELAB_ASSIGN_OR_RETURN(const int64_t version, database.Integer("PRAGMA user_version"));
  if (owner == kApplicationId && version > std::ssize(migrations)) {
    return absl::FailedPreconditionError(fmt::format(
        "{} is from a later release: its schema is version {}, and this one knows up to {}", path,
        version, migrations.size()));
  }
  KINELAB_ASSIGN_OR_RETURN(const int64_t tables,
                           database.Integer("SELECT count(*) FROM sqlite_schema"));
  const bool blank = owner == 0 && version == 0 && tables == 0;
  if (!blank && (owner != kApplicationId || version < 1)) {
    return absl::FailedPreconditionError(fmt::format("{} is not Kinelab's database", path));
  }
  KINELAB_RETURN_IF_ERROR(CheckIntegrity(database));
  if (version == std::ssize(migrations)) return absl::OkStatus();
  return database.Transact([&] {
    for (const char* script : migrations.subspan(version)) {
      KINELAB_RETURN_IF_ERROR(database.RunScript(script));
    }
    const std::string stamp = fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                                          kApplicationId, migrations.size());
    return database.RunScript(stamp.c_str());
  });
}

}  // namespace kinelab
