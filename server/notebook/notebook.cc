#include "server/notebook/notebook.h"

#include <algorithm>
#include <utility>

#include "common/status.h"

namespace kinelab::notebook {
namespace {

// The id of the column that best suits an axis, other than `taken`. A cause goes along x, and an
// effect up y.
std::string BestColumnFor(const Table& table, bool is_x, const std::string& taken) {
  std::string best;
  int best_score = -1;
  for (int index = 0; index < std::ssize(table.columns()); ++index) {
    const Column& column = table.columns()[index];
    if (column.quantity.id == taken) continue;
    const bool suits = is_x == (column.role == Role::kSetting);
    const int score = 8 * column.chosen + (is_x ? 2 : 5) * suits + 3 * table.Varies(index) +
                      table.HasValues(index);
    if (score <= best_score) continue;
    best = column.quantity.id;
    best_score = score;
  }
  return best.empty() ? taken : best;
}

}  // namespace

Notebook::Notebook(Table table, std::optional<GraphChoice> choice)
    : table_(std::move(table)), table_choice_(std::move(choice)) {}

void Notebook::Offer(std::span<const Reading> readings) {
  if (table_.Offer(readings)) CountChange();
}

absl::Status Notebook::Record(std::span<const Reading> readings) {
  Offer(readings);
  return CountChangeIfOk(table_.Record(readings));
}

absl::Status Notebook::DeleteRow(uint32_t id) { return CountChangeIfOk(table_.DeleteRow(id)); }

void Notebook::ClearTable() {
  table_.Clear();
  if (table_choice_) table_choice_->stretch.reset();
  CountChange();
}

absl::Status Notebook::ChooseColumns(std::span<const std::string> ids) {
  return CountChangeIfOk(table_.ChooseColumns(ids));
}

void Notebook::SetRunQuantities(std::vector<Quantity> quantities) {
  if (quantities == run_quantities_) return;
  run_quantities_ = std::move(quantities);
  if (run_choice_ && (FindQuantity(GraphSource::kRun, run_choice_->x.quantity) == nullptr ||
                      FindQuantity(GraphSource::kRun, run_choice_->y.quantity) == nullptr)) {
    run_choice_.reset();
    run_values_.clear();
    shows_run_ = false;
  }
  CountChange();
}

absl::Status Notebook::ChooseGraph(GraphChoice choice, RunSampler sample) {
  KINELAB_RETURN_IF_ERROR(CheckGraphChoice(choice));
  const bool of_run = choice.source == GraphSource::kRun;
  if (of_run && run_quantities_.empty()) return BadInput("the run has no quantities to plot");
  for (const std::string& id : {choice.x.quantity, choice.y.quantity}) {
    if (id.empty() || FindQuantity(choice.source, id) != nullptr) continue;
    return BadInput("the {} \"{:.64}\"", of_run ? "run has no quantity" : "table has no column",
                    id);
  }
  if (of_run) {
    FillInAxes(choice);
    const bool keeps_points = shows_run_ && !run_values_.empty() && choice != *run_choice_ &&
                              choice.x.quantity == run_choice_->x.quantity &&
                              choice.y.quantity == run_choice_->y.quantity;
    if (!keeps_points) run_values_ = sample(choice.x.quantity, choice.y.quantity);
  }
  shows_run_ = of_run;
  (of_run ? run_choice_ : table_choice_) = std::move(choice);
  CountChange();
  return absl::OkStatus();
}

GraphChoice Notebook::Choice() const {
  GraphChoice choice = (shows_run_ ? run_choice_ : table_choice_).value_or(GraphChoice());
  FillInAxes(choice);
  return choice;
}

const Graph& Notebook::graph() const {
  if (graph_) return *graph_;
  const GraphChoice choice = Choice();
  const Quantity* x = FindQuantity(choice.source, choice.x.quantity);
  const Quantity* y = FindQuantity(choice.source, choice.y.quantity);
  if (x == nullptr || y == nullptr) return graph_.emplace(MakeGraph(choice, {}, {}, {}));
  if (shows_run_) return graph_.emplace(MakeGraph(choice, *x, *y, run_values_));
  std::vector<Point> values;
  const int x_column = table_.Find(x->id);
  const int y_column = table_.Find(y->id);
  for (const Row& row : table_.rows())
    values.push_back({row.values[x_column], row.values[y_column]});
  return graph_.emplace(MakeGraph(choice, *x, *y, values));
}

void Notebook::CountChange() {
  ++revision_;
  graph_.reset();
}

absl::Status Notebook::CountChangeIfOk(absl::Status status) {
  if (status.ok()) CountChange();
  return status;
}

const Quantity* Notebook::FindQuantity(GraphSource source, const std::string& id) const {
  if (source == GraphSource::kRun) {
    const auto found = std::ranges::find(run_quantities_, id, &Quantity::id);
    return found == run_quantities_.end() ? nullptr : &*found;
  }
  const int column = table_.Find(id);
  return column < 0 ? nullptr : &table_.columns()[column].quantity;
}

// Gives a quantity to each axis that has none, or whose column has gone with its instrument.
void Notebook::FillInAxes(GraphChoice& choice) const {
  const bool of_run = choice.source == GraphSource::kRun;
  if (FindQuantity(choice.source, choice.y.quantity) == nullptr) {
    choice.y.quantity = of_run ? run_quantities_[run_quantities_.size() > 1 ? 1 : 0].id
                               : BestColumnFor(table_, /*is_x=*/false, choice.x.quantity);
  }
  if (FindQuantity(choice.source, choice.x.quantity) == nullptr) {
    choice.x.quantity = of_run ? run_quantities_.front().id
                               : BestColumnFor(table_, /*is_x=*/true, choice.y.quantity);
  }
}

}  // namespace kinelab::notebook
