#pragma once

// From the scene model to the messages of the contract.

#include <span>
#include <string>

#include "kinelab/v1/scene.pb.h"
#include "server/scene/display.h"

namespace kinelab {

void ToMessage(const scene::DisplayInfo& info, v1::BenchInfo& message);
void ToMessage(const scene::Node& node, v1::Node& message);
void ToMessage(const scene::Event& event, v1::SceneEvent& message);

// Sets both strings to an encoded BenchMotion. `nodes` are those of the motion's display.
void EncodeMotion(const scene::Motion& motion, std::span<const scene::Node> nodes,
                  std::string& whole, std::string& without_arrows);

}  // namespace kinelab
