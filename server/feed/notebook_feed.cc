#include "server/feed/notebook_feed.h"

#include <utility>

#include "common/wire/fields.h"
#include "kinelab/v1/session.pb.h"
#include "server/lab/bench.h"
#include "server/notebook/shelf.h"
#include "server/room/notebook_messages.h"

namespace kinelab {
namespace {

template <typename Message, typename Source>
void EncodeNotebookPart(int field_number, const Source& source, std::string& field) {
  Message message;
  ToMessage(source, message);
  field.clear();
  AppendMessageField(field_number, message, field);
}

}  // namespace

void NotebookFeed::Append(std::span<const lab::Bench> benches, uint64_t step, size_t bytes_per_step,
                          SceneCursor& cursor, std::string& response) {
  if (step < cursor.next_notebook_step) return;
  benches_.resize(benches.size());
  const size_t bytes_before = response.size();
  // The cursor has the benches in their order, or none while a private layer hides them.
  for (size_t index = 0; index < cursor.shared.size() && index < benches.size(); ++index) {
    DisplayCursor& sent = cursor.shared[index];
    if (!sent.near) continue;
    const notebook::Shelf& shelf = benches[index].shelf();
    auto& [readings, notebook] = benches_[index];
    update_.clear();
    if (const uint64_t now = shelf.readings_revision();
        std::exchange(sent.readings_revision, now) != now) {
      if (std::exchange(readings.revision, now) != now) {
        EncodeNotebookPart<v1::Readings>(v1::NotebookUpdate::kReadingsFieldNumber, shelf.readings(),
                                         readings.field);
      }
      update_ += readings.field;
    }
    if (const uint64_t now = shelf.revision(); std::exchange(sent.notebook_revision, now) != now) {
      if (std::exchange(notebook.revision, now) != now) {
        EncodeNotebookPart<v1::Notebook>(v1::NotebookUpdate::kNotebookFieldNumber, shelf.open(),
                                         notebook.field);
      }
      update_ += notebook.field;
    }
    if (update_.empty()) continue;
    AppendUint32Field(v1::NotebookUpdate::kBenchIdFieldNumber, sent.id, update_);
    AppendBytesField(v1::SessionResponse::kNotebooksFieldNumber, update_, response);
  }
  cursor.next_notebook_step = step + 1 + (response.size() - bytes_before) / bytes_per_step;
}

}  // namespace kinelab
