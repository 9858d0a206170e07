#pragma once

#include <google/protobuf/io/coded_stream.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "common/wire/fields.h"

namespace kinelab {

// Encodes a message of a known small size on the stack, as proto3 does: a number that is 0 is left
// out. For what is sent with every frame, where a generated message is felt.
template <size_t kCapacity>
class SmallMessage {
 public:
  SmallMessage() = default;
  SmallMessage(const SmallMessage&) = delete;
  SmallMessage& operator=(const SmallMessage&) = delete;

  // Also for a bool, and for an enum that is not negative.
  void Uint32(int number, uint32_t value) {
    if (value == 0) return;
    end_ = Output::WriteVarint32ToArray(value, WriteTag(number, WireType::kVarint));
  }
  void Sint32(int number, int32_t value) {
    Uint32(number, static_cast<uint32_t>(value) << 1 ^ static_cast<uint32_t>(value >> 31));
  }
  void Float(int number, float value) {
    if (value == 0) return;
    end_ = Output::WriteLittleEndian32ToArray(std::bit_cast<uint32_t>(value),
                                              WriteTag(number, WireType::kFixed32));
  }
  void Double(int number, double value) {
    if (value == 0) return;
    end_ = Output::WriteLittleEndian64ToArray(std::bit_cast<uint64_t>(value),
                                              WriteTag(number, WireType::kFixed64));
  }
  // Also for a message, so an empty one is written.
  void Bytes(int number, std::string_view content) {
    end_ = WriteTag(number, WireType::kLengthDelimited, content.size());
    end_ = Output::WriteVarint32ToArray(content.size(), end_);
    end_ = std::copy(content.begin(), content.end(), end_);
  }

  std::string_view bytes() const {
    return {reinterpret_cast<const char*>(bytes_.data()),
            static_cast<size_t>(end_ - bytes_.data())};
  }

 private:
  using Output = google::protobuf::io::CodedOutputStream;
  static constexpr size_t kLongestHeadBytes = 5 + 8;  // A tag, and a number or a length.

  // Returns where the value goes.
  uint8_t* WriteTag(int number, WireType type, size_t content_bytes = 0) {
    if (bytes().size() + content_bytes > kCapacity) std::abort();  // The caller has miscounted.
    return Output::WriteVarint32ToArray(WireTag(number, type), end_);
  }

  std::array<uint8_t, kCapacity + kLongestHeadBytes> bytes_;
  uint8_t* end_ = bytes_.data();
};

}  // namespace kinelab
