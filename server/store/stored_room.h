#pragma once

// What is kept of a room, and the way there and back.

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "kinelab/v1/person.pb.h"
#include "server/lab/bench_setup.h"

namespace kinelab {

class Room;

struct StoredBench {
  lab::BenchSetup setup;
  bool paused = false;
  double time_scale = 1;
  std::map<std::string, lab::Material> node_materials;  // By the node's name.
  bool noise = false;
  std::optional<lab::HiddenIds> hidden;  // Without it, the file says what is hidden.

  bool operator==(const StoredBench& other) const;
};

struct StoredPerson {
  std::string resume_key;
  v1::Person row;  // Without `away` and `connected`.

  bool operator==(const StoredPerson& other) const;
};

struct StoredRemoval {
  std::string resume_key;
  std::string name;
  int64_t until_unix_s = 0;

  bool operator==(const StoredRemoval&) const = default;
};

struct StoredRoom {
  std::string name;
  std::string code;
  bool from_flags = false;    // It opens only while the server's flags name it.
  std::string given_benches;  // DescribeBenches of those in its room file, if it has one.
  std::vector<StoredBench> benches;
  std::vector<StoredPerson> people;  // Only those with a resume key can come back.
  std::vector<StoredRemoval> removals;

  bool operator==(const StoredRoom&) const = default;
};

// The same text for the same benches, in any release.
std::string DescribeBenches(std::span<const lab::BenchSetup> benches);

// Replaces the benches, people and removals of `stored`. `epoch_unix_s` is when the server's clock
// stood at 0.
void CaptureRoom(Room& room, int64_t epoch_unix_s, StoredRoom& stored);

// For a room that has just been made with the setups of `stored.benches`, unless there are none.
void RestoreRoom(const StoredRoom& stored, int64_t epoch_unix_s, double now_s, Room& room);

}  // namespace kinelab
