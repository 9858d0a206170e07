#pragma once

// The units of powers, slopes and areas. A unit is text such as "kg·m/s²": symbols joined by "·",
// "*", a space or "/", with exponents raised or after "^". Like symbols are gathered, and none is
// converted into another, since a teacher's file may use any.

#include <string>
#include <string_view>

#include "server/notebook/reading.h"

namespace kinelab::notebook {

// The unit of first × secondᵖᵒʷᵉʳ. ("m/s", "s", -1) gives "m/s²".
std::string UnitTimesPower(std::string_view first, std::string_view second, double power);

// Such as "Period²" in "s²", "√Length" in "√m", or "1/Mass" in "1/kg". The id stays.
Quantity RaiseQuantity(const Quantity& quantity, double power);

}  // namespace kinelab::notebook
