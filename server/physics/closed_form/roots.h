#pragma once

// Exact contact times: when a gap, given in closed form, first closes. Each search splits time at
// the gap's turning points and bisects to the last bit, so that it cannot step over a contact.
//
// A gap that is closed at the start counts when it has closed by 1e-12 more. So the answer is
// always later than now, and things that touch without pressing cause no event.

#include <array>

namespace kinelab::physics::plane {

// offset + slope t + cosine cos(ωt) + sine sin(ωt)
struct Wave {
  double offset = 0;
  double slope = 0;
  double cosine = 0;
  double sine = 0;
  double omega_rad_s = 1;

  double At(double time_s) const;
  double RateAt(double time_s) const;
  double IntegralTo(double time_s) const;
};

// The waves must have the same ω.
Wave operator+(const Wave& first, const Wave& second);
Wave operator-(const Wave& first, const Wave& second);
Wave operator+(Wave wave, double constant);
Wave operator*(double factor, const Wave& wave);

// Infinite if it never closes.
double TimeToClose(const Wave& gap);

// Coefficients, from the constant up.
using Quartic = std::array<double, 5>;

// Infinite if it does not close by `horizon_s`, which may itself be infinite.
double TimeToClose(Quartic gap, double horizon_s);

}  // namespace kinelab::physics::plane
