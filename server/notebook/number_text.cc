#include "server/notebook/number_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace kinelab::notebook {
namespace {

constexpr std::string_view kNothing = "–";

// The power of ten of the first digit, once `value` is rounded to so many digits.
int ExponentOf(double value, int significant_digits) {
  const std::string text = fmt::format("{:.{}e}", value, significant_digits - 1);
  return std::stoi(text.substr(text.find('e') + 1));
}

bool NeedsPowerOfTen(int exponent) { return exponent >= 6 || exponent < -4; }

// Rounds to the digit that stands for 10^`last_place`, and writes a true minus sign.
std::string WriteToPlace(double value, int last_place) {
  if (last_place > 0) {
    const double step = std::pow(10.0, last_place);
    value = std::round(value / step) * step;
  }
  const std::string digits = fmt::format("{:.{}f}", std::abs(value), std::max(-last_place, 0));
  const bool is_zero = digits.find_first_not_of("0.") == std::string::npos;
  return value < 0 && !is_zero ? "−" + digits : digits;
}

std::string WithoutEndZeros(std::string digits) {
  if (digits.find('.') == std::string::npos) return digits;
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return digits;
}

std::string WriteNumber(double value, int significant_digits, bool keeps_zeros) {
  if (!std::isfinite(value)) return std::string(kNothing);
  if (!std::isnormal(value)) return "0";
  const int exponent = ExponentOf(value, significant_digits);
  const int shift = NeedsPowerOfTen(exponent) ? exponent : 0;
  std::string digits =
      WriteToPlace(value / std::pow(10.0, shift), exponent - shift - significant_digits + 1);
  if (!keeps_zeros) digits = WithoutEndZeros(std::move(digits));
  return shift == 0 ? digits : digits + "×10" + Superscript(shift);
}

// A degree sign follows its number without a space.
std::string UnitAfterNumber(std::string_view unit) {
  return (unit.empty() || unit == "°" ? "" : " ") + std::string(unit);
}

}  // namespace

std::string FormatNumber(double value, int significant_digits) {
  return WriteNumber(value, significant_digits, /*keeps_zeros=*/true);
}

std::string FormatShort(double value, int significant_digits) {
  return WriteNumber(value, significant_digits, /*keeps_zeros=*/false);
}

std::string FormatMeasured(double value, double uncertainty, std::string_view unit,
                           int most_uncertain_digits) {
  if (!std::isfinite(value)) return std::string(kNothing);
  constexpr double kRoundingShare = 1e-7;
  if (!std::isnormal(uncertainty) || uncertainty < kRoundingShare * std::abs(value)) {
    return FormatNumber(value) + UnitAfterNumber(unit);
  }
  const int first_place = ExponentOf(uncertainty, 2);
  const bool two_digits =
      most_uncertain_digits > 1 && uncertainty / std::pow(10.0, first_place) < 2.95;
  const int last_place = first_place - (two_digits ? 1 : 0);
  const int exponent = ExponentOf(std::max(std::abs(value), uncertainty), 4);
  const int shift = NeedsPowerOfTen(exponent) ? exponent : 0;
  const double scale = std::pow(10.0, shift);
  const std::string both = WriteToPlace(value / scale, last_place - shift) + " ± " +
                           WriteToPlace(uncertainty / scale, last_place - shift);
  return (shift == 0 ? both : "(" + both + ")×10" + Superscript(shift)) + UnitAfterNumber(unit);
}

std::string FormatReading(const Reading& reading) {
  if (!reading.value) return std::string(kNothing);
  return FormatMeasured(*reading.value, reading.uncertainty, reading.quantity.unit,
                        reading.instrument.empty() ? 2 : 1);
}

std::string FormatValue(const Reading& reading, int exact_digits) {
  if (!reading.value) return std::string(kNothing);
  int digits = exact_digits;
  if (std::isnormal(*reading.value) && std::isnormal(reading.uncertainty)) {
    digits =
        std::clamp(ExponentOf(*reading.value, 8) - ExponentOf(reading.uncertainty, 2) + 1, 1, 8);
  }
  return FormatNumber(*reading.value, digits) + UnitAfterNumber(reading.quantity.unit);
}

Text TitleWithUnit(const Quantity& quantity) {
  return quantity.unit.empty() ? quantity.title
                               : Join(quantity.title, {" (" + quantity.unit + ")"});
}

std::string Superscript(int number) {
  constexpr std::array kDigits = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text;
  for (const char each : std::to_string(number)) text += each == '-' ? "⁻" : kDigits[each - '0'];
  return text;
}

}  // namespace kinelab::notebook
