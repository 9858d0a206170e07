#pragma once

// Encoded messages can be joined: the bytes of two, one after the other, parse as their merger. So
// a response is put together from pieces that were each encoded once, for all receivers.

#include <google/protobuf/message_lite.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kinelab {

// How a field's value is laid out. The numbers are those of the Protocol Buffers encoding.
enum class WireType : uint8_t { kVarint = 0, kFixed64 = 1, kLengthDelimited = 2, kFixed32 = 5 };

constexpr uint32_t WireTag(int number, WireType type) {
  return static_cast<uint32_t>(number) << 3 | static_cast<uint32_t>(type);
}

// Each appends one field, with its tag, to the encoded message `out`.
void AppendBytesField(int number, std::string_view bytes, std::string& out);
void AppendMessageField(int number, const google::protobuf::MessageLite& message, std::string& out);
void AppendUint32Field(int number, uint32_t value, std::string& out);
void AppendDoubleField(int number, double value, std::string& out);

// One field of an encoded message. The views are into that message.
struct WireField {
  int number = 0;
  uint64_t varint = 0;       // Of a whole number.
  std::string_view content;  // Of bytes, a string or a message.
  std::string_view whole;    // With its tag.
};

// Takes the first field off `message`. At its end, or at bytes that are no field, returns nothing
// and leaves it as it is.
std::optional<WireField> TakeField(std::string_view& message);

// What gRPC and HTTP/2 add to each message.
inline constexpr int kFramingBytes = 5 + 9;

}  // namespace kinelab
