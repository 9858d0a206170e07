#include "server/store/stored_notebook.h"

#include "common/status.h"
#include "server/lab/bench.h"
#include "server/notebook/shelf.h"
#include "server/room/notebook_messages.h"

namespace kinelab {
namespace {

void EncodeStoredNotebook(const notebook::Notebook& notebook, StoredNotebook& stored) {
  const notebook::TableContents& contents = notebook.table().contents();
  v1::Notebook page;
  ToMessage(notebook.table(), page);
  if (const auto& choice = notebook.table_choice()) {
    ToMessage(*choice, *page.mutable_graph()->mutable_choice());
  }
  stored.page = page.SerializeAsString();
  for (const notebook::Column& column : contents.columns) {
    stored.roles += static_cast<char>(column.role);
  }
  stored.next_row_id = contents.next_row_id;
  stored.students_chose = contents.students_chose;
}

absl::StatusOr<notebook::Notebook> DecodeStoredNotebook(const StoredNotebook& stored) {
  if (stored.format != kNotebookFormat) {
    return BadInput("its format is version {}, and this release knows {}", stored.format,
                    kNotebookFormat);
  }
  v1::Notebook page;
  if (!page.ParseFromString(stored.page) || stored.roles.size() != page.columns_size()) {
    return BadInput("it is damaged");
  }
  notebook::TableContents contents{.next_row_id = static_cast<uint32_t>(stored.next_row_id),
                                   .students_chose = stored.students_chose};
  for (const v1::NotebookColumn& column : page.columns()) {
    const auto role = static_cast<notebook::Role>(stored.roles[contents.columns.size()]);
    contents.columns.push_back({FromMessage(column.quantity()), role, column.chosen()});
  }
  for (const v1::NotebookRow& row : page.rows()) {
    contents.rows.push_back({row.id(), {row.values().begin(), row.values().end()}});
  }
  KINELAB_ASSIGN_OR_RETURN(notebook::Table table, notebook::Table::Restore(std::move(contents)));
  std::optional<notebook::GraphChoice> choice;
  if (page.has_graph()) {
    KINELAB_ASSIGN_OR_RETURN(choice, FromMessage(page.graph().choice()));
    choice->source = notebook::GraphSource::kTable;
  }
  return notebook::Notebook(std::move(table), std::move(choice));
}

}  // namespace

NotebookMarks CaptureNotebooks(const std::string& room, std::span<const lab::Bench> benches,
                               const NotebookMarks& saved, std::vector<StoredNotebook>& changes) {
  NotebookMarks marks;
  for (const lab::Bench& bench : benches) {
    for (const auto& [experiment, notebook] : bench.shelf().entries()) {
      if (!notebook.table().was_written_in()) continue;
      const std::pair key(bench.id(), experiment);
      marks[key] = notebook.revision();
      const auto mark = saved.find(key);
      if (mark != saved.end() && mark->second == notebook.revision()) continue;
      changes.push_back({room, bench.id(), experiment});
      EncodeStoredNotebook(notebook, changes.back());
    }
  }
  for (const auto& [key, revision] : saved) {
    if (marks.contains(key)) continue;
    changes.push_back(
        {.room = room, .bench_id = key.first, .experiment = key.second, .gone = true});
  }
  return marks;
}

absl::Status RestoreNotebook(const StoredNotebook& stored, lab::Bench& bench) {
  KINELAB_ASSIGN_OR_RETURN(notebook::Notebook notebook, DecodeStoredNotebook(stored));
  bench.shelf().Restore(stored.experiment, std::move(notebook));
  return absl::OkStatus();
}

}  // namespace kinelab
