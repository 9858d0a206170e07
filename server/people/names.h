#pragma once

// The text that people choose: their names, and the names and codes of rooms.

#include <string_view>

#include "absl/status/status.h"

namespace kinelab {

inline constexpr size_t kMaxNameBytes = 64;
inline constexpr size_t kMaxJoinCodeBytes = 32;

// Each names what is wrong and what is allowed. A person's name may be empty.
absl::Status CheckPersonName(std::string_view name);
absl::Status CheckRoomName(std::string_view name);
absl::Status CheckJoinCode(std::string_view code);

// But for the case of A to Z, and spaces at the ends.
bool IsSameName(std::string_view a, std::string_view b);

}  // namespace kinelab
