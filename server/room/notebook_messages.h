#pragma once

// A notebook as the contract's messages, and back.

#include <span>

#include "absl/status/statusor.h"
#include "kinelab/v1/notebook.pb.h"
#include "server/notebook/notebook.h"

namespace kinelab {

void ToMessage(const notebook::Quantity& quantity, v1::Quantity& message);
void ToMessage(std::span<const notebook::Reading> readings, v1::Readings& message);
void ToMessage(const notebook::GraphChoice& choice, v1::GraphChoice& message);
// Fills in only the columns and the rows.
void ToMessage(const notebook::Table& table, v1::Notebook& message);
void ToMessage(const notebook::Notebook& notebook, v1::Notebook& message);

notebook::Quantity FromMessage(const v1::Quantity& message);
// Without a source, the graph is of the table.
absl::StatusOr<notebook::GraphChoice> FromMessage(const v1::GraphChoice& message);

}  // namespace kinelab
