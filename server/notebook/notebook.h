#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "server/notebook/graph.h"
#include "server/notebook/table.h"

namespace kinelab::notebook {

// Gives the last seconds of the run, as the values of the two quantities with these ids.
using RunSampler = absl::FunctionRef<std::vector<Point>(const std::string&, const std::string&)>;

// A group's table and graph, for one experiment. A call that is refused changes nothing.
class Notebook {
 public:
  Notebook() = default;
  // `choice` is what table_choice() gave.
  Notebook(Table table, std::optional<GraphChoice> choice);

  // These are the table's.
  void Offer(std::span<const Reading> readings);
  absl::Status Record(std::span<const Reading> readings);
  absl::Status DeleteRow(uint32_t id);
  void ClearTable();
  absl::Status ChooseColumns(std::span<const std::string> ids);

  // Says what a graph of the run may show, with the time first. If the graph shows anything else,
  // as when the teacher has just hidden it, its points are forgotten and the table is shown.
  void SetRunQuantities(std::vector<Quantity> quantities);
  // An axis without a quantity gets a sensible one. A graph of the run takes new points from
  // `sample`, unless the choice changes only its powers, fit or stretch: those work on what the
  // students are looking at.
  absl::Status ChooseGraph(GraphChoice choice, RunSampler sample);

  const Table& table() const { return table_; }
  const std::vector<Quantity>& run_quantities() const { return run_quantities_; }
  // What the graph shows. Until the students choose, that follows the table.
  GraphChoice Choice() const;
  // What was last chosen for each source, if anything.
  const std::optional<GraphChoice>& table_choice() const { return table_choice_; }
  const std::optional<GraphChoice>& run_choice() const { return run_choice_; }
  // It is worked out when first asked for, so a burst of changes costs one fit.
  const Graph& graph() const;
  // Changes with any of the above.
  uint64_t revision() const { return revision_; }

 private:
  void CountChange();
  absl::Status CountChangeIfOk(absl::Status status);
  const Quantity* FindQuantity(GraphSource source, const std::string& id) const;
  void FillInAxes(GraphChoice& choice) const;

  Table table_;
  std::vector<Quantity> run_quantities_;
  std::optional<GraphChoice> table_choice_;
  std::optional<GraphChoice> run_choice_;
  bool shows_run_ = false;
  std::vector<Point> run_values_;
  mutable std::optional<Graph> graph_;
  uint64_t revision_ = 1;
};

}  // namespace kinelab::notebook
