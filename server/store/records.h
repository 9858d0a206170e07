#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace kinelab {

inline constexpr size_t kMaxRecordBytes = 16 << 20;

// A result that another part of the server wants kept. The store does not look into `bytes`, so
// their owner versions them.
struct Record {
  std::string kind;  // Such as "study".
  std::string key;   // Within the kind, such as one study's id.
  std::string bytes;
  // The name of the student that it is about, and their room, if it should be erased with them.
  std::string student;
  std::string room;
};

// Lists of records, by kind and key. Safe on any thread. Every call may wait for the disk, so make
// none under a room's lock; an instructor's call (CallTable::Add) is free to wait.
class Records {
 public:
  virtual ~Records() = default;

  // Adds all or none, and returns once they would survive a crash.
  virtual absl::Status Append(const std::vector<Record>& records) = 0;
  // The bytes, in the order in which they were appended.
  virtual absl::StatusOr<std::vector<std::string>> List(const std::string& kind,
                                                        const std::string& key) = 0;
  // In the order of their first records.
  virtual absl::StatusOr<std::vector<std::string>> Keys(const std::string& kind) = 0;
  // Leaves no trace of them in the files.
  virtual absl::Status Erase(const std::string& kind, const std::string& key) = 0;
};

}  // namespace kinelab
