#include "server/room/member.h"

#include "common/wire/messages.h"

namespace kinelab {
namespace {

void ChangeSize(const SolverChanges::Size& change, Member& member) {
  member.solver_changes.size = change;
  member.body.size_source = change.source;
  member.row.set_size_source(member.size_source());
}

}  // namespace

Member::Member() { body.avatar.pose = RestPose(MakeSkeleton(body.avatar.size)); }

v1::SizeSource Member::size_source() const {
  switch (body.size_source) {
    case SizeSource::kGuessed:
      return v1::SIZE_SOURCE_GUESSED;
    case SizeSource::kEstimated:
      return v1::SIZE_SOURCE_ESTIMATED;
    case SizeSource::kTPose:
      return v1::SIZE_SOURCE_T_POSE;
    case SizeSource::kGiven:
      return size_from_t_pose ? v1::SIZE_SOURCE_T_POSE : v1::SIZE_SOURCE_GIVEN;
  }
  return v1::SIZE_SOURCE_UNSPECIFIED;
}

void Member::GiveSize(const BodySize& size, bool from_t_pose) {
  size_from_t_pose = from_t_pose;
  ToMessage(size, *row.mutable_size());
  ChangeSize({SizeSource::kGiven, size}, *this);
}

void Member::RecallEstimatedSize(const BodySize& size) {
  body.avatar.size = size;
  ToMessage(size, *row.mutable_size());
  ChangeSize({SizeSource::kEstimated, size}, *this);
}

void Member::ForgetSize() {
  size_from_t_pose = false;
  ChangeSize({SizeSource::kGuessed}, *this);
}

void Member::SetSeated(bool seated) {
  row.set_seated(seated);
  solver_changes.seated = seated;
}

}  // namespace kinelab
