#pragma once

#include "kinelab/v1/lab.pb.h"
#include "server/lab/bench_setup.h"

namespace kinelab {

inline constexpr double kLongestPreviewS = 10;

// Releases the experiment on a bench of its own, and sets the response's frames and the apparatus's
// box. A heavy apparatus gives less than `seconds`.
void FilmPreview(const lab::BenchSetup& setup, double seconds,
                 v1::PreviewExperimentResponse& response);

}  // namespace kinelab
