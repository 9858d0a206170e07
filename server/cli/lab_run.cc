#include "server/cli/lab_run.h"

#include <algorithm>
#include <cmath>

#include "common/formats/csv_writer.h"
#include "common/formats/text.h"
#include "common/status.h"
#include "server/cli/wrong_call.h"
#include "server/lab/furniture.h"
#include "server/room/experiment_on_disk.h"

namespace kinelab {
namespace {

constexpr double kMostRows = 1e9;
constexpr double kLongestOnBenchS = 86400;

std::vector<lab::Column> BodyAndLinkColumns(const lab::Apparatus& apparatus) {
  using lab::Moment;
  std::vector<lab::Column> columns;
  for (int body = 0; body < std::ssize(apparatus.model.bodies); ++body) {
    const physics::BodyModel& model = apparatus.model.bodies[body];
    if (model.shape == physics::Shape::kWheel) continue;
    for (int axis = 0; axis < 3; ++axis) {
      columns.push_back({fmt::format("{}_{}", model.name, "xyz"[axis]), [=](const Moment& at) {
                           return at.state().bodies[body].position[axis] * at.scale().length_m;
                         }});
    }
    for (int axis = 0; axis < 3; ++axis) {
      columns.push_back({fmt::format("{}_v{}", model.name, "xyz"[axis]), [=](const Moment& at) {
                           return at.state().bodies[body].velocity[axis] * at.scale().speed();
                         }});
    }
  }
  for (const lab::Link& link : apparatus.links) {
    if (link.name.empty()) continue;
    columns.push_back({link.name + "_tension", [&link](const Moment& at) {
                         return at.TensionOf(link) * at.scale().acceleration();
                       }});
  }
  columns.push_back(
      {"energy", [](const Moment& at) { return Energy(at.state()) * at.scale().energy(); }});
  return columns;
}

absl::StatusOr<lab::Change> ParseSetting(std::string_view text) {
  const size_t equals = text.find('=');
  const std::string word = LowerCase(Trim(text.substr(std::min(equals, text.size() - 1) + 1)));
  const std::optional<double> value = word == "true" ? 1 : word == "false" ? 0 : ParseNumber(word);
  if (equals == std::string_view::npos || !value) {
    return AsWrongCall(
        BadInput("--set is {}, but must be NAME=NUMBER, such as mass=0.5", Quoted(text)));
  }
  return lab::Change{std::string(Trim(text.substr(0, equals))), *value};
}

}  // namespace

absl::Status WriteRun(lab::Timeline run, const std::vector<lab::Column>& columns,
                      const RunOutput& output, bool ends_on_time) {
  const double true_s = run.now().scale().time_s;
  if (output.seconds / true_s > kLongestOnBenchS) {
    return AsWrongCall(
        BadInput("--seconds is {}, but this experiment can be run for at most {:.6g} s",
                 output.seconds, kLongestOnBenchS * true_s));
  }
  const double periods = output.seconds * output.rate_hz;
  if (periods > kMostRows)
    return AsWrongCall(BadInput("that would be more than {:.0f} rows", kMostRows));
  const auto last_row = static_cast<int64_t>(ends_on_time ? std::ceil(periods * (1 - 1e-12))
                                                          : std::floor(periods * (1 + 1e-12)));
  KINELAB_ASSIGN_OR_RETURN(CsvWriter csv, CsvWriter::Create(output.path));
  csv.row().Text("time_s");
  for (const lab::Column& column : columns) csv.row().Text(column.name);
  KINELAB_RETURN_IF_ERROR(csv.EndRow());
  for (int64_t row = 0; row <= last_row; ++row) {
    double time_s = static_cast<double>(row) / output.rate_hz;
    if (ends_on_time) time_s = std::min(time_s, output.seconds);
    while (run.now().time_s < time_s / true_s && run.now().halt == physics::Halt::kNone) {
      run.JumpTo(time_s / true_s);
    }
    if (run.now().halt != physics::Halt::kNone) {
      return absl::FailedPreconditionError(fmt::format(
          "after {:.3g} s: {}", run.now().time_s * true_s, lab::FaultText(run.now().halt).en));
    }
    const lab::Moment moment(run.now());
    csv.row().ExactNumber(time_s);
    for (const lab::Column& column : columns) csv.row().ExactNumber(column.measure(moment) + 0.0);
    KINELAB_RETURN_IF_ERROR(csv.EndRow());
  }
  return csv.Commit();
}

absl::Status RunExperiment(const std::string& id_or_file, const std::vector<std::string>& settings,
                           const RunOutput& output) {
  KINELAB_ASSIGN_OR_RETURN(const auto experiment, FindOrReadExperiment(id_or_file));
  std::vector<lab::Change> changes;
  for (const std::string& setting : settings) {
    KINELAB_ASSIGN_OR_RETURN(changes.emplace_back(), ParseSetting(setting));
  }
  lab::Settings values = lab::InitialSettings(experiment->parameters());
  KINELAB_RETURN_IF_ERROR(
      AsWrongCall(lab::ApplyChanges(experiment->parameters(), changes, values)));
  const auto apparatus = experiment->Build(values);
  if (!apparatus.ok()) return BadInput("{}, {}", id_or_file, MessageOf(apparatus.status()));
  return WriteRun({experiment, *apparatus}, BodyAndLinkColumns(**apparatus), output,
                  /*ends_on_time=*/false);
}

}  // namespace kinelab
