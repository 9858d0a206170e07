// What the buttons under the board's graph do.

#include <algorithm>
#include <array>

#include "server/notebook/board.h"

namespace kinelab::notebook {
namespace {

// Those that straighten the graphs of a school course, the most common first.
constexpr std::array kSteppedPowers = {1.0, 2.0, 0.5, -1.0, -2.0, 3.0};

// The element `step` places after `current`, going round. An unknown one gives the first.
template <typename Elements, typename Element>
Element StepThrough(const Elements& elements, const Element& current, int step) {
  const int count = std::ssize(elements);
  const int index = std::ranges::find(elements, current) - elements.begin();
  if (count == 0) return current;
  return elements[index == count ? 0 : (index + step + count) % count];
}

// What an axis can show. Columns that are empty would only be in the way.
std::vector<std::string> AxisQuantities(const Notebook& notebook, GraphSource source) {
  std::vector<std::string> ids;
  if (source == GraphSource::kRun) {
    for (const Quantity& quantity : notebook.run_quantities()) ids.push_back(quantity.id);
    return ids;
  }
  const Table& table = notebook.table();
  for (int column = 0; column < std::ssize(table.columns()); ++column) {
    if (table.rows().empty() || table.HasValues(column)) {
      ids.push_back(table.columns()[column].quantity.id);
    }
  }
  return ids;
}

}  // namespace

std::optional<GraphChoice> ChoiceAfterPress(const Notebook& notebook, std::string_view button) {
  constexpr std::string_view kPrefix = "button_notebook_";
  if (!button.starts_with(kPrefix)) return std::nullopt;
  button.remove_prefix(kPrefix.size());
  GraphChoice choice = notebook.Choice();
  if (button == "run") return notebook.run_choice().value_or(GraphChoice{GraphSource::kRun});
  if (button == "table") {
    choice = notebook.table_choice().value_or(GraphChoice());
    for (GraphAxis* axis : {&choice.x, &choice.y}) {
      if (notebook.table().Find(axis->quantity) < 0) axis->quantity.clear();
    }
    return choice;
  }
  if (button == "fit") {
    constexpr std::array kFits = {FitKind::kNone, FitKind::kLine, FitKind::kParabola,
                                  FitKind::kSine};
    choice.fit = StepThrough(kFits, choice.fit, 1);
    return choice;
  }
  const bool is_x = button.starts_with("x_");
  if (!is_x && !button.starts_with("y_")) return std::nullopt;
  button.remove_prefix(2);
  GraphAxis& axis = is_x ? choice.x : choice.y;
  if (button == "power") {
    axis.power = StepThrough(kSteppedPowers, axis.power, 1);
  } else {
    const int step = button == "next" ? 1 : -1;
    axis = {StepThrough(AxisQuantities(notebook, choice.source), axis.quantity, step)};
  }
  if (is_x) choice.stretch.reset();  // It was in the old axis's unit.
  return choice;
}

}  // namespace kinelab::notebook
