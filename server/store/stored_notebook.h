#pragma once

// What is kept of the benches' notebooks, and the way there and back.

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"

namespace kinelab {

namespace lab {
class Bench;
}

// The version of StoredNotebook's format that this release writes.
inline constexpr int kNotebookFormat = 1;

// One bench's table for one experiment.
struct StoredNotebook {
  std::string room;
  uint32_t bench_id = 0;
  std::string experiment;
  int64_t format = kNotebookFormat;
  // A kinelab.v1.Notebook with the columns, the rows, and the choice of graph if one was made.
  std::string page;
  std::string roles;  // A byte for each column: its notebook::Role.
  int64_t next_row_id = 1;
  bool students_chose = false;
  bool gone = false;  // As a change: take it out of the store.
};

// The revision at which the store has each notebook, by bench and experiment.
using NotebookMarks = std::map<std::pair<uint32_t, std::string>, uint64_t>;

// Adds what differs from `saved` to `changes`, and returns the marks for when that has been saved.
NotebookMarks CaptureNotebooks(const std::string& room, std::span<const lab::Bench> benches,
                               const NotebookMarks& saved, std::vector<StoredNotebook>& changes);

// Puts a notebook back on its bench's shelf, unless it is damaged or in a later format.
absl::Status RestoreNotebook(const StoredNotebook& stored, lab::Bench& bench);

}  // namespace kinelab
