#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "server/cli/lab_run.h"
#include "server/cli/subcommands.h"
#include "server/lab/released_columns.h"

namespace kinelab {
namespace {

absl::Status RunSpring(const lab::Settings& settings, const RunOutput& output) {
  constexpr size_t kColumnCount = 6;  // x_a, v_a, x_b, v_b, momentum and energy.
  KINELAB_ASSIGN_OR_RETURN(const lab::Timeline run, lab::SpringOnOpenTrack(settings));
  std::vector<lab::Column> columns = lab::ReleasedColumns(run);
  columns.resize(kColumnCount);
  return WriteRun(run, columns, output, /*ends_on_time=*/true);
}

absl::Status ListExperiments() {
  for (const auto& experiment : lab::BuiltInExperiments()) {
    std::string parameters;
    for (const lab::Parameter& parameter : experiment->parameters()) {
      parameters += (parameters.empty() ? "" : ", ") + parameter.id;
    }
    fmt::print("{:<16}{} ({})\n", experiment->id(), experiment->title().en, parameters);
  }
  return absl::OkStatus();
}

// A flag that is checked as the parameter would be on a bench.
CLI::Option* AddParameterFlag(CLI::App& command, lab::Parameter parameter, double& value) {
  std::replace(parameter.id.begin(), parameter.id.end(), '_', '-');
  const std::string flag = "--" + parameter.id;
  const std::string help = fmt::format("{}, from {} to {} {}", parameter.title.en, parameter.min,
                                       parameter.max, parameter.unit);
  parameter.id = "the value";
  const auto take = [parameter, flag, &value](double given) {
    const absl::Status status = lab::CheckValue(parameter, given);
    if (!status.ok()) throw CLI::ValidationError(flag, MessageOf(status));
    value = given;
  };
  return command.add_option_function<double>(flag, take, help);
}

void AddOutputFlags(CLI::App& command, double longest_s, const std::array<double, 2>& rates_hz,
                    RunOutput& output) {
  AddParameterFlag(command, {"seconds", {"How long to run"}, "s", 0, longest_s}, output.seconds)
      ->required();
  AddParameterFlag(command,
                   {"rate", {"Rows a second (100 if not given)"}, "Hz", rates_hz[0], rates_hz[1]},
                   output.rate_hz);
  command.add_option("-o,--output", output.path, "The CSV file to write, or - for standard output")
      ->required();
}

void AddLabSpring(CommandLine& line, CLI::App& group) {
  CLI::App& command = *group.add_subcommand(
      "spring", "Two blocks and a spring on an endless track. A starts at rest, and B moves away");
  const auto settings = std::make_shared<lab::Settings>();
  const auto output = std::make_shared<RunOutput>();
  double* setting = settings->data();
  const std::shared_ptr<const lab::Experiment> spring = lab::FindExperiment("spring").value();
  for (const lab::Parameter& parameter : spring->parameters()) {
    AddParameterFlag(command, parameter, *setting++)->required();
  }
  AddOutputFlags(command, 86400, {0.01, 10000}, *output);
  line.OnCall(command, [settings, output] { return RunSpring(*settings, *output); });
}

void AddLabRun(CommandLine& line, CLI::App& group) {
  struct Call {
    std::string experiment;
    std::vector<std::string> settings;
    RunOutput output;
  };
  const auto call = std::make_shared<Call>();
  CLI::App& command = *group.add_subcommand(
      "run", "Release an experiment, and write its bodies, tensions and energy in true SI units");
  command.add_option("experiment", call->experiment, "An id from `lab list`, or a file")
      ->type_name("ID_OR_FILE")
      ->required();
  command.add_option("--set", call->settings, "Sets a parameter; give it once for each")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  AddOutputFlags(command, 1e18, {1e-18, 1e18}, call->output);
  line.OnCall(command,
              [call] { return RunExperiment(call->experiment, call->settings, call->output); });
}

}  // namespace

void AddLab(CommandLine& line) {
  CLI::App& group = *line.app().add_subcommand("lab", "Run an experiment without a headset");
  group.require_subcommand(1);
  line.OnCall(*group.add_subcommand("list", "List the built-in experiments and their parameters"),
              ListExperiments);
  AddLabRun(line, group);
  AddLabSpring(line, group);
}

}  // namespace kinelab
