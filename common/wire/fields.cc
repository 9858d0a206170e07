#include "common/wire/fields.h"

#include <google/protobuf/io/coded_stream.h>

#include <array>
#include <bit>

namespace kinelab {
namespace {

using google::protobuf::io::CodedOutputStream;

void AppendVarint(uint32_t value, std::string& out) {
  for (; value >= 0x80; value >>= 7) out.push_back(static_cast<char>(value | 0x80));
  out.push_back(static_cast<char>(value));
}

void AppendTag(int number, WireType type, std::string& out) {
  AppendVarint(WireTag(number, type), out);
}

}  // namespace

void AppendBytesField(int number, std::string_view bytes, std::string& out) {
  AppendTag(number, WireType::kLengthDelimited, out);
  AppendVarint(bytes.size(), out);
  out += bytes;
}

void AppendMessageField(int number, const google::protobuf::MessageLite& message,
                        std::string& out) {
  const size_t size = message.ByteSizeLong();
  AppendTag(number, WireType::kLengthDelimited, out);
  AppendVarint(size, out);
  out.resize(out.size() + size);
  message.SerializeWithCachedSizesToArray(
      reinterpret_cast<uint8_t*>(out.data() + out.size() - size));
}

void AppendUint32Field(int number, uint32_t value, std::string& out) {
  AppendTag(number, WireType::kVarint, out);
  AppendVarint(value, out);
}

void AppendDoubleField(int number, double value, std::string& out) {
  AppendTag(number, WireType::kFixed64, out);
  std::array<uint8_t, 8> bytes;
  CodedOutputStream::WriteLittleEndian64ToArray(std::bit_cast<uint64_t>(value), bytes.data());
  out.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
}

std::optional<WireField> TakeField(std::string_view& message) {
  google::protobuf::io::CodedInputStream input(reinterpret_cast<const uint8_t*>(message.data()),
                                               message.size());
  const uint32_t tag = input.ReadTag();
  WireField field{.number = static_cast<int>(tag >> 3)};
  int length = 0;
  const bool complete = [&] {
    switch (static_cast<WireType>(tag & 7)) {
      case WireType::kVarint:
        return input.ReadVarint64(&field.varint);
      case WireType::kLengthDelimited:
        return input.ReadVarintSizeAsInt(&length) && input.Skip(length);
      case WireType::kFixed64:
        return input.Skip(8);
      case WireType::kFixed32:
        return input.Skip(4);
      default:
        return false;
    }
  }();
  if (!complete || field.number == 0) return std::nullopt;
  field.whole = message.substr(0, input.CurrentPosition());
  field.content = field.whole.substr(field.whole.size() - length);
  message.remove_prefix(field.whole.size());
  return field;
}

}  // namespace kinelab
