#pragma once

#include <toml++/toml.h>

#include "absl/status/statusor.h"
#include "common/formats/text_reader.h"

namespace kinelab {

// All of `reader`, up to 64 KiB, as TOML. A mistake is named with its line.
absl::StatusOr<toml::table> ParseToml(TextReader& reader);
// The same file as UTF-8, line for line, without parsing it.
absl::StatusOr<std::string> ReadTomlText(TextReader& reader);

}  // namespace kinelab
