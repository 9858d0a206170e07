// What 100 ringing objects cost, what merging and truncation save, and how long the steel bar
// takes.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <vector>

#include "common/sound/voice.h"
#include "server/sound/acoustics.h"
#include "server/sound/lab_shapes.h"
#include "server/sound_tools/analysis.h"
#include "server/sound_tools/shapes.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace kinelab::sound {
namespace {

constexpr int kObjects = 100;
constexpr int kRateHz = 48'000;
constexpr int kBufferSamples = 480;
constexpr int kSeconds = 3;

double CpuSeconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

// Every shape of the lab in every material.
std::vector<ModeTable> Objects(bool merged) {
  std::vector<ModeTable> tables(kObjects);
  for (int index = 0; index < kObjects; ++index) {
    tables[index] = MakeModeTable(StoredVibration(index % LabShapes().size()),
                                  kMaterials[index % kMaterials.size()], {.merged = merged});
  }
  return tables;
}

// Each object is struck once in `period` buffers. Returns the share of one core.
double CoreShare(const std::vector<ModeTable>& tables, double quietest, int period) {
  std::vector<Voice> voices;
  voices.reserve(tables.size());
  for (const ModeTable& table : tables) voices.emplace_back(table, kRateHz, quietest);
  const double start_s = CpuSeconds();
  for (int buffer = 0; buffer < kSeconds * kRateHz / kBufferSamples; ++buffer) {
    std::array<float, kBufferSamples> out = {};
    for (size_t index = 0; index < voices.size(); ++index) {
      if (buffer % period == 0) voices[index].Strike(index % tables[index].site_count(), 0.3, 1e-4);
      voices[index].Mix(out);
    }
  }
  return (CpuSeconds() - start_s) / kSeconds;
}

void Compare(const char* title, int period) {
  const std::array<std::vector<ModeTable>, 2> objects = {Objects(false), Objects(true)};
  std::array<double, 4> shares;
  shares.fill(INFINITY);
  for (int round = 0; round < 3; ++round) {
    for (int way = 0; way < 4; ++way) {
      const double quietest = way / 2 == 1 ? kQuietestAmplitude : 0;
      shares[way] = std::min(shares[way], CoreShare(objects[way % 2], quietest, period));
    }
  }
  fmt::print("{} objects, {}\n", kObjects, title);
  const std::array<const char*, 4> names = {"every mode", "merged", "truncated", "both, as played"};
  for (int way = 0; way < 4; ++way) {
    size_t modes = 0;
    for (const ModeTable& table : objects[way % 2]) modes += table.mode_count();
    fmt::print("  {:16}{:5} modes {:6.2f} % of a core, a gain of {:.2f}\n", names[way], modes,
               100 * shares[way], shares[0] / shares[way]);
  }
}

int Run() {
  Compare("struck once in 3 s", 300);
  Compare("struck 10 times a second", 10);
  const Material& steel = kMaterials.front();
  const double start_s = CpuSeconds();
  const absl::StatusOr<Vibration> bar = Analyse(
      BoxSurface({0.3, 0.02, 0.01}), {steel.poisson, WavenumberAt(kHighestAudibleHz, steel)});
  if (!bar.ok()) return 1;
  fmt::print("The steel bar's {} modes take {:.2f} s\n", bar->modes.size(), CpuSeconds() - start_s);
  return 0;
}

}  // namespace
}  // namespace kinelab::sound

int main() {
  // Without truncation, a mode sinks into subnormal numbers, whose cost would flatter the gain.
#if defined(__x86_64__)
  constexpr unsigned kFlushSubnormals = 0x8040;
  _mm_setcsr(_mm_getcsr() | kFlushSubnormals);
#endif
  return kinelab::sound::Run();
}
