#include "server/lab/experiment_file/document.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/lab/experiment.h"

namespace kinelab::lab {
namespace {

constexpr size_t kMaxFormulas = 600;
constexpr int kMaxRepeats = 200;
constexpr int kMaxTables = 1200;  // In one pass, counting each repeat.
constexpr size_t kMaxNameBytes = 40;
constexpr size_t kMaxWordsBytes = 400;
// The parser goes one call deeper for each dot in a key.
constexpr int kMaxDotsInLine = 100;
constexpr double kLargestNumber = 1e40;

// The text without what editors add unseen, line for line.
absl::StatusOr<std::string> TidyLines(std::string_view text) {
  std::string tidy;
  for (int number = 1; !text.empty(); ++number) {
    const size_t end = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view line = Trim(text.substr(0, end));
    text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
    if (!line.starts_with('#') && std::ranges::count(line, '.') > kMaxDotsInLine) {
      return BadInput("line {}: a line may have at most {} dots; break it up", number,
                      kMaxDotsInLine);
    }
    // A file that was copied from a web page or a chat may come with its fence, and no-break
    // spaces.
    if (!line.starts_with("```")) tidy += line;
    tidy += '\n';
  }
  for (size_t at = 0; (at = tidy.find("\u00a0", at)) != std::string::npos;)
    tidy.replace(at, 2, " ");
  return tidy;
}

// What a teacher should do about a line that the parser cannot read, if it is a common slip.
std::string AdviceFor(std::string_view text, int line) {
  for (; line > 1; --line) text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  text = text.substr(0, text.find_first_of("#\n"));
  if (text.find("“") != std::string_view::npos || text.find("”") != std::string_view::npos) {
    return "put text in straight quotes, \"like this\"";
  }
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos || text.find('"') != std::string_view::npos) return "";
  const std::string_view value = Trim(text.substr(equals + 1));
  const size_t number_end = std::min(value.find_first_not_of("+-0123456789."), value.size());
  const std::string_view rest = Trim(value.substr(number_end));
  if (value.empty() || value.starts_with('[') || rest.empty()) {
    const bool has_formula = value.find_first_of("*/(") != std::string_view::npos;
    return has_formula ? "put each formula in quotes, as in [\"2 * length\", 0, 0]" : "";
  }
  if (number_end > 0 && rest.starts_with(',')) return "write decimals with a point";
  if (number_end > 0 && rest.find_first_of("*/+-^") != 0) {
    return "write the number alone, without a unit: all are SI";
  }
  return fmt::format("put words and formulas in quotes, as in {}", Quoted(value));
}

}  // namespace

absl::StatusOr<std::unique_ptr<const Document>> Document::Parse(std::string_view text) {
  if (text.size() > kMaxExperimentFileBytes) {
    return BadInput("the file has {} bytes, but may have at most {}", text.size(),
                    kMaxExperimentFileBytes);
  }
  KINELAB_ASSIGN_OR_RETURN(const std::string tidy, TidyLines(text));
  auto document = std::make_unique<Document>();
  try {
    document->root_ = toml::parse(tidy);
  } catch (const toml::parse_error& error) {
    const auto last = static_cast<int>(std::ranges::count(tidy, '\n'));
    const int line = std::clamp(static_cast<int>(error.source().begin.line), 1, std::max(last, 1));
    const std::string advice = AdviceFor(tidy, line);
    return BadInput("line {}: {}", line, advice.empty() ? OneLine(error.description()) : advice);
  }
  return document;
}

Entry::Entry(Pass& pass, const toml::node* node, std::string key, int line, int repeat)
    : pass_(&pass), node_(node), key_(std::move(key)), line_(line), repeat_(repeat) {}

Entry Entry::Child(const toml::node* node, std::string key) const {
  const int line = node != nullptr ? static_cast<int>(node->source().begin.line) : 0;
  Entry child(*pass_, node, std::move(key), line > 0 ? line : line_, repeat_);
  child.given_ = given_;
  return child;
}

Entry Entry::With(std::string name, double value) const {
  Entry entry = *this;
  entry.given_.emplace(std::move(name), value);
  return entry;
}

Entry Entry::operator[](std::string_view key) const {
  if (node_ != nullptr && !node_->is_table()) {
    Fail(fmt::format("{} must be a table of keys and values", key_));
  }
  const toml::table* table = node_ != nullptr ? node_->as_table() : nullptr;
  return Child(table != nullptr ? table->get(key) : nullptr, std::string(key));
}

void Entry::Fail(std::string_view cause) const {
  if (pass_->mistake_.ok()) pass_->mistake_ = BadInput("line {}: {}", line_, OneLine(cause));
}

void Entry::AllowOnly(std::initializer_list<std::string_view> keys) const {
  for (const Entry& value : Values()) {
    if (std::ranges::find(keys, value.key_) != keys.end()) continue;
    value.Fail(
        fmt::format("{} means nothing here; there are {}", Quoted(value.key_), Listed(keys)));
  }
}

bool Entry::IsGiven(bool has_default) const {
  if (node_ == nullptr && !has_default) Fail(fmt::format("{} is missing", key_));
  return node_ != nullptr;
}

std::optional<double> Entry::NumberNamed(std::string_view name) const {
  if (given_ && given_->first == name) return given_->second;
  if (repeat_ > 0 && name == "i") return repeat_;
  const auto found = pass_->numbers_.find(name);
  return found != pass_->numbers_.end() ? std::optional(found->second) : std::nullopt;
}

std::shared_ptr<const Formula> Entry::AsFormula() const {
  if (!is_text() || !pass_->mistake_.ok()) return nullptr;
  const auto formula = Formula::Compile(Filled(kMaxFormulaBytes));
  if (!formula.ok()) {
    Fail(MessageOf(formula.status()));
  } else if (pass_->formulas_.insert(*formula); pass_->formulas_.size() > kMaxFormulas) {
    Fail(fmt::format("a file may have at most {} different formulas", kMaxFormulas));
  }
  return formula.value_or(nullptr);
}

double Entry::Number(std::optional<double> otherwise) const {
  const double harmless = otherwise.value_or(1);
  if (!IsGiven(otherwise.has_value())) return harmless;
  if (node_->is_boolean()) return node_->value_or(false) ? 1 : 0;
  std::optional<double> value = node_->value<double>();
  if (node_->is_integer()) value = static_cast<double>(node_->value_or(int64_t{0}));
  if (const std::shared_ptr<const Formula> formula = AsFormula()) {
    std::vector<double> values;
    for (const std::string& name : formula->names()) {
      const std::optional<double> known = NumberNamed(name);
      values.push_back(known.value_or(1));
      if (known) continue;
      std::vector<std::string_view> names = {"pi"};
      for (const auto& [each, number] : pass_->numbers_) names.push_back(each);
      Fail(
          fmt::format("{} is no parameter or constant; there are {}", Quoted(name), Listed(names)));
    }
    value = formula->Evaluate(values);
  }
  if (!value) {
    Fail(fmt::format("{} must be a number, or a formula in quotes", key_));
  } else if (!(std::abs(*value) <= kLargestNumber)) {
    Fail(fmt::format("{} comes to {}, but must be a number within ±{}", key_,
                     std::isnan(*value) ? "no number" : fmt::format("{}", *value), kLargestNumber));
    value.reset();
  }
  return value.value_or(harmless);
}

double Entry::Positive(std::optional<double> otherwise) const {
  const double value = Number(otherwise);
  if (value >= 1 / kLargestNumber) return value;
  Fail(fmt::format("{} is {}, but must be more than 0", key_, value));
  return 1;
}

double Entry::AtLeastZero(std::optional<double> otherwise) const {
  const double value = Number(otherwise);
  if (value < 0) Fail(fmt::format("{} is {}, but must not be negative", key_, value));
  return std::max(value, 0.0);
}

double Entry::Between(double least, double most, double otherwise) const {
  const double value = Number(otherwise);
  if (value >= least && value <= most) return value;
  Fail(fmt::format("{} is {}, but must be from {} to {}", key_, value, least, most));
  return otherwise;
}

Vec3d Entry::Vector(const std::optional<Vec3d>& otherwise) const {
  if (!IsGiven(otherwise.has_value())) return otherwise.value_or(Vec3d::UnitX());
  const std::vector<Entry> items = Items(3);
  return {items[0].Number(), items[1].Number(), items[2].Number()};
}

Vec3d Entry::Direction(const std::optional<Vec3d>& otherwise) const {
  const Vec3d vector = Vector(otherwise);
  if (vector.norm() > 0) return vector.normalized();
  Fail(fmt::format("{} is a direction, so it cannot be [0, 0, 0]", key_));
  return Vec3d::UnitX();
}

physics::Quatd Entry::Rotation() const {
  const Vec3d angles_rad = Vector(Vec3d::Zero()) * std::numbers::pi / 180;
  physics::Quatd rotation = physics::Quatd::Identity();
  for (int axis = 0; axis < 3; ++axis) {
    rotation = physics::TurnBy(angles_rad[axis] * Vec3d::Unit(axis)) * rotation;
  }
  return rotation;
}

std::string Entry::Filled(size_t most_bytes) const {
  if (!is_text()) Fail(fmt::format("{} must be text in quotes", key_));
  std::string text(Trim(node_->value_or(std::string_view())));
  if (text.size() > most_bytes) {
    Fail(fmt::format("{} may have at most {} bytes", key_, most_bytes));
    return "";
  }
  for (const auto& [mark, offset] :
       {std::pair<std::string_view, int>("{i}", 0), {"{i-1}", -1}, {"{i+1}", 1}}) {
    for (size_t at = 0; repeat_ > 0 && (at = text.find(mark, at)) != std::string::npos;) {
      text.replace(at, mark.size(), std::to_string(repeat_ + offset));
    }
  }
  return text;
}

std::string Entry::Name(const std::optional<std::string>& otherwise) const {
  if (!IsGiven(otherwise.has_value())) return otherwise.value_or("");
  std::string name = Filled(kMaxNameBytes);
  if ((name.empty() && !otherwise) || OneLine(name) != name) {
    Fail(fmt::format("{} must be one line of text", key_));
  }
  return name;
}

Text Entry::Words(const Text& otherwise) const {
  if (node_ == nullptr) return otherwise;
  if (!node_->is_array()) return {Filled(kMaxWordsBytes)};
  const std::vector<Entry> both = Items();
  if (both.size() == 2) return {both[0].Filled(kMaxWordsBytes), both[1].Filled(kMaxWordsBytes)};
  Fail(fmt::format("{} must be \"text\", or [\"English\", \"Chinese\"]", key_));
  return otherwise;
}

int Entry::Choice(std::initializer_list<std::string_view> choices,
                  std::optional<int> otherwise) const {
  if (node_ == nullptr && otherwise) return *otherwise;
  const std::string name = LowerCase(Name(""));
  const auto found = std::ranges::find(choices, name);
  if (found != choices.end()) return static_cast<int>(found - choices.begin());
  Fail(fmt::format("{} is {}, but must be one of {}", key_, *this ? Quoted(name) : "missing",
                   Listed(choices)));
  return 0;
}

std::vector<Entry> Entry::Items(std::optional<size_t> count) const {
  std::vector<Entry> items;
  if (node_ != nullptr && node_->is_array()) {
    for (const toml::node& item : *node_->as_array()) items.push_back(Child(&item, key_));
  } else if (node_ != nullptr && !count) {
    Fail(fmt::format("{} must be a list in [brackets]", key_));
  }
  if (count && items.size() != *count) {
    Fail(*count == 3 ? fmt::format("{} must be three numbers, as [x, y, z]", key_)
                     : fmt::format("{} must be a list of {}", key_, *count));
    items.assign(*count, Child(nullptr, key_));
  }
  return items;
}

std::vector<Entry> Entry::Tables() const {
  std::vector<Entry> tables;
  if (node_ != nullptr && !node_->is_array()) {
    Fail(fmt::format("start each {0} with [[{0}]], in double brackets", key_));
  }
  for (const Entry& table : Items()) {
    const Entry count = table["count"];
    const auto repeats = static_cast<int>(count.Between(0, kMaxRepeats, 1));
    pass_->table_count_ += repeats;
    if (pass_->table_count_ > kMaxTables) table.Fail("the file has too many parts");
    if (!pass_->mistake_.ok()) return {};
    for (int repeat = 1; repeat <= repeats; ++repeat) {
      tables.push_back(table);
      if (count) tables.back().repeat_ = repeat;
    }
  }
  return tables;
}

std::vector<Entry> Entry::Values() const {
  std::vector<Entry> values;
  if (node_ == nullptr) return values;
  if (!node_->is_table()) {
    Fail(fmt::format("{} must be a table of keys and values", key_));
    return values;
  }
  for (const auto& [key, value] : *node_->as_table()) {
    values.push_back(Child(&value, std::string(key.str())));
  }
  std::ranges::sort(values, [](const Entry& first, const Entry& second) {
    return first.node_->source().begin < second.node_->source().begin;
  });
  return values;
}

std::vector<Entry> Entry::NamedTables() const {
  std::vector<Entry> tables = Values();
  for (const Entry& table : tables) {
    if (table.node_->is_table()) continue;
    table.Fail(fmt::format("write it as [{}.{}], with its keys below", key_, table.key_));
  }
  return tables;
}

Pass::Pass(const Document& document, std::span<const Parameter> parameters,
           const Settings& settings)
    : document_(document) {
  for (size_t index = 0; index < parameters.size(); ++index) {
    numbers_[parameters[index].id] = settings[index];
  }
  for (const Entry& constant : root()["constants"].Values()) Define(constant, constant.Number());
}

void Pass::CheckNewName(const Entry& entry) const {
  const std::string& name = entry.key();
  if (!IsFormulaName(name) || name.size() > kMaxNameBytes) {
    entry.Fail(fmt::format("the name {} must be up to {} letters, digits and _, and no digit first",
                           Quoted(name), kMaxNameBytes));
  } else if (Formula::IsReserved(name) || numbers_.contains(name)) {
    entry.Fail(fmt::format("the name {} is taken", name));
  }
}

void Pass::Define(const Entry& entry, double value) {
  CheckNewName(entry);
  numbers_[entry.key()] = value;
}

std::string Listed(std::span<const std::string_view> names) {
  constexpr size_t kMostListed = 30;
  std::string list;
  for (const std::string_view name : names.first(std::min(names.size(), kMostListed))) {
    (list += list.empty() ? "" : ", ") += name;
  }
  return names.empty() ? "none" : names.size() > kMostListed ? list + " and more" : list;
}

}  // namespace kinelab::lab
