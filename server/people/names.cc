#include "server/people/names.h"

#include <algorithm>

#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab {
namespace {

bool IsControl(char letter) { return static_cast<unsigned char>(letter) < ' ' || letter == 0x7f; }

absl::Status CheckText(std::string_view what, std::string_view text) {
  if (text.size() > kMaxNameBytes) {
    return BadInput("{} has {} bytes, but may have at most {}", what, text.size(), kMaxNameBytes);
  }
  if (std::any_of(text.begin(), text.end(), IsControl)) {
    return BadInput("{} may not have control characters, such as a line break", what);
  }
  return IsUtf8(text) ? absl::OkStatus() : BadInput("{} is not UTF-8", what);
}

}  // namespace

absl::Status CheckPersonName(std::string_view name) { return CheckText("the name", name); }

absl::Status CheckRoomName(std::string_view name) {
  if (name.empty()) return BadInput("the room's name is empty");
  if (name.front() == ' ' || name.back() == ' ' || name.find(':') != std::string_view::npos) {
    return BadInput("the room's name {} may not have a colon, or a space at an end", Quoted(name));
  }
  return CheckText("the room's name", name);
}

absl::Status CheckJoinCode(std::string_view code) {
  const auto printable = [](char letter) { return letter > ' ' && letter <= '~'; };
  if (code.empty() || code.size() > kMaxJoinCodeBytes ||
      !std::all_of(code.begin(), code.end(), printable)) {
    return BadInput("a join code has 1 to {} printable ASCII characters, and no spaces",
                    kMaxJoinCodeBytes);
  }
  return absl::OkStatus();
}

bool IsSameName(std::string_view a, std::string_view b) {
  return LowerCase(Trim(a)) == LowerCase(Trim(b));
}

}  // namespace kinelab
