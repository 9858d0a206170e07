#include "server/lab/reading_text.h"

#include <fmt/format.h>

#include <cmath>

#include "common/formats/text.h"

namespace kinelab::lab {

std::string ReadingText(double value, std::string_view unit, int digits) {
  if (!std::isfinite(value)) return "–";
  // Up to a million, a number is written out in full.
  const bool is_whole = std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < 1e6;
  std::string text =
      is_whole ? fmt::format("{:.0f}", value) : fmt::format("{:.{}g}", value + 0.0, digits);
  // Not every headset's font has raised digits.
  if (const size_t mark = text.find('e'); mark != std::string::npos) {
    text = fmt::format("{}×10^{}", text.substr(0, mark), std::stoi(text.substr(mark + 1)));
  }
  return unit.empty() ? text : fmt::format("{}{}{}", text, unit == "°" ? "" : " ", unit);
}

double Tidied(double value) { return ParseNumber(fmt::format("{:.15g}", value)).value_or(value); }

Text Captioned(const Text& title, double value, std::string_view unit) {
  const std::string reading = "\n" + ReadingText(value, unit);
  return {title.en + reading, title.zh.empty() ? "" : title.zh + reading};
}

}  // namespace kinelab::lab
