#pragma once

#include <cstdint>
#include <string_view>

#include "common/wire/packed_avatar.h"
#include "common/wire/small_message.h"
#include "kinelab/v1/session.pb.h"
#include "server/room/member.h"

namespace kinelab {

using EncodedOwnBody = SmallMessage<kFineAvatarBytes + kFingerBytes + 48>;

// Writes the OwnBody that answers a frame. `packed` is the member's body in either format.
void EncodeOwnBody(uint32_t frame_number, v1::FrameFault fault, const Member& member,
                   std::string_view packed, EncodedOwnBody& answer);

}  // namespace kinelab
