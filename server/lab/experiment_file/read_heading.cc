#include <algorithm>
#include <cmath>

#include "common/status.h"
#include "server/lab/experiment_file/readers.h"

namespace kinelab::lab {
namespace {

// A round step that cuts the range into about `parts`.
double RoundStep(double range, int parts) {
  if (!(range > 0)) return 1;
  const double power = std::pow(10, std::floor(std::log10(range / parts)));
  const double digit = range / parts / power;
  return power * (digit < 1.5 ? 1 : digit < 3.5 ? 2 : digit < 7.5 ? 5 : 10);
}

std::vector<double> EvenNotches(const Parameter& parameter) {
  double step = RoundStep(parameter.max - parameter.min, 10);
  if (parameter.kind == ParameterKind::kCount) step = std::max(step, 1.0);
  std::vector<double> notches = {parameter.min, parameter.initial, parameter.max};
  for (int count = 1; count <= 20; ++count) {
    const double notch = (std::floor(parameter.min / step) + count) * step;
    const auto is_near = [&](double other) { return std::abs(other - notch) < step / 100; };
    if (notch < parameter.max && std::ranges::none_of(notches, is_near)) notches.push_back(notch);
  }
  return notches;
}

Parameter ReadParameter(const Entry& entry) {
  entry.AllowOnly({"default", "min", "max", "unit", "title", "kind", "step", "notches", "restarts",
                   "resets", "hidden", "when"});
  Parameter parameter{.id = entry.key(),
                      .title = entry["title"].Words({entry.key()}),
                      .unit = entry["unit"].Name(""),
                      .initial = entry["default"].Number(),
                      .kind = static_cast<ParameterKind>(
                          1 + entry["kind"].Choice({"number", "count", "switch"}, 0)),
                      .resets = entry["resets"].Switch(),
                      .hidden = entry["hidden"].Switch()};
  if (parameter.kind != ParameterKind::kSwitch) {
    parameter.min = entry["min"].Number(std::min(0.0, 10 * parameter.initial));
    parameter.max = entry["max"].Number(std::max(1.0, 10 * parameter.initial));
  }
  const bool is_number = parameter.kind == ParameterKind::kNumber;
  parameter.step =
      entry["step"].Positive(is_number ? RoundStep(parameter.max - parameter.min, 100) : 1);
  if (entry["restarts"]) parameter.restarts = entry["restarts"].Switch();
  if (parameter.min > parameter.max) entry["max"].Fail("max is less than min");
  const auto check = [&](const Entry& where, double value) {
    const absl::Status status = CheckValue(parameter, value);
    if (!status.ok()) where.Fail(MessageOf(status));
    return value;
  };
  check(entry["default"], parameter.initial);
  for (const Entry& notch : entry["notches"].Items()) {
    parameter.notches.push_back(check(notch, notch.Number()));
  }
  return parameter;
}

}  // namespace

Heading ReadHeading(Pass& pass, const std::string& id) {
  const Entry root = pass.root();
  if (root["version"].Positive(1) > kExperimentFileVersion) {
    root["version"].Fail(fmt::format("this Kinelab reads experiment files up to version {}",
                                     kExperimentFileVersion));
  }
  root.AllowOnly({"version",   "title", "summary",    "topic",     "hint",       "gravity",
                  "tolerance", "bench", "parameters", "constants", "quantities", "body",
                  "link",      "rope",  "pulley",     "hinge",     "surface",    "track",
                  "force",     "shape", "arrow",      "handle",    "chart"});
  Heading heading{.title = root["title"].Words({id}),
                  .summary = root["summary"].Words(),
                  .topic = root["topic"].Words({"Your own", "自编实验"}),
                  .hint = root["hint"].Words(),
                  .starts_at_once = root["bench"]["starts_at_once"].Switch(),
                  .stops_at_rest = root["bench"]["stops_at_rest"].Switch()};
  bool has_notches = false;
  for (const Entry& entry : root["parameters"].NamedTables()) {
    if (heading.parameters.size() == kMaxParameters) {
      entry.Fail(fmt::format("a file may have at most {} parameters", kMaxParameters));
      break;
    }
    heading.parameters.push_back(ReadParameter(entry));
    pass.Define(entry, heading.parameters.back().initial);
    has_notches |= static_cast<bool>(entry["notches"]);
  }
  // A file that gives no notches at all still gets buttons on the bench.
  for (Parameter& parameter : heading.parameters) {
    if (!has_notches && parameter.kind != ParameterKind::kSwitch) {
      parameter.notches = EvenNotches(parameter);
    }
    std::ranges::sort(parameter.notches);
  }
  for (const Entry& constant : root["constants"].Values()) pass.Define(constant, constant.Number());
  for (const Entry& entry : root["parameters"].NamedTables()) entry.IsPresent();
  return heading;
}

}  // namespace kinelab::lab
