#include "server/lab/instruments/hidden_groups.h"

#include <fmt/format.h>

#include "server/lab/force_names.h"
#include "server/lab/instruments/light_gates.h"

namespace kinelab::lab {

std::vector<Quantity> HideableGroups() {
  return {{"position", {"All positions", "所有位置"}},
          {"velocity", {"All velocities", "所有速度"}},
          {"acceleration", {"All accelerations", "所有加速度"}},
          {"momentum", {"Momentum arrows", "动量箭头"}},
          {"forces", {"All forces and free-body diagrams", "所有的力和受力图"}},
          {kGateSpeedId, {"Speeds at the light gates", "光电门测得的速率"}}};
}

HiddenIds SpellOutGroups(HiddenIds hidden, const Apparatus& apparatus) {
  std::vector<std::string> suffixes;
  if (hidden.contains("position")) suffixes.insert(suffixes.end(), {"x", "y", "z"});
  if (hidden.contains("velocity")) suffixes.insert(suffixes.end(), {"vx", "vy", "vz", "speed"});
  if (hidden.contains("acceleration")) {
    suffixes.insert(suffixes.end(), {"ax", "ay", "az", "acceleration"});
  }
  if (hidden.contains("forces")) {
    for (const ForceName& name : kForceNames) suffixes.push_back(fmt::format("{}_force", name.id));
    for (const Link& link : apparatus.links) {
      hidden.insert({link.name + "_tension", link.name + "_last_tension"});
    }
  }
  for (const physics::BodyModel& body : apparatus.model.bodies) {
    for (const std::string& suffix : suffixes) hidden.insert(body.name + "_" + suffix);
  }
  return hidden;
}

}  // namespace kinelab::lab
