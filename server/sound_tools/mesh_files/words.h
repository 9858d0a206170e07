#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/status.h"
#include "server/sound/vec3d.h"

namespace kinelab::sound {

// Goes through the text of a mesh line by line, and through each line word by word. It takes any
// line ending, and leaves out what follows a "#".
class Words {
 public:
  explicit Words(std::string_view text) : rest_(text) {}

  // False at the end of the text.
  bool NextLine();
  // Empty at the end of the line. A line that ends in a backslash goes on in the next.
  std::string_view Next();
  // The next three words, which must be finite numbers.
  absl::StatusOr<Vec3d> NextPoint();

  // All that follows the current line.
  std::string_view rest() const { return rest_; }
  // "line N: CAUSE".
  absl::Status Error(std::string_view cause) const;

 private:
  std::string_view rest_;
  std::string_view line_;
  bool continued_ = false;
  int64_t line_number_ = 0;
};

// Also takes a decimal comma, since some exporters follow the locale. It may be infinite or NaN.
std::optional<double> ParseMeshNumber(std::string_view word);

// Appends a line of `keyword` and the three numbers, with all the digits that a float can hold.
void AppendPointLine(std::string_view keyword, const Vec3d& point, std::string& text);

}  // namespace kinelab::sound
