#pragma once

#include <openssl/types.h>

#include <map>
#include <string>
#include <string_view>

namespace kinelab {

struct WireResponse {
  int status = 0;                              // 0 if the connection ended first.
  std::map<std::string, std::string> headers;  // By their names in lower case.
  std::string body;
};

struct WireFrame {
  enum Opcode { kContinuation = 0, kText = 1, kBinary = 2, kClose = 8, kNone = -1 };
  int opcode = kNone;  // kNone if the connection ended first.
  std::string payload;
};

struct WireClose {
  int code = 0;  // 0 if the connection ended without one.
  std::string reason;
};

// A blocking HTTP and WebSocket client on loopback. It shares no code with the server, and can send
// what a library would not.
class WireClient {
 public:
  explicit WireClient(int port);
  ~WireClient();
  WireClient(const WireClient&) = delete;
  WireClient& operator=(const WireClient&) = delete;

  // False unless the server proves to be `host` by the certificate in the file `trusted`.
  bool StartTls(const std::string& trusted, const std::string& host);

  void Send(std::string_view bytes);
  // Each of `headers` ends in "\r\n". The host is always "lab:80".
  WireResponse Request(const std::string& method, const std::string& path,
                       const std::string& headers = "", const std::string& body = "");
  WireResponse ReadResponse(bool with_body = true);

  WireResponse Upgrade(const std::string& path, const std::string& headers = "");
  void SendFrame(std::string_view payload, int opcode = WireFrame::kBinary, bool last = true);
  WireFrame ReadFrame();
  WireClose ReadUntilClose();

  // Whether the server ends the connection, after whatever else it sends.
  bool Ends();

 private:
  std::string Take(size_t size);
  bool Fill();

  int socket_;
  SSL_CTX* context_ = nullptr;
  SSL* tls_ = nullptr;
  std::string unread_;
  bool timed_out_ = false;
};

}  // namespace kinelab
