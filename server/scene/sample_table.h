#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kinelab::scene {

// The rows that a display's charts and trails read. Column 0 is a time in seconds, and never falls.
// Within one epoch rows are only appended, and dropped from the front, and each keeps its number.
class SampleTable {
 public:
  // Forgets all rows, and begins the next epoch.
  void Restart(uint32_t column_count);
  // Adds the next value, row after row. The caller completes each row.
  void Append(float value) { values_.push_back(value); }
  void DropRowsBefore(double time_s);

  // It is 0 for a table that has never been started.
  uint32_t epoch() const { return epoch_; }
  uint32_t column_count() const { return column_count_; }
  uint64_t first_row() const { return first_row_; }
  uint64_t end_row() const { return first_row_ + (values_.size() - dropped_) / column_count_; }
  // The values, row after row. Both ends are from first_row() to end_row().
  std::span<const float> Rows(uint64_t from_row, uint64_t to_row) const;

 private:
  uint32_t epoch_ = 0;
  uint32_t column_count_ = 1;
  uint64_t first_row_ = 0;
  std::vector<float> values_;
  size_t dropped_ = 0;  // This many values at the front belong to rows that have been dropped.
};

}  // namespace kinelab::scene
