#include "server/host/handover.h"

#include <utility>

namespace kinelab {
namespace {

constexpr uint32_t kNotSentYet = UINT32_MAX;

// What has changed since a checkpoint is sent again, which does no harm, except for what a client
// appends: a chart's rows, and keyframes. So each chart is replaced, and only the newest motion
// goes.
void ForgetWhatIsAppended(SceneCursor& scene) {
  for (DisplayCursor& display : scene.shared) {
    display.chart_epoch = UINT32_MAX;  // No chart has this epoch.
    display.motion_revision = 0;
  }
}

}  // namespace

void Handover::NoteNotice(std::shared_ptr<const std::string> field) {
  notices_.push_back({kNotSentYet, std::move(field)});
  if (notices_.size() > kMostKeptNotices) notices_.pop_front();
}

void Handover::NoteSent(uint32_t sequence, const SceneCursor& scene, bool carries_all_events) {
  sent_ = sequence;
  for (auto notice = notices_.rbegin(); carries_all_events && notice != notices_.rend(); ++notice) {
    if (notice->sequence != kNotSentYet) break;
    notice->sequence = sequence;
  }
  if (sequence % kMostBehind != 0) return;
  std::swap(older_, newer_);  // The copy below then reuses memory.
  newer_.sequence = sequence;
  newer_.scene = scene;
  while (!notices_.empty() && notices_.front().sequence <= older_.sequence) notices_.pop_front();
}

std::string Handover::Continue(uint32_t last_sequence, SceneCursor& scene) {
  const Handover last = std::exchange(*this, {});
  continued_from_ = last_sequence;
  const bool read_nothing =
      last_sequence == last.continued_from_ && last.acknowledged_ == 0 && last.sent_ <= kMostBehind;
  uint32_t read = read_nothing ? 0 : last_sequence;
  if (last_sequence != 0 && read >= last.older_.sequence && read <= last.sent_) {
    scene = last.older_.scene;
    ForgetWhatIsAppended(scene);
    older_.scene = newer_.scene = scene;
  } else {
    read = last.acknowledged_;
  }
  std::string missed;
  for (const Notice& notice : last.notices_) {
    if (notice.sequence <= read) continue;
    NoteNotice(notice.field);
    missed += *notice.field;
  }
  return missed;
}

}  // namespace kinelab
