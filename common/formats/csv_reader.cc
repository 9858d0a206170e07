#include "common/formats/csv_reader.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "common/formats/spelled_number.h"
#include "common/formats/text.h"

namespace kinelab {
namespace {

constexpr std::string_view kDelimiters = ",;\t|";

// What spreadsheets, R, pandas, databases and people put for "no value".
constexpr std::array<std::string_view, 9> kMissingValues = {"",     "na", "n/a", "#n/a", "null",
                                                            "none", "-",  "–",   "—"};

// Metres and seconds, which is what the files are in. A table in other units must not pass.
constexpr std::array<std::string_view, 4> kUnitSuffixes = {"(m)", "(s)", "[m]", "[s]"};

bool IsBaseUnit(std::string_view cell) {
  return cell == "m" || cell == "s" ||
         std::count(kUnitSuffixes.begin(), kUnitSuffixes.end(), cell) > 0;
}

// "Head Pos X (m)" and "head_pos_x" give the same key.
std::string ColumnKey(std::string_view name) {
  std::string key = LowerCase(Trim(name));
  for (const std::string_view unit : kUnitSuffixes) {
    if (key.ends_with(unit)) key.resize(key.size() - unit.size());
  }
  // The last two are the bytes of a no-break space.
  constexpr std::string_view kFillers = " _-.#\t\n\xC2\xA0";
  std::erase_if(key, [&](char c) { return kFillers.find(c) != std::string_view::npos; });
  return key;
}

std::string ListOfColumns(const std::vector<std::string_view>& names) {
  constexpr size_t kMostNamed = 4;
  const size_t named = std::min(names.size(), kMostNamed);
  const std::string list = fmt::to_string(fmt::join(names.data(), names.data() + named, ", "));
  return named == names.size() ? list : fmt::format("{} and {} more", list, names.size() - named);
}

}  // namespace

absl::StatusOr<CsvReader> CsvReader::Open(const std::filesystem::path& path,
                                          std::vector<std::string> columns) {
  KINELAB_ASSIGN_OR_RETURN(TextReader text, TextReader::Open(path));
  CsvReader reader(std::move(text), std::move(columns));
  KINELAB_RETURN_IF_ERROR(reader.FindHeader());
  return reader;
}

absl::Status CsvReader::FindHeader() {
  std::vector<std::string_view> fewest_missing(columns_.begin(), columns_.end());
  int64_t nearest_line = 0;
  bool empty = true;
  while (text_.line_number() <= kMaxLinesAboveHeader) {
    KINELAB_ASSIGN_OR_RETURN(const bool more, text_.NextLine());
    if (!more) break;
    row_line_ = text_.line_number();
    empty = empty && Trim(text_.line()).empty();
    for (const char delimiter : kDelimiters) {
      delimiter_ = delimiter;
      row_.Start(text_.line(), delimiter);
      std::vector<std::string_view> missing = ColumnsMissingFromRow();
      if (missing.empty()) return AdoptHeader();
      if (missing.size() >= fewest_missing.size()) continue;
      fewest_missing = std::move(missing);
      nearest_line = row_line_;
    }
  }
  if (empty) return BadInput("{} is empty", text_.name());
  const std::string names = ListOfColumns(fewest_missing);
  if (nearest_line > 0) return text_.ErrorAt(nearest_line, "the header lacks " + names);
  return text_.ErrorAt(1, "there is no header with the columns " + names);
}

std::vector<std::string_view> CsvReader::ColumnsMissingFromRow() const {
  std::vector<std::string> keys;
  for (const std::string& cell : row_.cells()) {
    if (!cell.empty()) keys.push_back(ColumnKey(cell));
  }
  std::vector<std::string_view> missing;
  for (const std::string& column : columns_) {
    if (std::find(keys.begin(), keys.end(), ColumnKey(column)) == keys.end()) {
      missing.emplace_back(column);
    }
  }
  return missing;
}

absl::Status CsvReader::AdoptHeader() {
  KINELAB_RETURN_IF_ERROR(SplitRow());
  header_line_ = text_.line_number();
  std::vector<std::string> keys;
  for (const std::string& cell : row_.cells()) {
    keys.push_back(ColumnKey(cell));
    if (!cell.empty()) header_cells_ = keys.size();
  }
  for (const std::string& column : columns_) {
    const std::string key = ColumnKey(column);
    if (std::count(keys.begin(), keys.end(), key) > 1) {
      return Error(fmt::format("the header has {} more than once", column));
    }
    places_.push_back(std::find(keys.begin(), keys.end(), key) - keys.begin());
  }
  return absl::OkStatus();
}

absl::Status CsvReader::SplitRow() {
  row_line_ = text_.line_number();
  size_t bytes = text_.line().size();
  for (bool whole = row_.Start(text_.line(), delimiter_); !whole;) {
    KINELAB_ASSIGN_OR_RETURN(const bool more, text_.NextLine());
    bytes += text_.line().size() + 1;
    if (!more || bytes > kMaxLineBytes) return Error("a quote is opened and never closed");
    whole = row_.Continue(text_.line());
  }
  return absl::OkStatus();
}

bool CsvReader::RowIsUnits() const {
  int units = 0;
  for (int column = 0; column < std::ssize(columns_); ++column) {
    const std::string_view cell = Text(column);
    if (IsBaseUnit(cell)) {
      ++units;
    } else if (!cell.empty() && cell != "-") {
      return false;
    }
  }
  return units > 1;
}

bool CsvReader::RowHasData() const {
  const std::vector<std::string>& cells = row_.cells();
  const auto filled = std::count_if(cells.begin(), cells.end(),
                                    [](const auto& cell) { return !Trim(cell).empty(); });
  // "#3" is a number, and a row that fills the table is data whatever it starts with.
  const bool marked = cells[0].starts_with('#') && cells[0].find_first_of("0123456789") != 1;
  const bool comment =
      marked && (cells.size() < header_cells_ || (filled == 1 && header_cells_ > 1));
  if (filled == 0 || comment || cells[0].starts_with("```")) return false;
  if (row_line_ == header_line_ + 1 && RowIsUnits()) return false;
  for (int column = 0; column < std::ssize(columns_); ++column) {
    if (ColumnKey(Text(column)) != ColumnKey(columns_[column])) return true;
  }
  return false;
}

absl::StatusOr<bool> CsvReader::NextRow() {
  do {
    KINELAB_ASSIGN_OR_RETURN(const bool more, text_.NextLine());
    if (!more) return false;
    KINELAB_RETURN_IF_ERROR(SplitRow());
  } while (!RowHasData());
  const std::vector<std::string>& cells = row_.cells();
  if (cells.size() < header_cells_ && !text_.line_ended()) return CellCountError();
  // A number past the last column means that the cells have slipped. A remark there is harmless.
  for (size_t at = header_cells_; at < cells.size(); ++at) {
    if (ReadSpelledNumber(cells[at]).value) return CellCountError();
  }
  return true;
}

absl::Status CsvReader::CellCountError() const {
  const size_t cells = row_.cells().size();
  const char* hint = "";
  if (cells < header_cells_ && !text_.line_ended()) hint = "; the file seems to be cut short";
  if (cells > header_cells_ + 1 && delimiter_ == ',') hint = "; decimal commas need semicolons";
  return Error(
      fmt::format("the header has {} cells, but this row has {}{}", header_cells_, cells, hint));
}

std::string_view CsvReader::Text(int column) const {
  if (!HasCell(column)) return {};
  return row_.cells()[places_[column]];
}

absl::StatusOr<std::optional<double>> CsvReader::Number(int column) {
  const std::string_view text = Trim(Text(column));
  const SpelledNumber number = ReadSpelledNumber(text);
  if (!number.value) {
    if (std::count(kMissingValues.begin(), kMissingValues.end(), LowerCase(text)) > 0) {
      return std::optional<double>();
    }
    return Error(fmt::format("{} is {}, which is not a number", columns_[column], Quoted(text)));
  }
  if (std::isnan(*number.value)) return std::optional<double>();
  KINELAB_RETURN_IF_ERROR(CheckDecimalMark(number.decimal_mark, column));
  return number.value;
}

// Among decimal commas, 1.234 may be a thousand times what it seems, and the other way round.
absl::Status CsvReader::CheckDecimalMark(char mark, int column) {
  if (decimal_mark_ == 0) decimal_mark_ = mark;
  if (mark == 0 || mark == decimal_mark_) return absl::OkStatus();
  return Error(fmt::format("{} is {}, but the numbers before it have a decimal {}; use one kind",
                           columns_[column], Quoted(Text(column)),
                           decimal_mark_ == ',' ? "comma" : "point"));
}

}  // namespace kinelab
