#include "server/stream/own_body.h"

namespace kinelab {
namespace {

void EncodeHandAction(int field_number, const HandAction& action, EncodedOwnBody& answer) {
  SmallMessage<6> message;
  message.Uint32(v1::HandAction::kGrabbingFieldNumber, action.grabbing);
  message.Uint32(v1::HandAction::kPinchingFieldNumber, action.pinching);
  message.Uint32(v1::HandAction::kPointingFieldNumber, action.pointing);
  answer.Bytes(field_number, message.bytes());
}

}  // namespace

void EncodeOwnBody(uint32_t frame_number, v1::FrameFault fault, const Member& member,
                   std::string_view packed, EncodedOwnBody& answer) {
  answer.Uint32(v1::OwnBody::kFrameNumberFieldNumber, frame_number);
  answer.Bytes(v1::OwnBody::kAvatarFieldNumber, packed);
  EncodeHandAction(v1::OwnBody::kLeftHandFieldNumber, member.body.hands[kLeft], answer);
  EncodeHandAction(v1::OwnBody::kRightHandFieldNumber, member.body.hands[kRight], answer);
  answer.Uint32(v1::OwnBody::kSizeSourceFieldNumber, member.size_source());
  answer.Float(v1::OwnBody::kTPoseProgressFieldNumber, member.body.t_pose_progress);
  answer.Uint32(v1::OwnBody::kFaultFieldNumber, fault);
}

}  // namespace kinelab
