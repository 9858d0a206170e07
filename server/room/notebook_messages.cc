#include "server/room/notebook_messages.h"

#include "common/status.h"
#include "server/room/descriptions.h"

namespace kinelab {
namespace {

void WriteReading(const notebook::Reading& reading, v1::Reading& message) {
  ToMessage(reading.quantity, *message.mutable_quantity());
  if (reading.value) message.set_value(*reading.value);
  message.set_uncertainty(reading.uncertainty);
  message.set_instrument(reading.instrument);
}

void WriteGraphAxis(const notebook::GraphAxis& axis, v1::GraphAxis& message) {
  message.set_quantity(axis.quantity);
  message.set_power(axis.power);
}

notebook::GraphAxis ReadGraphAxis(const v1::GraphAxis& message) {
  return {message.quantity(), message.power() == 0 ? 1 : message.power()};
}

void WriteGraph(const notebook::Graph& graph, v1::Graph& message) {
  ToMessage(graph.choice, *message.mutable_choice());
  ToMessage(graph.x_axis, *message.mutable_x_axis());
  ToMessage(graph.y_axis, *message.mutable_y_axis());
  for (const notebook::Point& point : graph.points) {
    message.add_x(point.x);
    message.add_y(point.y);
  }
  for (const notebook::Point& point : graph.curve) {
    message.add_fit_x(point.x);
    message.add_fit_y(point.y);
  }
  message.set_equation(graph.equation);
  for (const notebook::Reading& result : graph.results)
    WriteReading(result, *message.add_results());
  if (!graph.problem.en.empty()) ToMessage(graph.problem, *message.mutable_problem());
}

}  // namespace

void ToMessage(const notebook::Quantity& quantity, v1::Quantity& message) {
  message.set_id(quantity.id);
  ToMessage(quantity.title, *message.mutable_title());
  message.set_unit(quantity.unit);
}

void ToMessage(std::span<const notebook::Reading> readings, v1::Readings& message) {
  for (const notebook::Reading& reading : readings) WriteReading(reading, *message.add_readings());
}

void ToMessage(const notebook::GraphChoice& choice, v1::GraphChoice& message) {
  message.set_source(static_cast<v1::GraphSource>(choice.source));
  WriteGraphAxis(choice.x, *message.mutable_x());
  WriteGraphAxis(choice.y, *message.mutable_y());
  message.set_fit(static_cast<v1::FitKind>(choice.fit));
  if (!choice.stretch) return;
  message.mutable_stretch()->set_from(choice.stretch->from);
  message.mutable_stretch()->set_to(choice.stretch->to);
}

void ToMessage(const notebook::Table& table, v1::Notebook& message) {
  for (const notebook::Column& column : table.columns()) {
    v1::NotebookColumn& added = *message.add_columns();
    ToMessage(column.quantity, *added.mutable_quantity());
    added.set_chosen(column.chosen);
  }
  for (const notebook::Row& row : table.rows()) {
    v1::NotebookRow& added = *message.add_rows();
    added.set_id(row.id);
    added.mutable_values()->Add(row.values.begin(), row.values.end());
  }
}

void ToMessage(const notebook::Notebook& notebook, v1::Notebook& message) {
  ToMessage(notebook.table(), message);
  WriteGraph(notebook.graph(), *message.mutable_graph());
  for (const notebook::Quantity& quantity : notebook.run_quantities()) {
    ToMessage(quantity, *message.add_run_quantities());
  }
}

notebook::Quantity FromMessage(const v1::Quantity& message) {
  return {message.id(), {message.title().en(), message.title().zh()}, message.unit()};
}

absl::StatusOr<notebook::GraphChoice> FromMessage(const v1::GraphChoice& message) {
  if (!v1::GraphSource_IsValid(message.source())) {
    return BadInput("this server does not know graph source {}",
                    static_cast<int>(message.source()));
  }
  if (!v1::FitKind_IsValid(message.fit())) {
    return BadInput("this server does not know fit {}", static_cast<int>(message.fit()));
  }
  const bool of_run = message.source() == v1::GRAPH_SOURCE_RUN;
  notebook::GraphChoice choice{of_run ? notebook::GraphSource::kRun : notebook::GraphSource::kTable,
                               ReadGraphAxis(message.x()), ReadGraphAxis(message.y()),
                               static_cast<notebook::FitKind>(message.fit())};
  if (message.has_stretch()) choice.stretch = {message.stretch().from(), message.stretch().to()};
  KINELAB_RETURN_IF_ERROR(notebook::CheckGraphChoice(choice));
  return choice;
}

}  // namespace kinelab
