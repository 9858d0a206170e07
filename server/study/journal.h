#pragma once

// What is stored of a study: a setup, and an entry for each thing that has happened since.

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "server/scene/text.h"

namespace kinelab::study {

// What is fixed when a study starts.
struct StudySetup {
  std::string id;
  std::string room;
  int64_t started_unix_s = 0;
  uint32_t seed = 0;    // Of orders and groups. It is exported.
  uint64_t secret = 0;  // Of pseudonyms and keys. It never leaves the server.
  std::string plan_id;
  scene::Text title;
  std::vector<std::string> sources;  // See Catalogue::Prepare.
};

enum class Device : uint8_t { kHeadset, kSeated, kLaptop };
inline constexpr std::array<std::string_view, 3> kDeviceNames = {"headset", "seated", "laptop"};

// By name, such as "answer". What one hand did has its name in front: "left.time_s".
using Values = std::map<std::string, double, std::less<>>;

// Whether they are those of a task that was not completed, with either hand.
bool IsMiss(const Values& values);

// One question, trial or other step that someone has been through. A skipped one has no values.
struct Outcome {
  int step = 0;
  int item = 0;
  Device device = Device::kHeadset;
  Values values;
};

struct Entry {
  enum Kind : uint8_t { kEnrolled, kHandedOver, kDid, kStopped };

  Kind kind = kEnrolled;
  int station = 0;        // From 1.
  uint64_t key = 0;       // Of kEnrolled and kHandedOver. See Study::KeyOf.
  std::string pseudonym;  // Of kEnrolled.
  Outcome outcome;        // Of kDid.
};

// Each starts with the version of its format.
std::string Encode(const StudySetup& setup);
std::string Encode(const Entry& entry);
absl::StatusOr<StudySetup> DecodeStudySetup(std::string_view bytes);
absl::StatusOr<Entry> DecodeEntry(std::string_view bytes);

}  // namespace kinelab::study
