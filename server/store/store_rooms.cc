// The tables of rooms, with their benches, people and removals.

#include <cmath>
#include <map>
#include <sstream>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "kinelab/v1/scene.pb.h"
#include "server/people/names.h"
#include "server/store/database.h"
#include "server/store/store.h"

namespace kinelab {
namespace {

absl::Status InsertBench(Database& database, const std::string& room, int number,
                         const StoredBench& bench) {
  const lab::BenchSetup& setup = bench.setup;
  const std::string file = setup.experiment->is_built_in() ? "" : setup.experiment->text();
  std::string hidden;
  for (const std::string& id : bench.hidden.value_or(lab::HiddenAtFirst(*setup.experiment))) {
    hidden += id + '\n';
  }
  KINELAB_RETURN_IF_ERROR(database.Run(
      "INSERT INTO benches VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      {room, number, setup.experiment->id(), setup.title, setup.position.x(), setup.position.y(),
       setup.position.z(), setup.yaw_rad, setup.group, int{setup.locked}, int{bench.paused},
       bench.time_scale, static_cast<int>(setup.material), file, int{bench.noise}, hidden}));
  const double* value = setup.settings.data();
  for (const lab::Parameter& parameter : setup.experiment->parameters()) {
    KINELAB_RETURN_IF_ERROR(database.Run("INSERT INTO bench_parameters VALUES (?, ?, ?, ?)",
                                         {room, number, parameter.id, *value++}));
  }
  for (const auto& [node, material] : bench.node_materials) {
    KINELAB_RETURN_IF_ERROR(database.Run("INSERT INTO node_materials VALUES (?, ?, ?, ?)",
                                         {room, number, node, static_cast<int>(material)}));
  }
  return absl::OkStatus();
}

absl::Status InsertPerson(Database& database, const std::string& room, const StoredPerson& person) {
  const v1::Person& row = person.row;
  const v1::BodySize& size = row.size();
  return database.Run("INSERT INTO people VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                      {room, row.id(), person.resume_key, row.name(), int{row.role()}, row.group(),
                       int{row.seated()}, int{row.size_source()}, size.eye_height_m(),
                       size.wrist_span_m(), size.leg_share(), size.arm_difference_m()});
}

// A bench as the tables have it, before any of it has been checked.
struct BenchRow {
  int64_t number = 0;
  std::string experiment;
  StoredBench bench;
  int64_t material = 0;
  std::string file;
  std::vector<lab::Change> parameters;
  std::map<std::string, int64_t> node_materials;
};

BenchRow ReadBenchRow(SqlRow& row) {
  BenchRow read{row.Integer(), row.Text()};
  lab::BenchSetup& setup = read.bench.setup;
  setup.title = row.Text();
  for (float& coordinate : setup.position) coordinate = row.Real();
  setup.yaw_rad = row.Real();
  setup.group = row.Integer();
  setup.locked = row.Integer() != 0;
  read.bench.paused = row.Integer() != 0;
  read.bench.time_scale = row.Real();
  read.material = row.Integer();
  read.file = row.Text();
  read.bench.noise = row.Integer() != 0;
  std::istringstream lines(row.Text());
  lab::HiddenIds& hidden = read.bench.hidden.emplace();
  for (std::string id; std::getline(lines, id);) hidden.insert(OneLine(id));
  return read;
}

absl::StatusOr<lab::Material> MaterialNumbered(int64_t number) {
  if (number < v1::SceneMaterial_MIN || number > v1::SceneMaterial_MAX) {
    return BadInput("there is no material {}", number);
  }
  return static_cast<lab::Material>(number);
}

// Checks what was read, and fills in `read.bench`. A parameter that is not stored has its default.
absl::Status CompleteBench(BenchRow& read) {
  lab::BenchSetup& setup = read.bench.setup;
  KINELAB_ASSIGN_OR_RETURN(setup.material, MaterialNumbered(read.material));
  for (const auto& [node, number] : read.node_materials) {
    KINELAB_ASSIGN_OR_RETURN(read.bench.node_materials[node], MaterialNumbered(number));
  }
  KINELAB_ASSIGN_OR_RETURN(setup.experiment,
                           read.file.empty()
                               ? lab::FindExperiment(read.experiment)
                               : lab::Experiment::Parse(OneLine(read.experiment), read.file));
  setup.settings = lab::InitialSettings(setup.experiment->parameters());
  KINELAB_RETURN_IF_ERROR(
      lab::ApplyChanges(setup.experiment->parameters(), read.parameters, setup.settings));
  if (read.number > lab::kMaxBenches || setup.group > lab::kMaxGroup || !IsUtf8(setup.title) ||
      !setup.position.allFinite() || !std::isfinite(setup.yaw_rad)) {
    return BadInput("its number, group, title or place makes no sense");
  }
  return lab::CheckValue({.id = "time_scale", .min = lab::kMinTimeScale}, read.bench.time_scale);
}

absl::Status LoadBenches(Database& database, StoredRoom& room) {
  std::vector<BenchRow> rows;
  KINELAB_RETURN_IF_ERROR(database.Run(
      "SELECT number, experiment, title, x_m, y_m, z_m, yaw_rad, group_number, locked, paused, "
      "time_scale, material, file, noise, hidden FROM benches WHERE room = ? ORDER BY number",
      {room.name}, [&](SqlRow& row) { rows.push_back(ReadBenchRow(row)); }));
  for (BenchRow& read : rows) {
    KINELAB_RETURN_IF_ERROR(
        database.Run("SELECT id, value FROM bench_parameters WHERE room = ? AND bench = ?",
                     {room.name, read.number}, [&](SqlRow& row) {
                       read.parameters.push_back({row.Text(), row.Real()});
                     }));
    KINELAB_RETURN_IF_ERROR(
        database.Run("SELECT node, material FROM node_materials WHERE room = ? AND bench = ?",
                     {room.name, read.number}, [&](SqlRow& row) {
                       read.node_materials.insert({row.Text(), row.Integer()});
                     }));
    if (const absl::Status status = CompleteBench(read); !status.ok()) {
      return DamagedDatabase(
          database.path(),
          fmt::format("room {}, bench {}: {}", Quoted(room.name), read.number, MessageOf(status)));
    }
    room.benches.push_back(std::move(read.bench));
  }
  return absl::OkStatus();
}

StoredPerson ReadPersonRow(SqlRow& row) {
  StoredPerson person{row.Text()};
  person.row.set_id(row.Integer());
  person.row.set_name(row.Text());
  person.row.set_role(static_cast<v1::Role>(row.Integer()));
  person.row.set_group(row.Integer());
  person.row.set_seated(row.Integer() != 0);
  person.row.set_size_source(static_cast<v1::SizeSource>(row.Integer()));
  v1::BodySize& size = *person.row.mutable_size();
  size.set_eye_height_m(row.Real());
  size.set_wrist_span_m(row.Real());
  size.set_leg_share(row.Real());
  size.set_arm_difference_m(row.Real());
  return person;
}

absl::Status LoadPeople(Database& database, StoredRoom& room) {
  KINELAB_RETURN_IF_ERROR(database.Run(
      "SELECT resume_key, id, name, role, group_number, seated, size_source, eye_height_m, "
      "wrist_span_m, leg_share, arm_difference_m FROM people WHERE room = ? ORDER BY id",
      {room.name}, [&](SqlRow& row) { room.people.push_back(ReadPersonRow(row)); }));
  KINELAB_RETURN_IF_ERROR(database.Run(
      "SELECT resume_key, name, until_unix_s FROM removals WHERE room = ? ORDER BY rowid",
      {room.name}, [&](SqlRow& row) {
        room.removals.push_back({row.Text(), row.Text(), row.Integer()});
      }));
  // A name that is not UTF-8 would make the whole roster unreadable to every client.
  absl::Status names = CheckRoomName(room.name);
  names.Update(CheckJoinCode(room.code));
  for (const StoredPerson& person : room.people) names.Update(CheckPersonName(person.row.name()));
  for (const StoredRemoval& removal : room.removals) names.Update(CheckPersonName(removal.name));
  return names.ok() ? names : DamagedDatabase(database.path(), MessageOf(names));
}

}  // namespace

absl::StatusOr<std::vector<StoredRoom>> Store::LoadRooms() {
  const std::lock_guard lock(mutex_);
  std::vector<StoredRoom> rooms;
  KINELAB_RETURN_IF_ERROR(
      database_->Run("SELECT name, code, from_flags, given_benches FROM rooms ORDER BY name", {},
                     [&](SqlRow& row) {
                       rooms.push_back({row.Text(), row.Text(), row.Integer() != 0, row.Text()});
                     }));
  for (StoredRoom& room : rooms) {
    KINELAB_RETURN_IF_ERROR(LoadBenches(*database_, room));
    KINELAB_RETURN_IF_ERROR(LoadPeople(*database_, room));
  }
  return rooms;
}

absl::Status Store::SaveRoom(const StoredRoom& room) {
  Database& database = *database_;
  KINELAB_RETURN_IF_ERROR(database.Run("DELETE FROM rooms WHERE name = ?", {room.name}));
  KINELAB_RETURN_IF_ERROR(
      database.Run("INSERT INTO rooms VALUES (?, ?, ?, ?)",
                   {room.name, room.code, int{room.from_flags}, room.given_benches}));
  int number = 0;
  for (const StoredBench& bench : room.benches) {
    KINELAB_RETURN_IF_ERROR(InsertBench(database, room.name, ++number, bench));
  }
  for (const StoredPerson& person : room.people) {
    KINELAB_RETURN_IF_ERROR(InsertPerson(database, room.name, person));
  }
  for (const StoredRemoval& removal : room.removals) {
    KINELAB_RETURN_IF_ERROR(
        database.Run("INSERT INTO removals VALUES (?, ?, ?, ?)",
                     {room.name, removal.resume_key, removal.name, removal.until_unix_s}));
  }
  return absl::OkStatus();
}

}  // namespace kinelab
