#pragma once

// What has happened in a room that somebody must be told. The room only lists it, and whoever hosts
// the room delivers it.

#include <cstdint>
#include <variant>
#include <vector>

#include "absl/status/status.h"
#include "kinelab/v1/lab.pb.h"
#include "kinelab/v1/person.pb.h"
#include "server/scene/node.h"

namespace kinelab {

// Someone has joined, or their row has changed. It is for everyone.
struct RowChanged {
  v1::Person row;
  bool lasting = false;  // The change is one that a restart of the server must not undo.
};

// Someone is off the roster. Their stream ends with `reason`, and everyone else is told.
struct PersonRemoved {
  uint32_t person_id = 0;
  absl::Status reason;
};

// It is for one person. If they have no stream, they get it when they come back.
struct NoticeSent {
  uint32_t person_id = 0;
  v1::Notice notice;
};

// Things to hear or feel, in the private layer of one person, or with the id 0 in the shared layer.
struct SceneEventsHappened {
  uint32_t person_id = 0;
  std::vector<scene::Event> events;
};

using RoomNews = std::variant<RowChanged, PersonRemoved, NoticeSent, SceneEventsHappened>;

}  // namespace kinelab
