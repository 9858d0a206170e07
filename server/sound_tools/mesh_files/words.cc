#include "server/sound_tools/mesh_files/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <string>

#include "common/formats/text.h"

namespace kinelab::sound {

bool Words::NextLine() {
  if (rest_.empty()) return false;
  const auto end = std::find_if(rest_.begin(), rest_.end(),
                                [](char each) { return each == '\n' || each == '\r'; });
  line_ = rest_.substr(0, end - rest_.begin());
  rest_.remove_prefix(line_.size());
  if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
  line_ = Trim(line_.substr(0, line_.find('#')));
  continued_ = line_.ends_with('\\');
  if (continued_) line_.remove_suffix(1);
  ++line_number_;
  return true;
}

std::string_view Words::Next() {
  line_ = Trim(line_);
  while (line_.empty() && continued_ && NextLine()) line_ = Trim(line_);
  // 0xC2 starts a no-break space.
  const auto end = std::find_if(line_.begin() + (line_.empty() ? 0 : 1), line_.end(),
                                [](char c) { return c == ' ' || c == '\t' || c == '\xC2'; });
  const std::string_view word = line_.substr(0, end - line_.begin());
  line_.remove_prefix(word.size());
  return word;
}

absl::StatusOr<Vec3d> Words::NextPoint() {
  Vec3d point;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string_view word = Next();
    if (word.empty()) return Error("a vertex needs three numbers");
    point[axis] = ParseMeshNumber(word).value_or(NAN);
    if (!std::isfinite(point[axis])) return Error(Quoted(word) + " is not a finite number");
  }
  return point;
}

absl::Status Words::Error(std::string_view cause) const {
  return BadInput("line {}: {}", line_number_, cause);
}

std::optional<double> ParseMeshNumber(std::string_view word) {
  std::string number(word);
  std::replace(number.begin(), number.end(), ',', '.');
  return ParseNumber(number);
}

void AppendPointLine(std::string_view keyword, const Vec3d& point, std::string& text) {
  fmt::format_to(std::back_inserter(text), "{} {:.9g} {:.9g} {:.9g}\n", keyword, point.x(),
                 point.y(), point.z());
}

}  // namespace kinelab::sound
