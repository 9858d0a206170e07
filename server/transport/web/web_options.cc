#include "server/transport/web/web_options.h"

#include <string_view>

#include "absl/strings/ascii.h"
#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab {

absl::StatusOr<std::string> OriginOfUrl(const std::string& url) {
  std::string origin = absl::AsciiStrToLower(url);
  if (origin.ends_with('/')) origin.pop_back();
  if (origin.ends_with(":443")) origin.resize(origin.size() - 4);
  constexpr std::string_view kScheme = "https://";
  if (!origin.starts_with(kScheme) || origin.size() == kScheme.size() ||
      origin.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.:[]", kScheme.size()) !=
          std::string::npos) {
    return BadInput("the public URL must be https://HOST or https://HOST:PORT, not {}",
                    Quoted(url));
  }
  return origin;
}

}  // namespace kinelab
