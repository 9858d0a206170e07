#include "server/room/toml_file.h"

#include <string>

#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab {

absl::StatusOr<std::string> ReadTomlText(TextReader& reader) {
  constexpr size_t kMaxBytes = 64 * 1024;
  std::string text;
  for (;;) {
    KINELAB_ASSIGN_OR_RETURN(const bool more, reader.NextLine());
    if (!more) break;
    const std::string& line = reader.line();
    if (reader.code_page_guessed() && !Trim(line).starts_with('#')) {
      return reader.ErrorAt(reader.line_number(), "this is not Unicode; save the file as UTF-8");
    }
    (text += Trim(line)) += '\n';
    if (text.size() > kMaxBytes) {
      return BadInput("{} is larger than {} bytes", reader.name(), kMaxBytes);
    }
  }
  return text;
}

absl::StatusOr<toml::table> ParseToml(TextReader& reader) {
  KINELAB_ASSIGN_OR_RETURN(const std::string text, ReadTomlText(reader));
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    return reader.ErrorAt(error.source().begin.line, error.description());
  }
}

}  // namespace kinelab
