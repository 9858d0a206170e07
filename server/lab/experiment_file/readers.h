#pragma once

// The parts of an experiment's file, each of which has its reader in a file of this folder.

#include <span>
#include <string>

#include "server/lab/experiment.h"
#include "server/lab/experiment_file/document.h"
#include "server/lab/experiment_file/variables.h"
#include "server/lab/stage.h"

namespace kinelab::lab {

inline constexpr size_t kMaxBodies = 150;
inline constexpr size_t kMaxLinks = 300;
// Of rods, strings, touches and hinges. A hinge counts five times, and a rough touch three.
inline constexpr size_t kMaxJoints = 150;

// The title and the parameters. `id` serves as the title of a file that has none.
Heading ReadHeading(Pass& pass, const std::string& id);

// The physics. `fitted` is the scale for a file without a [bench].
Apparatus ReadApparatus(Pass& pass, const Scale& fitted);
// These two are parts of that.
void ReadLinks(Pass& pass, Apparatus& apparatus);
void ReadTouches(Pass& pass, Apparatus& apparatus);
// The file's body with the entry's name, or kNoBody if the settings leave it out.
int BodyNamedBy(const Entry& entry, const Apparatus& apparatus);
physics::Surface ReadSurface(const Entry& entry, const Scale& scale);
physics::Track ReadTrack(const Entry& entry, const Scale& scale);

// A scale that brings an apparatus, which was built at full size, before the students.
Scale FitToBench(const Apparatus& apparatus);

// What the functions that put an apparatus on a stage work with.
struct Look {
  Pass& pass;
  std::span<const Parameter> parameters;
  const Apparatus& apparatus;
  Variables& variables;
  const HiddenIds& hidden;
  Stage& stage;

  // Adds a node, unless there are too many. It is then a mistake of `entry`.
  Prop& Add(const Entry& entry, NodeKind kind, std::string name, const Vec3& position,
            const Vec3& size, Color color) const;
  // From the file's true metres to bench space.
  Vec3 Place(const Vec3d& point) const { return apparatus.scale.ToBench(point / length_m()); }
  Vec3 Extent(const Vec3d& size) const { return (size / length_m()).cast<float>(); }
  double length_m() const { return apparatus.scale.length_m; }
  bool Hides(const Live& live) const;
};

Color ColorOf(const Entry& entry, Color otherwise);
Material MaterialOf(const Entry& entry, Material otherwise);

// Bodies, links, pulleys, surfaces and tracks.
void ShowParts(const Look& look);
// What goes with one body: its arrows, trail and spokes. `prop` is the body's own.
void ShowBodyMarks(const Look& look, const Entry& entry, const Prop& prop);
// Shapes, arrows, handles and field lines, which have no part in the physics.
void ShowDrawings(const Look& look);
void ShowFieldLines(const Look& look);
// Charts, bars, plots and readings.
void ShowBoard(const Look& look);

}  // namespace kinelab::lab
