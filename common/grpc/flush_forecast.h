#pragma once

#include <cstdint>
#include <string_view>

namespace kinelab {

// gRPC 1.51 sends an HTTP/2 WINDOW_UPDATE at once whenever a read has to wait, which makes a second
// packet for every message. A write with the buffer hint, started just before that read, leaves in
// the same packet. But if no update is sent, that write lies there until the next one.
//
// None is sent after a message that gRPC parsed in pieces, because it has then granted the size of
// the last piece a second time. This follows one stream's messages, and errs towards two packets.
class FlushForecast {
 public:
  // Later versions of gRPC send no such updates, and need none of this.
  static bool AppliesToThisGrpc();

  // `message` is in gRPC's own buffer if it came whole: where it lies tells whether it shares a
  // buffer with the last.
  void NoteReceived(std::string_view message);

  bool NextReadFlushes() const { return granted_bytes_ <= 0 && AppliesToThisGrpc(); }

 private:
  uintptr_t last_end_ = 0;
  int64_t granted_bytes_ = 1;  // The most that may be left of a second grant.
};

}  // namespace kinelab
