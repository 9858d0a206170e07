#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "kinelab/v1/session.pb.h"

namespace kinelab {

// A contact that waits for its moment to be drawn.
struct UnheardContact {
  v1::SceneEvent event;
  // One for each of the sound's table ids, or null where there was none. The contact holds on to
  // them, because the server may remove a table before the contact is due.
  std::vector<std::shared_ptr<const v1::ModeTable>> tables;
};

// What a client knows of how the lab sounds, from the responses so far. It is apart from the
// RoomMirror so that a client without sound keeps none of it.
class SoundMirror {
 public:
  void Apply(const v1::SessionResponse& response);

  // Null if there is none.
  std::shared_ptr<const v1::ModeTable> FindTable(uint32_t id) const;
  // The newest, in order. Whoever plays one takes it off.
  std::deque<UnheardContact>& contacts() { return contacts_; }

 private:
  std::map<uint32_t, std::shared_ptr<const v1::ModeTable>> tables_;
  std::deque<UnheardContact> contacts_;
};

}  // namespace kinelab
