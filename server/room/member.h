#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "kinelab/v1/lab.pb.h"
#include "kinelab/v1/person.pb.h"
#include "server/body/solved_body.h"
#include "server/body/solver_options.h"
#include "server/scene/layer.h"

namespace kinelab {

// What a person's solver must be told before it solves their next frame. The solver runs outside
// the room, so that nobody waits for somebody else's body, and the room leaves it these.
struct SolverChanges {
  struct Size {
    // With kGuessed the solver forgets the size, and with kEstimated it goes on estimating from it.
    SizeSource source;
    BodySize size;
  };

  std::optional<Size> size;
  std::optional<bool> seated;
  std::optional<SolverMethods> methods;
  bool restart = false;  // The next frame may be on another clock.
};

// One person on a room's roster. They outlive their stream. Times are on the server's clock.
struct Member {
  Member();

  uint32_t id() const { return row.id(); }
  v1::SizeSource size_source() const;

  // These set the size in the row and for the solver. A size `from_t_pose` is one that a server has
  // measured before, and any other was typed in.
  void GiveSize(const BodySize& size, bool from_t_pose);
  void RecallEstimatedSize(const BodySize& size);
  void ForgetSize();
  void SetSeated(bool seated);

  v1::Person row;  // After changing it, call Room::AnnounceRow.
  std::string resume_key;
  uint32_t join_count = 0;
  bool restored = false;  // They are from before a restart, and have not come back yet.

  // The newest body. Before the first frame it stands at the origin.
  SolvedBody body;
  SolverChanges solver_changes;
  bool size_from_t_pose = false;

  // Room::ShowPrivately sets the layer, and counts its changes.
  scene::PrivateLayer private_layer;
  uint32_t private_layer_revision = 0;
  // What the others see in place of the body, while its hand would give the person's answers away.
  std::optional<Avatar> disguise;
  // Where the instructor last put them in the lab, unless they have changed group since.
  std::optional<v1::Placement> lab_place;

  double heard_at_s = 0;      // The join, or the last frame in which the head was tracked.
  double disconnected_s = 0;  // When the last stream ended.
};

}  // namespace kinelab
