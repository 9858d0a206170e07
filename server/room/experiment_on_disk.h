#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "server/lab/experiment.h"

namespace kinelab {

// A built-in experiment by its id, or else the file with that path, which is taken from `folder` if
// it is relative. A file's id is made from its name. A mistake is refused as "FILE, line N: CAUSE".
absl::StatusOr<std::shared_ptr<const lab::Experiment>> FindOrReadExperiment(
    const std::string& id_or_file, const std::filesystem::path& folder = {});

}  // namespace kinelab
