#include "server/lab/instruments/instrument.h"

#include <cmath>
#include <utility>

#include "server/notebook/number_text.h"

namespace kinelab::lab {

Precision PrecisionOf(double deviation, double share) {
  return {std::pow(10.0, std::floor(std::log10(deviation) + 1e-9)), deviation, share};
}

Precision MagnitudePrecisionOf(double deviation, double share) {
  Precision precision = PrecisionOf(deviation, share);
  precision.is_magnitude = true;
  return precision;
}

Sheet::Sheet(const Bench& bench, const Moment& now, const HiddenIds& withheld,
             std::string instrument, std::vector<notebook::Reading>& readings)
    : bench_(bench),
      now_(now),
      withheld_(withheld),
      instrument_(std::move(instrument)),
      readings_(readings) {}

notebook::Reading Sheet::Add(notebook::Quantity quantity, std::optional<double> truth,
                             const Precision& precision, Role role, uint32_t trial) {
  notebook::Reading reading{
      .quantity = std::move(quantity), .instrument = instrument_, .role = role};
  if (truth && std::isfinite(*truth)) {
    // What is this far below the instrument's resolution is only the rounding of the physics.
    constexpr double kNegligibleShare = 1e-4;
    reading.value = std::abs(*truth) < kNegligibleShare * precision.resolution ? 0 : *truth;
    if (bench_.noise()) {
      const notebook::NoisyValue noisy = notebook::AddNoise(
          *reading.value, precision, uint64_t{bench_.id()} << 32 | trial, reading.quantity.id);
      reading.value = noisy.value;
      reading.uncertainty = noisy.uncertainty;
    }
  }
  return readings_.emplace_back(std::move(reading));
}

Instrument::Instrument(std::string id, Text title, Text purpose, Color color, int readout_lines)
    : id_(std::move(id)),
      title_(std::move(title)),
      purpose_(std::move(purpose)),
      color_(color),
      readout_lines_(readout_lines) {}

void Instrument::TakeOut(const Bench& bench) {
  turn_ = 0;
  was_dragged_ = false;
  Clear();
  Land(bench, turn_);
}

void Instrument::FollowSettings(const Bench& bench) {
  if (!was_dragged_) Land(bench, turn_);
}

Instrument::Button Instrument::MoveButton(Text caption) {
  return {"next", std::move(caption), [this](const Bench& bench) {
            was_dragged_ = false;
            Land(bench, ++turn_);
          }};
}

void Instrument::MakeDraggable(Prop& prop, std::function<void(const Bench&, const Vec3&)> drag) {
  // It is less than a body's, so that a hand between the two takes the body.
  constexpr float kReachM = 0.05f;
  prop.node.handle = {HandleKind::kGrab, kReachM, {{-3, 0, -2.5f}, {3, 3, 2.5f}}};
  prop.stays_in_hand = true;
  prop.drag = [this, drag = std::move(drag)](Bench& bench, const Vec3& point) {
    was_dragged_ = true;
    drag(bench, point);
  };
}

Text Instrument::Display(const notebook::Reading& reading) {
  tag_ = {FormatValue(reading)};
  return {FormatReading(reading)};
}

void AddTag(const Prop& parent, const Vec3& offset, const Text& text, Color color, Stage& stage) {
  const Vec2 size(0.2f, 0.05f);
  Node& plate = stage
                    .Add(NodeKind::kBox, parent.node.name + "_plate", offset,
                         {size.x() + 0.016f, size.y() + 0.01f, 0.004f}, kChartColor)
                    .node;
  Node& label =
      stage.AddLabel(parent.node.name + "_tag", offset + Vec3(0, 0, 0.005f), size, text, color)
          .node;
  for (Node* node : {&plate, &label}) {
    node->parent_id = parent.node.id;
    node->hidden = text.en.empty();
    node->detail = true;
  }
}

}  // namespace kinelab::lab
