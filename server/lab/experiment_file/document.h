#pragma once

// An experiment's file is read anew for each choice of settings, since any number in it may be a
// formula. A Document is the parsed file, a Pass is one such reading, and an Entry is one value.

#include <toml++/toml.h>

#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "server/lab/apparatus.h"
#include "server/lab/experiment_file/formula.h"

namespace kinelab::lab {

class Document {
 public:
  static absl::StatusOr<std::unique_ptr<const Document>> Parse(std::string_view text);

  const toml::table& root() const { return root_; }

 private:
  toml::table root_;
};

class Pass;

// A value in the file, or the lack of one. Each getter tells the pass of a mistake, and then gives
// something harmless, so that readers need not check as they go.
class Entry {
 public:
  explicit operator bool() const { return node_ != nullptr; }
  const std::string& key() const { return key_; }
  // The value under a key of this table.
  Entry operator[](std::string_view key) const;
  // The same value, for whose formulas `name` stands for `value`.
  Entry With(std::string name, double value) const;
  // No value, at the same line.
  Entry Absent() const { return Child(nullptr, key_); }
  void Fail(std::string_view cause) const;
  void AllowOnly(std::initializer_list<std::string_view> keys) const;

  // Without `otherwise` the value must be there. A number may be a formula, or true or false.
  double Number(std::optional<double> otherwise = {}) const;
  double Positive(std::optional<double> otherwise = {}) const;
  double AtLeastZero(std::optional<double> otherwise = {}) const;
  double Between(double least, double most, double otherwise) const;
  bool Switch(bool otherwise = false) const { return Number(otherwise ? 1 : 0) != 0; }
  Vec3d Vector(const std::optional<Vec3d>& otherwise = {}) const;
  // A unit vector.
  Vec3d Direction(const std::optional<Vec3d>& otherwise = {}) const;
  // Degrees about x, then y, then z.
  physics::Quatd Rotation() const;

  bool is_text() const { return node_ != nullptr && node_->is_string(); }
  // One short line. "{i}", "{i-1}" and "{i+1}" in it stand for the number of a repeated table.
  std::string Name(const std::optional<std::string>& otherwise = {}) const;
  // "Text", or ["English", "Chinese"].
  Text Words(const Text& otherwise = {}) const;
  // The place of the value among `choices`.
  int Choice(std::initializer_list<std::string_view> choices,
             std::optional<int> otherwise = {}) const;

  // The items of a list, or none if it is absent. With `count` it must have that many.
  std::vector<Entry> Items(std::optional<size_t> count = {}) const;
  // The tables of a list such as [[body]]. One that has a `count` comes that often, with i from 1.
  std::vector<Entry> Tables() const;
  // The tables under this one, such as [parameters.angle], in the order of the file.
  std::vector<Entry> NamedTables() const;
  // All values of this table, in the order of the file.
  std::vector<Entry> Values() const;
  // Whether a table's `when` holds.
  bool IsPresent() const { return (*this)["when"].Switch(true); }

  // The value's formula, or null if it is a plain number or a mistake.
  std::shared_ptr<const Formula> AsFormula() const;
  // A parameter, a constant or i.
  std::optional<double> NumberNamed(std::string_view name) const;

 private:
  friend class Pass;

  Entry(Pass& pass, const toml::node* node, std::string key, int line, int repeat);
  Entry Child(const toml::node* node, std::string key) const;
  std::string Filled(size_t most_bytes) const;
  bool IsGiven(bool has_default) const;

  Pass* pass_;
  const toml::node* node_;
  std::string key_;
  int line_;    // Its own, or that of the table which lacks it.
  int repeat_;  // The value of i, or 0 outside a repeated table.
  std::optional<std::pair<std::string, double>> given_;  // By With.
};

class Pass {
 public:
  explicit Pass(const Document& document) : document_(document) {}
  // This one knows the parameters, and reads the file's constants.
  Pass(const Document& document, std::span<const Parameter> parameters, const Settings& settings);

  Entry root() { return {*this, &document_.root(), "the file", 1, 0}; }
  // Gives formulas a number under the entry's key.
  void Define(const Entry& entry, double value);
  void CheckNewName(const Entry& entry) const;
  // Only the first is kept.
  const absl::Status& mistake() const { return mistake_; }

 private:
  friend class Entry;

  const Document& document_;
  std::map<std::string, double, std::less<>> numbers_;
  absl::Status mistake_;
  int table_count_ = 0;
  std::set<std::shared_ptr<const Formula>> formulas_;  // Those that it has met.
};

// "a, b, c", and at most 30 of them.
std::string Listed(std::span<const std::string_view> names);

}  // namespace kinelab::lab
