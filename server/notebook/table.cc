#include "server/notebook/table.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "common/status.h"

namespace kinelab::notebook {
namespace {

constexpr double kEmptyCell = std::numeric_limits<double>::quiet_NaN();

}  // namespace

absl::StatusOr<Table> Table::Restore(TableContents contents) {
  if (contents.rows.size() > kMostRows || contents.columns.size() > kMostColumns) {
    return BadInput("a table has at most {} rows and {} columns", kMostRows, kMostColumns);
  }
  uint32_t last_id = 0;
  for (const Row& row : contents.rows) {
    if (row.values.size() != contents.columns.size()) {
      return BadInput("row {} has {} values for {} columns", row.id, row.values.size(),
                      contents.columns.size());
    }
    if (row.id <= std::exchange(last_id, row.id) || row.id >= contents.next_row_id) {
      return BadInput("row {} is out of order", row.id);
    }
  }
  Table table;
  table.contents_ = std::move(contents);
  return table;
}

bool Table::Offer(std::span<const Reading> readings) {
  const std::vector<Column> before = columns();
  offered_ids_.clear();
  for (const Reading& reading : readings) offered_ids_.push_back(reading.quantity.id);
  TidyColumns();
  for (const Reading& reading : readings) AddColumn(reading);
  ChooseColumnsUnasked();
  return columns() != before;
}

void Table::AddColumn(const Reading& reading) {
  if (const int index = Find(reading.quantity.id); index >= 0) {
    Column& column = contents_.columns[index];
    if (column.quantity.unit == reading.quantity.unit || !HasValues(index)) {
      column.quantity = reading.quantity;
      // What has once been recorded as a main reading stays on show.
      if (column.role != Role::kMainReading || !HasValues(index)) column.role = reading.role;
      return;
    }
    // The experiment's file has been given another unit. The old values keep a column of their own.
    column.quantity.id += fmt::format("_before_row_{}", contents_.next_row_id);
  }
  if (columns().size() == kMostColumns) return;
  contents_.columns.push_back({reading.quantity, reading.role, reading.role == Role::kMainReading});
  for (Row& row : contents_.rows) row.values.push_back(kEmptyCell);
}

absl::Status Table::Record(std::span<const Reading> readings) {
  if (rows().size() == kMostRows) {
    return absl::ResourceExhaustedError(
        fmt::format("the table is full at {} rows; delete some first", kMostRows));
  }
  Offer(readings);
  Row row{contents_.next_row_id, std::vector(columns().size(), kEmptyCell)};
  for (const Reading& reading : readings) {
    if (!reading.value || !std::isfinite(*reading.value)) continue;
    const int column = Find(reading.quantity.id);
    if (column < 0) {
      return absl::ResourceExhaustedError(fmt::format(
          "the table is full at {} columns; clear it, or put an instrument back", kMostColumns));
    }
    row.values[column] = *reading.value;
  }
  ++contents_.next_row_id;
  contents_.rows.push_back(std::move(row));
  ChooseColumnsUnasked();
  return absl::OkStatus();
}

absl::Status Table::DeleteRow(uint32_t id) {
  if (std::erase_if(contents_.rows, [id](const Row& row) { return row.id == id; }) == 0) {
    return absl::NotFoundError(fmt::format("the table has no row {}", id));
  }
  TidyColumns();
  ChooseColumnsUnasked();
  return absl::OkStatus();
}

void Table::Clear() {
  contents_.rows.clear();
  TidyColumns();
  ChooseColumnsUnasked();
}

absl::Status Table::ChooseColumns(std::span<const std::string> ids) {
  if (ids.size() > kMostColumns) return BadInput("a table has at most {} columns", kMostColumns);
  for (const std::string& id : ids) {
    if (Find(id) < 0) return BadInput("the table has no column \"{:.64}\"", id);
  }
  for (Column& column : contents_.columns) {
    column.chosen = std::ranges::find(ids, column.quantity.id) != ids.end();
  }
  contents_.students_chose = true;
  return absl::OkStatus();
}

int Table::Find(std::string_view id) const {
  const auto found =
      std::ranges::find_if(columns(), [id](const Column& each) { return each.quantity.id == id; });
  return found == columns().end() ? -1 : found - columns().begin();
}

bool Table::HasValues(int column) const {
  return std::ranges::any_of(rows(),
                             [=](const Row& row) { return !std::isnan(row.values[column]); });
}

bool Table::Varies(int column) const {
  double first = kEmptyCell;
  for (const Row& row : rows()) {
    const double value = row.values[column];
    if (std::isnan(first)) first = value;
    if (!std::isnan(value) && value != first) return true;
  }
  return false;
}

// Takes out the columns that are empty and can no longer be read.
void Table::TidyColumns() {
  for (int index = std::ssize(columns()) - 1; index >= 0; --index) {
    const std::string& id = columns()[index].quantity.id;
    if (HasValues(index) || std::ranges::find(offered_ids_, id) != offered_ids_.end()) continue;
    contents_.columns.erase(contents_.columns.begin() + index);
    for (Row& row : contents_.rows) row.values.erase(row.values.begin() + index);
  }
}

void Table::ChooseColumnsUnasked() {
  if (contents_.students_chose) return;
  for (int index = 0; index < std::ssize(columns()); ++index) {
    Column& column = contents_.columns[index];
    column.chosen =
        column.role == Role::kMainReading || (column.role == Role::kSetting && Varies(index));
  }
  // Where that leaves no cause or no effect to show, the first at hand stand in.
  const auto has_chosen = [&](Role role) {
    return std::ranges::any_of(
        columns(), [=](const Column& each) { return each.chosen && each.role == role; });
  };
  const auto choose_first = [&](Role role, int count) {
    for (Column& column : contents_.columns) {
      if (column.role == role && count-- > 0) column.chosen = true;
    }
  };
  if (!has_chosen(Role::kSetting)) choose_first(Role::kSetting, 1);
  if (!has_chosen(Role::kMainReading)) choose_first(Role::kWorkedOut, 2);
}

}  // namespace kinelab::notebook
