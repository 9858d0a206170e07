#pragma once

#include <string>
#include <string_view>

#include "server/lab/apparatus.h"

namespace kinelab::lab {

// A number as a bench shows it, to `digits` significant digits: "0.1875 m/s" or "1.5 µC".
std::string ReadingText(double value, std::string_view unit, int digits = 4);

// Gives 0 for what is only the rounding of the arithmetic, such as the speed of a body at rest.
double WithoutRounding(double value, std::string_view unit, const Apparatus& apparatus);

double Rounded(double value, int significant_digits);

// A title, and the number on a line below it.
Text Captioned(const Text& title, double value, std::string_view unit);

}  // namespace kinelab::lab
