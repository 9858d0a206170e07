#pragma once

// These mirror GraphChoice and Graph in proto/kinelab/v1/notebook.proto, whose numbers the
// enumerations have.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "server/notebook/fit.h"
#include "server/notebook/reading.h"

namespace kinelab::notebook {

inline constexpr double kHighestPower = 4;

enum class GraphSource : uint8_t { kTable = 1, kRun };
enum class FitKind : uint8_t { kNone, kLine, kParabola, kSine };

struct GraphAxis {
  std::string quantity;
  double power = 1;

  bool operator==(const GraphAxis&) const = default;
};

// A range of the x axis, after its power. Both ends count.
struct Stretch {
  double from = 0;
  double to = 0;

  bool operator==(const Stretch&) const = default;
};

struct GraphChoice {
  GraphSource source = GraphSource::kTable;
  GraphAxis x;
  GraphAxis y;
  FitKind fit = FitKind::kNone;
  std::optional<Stretch> stretch;

  bool operator==(const GraphChoice&) const = default;
};

struct Graph {
  GraphChoice choice;
  Quantity x_axis;
  Quantity y_axis;
  std::vector<Point> points;
  std::vector<Point> curve;
  std::string equation;
  // The fit's coefficients, whose ids are "a", "b" and "c", or "amplitude", "period", "phase" and
  // "c". Then "slope" and "area".
  std::vector<Reading> results;
  Text problem;  // Empty if all is well.
};

// Refuses powers and stretches that make no sense. It does not know which quantities there are.
absl::Status CheckGraphChoice(const GraphChoice& choice);

// `values` are those of `x` and `y`, before their powers. A point that is then not finite, such as
// an empty cell or the root of a negative number, is left out.
Graph MakeGraph(const GraphChoice& choice, const Quantity& x, const Quantity& y,
                std::span<const Point> values);

}  // namespace kinelab::notebook
