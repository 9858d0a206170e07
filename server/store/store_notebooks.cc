// The table of the benches' notebooks.

#include "common/status.h"
#include "server/store/database.h"
#include "server/store/store.h"

namespace kinelab {

absl::Status Store::SaveNotebook(const StoredNotebook& notebook) {
  if (notebook.gone) {
    return database_->Run("DELETE FROM notebooks WHERE room = ? AND bench = ? AND experiment = ?",
                          {notebook.room, notebook.bench_id, notebook.experiment});
  }
  return database_->Run(
      "REPLACE INTO notebooks (room, bench, experiment, format, page, roles, next_row_id, "
      "students_chose) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
      {notebook.room, notebook.bench_id, notebook.experiment, notebook.format,
       SqlBlob{notebook.page}, SqlBlob{notebook.roles}, notebook.next_row_id,
       static_cast<int64_t>(notebook.students_chose)});
}

absl::StatusOr<std::vector<StoredNotebook>> Store::LoadNotebooks(const std::string& room) {
  const std::lock_guard lock(mutex_);
  std::vector<StoredNotebook> notebooks;
  KINELAB_RETURN_IF_ERROR(database_->Run(
      "SELECT bench, experiment, format, page, roles, next_row_id, students_chose FROM notebooks "
      "WHERE room = ? ORDER BY id",
      {room}, [&](SqlRow& row) {
        notebooks.push_back({room, static_cast<uint32_t>(row.Integer()), row.Text(), row.Integer(),
                             row.Text(), row.Text(), row.Integer(), row.Integer() != 0});
      }));
  return notebooks;
}

}  // namespace kinelab
