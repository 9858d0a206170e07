#pragma once

#include <span>
#include <string>

namespace kinelab::sound {

// A WAV file of one channel and 16 bits. Samples beyond ±1 are clipped.
std::string EncodeWav(std::span<const float> samples, int rate_hz);

}  // namespace kinelab::sound
