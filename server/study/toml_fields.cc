#include "server/study/toml_fields.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab::study {
namespace {

constexpr size_t kMaxIdBytes = 32;
constexpr size_t kMaxWordsBytes = 600;
constexpr size_t kMaxListed = 200;

}  // namespace

void Fields::Fail(std::string_view key, std::string_view cause) const {
  const toml::node* node = table_.get(key);
  const int64_t line = (node != nullptr ? node->source() : table_.source()).begin.line;
  mistake_.Update(BadInput("{}, line {}: {}", file_, std::max<int64_t>(line, 1), cause));
}

void Fields::AllowOnly(std::initializer_list<std::string_view> known) const {
  for (const auto& entry : table_) {
    const std::string_view key = entry.first.str();
    if (std::count(known.begin(), known.end(), key) == 0) {
      Fail(key, fmt::format("{} is none of {}", Quoted(key), fmt::join(known, ", ")));
    }
  }
}

int Fields::Whole(std::string_view key, int least, int most, std::optional<int> otherwise) const {
  return otherwise && !Has(key) ? *otherwise : WholeIn(key, table_.get(key), least, most);
}

double Fields::Number(std::string_view key, double otherwise) const {
  constexpr double kLargest = 1e6;
  if (!Has(key)) return otherwise;
  const std::optional<double> value = table_.get(key)->value<double>();
  if (value && std::abs(*value) <= kLargest) return *value;
  Fail(key, fmt::format("{} must be a number of at most {}, without quotes", key, kLargest));
  return otherwise;
}

bool Fields::Switch(std::string_view key) const {
  if (Has(key) && !table_[key].is_boolean())
    Fail(key, fmt::format("{} must be true or false", key));
  return table_[key].value_or(false);
}

std::string Fields::String(std::string_view key) const { return StringIn(key, table_.get(key)); }

std::string Fields::Id(std::string_view key) const { return IdIn(key, table_.get(key)); }

scene::Text Fields::Words(std::string_view key, bool required) const {
  scene::Text text = Has(key) ? WordsIn(key, table_.get(key)) : scene::Text();
  if (required && text.en.empty()) Fail(key, fmt::format("{} has not been filled in", key));
  return text;
}

std::vector<int> Fields::Wholes(std::string_view key, int least, int most) const {
  std::vector<int> values;
  for (const toml::node* node : List(key)) values.push_back(WholeIn(key, node, least, most));
  return values;
}

std::vector<std::string> Fields::Ids(std::string_view key) const {
  std::vector<std::string> ids;
  for (const toml::node* node : List(key)) ids.push_back(IdIn(key, node));
  return ids;
}

std::vector<scene::Text> Fields::WordsList(std::string_view key) const {
  std::vector<scene::Text> texts;
  for (const toml::node* node : List(key)) texts.push_back(WordsIn(key, node));
  return texts;
}

std::vector<Fields> Fields::Tables(std::string_view key) const {
  if (Has(key) && !table_[key].is_array_of_tables()) {
    Fail(key, fmt::format("start each {0} with [[{0}]], in double brackets", key));
    return {};
  }
  std::vector<Fields> tables;
  for (const toml::node* node : List(key)) tables.emplace_back(*node->as_table(), file_, mistake_);
  return tables;
}

std::optional<Fields> Fields::Table(std::string_view key) const {
  if (const toml::table* table = table_[key].as_table()) return Fields(*table, file_, mistake_);
  if (Has(key)) Fail(key, fmt::format("write it as [{}], in single brackets", key));
  return std::nullopt;
}

std::vector<const toml::node*> Fields::List(std::string_view key) const {
  std::vector<const toml::node*> nodes;
  const toml::array* array = table_[key].as_array();
  if (array != nullptr && array->size() <= kMaxListed) {
    for (const toml::node& node : *array) nodes.push_back(&node);
  } else if (Has(key)) {
    Fail(key, fmt::format("{} must be a list in [brackets], of at most {}", key, kMaxListed));
  }
  return nodes;
}

int Fields::WholeIn(std::string_view key, const toml::node* node, int least, int most) const {
  const auto* whole = node != nullptr ? node->as_integer() : nullptr;
  if (whole != nullptr && whole->get() >= least && whole->get() <= most) return whole->get();
  Fail(key, fmt::format("{} needs a whole number from {} to {}{}", key, least, most,
                        whole != nullptr ? fmt::format(", not {}", whole->get()) : ""));
  return least;
}

std::string Fields::StringIn(std::string_view key, const toml::node* node) const {
  const std::string_view text = node != nullptr ? Trim(node->value_or(std::string_view())) : "";
  const auto is_control = [](char byte) { return byte >= 0 && byte < ' ' && byte != '\n'; };
  if (node == nullptr || !node->is_string() || text.size() > kMaxWordsBytes ||
      std::any_of(text.begin(), text.end(), is_control)) {
    Fail(key,
         fmt::format("{} needs plain text in quotes, of at most {} bytes", key, kMaxWordsBytes));
  }
  return std::string(text);
}

std::string Fields::IdIn(std::string_view key, const toml::node* node) const {
  std::string id = StringIn(key, node);
  if (id.empty() || id.size() > kMaxIdBytes ||
      id.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos) {
    Fail(key, fmt::format("{} has {}, but takes 1 to {} of a to z, digits and _", key, Quoted(id),
                          kMaxIdBytes));
  }
  return id;
}

scene::Text Fields::WordsIn(std::string_view key, const toml::node* node) const {
  const toml::array* pair = node->as_array();
  if (pair == nullptr || pair->size() != 2) return {StringIn(key, node)};
  const std::string english = StringIn(key, pair->get(0));
  const std::string chinese = StringIn(key, pair->get(1));
  return english.empty() ? scene::Text{chinese} : scene::Text{english, chinese};
}

}  // namespace kinelab::study
