#include "server/room/experiment_on_disk.h"

#include <algorithm>

#include "common/formats/text.h"
#include "server/room/toml_file.h"

namespace kinelab {
namespace {

std::string IdOfFile(const std::filesystem::path& path) {
  std::string id = LowerCase(path.stem().string()).substr(0, 34);
  const auto is_odd = [](char each) {
    return (each < 'a' || each > 'z') && (each < '0' || each > '9');
  };
  std::ranges::replace_if(id, is_odd, '_');
  return lab::CheckOwnExperimentId(id).ok() ? id : id + "_file";
}

}  // namespace

absl::StatusOr<std::shared_ptr<const lab::Experiment>> FindOrReadExperiment(
    const std::string& id_or_file, const std::filesystem::path& folder) {
  auto built_in = lab::FindExperiment(id_or_file);
  const std::filesystem::path path = folder / id_or_file;
  std::error_code ignored;
  const bool is_path = id_or_file.find_first_of("./") != std::string::npos || id_or_file == "-" ||
                       std::filesystem::is_regular_file(path, ignored);
  if (built_in.ok() || !is_path) return built_in;
  KINELAB_ASSIGN_OR_RETURN(TextReader file, TextReader::Open(path));
  KINELAB_ASSIGN_OR_RETURN(std::string text, ReadTomlText(file));
  auto experiment = lab::Experiment::Parse(IdOfFile(path), std::move(text));
  if (experiment.ok()) return experiment;
  const lab::FileMistake mistake = lab::MistakeIn(experiment.status());
  return file.ErrorAt(std::max(mistake.line, 1), mistake.cause);
}

}  // namespace kinelab
