#include "server/lab/reading_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/formats/text.h"
#include "server/notebook/number_text.h"

namespace kinelab::lab {
namespace {

bool IsOneOf(std::string_view unit, std::initializer_list<std::string_view> units) {
  return std::ranges::find(units, unit) != units.end();
}

}  // namespace

std::string ReadingText(double value, std::string_view unit, int digits) {
  struct Prefix {
    const char* sign;
    double factor;
    double below;  // It is taken for a value from `factor` up to this.
  };
  constexpr std::array<Prefix, 4> kPrefixes = {
      {{"n", 1e-9, 1e-7}, {"µ", 1e-6, 1e-4}, {"m", 1e-3, 1e-2}, {"k", 1e3, 1e9}}};
  const double size = std::abs(value);
  const bool takes_prefix =
      IsOneOf(unit, {"C", "T"}) || (IsOneOf(unit, {"m", "m/s"}) && size >= 1e5);
  std::string_view sign;
  for (const Prefix& prefix : kPrefixes) {
    if (!takes_prefix || size < prefix.factor / 10 || size >= prefix.below) continue;
    sign = prefix.sign;
    value /= prefix.factor;
    break;
  }
  const std::string number = notebook::FormatShort(value, digits);
  return fmt::format("{}{}{}{}", number, unit.empty() || unit == "°" ? "" : " ", sign, unit);
}

double WithoutRounding(double value, std::string_view unit, const Apparatus& apparatus) {
  if (IsOneOf(unit, {"C", "kg", "s"})) return value;
  double faintest = 1e-9;
  if (IsOneOf(unit, {"N", "J", "N·s", "kg·m/s"})) {
    const auto& lightest =
        *std::ranges::min_element(apparatus.model.bodies, {}, &physics::BodyModel::mass_kg);
    faintest *=
        lightest.mass_kg * std::min(apparatus.scale.speed(), apparatus.scale.acceleration());
  } else {
    faintest *= std::min(apparatus.scale.length_m, 1.0);
  }
  return std::abs(value) < faintest ? 0 : value;
}

double Rounded(double value, int significant_digits) {
  return ParseNumber(fmt::format("{:.{}g}", value, significant_digits)).value_or(value);
}

Text Captioned(const Text& title, double value, std::string_view unit) {
  const std::string reading = "\n" + ReadingText(value, unit);
  return {title.en + reading, title.zh.empty() ? "" : title.zh + reading};
}

}  // namespace kinelab::lab
