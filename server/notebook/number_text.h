#pragma once

// Numbers as a physics book prints them.

#include <string>
#include <string_view>

#include "server/notebook/reading.h"

namespace kinelab::notebook {

// Such as "2.007", "−0.2500" or "3.986×10¹⁴". What is not finite is "–".
std::string FormatNumber(double value, int significant_digits = 4);
// The same without zeros at the end, for a setting or a mark on an axis.
std::string FormatShort(double value, int significant_digits = 4);

// Such as "9.81 ± 0.04 m/s²" or "(1.759 ± 0.012)×10¹¹ C/kg". The uncertainty has two digits if it
// starts with 1 or 2, and else one, and the value ends at the same place. Without an uncertainty,
// or with one that is only the rounding of arithmetic, the value has four digits.
std::string FormatMeasured(double value, double uncertainty, std::string_view unit,
                           int most_uncertain_digits = 2);
// As FormatMeasured, or "–" if there is nothing to read. An instrument's display ends at its first
// uncertain digit.
std::string FormatReading(const Reading& reading);
// The same without the uncertainty, where there is no room for it. An exact value has
// `exact_digits`.
std::string FormatValue(const Reading& reading, int exact_digits = 4);

// Such as "Length (m)".
Text TitleWithUnit(const Quantity& quantity);

// Such as "⁻¹²".
std::string Superscript(int number);

}  // namespace kinelab::notebook
