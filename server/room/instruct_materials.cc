#include "server/room/instruct_materials.h"

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab {
namespace {

bool HasSolidNamed(const lab::Bench& bench, const std::string& name) {
  const uint32_t id = bench.display()->NodeNamed(name);
  return id != 0 && bench.prop(id).node.material != scene::Material::kNone;
}

}  // namespace

absl::Status SetMaterial(std::span<lab::Bench> benches, const v1::SetMaterial& command) {
  if (command.material() < v1::SCENE_MATERIAL_STEEL ||
      command.material() > v1::SCENE_MATERIAL_GLASS) {
    return BadInput("the material must be steel, aluminium, wood, plastic, stone or glass");
  }
  const std::set<std::string> names(command.node_names().begin(), command.node_names().end());
  for (const std::string& name : names) {
    const auto has_it = [&](const lab::Bench& bench) { return HasSolidNamed(bench, name); };
    if (std::any_of(benches.begin(), benches.end(), has_it)) continue;
    return absl::NotFoundError("there is no node " + Quoted(name) + " that has a material");
  }
  for (lab::Bench& bench : benches) {
    std::vector<std::string> own(names.begin(), names.end());
    std::erase_if(own, [&](const std::string& name) { return !HasSolidNamed(bench, name); });
    if (own.empty() == names.empty()) {
      bench.SetMaterial(static_cast<scene::Material>(command.material()), own);
    }
  }
  return absl::OkStatus();
}

}  // namespace kinelab
