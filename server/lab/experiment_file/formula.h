#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace kinelab::lab {

inline constexpr size_t kMaxFormulaBytes = 400;

// Arithmetic on named numbers. It has no loops, no assignment and no way to reach anything else, so
// its length bounds its time. Any thread may use it.
class Formula {
 public:
  static absl::StatusOr<std::shared_ptr<const Formula>> Compile(const std::string& text);

  // The names in it, besides functions and pi.
  std::span<const std::string> names() const { return names_; }
  size_t size() const { return text_.size(); }  // In bytes.
  // `values` has one for each name. The result may be infinite or NaN.
  double Evaluate(std::span<const double> values) const;

  static bool IsReserved(std::string_view name);

 private:
  std::string text_;
  std::vector<std::string> names_;
};

// Letters, digits and "_", and no digit first.
bool IsFormulaName(std::string_view name);

}  // namespace kinelab::lab
