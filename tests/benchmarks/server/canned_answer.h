#pragma once

// What both echoes answer: a frame's number, and canned bytes in place of all that a server works
// out.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/wire/fields.h"
#include "common/wire/packed_avatar.h"
#include "kinelab/v1/session.pb.h"

namespace kinelab {

// Avatars, the last one cut short, that make a response about `bytes` long.
inline std::string CannedAvatars(int bytes) {
  constexpr int kOtherFieldBytes = 9;
  constexpr int kTagAndLengthBytes = 2;
  std::string fields;
  for (int left = bytes - kOtherFieldBytes - kTagAndLengthBytes; left > 0;) {
    const int size = std::min<int>(left, kCompactAvatarBytes);
    AppendBytesField(v1::SessionResponse::kAvatarsFieldNumber, std::string(size, '\0'), fields);
    left -= size + kTagAndLengthBytes;
  }
  return fields;
}

// Sets `fields` to the part of the response that is not canned. Returns false for a command, since
// the only one that a load test sends is to leave.
inline bool AnswerRequest(std::string_view request, uint32_t sequence, std::string& fields) {
  fields.clear();
  AppendUint32Field(v1::SessionResponse::kSequenceFieldNumber, sequence, fields);
  while (std::optional<WireField> field = TakeField(request)) {
    if (field->number == v1::SessionRequest::kCommandsFieldNumber) return false;
    if (field->number != v1::SessionRequest::kFrameFieldNumber) continue;
    // Fields are written in order, and the frame's first is the answer's first: its number.
    if (const std::optional<WireField> number = TakeField(field->content)) {
      AppendBytesField(v1::SessionResponse::kBodyFieldNumber, number->whole, fields);
    }
  }
  return true;
}

}  // namespace kinelab
