#include "server/sound_tools/mesh_files/child_process.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <stdexcept>

#include "common/status.h"

namespace kinelab::sound {
namespace {

using ChildOutput = absl::StatusOr<std::string>;
constexpr ChildLimits kSmallLimits{.memory_bytes = 64 << 20, .cpu_s = 1};

std::string ErrorOfChild(const std::function<ChildOutput()>& work) {
  return MessageOf(RunInChildProcess(kSmallLimits, work).status());
}

TEST(ChildProcess, ReturnsMoreThanAPipeHoldsOrTheError) {
  const auto megabyte = [] { return std::string(1 << 20, 'x'); };
  EXPECT_TRUE(RunInChildProcess(kSmallLimits, megabyte).value() == megabyte());
  EXPECT_EQ(ErrorOfChild([] { return BadInput("no {}", "faces"); }), "no faces");
}

TEST(ChildProcess, TurnsACrashOrAnExceptionIntoAnError) {
  EXPECT_THAT(ErrorOfChild([]() -> ChildOutput { std::abort(); }), testing::HasSubstr("fault"));
  EXPECT_THAT(ErrorOfChild([]() -> ChildOutput { throw std::runtime_error("lost"); }),
              testing::HasSubstr("fault"));
}

TEST(ChildProcess, EndsAnEndlessLoop) {
  const auto spin = [] {
    for (const volatile bool forever = true; forever;) {
    }
    return std::string();
  };
  EXPECT_THAT(ErrorOfChild(spin), testing::HasSubstr("more than 1 s"));
}

// A sanitizer's allocator ends the child itself, so only the start of the message is certain.
TEST(ChildProcess, RefusesMemoryBeyondTheLimit) {
  EXPECT_THAT(ErrorOfChild([] { return std::string(128 << 20, 'x'); }),
              testing::StartsWith("reading it"));
}

}  // namespace
}  // namespace kinelab::sound
