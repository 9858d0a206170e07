#include "server/room/room_file.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "common/formats/text.h"
#include "common/formats/text_reader.h"
#include "common/status.h"
#include "server/people/names.h"
#include "server/room/experiment_on_disk.h"
#include "server/room/toml_file.h"
#include "server/sound/material.h"

namespace kinelab {
namespace {

constexpr int kRoomFileVersion = 1;
constexpr float kClosestBenchesM = 2.5f;

// Reads the keys of one table, and remembers the first mistake.
class TableReader {
 public:
  TableReader(const toml::table& table, const TextReader& file, absl::Status& mistake)
      : table_(table), file_(file), mistake_(mistake) {}

  TableReader Within(const toml::table& table) const { return {table, file_, mistake_}; }
  std::filesystem::path folder() const { return std::filesystem::path(file_.name()).parent_path(); }
  const toml::node* Find(std::string_view key) const { return table_.get(key); }

  // At the key's line, or at the table's if it is absent.
  void Check(std::string_view key, const absl::Status& status) const {
    if (status.ok()) return;
    const toml::node* node = Find(key);
    const toml::source_region& source = (node != nullptr ? *node : table_).source();
    mistake_.Update(file_.ErrorAt(std::max<int64_t>(source.begin.line, 1), MessageOf(status)));
  }

  void AllowOnly(const std::vector<std::string>& known) const {
    for (const auto& [key, value] : table_) {
      if (std::find(known.begin(), known.end(), key.str()) != known.end()) continue;
      Check(key,
            BadInput("{} means nothing here; there are {}", Quoted(key), fmt::join(known, ", ")));
    }
  }

  // A whole number will do for text: a join code often is one.
  std::string Text(std::string_view key) const {
    const toml::node* node = Find(key);
    if (node == nullptr) return "";
    if (node->is_integer()) return std::to_string(node->value_or(int64_t{0}));
    if (!node->is_string()) Check(key, BadInput("{} must be text in quotes", key));
    return std::string(Trim(node->value_or(std::string_view())));
  }

  // The parameter's initial value if it is absent or wrong.
  double Number(const lab::Parameter& parameter) const {
    const toml::node* node = Find(parameter.id);
    if (node == nullptr) return parameter.initial;
    const bool is_switch = parameter.kind == lab::ParameterKind::kSwitch;
    if (is_switch && node->is_boolean()) return node->value_or(false) ? 1 : 0;
    const std::optional<double> value = node->value<double>();
    const absl::Status status = value ? lab::CheckValue(parameter, *value)
                                      : BadInput("{} must be {}, without quotes", parameter.id,
                                                 is_switch ? "true or false" : "a number");
    Check(parameter.id, status);
    return status.ok() ? value.value_or(0) : parameter.initial;
  }

  int Count(std::string key, int least, int most, int otherwise) const {
    return static_cast<int>(Number({.id = std::move(key),
                                    .min = 1.0 * least,
                                    .max = 1.0 * most,
                                    .initial = 1.0 * otherwise,
                                    .kind = lab::ParameterKind::kCount}));
  }

 private:
  const toml::table& table_;
  const TextReader& file_;
  absl::Status& mistake_;
};

void ReadParameters(const TableReader& bench, lab::BenchSetup& setup) {
  setup.settings = lab::InitialSettings(setup.experiment->parameters());
  const toml::node* node = bench.Find("parameters");
  if (node == nullptr) return;
  if (!node->is_table())
    return bench.Check("parameters", BadInput("write it as [bench.parameters]"));
  const TableReader parameters = bench.Within(*node->as_table());
  std::vector<std::string> known;
  for (const lab::Parameter& parameter : setup.experiment->parameters()) {
    setup.settings[known.size()] = parameters.Number(parameter);
    known.push_back(parameter.id);
  }
  parameters.AllowOnly(known);
  bench.Check("parameters", setup.experiment->Build(setup.settings).status());
}

// `setup` comes with the defaults for its place in the room.
void ReadBench(const TableReader& bench, lab::BenchSetup& setup) {
  bench.AllowOnly({"experiment", "count", "title", "group", "locked", "material", "x", "z", "turn",
                   "parameters"});
  if (bench.Find("experiment") != nullptr) {
    const auto found = FindOrReadExperiment(bench.Text("experiment"), bench.folder());
    bench.Check("experiment", found.status());
    if (found.ok()) setup.experiment = *found;
  }
  ReadParameters(bench, setup);
  if (bench.Find("material") != nullptr) {
    const absl::StatusOr<int> found = sound::FindMaterial(bench.Text("material"));
    bench.Check("material", found.status());
    if (found.ok()) setup.material = static_cast<scene::Material>(*found + 1);
  }
  setup.title = bench.Text("title");
  if (!CheckPersonName(setup.title).ok()) {
    bench.Check("title", BadInput("a title is one line of at most {} bytes", kMaxNameBytes));
  }
  setup.group = bench.Count("group", 0, lab::kMaxGroup, setup.group);
  setup.locked = bench.Number({.id = "locked", .kind = lab::ParameterKind::kSwitch}) != 0;
  constexpr double kFarthestM = 100;
  setup.position.x() = bench.Number({"x", {}, "m", -kFarthestM, kFarthestM, setup.position.x()});
  setup.position.z() = bench.Number({"z", {}, "m", -kFarthestM, kFarthestM, setup.position.z()});
  setup.yaw_rad = Radians(bench.Number({"turn", {}, "degrees", -360, 360}));
}

std::vector<lab::BenchSetup> ReadBenches(const TableReader& room) {
  const toml::node* node = room.Find("bench");
  if (node == nullptr) return lab::DefaultBenches();
  if (!node->is_array_of_tables()) {
    room.Check("bench", BadInput("start each bench with [[bench]], in double brackets"));
    return {};
  }
  std::vector<TableReader> tables;  // One for each bench.
  for (const toml::node& table : *node->as_array()) {
    const TableReader bench = room.Within(*table.as_table());
    for (int count = bench.Count("count", 1, lab::kMaxBenches, 1); count > 0; --count) {
      tables.push_back(bench);
    }
    if (tables.size() <= lab::kMaxBenches) continue;
    bench.Check("count", BadInput("a room has at most {} benches", lab::kMaxBenches));
    return {};
  }
  std::vector<lab::BenchSetup> benches = lab::DefaultBenches(tables.size());
  for (size_t index = 0; index < benches.size(); ++index) {
    ReadBench(tables[index], benches[index]);
    for (size_t other = 0; other < index; ++other) {
      if ((benches[index].position - benches[other].position).norm() >= kClosestBenchesM) continue;
      tables[index].Check("x", BadInput("bench {} stands within {} m of bench {}; set x and z",
                                        index + 1, kClosestBenchesM, other + 1));
    }
  }
  return benches;
}

}  // namespace

absl::StatusOr<RoomFile> ReadRoomFile(const std::filesystem::path& path) {
  KINELAB_ASSIGN_OR_RETURN(TextReader file, TextReader::Open(path));
  KINELAB_ASSIGN_OR_RETURN(const toml::table table, ParseToml(file));
  absl::Status mistake;
  const TableReader room(table, file, mistake);
  if (room.Count("version", 1, 1'000'000, 1) > kRoomFileVersion) {
    room.Check("version",
               BadInput("this Kinelab reads room files up to version {}", kRoomFileVersion));
  }
  room.AllowOnly({"version", "name", "code", "bench"});
  RoomFile result{room.Text("name"), room.Text("code")};
  room.Check("name", result.name.empty()
                         ? BadInput("the room needs a name, as in: name = \"physics\"")
                         : CheckRoomName(result.name));
  if (!result.code.empty()) room.Check("code", CheckJoinCode(result.code));
  result.benches = ReadBenches(room);
  KINELAB_RETURN_IF_ERROR(mistake);
  return result;
}

}  // namespace kinelab
