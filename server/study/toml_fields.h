#pragma once

#include <toml++/toml.h>

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "server/scene/text.h"

namespace kinelab::study {

// Reads the keys of one table of a study file. The first mistake goes to `mistake`, with its line,
// and a value that is wrong reads as one within its range. A key without `otherwise` is required.
class Fields {
 public:
  Fields(const toml::table& table, std::string_view file, absl::Status& mistake)
      : table_(table), file_(file), mistake_(mistake) {}

  bool Has(std::string_view key) const { return table_.contains(key); }
  void Fail(std::string_view key, std::string_view cause) const;
  void AllowOnly(std::initializer_list<std::string_view> known) const;

  int Whole(std::string_view key, int least, int most, std::optional<int> otherwise = {}) const;
  double Number(std::string_view key, double otherwise) const;
  bool Switch(std::string_view key) const;
  std::string String(std::string_view key) const;
  // Lower-case letters, digits and "_", so that it can name a column.
  std::string Id(std::string_view key) const;
  // "Text", or ["English", "Chinese"].
  scene::Text Words(std::string_view key, bool required) const;

  // Each is empty if the key is absent.
  std::vector<int> Wholes(std::string_view key, int least, int most) const;
  std::vector<std::string> Ids(std::string_view key) const;
  std::vector<scene::Text> WordsList(std::string_view key) const;
  std::vector<Fields> Tables(std::string_view key) const;
  std::optional<Fields> Table(std::string_view key) const;

 private:
  std::vector<const toml::node*> List(std::string_view key) const;
  int WholeIn(std::string_view key, const toml::node* node, int least, int most) const;
  std::string StringIn(std::string_view key, const toml::node* node) const;
  std::string IdIn(std::string_view key, const toml::node* node) const;
  scene::Text WordsIn(std::string_view key, const toml::node* node) const;

  const toml::table& table_;
  std::string_view file_;
  absl::Status& mistake_;
};

}  // namespace kinelab::study
