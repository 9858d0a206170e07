#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "server/lab/apparatus.h"

namespace kinelab::lab {

class Document;
class Stage;

inline constexpr int kExperimentFileVersion = 1;
inline constexpr size_t kMaxExperimentFileBytes = 64 * 1024;

// What a file says of itself.
struct Heading {
  Text title;
  Text summary;
  Text topic;
  Text hint;                    // What to do first, for the board.
  bool starts_at_once = false;  // Otherwise each run waits to be released.
  bool stops_at_rest =
      false;  // The clock stands while nothing moves, so the charts keep the motion.
  std::vector<Parameter> parameters;
};

// An experiment's file, read and checked. It never changes, so one object serves every bench and
// thread. docs/experiment_files.md has the format, and experiment_file/ the code that reads it.
class Experiment {
 public:
  // A mistake is refused as "line N: CAUSE", where it has a line.
  static absl::StatusOr<std::shared_ptr<const Experiment>> Parse(std::string id, std::string text);
  ~Experiment();

  const std::string& id() const { return id_; }
  const std::string& text() const { return text_; }
  const Heading& heading() const { return heading_; }
  const Text& title() const { return heading_.title; }
  std::span<const Parameter> parameters() const { return heading_.parameters; }
  // Whether this is the very file that comes with Kinelab under its id.
  bool is_built_in() const;

  // The file's formulas may go wrong at other settings than its defaults, as when a mass comes out
  // as 0. That is refused like a mistake in the file.
  absl::StatusOr<std::shared_ptr<const Apparatus>> Build(const Settings& settings) const;
  // Whether each parameter has any effect at these settings.
  std::vector<bool> UsedParameters(const Settings& settings) const;

  // The measures of these two suit any apparatus of a run with `apparatus` in it.
  std::vector<Quantity> Quantities(const Apparatus& apparatus) const;
  // Puts the apparatus, its arrows and its charts on the stage. After a mistake, it has put up what
  // it could.
  absl::Status Show(const Apparatus& apparatus, const HiddenIds& hidden, Stage& stage) const;

 private:
  Experiment(std::string id, std::string text);

  std::string id_;
  std::string text_;
  Heading heading_;
  std::unique_ptr<const Document> document_;
  Scale fitted_scale_;  // For a file that does not say where it stands.
  std::shared_ptr<const Apparatus> at_defaults_;
};

// The parameters that the file itself hides.
HiddenIds HiddenAtFirst(const Experiment& experiment);

using ExperimentList = std::vector<std::shared_ptr<const Experiment>>;

// Those that come with Kinelab, in the order of the course.
ExperimentList BuiltInExperiments();

// Looks among the built-in ones, and then among `others`. An unknown id is refused with those that
// there are.
absl::StatusOr<std::shared_ptr<const Experiment>> FindExperiment(std::string_view id,
                                                                 const ExperimentList& others = {});

// Says what is wrong with an id for a teacher's own file, if anything is.
absl::Status CheckOwnExperimentId(std::string_view id);

struct FileMistake {
  int line = 0;  // From 1, or 0 for the file as a whole.
  std::string cause;
};

// Takes apart a refusal of Parse or Build.
FileMistake MistakeIn(const absl::Status& refusal);

}  // namespace kinelab::lab
