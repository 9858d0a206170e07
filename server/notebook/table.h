#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "server/notebook/reading.h"

namespace kinelab::notebook {

// A table is sent whole at every change, so it is kept to the size of a page in an exercise book.
inline constexpr size_t kMostRows = 60;
inline constexpr size_t kMostColumns = 96;

struct Column {
  Quantity quantity;
  Role role = Role::kWorkedOut;
  bool chosen = false;  // It is shown, and exported.

  bool operator==(const Column&) const = default;
};

struct Row {
  uint32_t id = 0;
  std::vector<double> values;  // One for each column. NaN where there was nothing to read.
};

// All that has to be kept of a table.
struct TableContents {
  std::vector<Column> columns;
  std::vector<Row> rows;
  uint32_t next_row_id = 1;
  bool students_chose = false;  // Until they do, the table chooses its columns itself.
};

// What a group has written down. It has a column for all that can be read now, and for all that
// any row has a value of. Unasked, it shows the settings that differ between its rows, and the main
// reading of each instrument.
class Table {
 public:
  Table() = default;
  // Refuses contents that no table could have had.
  static absl::StatusOr<Table> Restore(TableContents contents);

  // Says what can be read now. Returns whether that has changed the columns.
  bool Offer(std::span<const Reading> readings);
  // Offers the readings, and adds them as a row. A full table gives RESOURCE_EXHAUSTED.
  absl::Status Record(std::span<const Reading> readings);
  absl::Status DeleteRow(uint32_t id);
  void Clear();
  absl::Status ChooseColumns(std::span<const std::string> ids);

  const TableContents& contents() const { return contents_; }
  const std::vector<Column>& columns() const { return contents_.columns; }
  const std::vector<Row>& rows() const { return contents_.rows; }
  // It has a row, or has had one.
  bool was_written_in() const { return contents_.next_row_id > 1; }
  // The index of a column, or -1.
  int Find(std::string_view id) const;
  bool HasValues(int column) const;
  // Whether the column has two values that differ.
  bool Varies(int column) const;

 private:
  void AddColumn(const Reading& reading);
  void TidyColumns();
  void ChooseColumnsUnasked();

  TableContents contents_;
  std::vector<std::string> offered_ids_;
};

}  // namespace kinelab::notebook
