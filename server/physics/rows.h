#pragma once

// Ties, hinges and touches as rows: each is one distance or angle that must stay at zero, or must
// not fall below it. A row's strength is the force that keeps it so, such as a string's tension.

#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "server/physics/applied_forces.h"

namespace kinelab::physics {

// How one body takes part in a row.
struct RowTerm {
  int body;
  Load gradient;  // How fast the row's gap opens with the body's velocity and spin.
  Load push;      // The load for a strength of 1. Only sliding friction sets it apart from that.
};

enum class RowKind : uint8_t { kTie, kHinge, kTouch, kStick };

inline constexpr int kNoMode = -1;

struct Row {
  RowKind kind = RowKind::kTie;
  int mode = kNoMode;  // Its place among the state's modes. A hinge has none.
  bool one_sided = false;
  double gap = 0;
  double rate = 0;
  double bend = 0;  // The gap's second derivative, if no body accelerated.
  absl::InlinedVector<RowTerm, 2> terms;
};

// Where a body is nearest to what it can touch.
struct TouchPoint {
  double gap_m;
  Vec3d normal;  // Unit, pointing into the touch's first body.
  Vec3d normal_rate;
  Vec3d tangent;        // Unit. It runs along a ramp or a track.
  Vec3d slip_velocity;  // Of the first body's surface over the other's.
  double opening_m_s;
  double place = 0;  // On a track.
};

TouchPoint TouchPointOf(const Model& model, const State& state, int mode);

inline bool IsTouch(const Model& model, int mode) { return mode >= std::ssize(model.ties); }
inline const Touch& TouchOf(const Model& model, int mode) {
  return model.touches[mode - model.ties.size()];
}

// The row of the tie or touch with that mode, without friction.
Row RowOf(const Model& model, const State& state, int mode);
void AppendHingeRows(const Model& model, const State& state, std::vector<Row>& rows);
// The rows that act in the state's modes. A sticking touch is followed by two rows of kStick.
void GatherActingRows(const Model& model, const State& state, std::vector<Row>& rows);

// The way in which a sliding touch slips: along `slip_velocity`, or while that is next to nothing,
// as the mode last had it.
Vec3d SlipDirection(const TouchPoint& point, const Mode& mode);
// A row along `direction` in the plane of the touch, whose rate is the slip that way.
Row SlipRow(const Model& model, const State& state, int mode, const TouchPoint& point,
            const Vec3d& direction);

// The length of all legs.
double LengthOf(const Tie& tie, const State& state);

}  // namespace kinelab::physics
