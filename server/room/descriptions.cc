#include "server/room/descriptions.h"

#include "common/wire/messages.h"

namespace kinelab {

static_assert(static_cast<int>(scene::ParameterKind::kSwitch) == v1::PARAMETER_KIND_SWITCH);

void ToMessage(const scene::Text& text, v1::SceneText& message) {
  message.set_en(text.en);
  message.set_zh(text.zh);
}

void ToMessage(const scene::ParameterInfo& parameter, v1::Parameter& message) {
  message.set_id(parameter.id);
  ToMessage(parameter.title, *message.mutable_title());
  message.set_kind(static_cast<v1::ParameterKind>(parameter.kind));
  message.set_unit(parameter.unit);
  message.set_min(parameter.min);
  message.set_max(parameter.max);
  message.set_step(parameter.step);
  message.set_value(parameter.value);
  message.set_hidden(parameter.hidden);
  message.set_unused(parameter.unused);
}

void ToMessage(const lab::Quantity& quantity, v1::Quantity& message) {
  message.set_id(quantity.id);
  ToMessage(quantity.title, *message.mutable_title());
  message.set_unit(quantity.unit);
}

void ToMessage(const lab::Experiment& experiment, v1::ExperimentInfo& message) {
  message.set_id(experiment.id());
  ToMessage(experiment.title(), *message.mutable_title());
  ToMessage(experiment.heading().summary, *message.mutable_summary());
  ToMessage(experiment.heading().topic, *message.mutable_topic());
  message.set_built_in(experiment.is_built_in());
  const std::vector<bool> used =
      experiment.UsedParameters(lab::InitialSettings(experiment.parameters()));
  for (const lab::Parameter& parameter : experiment.parameters()) {
    scene::ParameterInfo info = lab::InfoOf(parameter, parameter.initial);
    info.unused = !used[message.parameters_size()];
    ToMessage(info, *message.add_parameters());
  }
}

v1::Placement PlacementAt(const scene::Display& display, const Vec3& place) {
  v1::Placement placement;
  ToMessage(display.pose() * place, *placement.mutable_position());
  placement.set_yaw_rad(display.info().yaw_rad);
  placement.set_bench_id(display.id());
  return placement;
}

}  // namespace kinelab
