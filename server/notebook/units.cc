#include "server/notebook/units.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <vector>

#include "server/notebook/number_text.h"

namespace kinelab::notebook {
namespace {

struct UnitFactor {
  std::string symbol;
  double exponent;
};

bool Consume(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Takes a raised digit off the front of `text` and returns it, or else returns -1.
int ConsumeRaisedDigit(std::string_view& text) {
  for (int digit = 0; digit <= 9; ++digit) {
    if (Consume(text, Superscript(digit))) return digit;
  }
  return -1;
}

// Takes an exponent off the front of `text`. Without one there, it leaves `text` and returns 1.
double ConsumeExponent(std::string_view& text) {
  double exponent = 1;
  if (Consume(text, "^")) {
    text.remove_prefix(std::from_chars(text.data(), text.data() + text.size(), exponent).ptr -
                       text.data());
    return std::isfinite(exponent) ? exponent : 1;
  }
  const double sign = Consume(text, "⁻") ? -1 : 1;
  int digit = ConsumeRaisedDigit(text);
  if (digit < 0) return sign;
  for (exponent = 0; digit >= 0; digit = ConsumeRaisedDigit(text)) exponent = 10 * exponent + digit;
  return sign * exponent;
}

bool ConsumeTimes(std::string_view& text) {
  return Consume(text, "·") || Consume(text, "*") || Consume(text, " ") || Consume(text, "(") ||
         Consume(text, ")");
}

// Whether `text` starts with something that is no part of a symbol.
bool EndsSymbol(std::string_view text) {
  const size_t size = text.size();
  if (size == 0 || text.front() == '/' || ConsumeTimes(text)) return true;
  ConsumeExponent(text);
  return text.size() != size;
}

// Multiplies `factors` by unitᵖᵒʷᵉʳ. All that follows a "/" divides.
void MultiplyByUnit(std::string_view unit, double power, std::vector<UnitFactor>& factors) {
  double side = 1;
  while (!unit.empty()) {
    if (Consume(unit, "/")) side = -1;
    if (ConsumeTimes(unit)) continue;
    const double root = Consume(unit, "√") ? 0.5 : 1;
    std::string symbol;
    for (; !EndsSymbol(unit); unit.remove_prefix(1)) symbol += unit.front();
    const double exponent = ConsumeExponent(unit) * root * side * power;
    if (symbol.empty() || symbol == "1") continue;
    const auto same = std::ranges::find(factors, symbol, &UnitFactor::symbol);
    if (same == factors.end()) {
      factors.push_back({std::move(symbol), exponent});
    } else {
      same->exponent += exponent;
    }
  }
}

// `exponent` is positive.
std::string WritePower(const std::string& base, double exponent) {
  if (exponent == 1) return base;
  if (exponent == 0.5) return "√" + base;
  if (exponent == std::round(exponent) && exponent < 100) return base + Superscript(exponent);
  return fmt::format("{}^{:.4g}", base, exponent);
}

std::string WriteUnit(const std::vector<UnitFactor>& factors) {
  std::vector<std::string> above;
  std::vector<std::string> below;
  for (const auto& [symbol, exponent] : factors) {
    if (std::abs(exponent) < 1e-9) continue;
    (exponent > 0 ? above : below).push_back(WritePower(symbol, std::abs(exponent)));
  }
  std::string top = fmt::format("{}", fmt::join(above, "·"));
  if (below.empty()) return top;
  const std::string bottom = fmt::format("{}", fmt::join(below, "·"));
  return (top.empty() ? "1" : top) + "/" + (below.size() > 1 ? "(" + bottom + ")" : bottom);
}

std::string RaiseTitle(const std::string& title, double power) {
  if (power == 1 || title.empty()) return title;
  const bool is_one_word = title.find(' ') == std::string::npos;
  const std::string raised = WritePower(is_one_word ? title : "(" + title + ")", std::abs(power));
  return power < 0 ? "1/" + raised : raised;
}

}  // namespace

std::string UnitTimesPower(std::string_view first, std::string_view second, double power) {
  std::vector<UnitFactor> factors;
  MultiplyByUnit(first, 1, factors);
  MultiplyByUnit(second, power, factors);
  return WriteUnit(factors);
}

Quantity RaiseQuantity(const Quantity& quantity, double power) {
  if (power == 1) return quantity;
  return {quantity.id,
          {RaiseTitle(quantity.title.en, power), RaiseTitle(quantity.title.zh, power)},
          UnitTimesPower("", quantity.unit, power)};
}

}  // namespace kinelab::notebook
