#include "server/study/station/words.h"

#include <algorithm>
#include <string>
#include <string_view>

namespace kinelab::study {
namespace {

std::string_view FirstCharacter(std::string_view text) {
  size_t bytes = 1;
  while (bytes < text.size() && (text[bytes] & 0xc0) == 0x80) ++bytes;
  return text.substr(0, bytes);
}

// From U+3000 on, where the scripts of East Asia lie.
bool IsWide(std::string_view character) { return static_cast<unsigned char>(character[0]) >= 0xe3; }

std::string WrappedLines(std::string_view text, int columns) {
  constexpr std::string_view kClosing = "，。、；：？！）》”";
  constexpr size_t kNowhere = std::string::npos;
  std::string lines;
  int column = 0;
  size_t break_at = kNowhere;  // The last place in this line where it may end.
  int break_column = 0;
  while (!text.empty()) {
    const std::string_view character = FirstCharacter(text);
    text.remove_prefix(character.size());
    if (character == " " || (IsWide(character) && kClosing.find(character) == kNowhere)) {
      break_at = lines.size();
      break_column = column;
    }
    lines += character;
    column += IsWide(character) ? 2 : 1;
    if (character == "\n") {
      column = 0;
      break_at = kNowhere;
    } else if (column > columns && break_at != kNowhere) {
      const int space = lines[break_at] == ' ';
      lines.replace(break_at, space, "\n");
      column -= break_column + space;
      break_at = kNowhere;
    }
  }
  return lines;
}

}  // namespace

scene::Text Wrapped(const scene::Text& text, int columns) {
  return {WrappedLines(text.en, columns), WrappedLines(text.zh, columns)};
}

int LineCount(const scene::Text& text) {
  return 1 + std::max(std::count(text.en.begin(), text.en.end(), '\n'),
                      std::count(text.zh.begin(), text.zh.end(), '\n'));
}

scene::Text Joined(std::initializer_list<scene::Text> pieces) {
  scene::Text whole;
  for (const scene::Text& piece : pieces) {
    whole.en += piece.en;
    whole.zh += piece.zh.empty() ? piece.en : piece.zh;
  }
  return whole;
}

}  // namespace kinelab::study
