#include "server/room/instruct.h"

#include "common/status.h"
#include "server/room/bench_action.h"
#include "server/room/instruct_materials.h"

namespace kinelab {

absl::Status Instruct(Room& room, const v1::InstructRequest& request,
                      v1::InstructResponse& response, const lab::ExperimentList& own_experiments) {
  room.Wake();
  std::span<lab::Bench> benches = room.benches();
  if (request.bench_id() > benches.size()) {
    return absl::NotFoundError(fmt::format("there is no bench {}; the room has 1 to {}",
                                           request.bench_id(), benches.size()));
  }
  if (request.bench_id() != 0) benches = benches.subspan(request.bench_id() - 1, 1);
  if (request.has_set_material()) return SetMaterial(benches, request.set_material());
  if (request.has_bench_action()) return ActAtBenches(benches, request.bench_action());
  const absl::Status status = InstructBenches(benches, request, response, own_experiments);
  return absl::IsUnimplemented(status) ? InstructPeople(room, benches, request) : status;
}

absl::Status CheckGroup(uint32_t group) {
  if (group <= lab::kMaxGroup) return absl::OkStatus();
  return BadInput("the group is {}, but must be from 1 to {}, or 0 for none", group,
                  lab::kMaxGroup);
}

}  // namespace kinelab
