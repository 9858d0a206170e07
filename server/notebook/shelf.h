#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "server/notebook/notebook.h"

namespace kinelab::notebook {

// Of more notebooks than this at one bench, the one that has been shut longest is thrown away.
inline constexpr size_t kMostNotebooks = 64;

// A bench's notebooks, one for each experiment, and the readings that are on show there.
class Shelf {
 public:
  struct Entry {
    std::string experiment;
    Notebook notebook;
  };

  // Opens that experiment's notebook, or a new one. Call it before open().
  void Open(const std::string& experiment);
  // Puts back a notebook from before a restart, in place of any for that experiment.
  void Restore(const std::string& experiment, Notebook notebook);
  // Puts the readings on show, and offers them to the open notebook.
  void ShowReadings(std::vector<Reading> readings);

  Notebook& open() { return entries_.back().notebook; }
  const Notebook& open() const { return entries_.back().notebook; }
  // The one that has been shut longest comes first, and the open one last.
  std::span<const Entry> entries() const { return entries_; }
  // Grows when the open notebook changes, or another takes its place.
  uint64_t revision() const { return (openings_ << 32) + open().revision(); }

  const std::vector<Reading>& readings() const { return readings_; }
  uint64_t readings_revision() const { return readings_revision_; }

 private:
  void DropOldest();

  std::vector<Entry> entries_;
  uint64_t openings_ = 0;
  uint64_t offered_at_opening_ = 0;
  std::vector<Reading> readings_;
  uint64_t readings_revision_ = 1;
};

}  // namespace kinelab::notebook
