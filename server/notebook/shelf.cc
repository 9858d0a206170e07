#include "server/notebook/shelf.h"

#include <algorithm>
#include <utility>

namespace kinelab::notebook {

void Shelf::Open(const std::string& experiment) {
  if (!entries_.empty()) {
    if (entries_.back().experiment == experiment) return;
    if (!open().table().was_written_in()) entries_.pop_back();
  }
  const auto found = std::ranges::find(entries_, experiment, &Entry::experiment);
  if (found == entries_.end()) {
    entries_.push_back({experiment});
  } else {
    std::rotate(found, found + 1, entries_.end());
  }
  // A graph of the run would be of a run that has gone, and might show what is hidden by now.
  open().SetRunQuantities({});
  DropOldest();
  ++openings_;
}

void Shelf::Restore(const std::string& experiment, Notebook notebook) {
  auto found = std::ranges::find(entries_, experiment, &Entry::experiment);
  if (found == entries_.end()) found = entries_.insert(entries_.end() - 1, {experiment});
  notebook.SetRunQuantities(found->notebook.run_quantities());
  found->notebook = std::move(notebook);
  open().Offer(readings_);
  DropOldest();
  ++openings_;
}

void Shelf::ShowReadings(std::vector<Reading> readings) {
  // Mostly only the values have changed, which is nothing to the table's columns.
  const bool same_columns =
      std::exchange(offered_at_opening_, openings_) == openings_ &&
      std::ranges::equal(readings, readings_, [](const Reading& one, const Reading& other) {
        return one.quantity == other.quantity && one.role == other.role;
      });
  if (!same_columns) open().Offer(readings);
  if (readings == readings_) return;
  readings_ = std::move(readings);
  ++readings_revision_;
}

void Shelf::DropOldest() {
  if (entries_.size() > kMostNotebooks) entries_.erase(entries_.begin());
}

}  // namespace kinelab::notebook
