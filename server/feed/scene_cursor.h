#pragma once

#include <cstdint>
#include <vector>

namespace kinelab {

// How much of one display a receiver has been sent.
struct DisplayCursor {
  uint32_t id = 0;
  uint64_t instance = 0;  // See scene::Display::instance.
  bool near = false;      // The receiver is sent the arrows and charts too.
  uint64_t info_revision = 0;
  uint64_t node_revision = 0;
  uint64_t detail_revision = 0;    // As `node_revision`, for the nodes that are details.
  uint64_t motion_revision = 0;    // At 0, the receiver is sent the newest motion and no other.
  uint64_t motion_step = 0;        // The step of the lab at which motion was last sent.
  uint32_t chart_epoch = 0;        // It is 0 while the receiver does not follow the charts.
  uint64_t chart_row = 0;          // The next row to send.
  uint64_t readings_revision = 0;  // These two are those of a bench's notebook::Shelf.
  uint64_t notebook_revision = 0;
};

// Which mode tables a receiver has been sent.
struct SoundCursor {
  uint64_t revision = 0;
  uint32_t highest_sent_id = 0;
  std::vector<uint32_t> held_ids;  // The client has not been told to free these.
};

// How much of the scene one receiver has been sent. A new cursor has been sent nothing.
struct SceneCursor {
  uint64_t step = 0;                // The step of the lab at which the receiver was last served.
  uint64_t next_notebook_step = 0;  // Until this step it is sent nothing of the notebooks.
  uint32_t private_layer_revision = 0;
  bool shared_is_hidden = false;
  std::vector<DisplayCursor> shared;
  std::vector<DisplayCursor> own;
  SoundCursor sounds;
};

}  // namespace kinelab
