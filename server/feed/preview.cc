#include "server/feed/preview.h"

#include "common/wire/messages.h"
#include "server/feed/layer_encoder.h"
#include "server/lab/bench.h"

namespace kinelab {
namespace {

constexpr double kPreviewFramesPerS = 30;
constexpr size_t kMostPreviewBytes = 2 << 20;
// In the units of physics/path.h. It is enough to find that an apparatus is too stiff.
constexpr double kMostPreviewWork = 5e8;

// Takes in the solids and curves of the experiment itself, where they are now.
void Enclose(const lab::Bench& bench, Eigen::AlignedBox3f& box) {
  constexpr float kFarthestM = 2.6f;
  const lab::Stage& stage = bench.stage();
  for (uint32_t id = stage.apparatus_ids().first; id < stage.apparatus_ids().second; ++id) {
    const scene::Node& node = bench.display()->node(id);
    if (node.hidden || node.parent_id != 0) continue;
    for (const std::vector<Vec3>& stroke : node.strokes) {
      for (const Vec3& point : stroke) {
        if (point.cwiseAbs().maxCoeff() < kFarthestM) box.extend(node.position + point);
      }
    }
    if (node.kind > scene::NodeKind::kCylinder) continue;
    const Vec3 centre = node.position + bench.display()->MotionOf(id).offset;
    const Vec3 half = node.rotation.toRotationMatrix().cwiseAbs() * node.size / 2;
    if (centre.cwiseAbs().maxCoeff() < kFarthestM) box.extend(centre - half).extend(centre + half);
  }
}

}  // namespace

void FilmPreview(const lab::BenchSetup& setup, double seconds,
                 v1::PreviewExperimentResponse& response) {
  lab::Bench bench(1, setup);
  bench.LetAllGo();
  const scene::Layer layer = {bench.display()};
  SoundFeed sounds;
  LayerEncoder encoder;
  std::vector<DisplayCursor> cursors;
  Eigen::AlignedBox3f box;
  size_t bytes = 0;
  for (int frame = 0; frame <= seconds * kPreviewFramesPerS; ++frame) {
    bench.Step(frame / kPreviewFramesPerS, kMostPreviewWork);
    // A picture is made of the last frame, so its numbers must be fresh.
    if (frame + 1 > seconds * kPreviewFramesPerS) bench.Redraw();
    bench.display()->TakeEvents();
    Enclose(bench, box);
    encoder.Refresh(layer, frame + 1, sounds);
    std::string update;
    encoder.Append(std::nullopt, frame + 1, cursors, update);
    response.add_frames()->ParseFromString(update);
    bytes += update.size();
    if (bytes > kMostPreviewBytes || bench.run().work() > kMostPreviewWork ||
        bench.run().now().halt != physics::Halt::kNone) {
      break;
    }
  }
  response.mutable_frames(0)->set_replace(true);
  if (box.isEmpty()) box.extend(Vec3(-1, 1, 0)).extend(Vec3(1, 2, 0));
  ToMessage(box.min(), *response.mutable_apparatus_min());
  ToMessage(box.max(), *response.mutable_apparatus_max());
}

}  // namespace kinelab
