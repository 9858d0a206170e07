#include "server/scene/recording_sign.h"

namespace kinelab::scene {

std::vector<Node> RecordingSign(bool recording, float board_z_m) {
  const Vec3 centre(0, 2.39f, board_z_m - 0.015f);
  std::vector<Node> nodes = {{.name = "recording_sign",
                              .kind = NodeKind::kBox,
                              .position = centre,
                              .size = {1.5f, 0.14f, 0.03f},
                              .color = 0xd7261e,
                              .hidden = !recording}};
  for (const bool back : {false, true}) {
    nodes.push_back({.name = back ? "recording_back" : "recording",
                     .kind = NodeKind::kLabel,
                     .position = centre + Vec3(0, 0, back ? -0.019f : 0.019f),
                     .rotation = back ? Yaw(Radians(180)) : Quat::Identity(),
                     .size = {1.4f, 0.1f, 0},
                     .color = 0xffffff,
                     .hidden = !recording,
                     .text = {"This lesson is being recorded", "本节课正在录制"}});
  }
  return nodes;
}

}  // namespace kinelab::scene
