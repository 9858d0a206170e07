#include "server/network/caller.h"

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab {

absl::Status CheckRoute(std::string_view route, std::string_view room) {
  const std::string wanted = "room=" + absl::BytesToHexString({room.data(), room.size()});
  if (route.empty() || absl::EqualsIgnoreCase({route.data(), route.size()}, wanted)) {
    return absl::OkStatus();
  }
  return BadInput("the proxy needs the room's name: send {} as kinelab-room, or in ?room=",
                  Quoted(room));
}

std::string_view BearerTokenIn(std::string_view authorization) {
  constexpr absl::string_view kScheme = "Bearer ";
  const bool is_bearer =
      absl::StartsWithIgnoreCase({authorization.data(), authorization.size()}, kScheme);
  return is_bearer ? authorization.substr(kScheme.size()) : "";
}

}  // namespace kinelab
