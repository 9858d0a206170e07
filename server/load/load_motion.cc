#include "server/load/load_motion.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <memory>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/formats/frame_source.h"
#include "server/sim/simulated_hand.h"
#include "server/sim/wanderer.h"

namespace kinelab {
namespace {

constexpr float kLoadSpacingM = 1.5f;
constexpr float kLoadRangeM = 2;
constexpr size_t kMostLoadSamples = 20000;  // Of one file: several minutes.

struct LoadSample {
  double time_s;
  std::array<DevicePose, 3> devices;  // The head, then the hands by side.
};
using LoadRecording = std::vector<LoadSample>;

Vec3 LoadHome(int person, int count) {
  const int columns = static_cast<int>(std::ceil(std::sqrt(count)));
  const int row = person / columns;
  const float middle = (columns - 1) / 2.0f;
  return Vec3(person % columns - middle, 0, row - middle) * kLoadSpacingM;
}

absl::StatusOr<std::vector<std::filesystem::path>> ListRecordings(const std::string& folder) {
  std::vector<std::filesystem::path> paths;
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    const std::string extension = absl::AsciiStrToLower(entry->path().extension().string());
    const bool hidden = entry->path().filename().string().starts_with('.');
    if (!hidden && (extension == ".bvh" || extension == ".csv")) paths.push_back(entry->path());
  }
  if (error) return BadInput("cannot read the folder {}: {}", folder, error.message());
  if (paths.empty()) return BadInput("{} has no clips (.bvh) or traces (.csv)", folder);
  std::sort(paths.begin(), paths.end());
  return paths;
}

// It starts at time 0, with the head over the origin.
absl::StatusOr<LoadRecording> ReadRecording(const std::filesystem::path& path) {
  KINELAB_ASSIGN_OR_RETURN(const auto source, OpenFrameSource(path, HandPoseKind::kWrist));
  LoadRecording samples;
  for (TrackingFrame frame; samples.size() < kMostLoadSamples;) {
    KINELAB_ASSIGN_OR_RETURN(const bool more, source->Next(frame));
    if (!more) break;
    if (samples.empty() ? !frame.head.valid : frame.time_s <= samples.back().time_s) continue;
    samples.push_back(
        {frame.time_s, {frame.head, frame.hands[kLeft].device, frame.hands[kRight].device}});
  }
  if (samples.size() < 2) return BadInput("{} has fewer than two usable frames", path.string());
  const LoadSample first = samples.front();
  for (LoadSample& sample : samples) {
    sample.time_s -= first.time_s;
    for (DevicePose& device : sample.devices) {
      device.pose.position -= Flat(first.devices[0].pose.position);
    }
  }
  return samples;
}

TrackingFrame PlayRecording(const LoadRecording& samples, const Vec3& home, double time_s) {
  const double at_s = std::abs(std::remainder(time_s, 2 * samples.back().time_s));
  const auto next = std::partition_point(samples.begin() + 1, samples.end() - 1,
                                         [&](const auto& sample) { return sample.time_s < at_s; });
  const LoadSample& last = *std::prev(next);
  const double share = (at_s - last.time_s) / (next->time_s - last.time_s);
  const auto device = [&](int index) {
    DevicePose between = last.devices[index];
    if (between.valid && next->devices[index].valid) {
      between.pose = Blend(between.pose, next->devices[index].pose, share);
    }
    between.pose.position += home;
    return between;
  };
  TrackingFrame frame{.time_s = time_s, .head = device(0)};
  for (const Side side : kSides) frame.hands[side].device = device(1 + side);
  return frame;
}

}  // namespace

LoadMotion WithFingers(LoadMotion motion, bool bare) {
  return [motion = std::move(motion),
          hands = std::array{SimulatedHand(kLeft, {}, bare), SimulatedHand(kRight, {}, bare)},
          last_s = 0.0](double time_s) mutable {
    constexpr int kGestureCount = static_cast<int>(Gesture::kPoint) + 1;
    TrackingFrame frame = motion(time_s);
    const double step_s = time_s - std::exchange(last_s, time_s);
    for (const Side side : kSides) {
      hands[side].Make(static_cast<Gesture>((static_cast<int>(time_s) + side) % kGestureCount));
      if (frame.hands[side].device.valid) hands[side].Dress(step_s, frame.hands[side]);
    }
    return frame;
  };
}

absl::StatusOr<std::vector<LoadMotion>> MakeLoadMotions(int count, const std::string& folder) {
  std::vector<LoadMotion> motions;
  motions.reserve(count);
  if (folder.empty()) {
    for (int person = 0; person < count; ++person) {
      motions.emplace_back([wanderer = Wanderer(person + 1, LoadHome(person, count), kLoadRangeM)](
                               double time_s) mutable { return wanderer.FrameAt(time_s); });
    }
    return motions;
  }
  KINELAB_ASSIGN_OR_RETURN(const auto paths, ListRecordings(folder));
  std::vector<std::shared_ptr<const LoadRecording>> recordings;
  for (int person = 0; person < count; ++person) {
    if (person < paths.size()) {
      KINELAB_ASSIGN_OR_RETURN(LoadRecording samples, ReadRecording(paths[person]));
      recordings.push_back(std::make_shared<LoadRecording>(std::move(samples)));
    }
    motions.emplace_back([samples = recordings[person % paths.size()],
                          home = LoadHome(person, count)](double time_s) {
      return PlayRecording(*samples, home, time_s);
    });
  }
  return motions;
}

}  // namespace kinelab
