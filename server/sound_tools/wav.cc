#include "server/sound_tools/wav.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace kinelab::sound {

std::string EncodeWav(std::span<const float> samples, int rate_hz) {
  std::string wav;
  const auto put = [&wav](uint32_t value, int bytes) {
    for (int byte = 0; byte < bytes; ++byte) wav += static_cast<char>(value >> 8 * byte);
  };
  constexpr int kSampleBytes = 2;
  const uint32_t data_bytes = kSampleBytes * samples.size();
  wav += "RIFF";
  put(36 + data_bytes, 4);
  wav += "WAVEfmt ";
  put(16, 4);  // The size of the format.
  put(1, 2);   // PCM.
  put(1, 2);   // One channel.
  put(rate_hz, 4);
  put(rate_hz * kSampleBytes, 4);
  put(kSampleBytes, 2);
  put(8 * kSampleBytes, 2);
  wav += "data";
  put(data_bytes, 4);
  for (const float sample : samples) {
    put(std::lround(std::clamp(sample, -1.0f, 1.0f) * INT16_MAX), kSampleBytes);
  }
  return wav;
}

}  // namespace kinelab::sound
