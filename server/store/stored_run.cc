#include "server/store/stored_run.h"

namespace kinelab {

RunMarks CaptureRuns(const std::string& room, std::span<const lab::Bench> benches,
                     const RunMarks& saved, std::vector<RunChange>& changes) {
  RunMarks marks;
  for (const lab::Bench& bench : benches) {
    for (const lab::NumberedRun& run : bench.runs()) {
      const lab::Timeline& timeline = run.timeline;
      const lab::History& pieces = timeline.pieces();
      const auto before = saved.find({bench.id(), run.number});
      const bool known = before != saved.end();
      if (!known && timeline.latest_s() == 0) continue;
      const auto& mark =
          marks[{bench.id(), run.number}] = {pieces.back().serial, timeline.latest_s()};
      if (known && before->second == mark) continue;

      const uint64_t last_saved = known ? before->second.first : 0;
      const size_t fresh =
          pieces.CountEarly([&](const lab::Piece& each) { return each.serial <= last_saved; });
      changes.push_back({.room = room,
                         .bench_id = bench.id(),
                         .number = run.number,
                         .experiment = timeline.shared_experiment(),
                         .earliest_s = timeline.earliest_s(),
                         .latest_s = timeline.latest_s(),
                         .first_kept = pieces.front().serial,
                         .last_kept = fresh == 0 ? 0 : pieces[fresh - 1].serial});
      if (fresh < pieces.size()) changes.back().added = pieces.From(fresh);
    }
  }
  return marks;
}

}  // namespace kinelab
