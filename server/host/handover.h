#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <string>

#include "server/feed/scene_cursor.h"

namespace kinelab {

// What a person's next stream needs to go on where the last one broke off: the notices that may
// not have arrived, and how much of the scene certainly has. A whole scene is some 100 kB, which on
// a lossy link holds up the first poses for several round trips.
class Handover {
 public:
  // A client that acknowledges what it reads is never more responses behind than this.
  static constexpr uint32_t kMostBehind = 32;
  // Of more notices than this that wait for one person, the oldest are dropped.
  static constexpr size_t kMostKeptNotices = 64;

  // `field` is an encoded event for the person, who may have no stream just now. A whole class may
  // share it.
  void NoteNotice(std::shared_ptr<const std::string> field);
  // Call it for each response. `carries_all_events` is false while some events are still held back.
  void NoteSent(uint32_t sequence, const SceneCursor& scene, bool carries_all_events);
  // The client has said that it has read the responses up to `sequence`.
  void NoteAcknowledged(uint32_t sequence) { acknowledged_ = sequence; }

  // Starts a new stream, whose client had read the old one up to `last_sequence`. Sets `scene`, and
  // returns the encoded notices that the client has missed. The same `last_sequence` as last time,
  // with no acknowledgement since, means that the client read nothing of the stream between. With
  // 0, or an unlikely one, the scene starts afresh, and the client counts as having missed all that
  // it had not acknowledged.
  std::string Continue(uint32_t last_sequence, SceneCursor& scene);

 private:
  struct Checkpoint {
    uint32_t sequence = 0;
    SceneCursor scene;
  };
  struct Notice {
    uint32_t sequence;  // That of the response that held it.
    std::shared_ptr<const std::string> field;
  };

  uint32_t continued_from_ = 0;
  uint32_t sent_ = 0;
  uint32_t acknowledged_ = 0;
  Checkpoint older_;  // It is from at least kMostBehind responses ago, or the start of the stream.
  Checkpoint newer_;
  std::deque<Notice> notices_;
};

}  // namespace kinelab
