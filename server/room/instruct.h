#pragma once

#include "absl/status/status.h"
#include "kinelab/v1/lab.pb.h"
#include "server/room/room.h"

namespace kinelab {

inline constexpr size_t kMaxMessageCharacters = 500;

// Carries out an instructor's command, whole or not at all. The caller has checked the token.
// `own_experiments` are the teachers' files.
absl::Status Instruct(Room& room, const v1::InstructRequest& request,
                      v1::InstructResponse& response,
                      const lab::ExperimentList& own_experiments = {});

// The two halves of it. Each returns UNIMPLEMENTED for the other's commands.
absl::Status InstructBenches(std::span<lab::Bench> benches, const v1::InstructRequest& request,
                             v1::InstructResponse& response,
                             const lab::ExperimentList& own_experiments);
absl::Status InstructPeople(Room& room, std::span<const lab::Bench> benches,
                            const v1::InstructRequest& request);

// What ExportRun answers.
absl::Status ExportRunPart(uint32_t bench_id, uint32_t number, const lab::Timeline& run,
                           const v1::ExportRun& command, v1::RunExport& part);

absl::Status CheckGroup(uint32_t group);

}  // namespace kinelab
