#include "tests/server/transport/web/wire_client.h"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <openssl/ssl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <sstream>

#include "absl/strings/ascii.h"

namespace kinelab {
namespace {

size_t BigEndian(std::string_view bytes) {
  size_t value = 0;
  for (const uint8_t byte : bytes) value = value << 8 | byte;
  return value;
}

}  // namespace

WireClient::WireClient(int port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const timeval patience = {.tv_sec = 60};
  setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  const sockaddr_in server = {
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  EXPECT_EQ(connect(socket_, reinterpret_cast<const sockaddr*>(&server), sizeof server), 0);
}

WireClient::~WireClient() {
  SSL_free(tls_);
  SSL_CTX_free(context_);
  close(socket_);
}

bool WireClient::StartTls(const std::string& trusted, const std::string& host) {
  context_ = SSL_CTX_new(TLS_client_method());
  SSL_CTX_load_verify_file(context_, trusted.c_str());
  SSL_CTX_set_verify(context_, SSL_VERIFY_PEER, nullptr);
  tls_ = SSL_new(context_);
  SSL_set1_host(tls_, host.c_str());
  SSL_set_fd(tls_, socket_);
  return SSL_connect(tls_) == 1;
}

void WireClient::Send(std::string_view bytes) {
  if (tls_ != nullptr) {
    SSL_write(tls_, bytes.data(), bytes.size());
  } else {
    send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  }
}

WireResponse WireClient::Request(const std::string& method, const std::string& path,
                                 const std::string& headers, const std::string& body) {
  Send(fmt::format("{} {} HTTP/1.1\r\nHost: lab:80\r\nContent-Length: {}\r\n{}\r\n{}", method, path,
                   body.size(), headers, body));
  return ReadResponse(method != "HEAD");
}

WireResponse WireClient::ReadResponse(bool with_body) {
  while (unread_.find("\r\n\r\n") == std::string::npos) {
    if (!Fill()) return {};
  }
  std::istringstream head(Take(unread_.find("\r\n\r\n") + 4));
  WireResponse response;
  std::string line;
  head >> line >> response.status;
  while (std::getline(head, line)) {
    const size_t colon = line.find(": ");
    if (colon == std::string::npos) continue;
    line.pop_back();
    response.headers[absl::AsciiStrToLower(line.substr(0, colon))] = line.substr(colon + 2);
  }
  if (with_body && response.headers.contains("content-length")) {
    response.body = Take(std::stoul(response.headers["content-length"]));
  }
  return response;
}

WireResponse WireClient::Upgrade(const std::string& path, const std::string& headers) {
  return Request("GET", path,
                 "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
                 "Sec-WebSocket-Key: MDEyMzQ1Njc4OWFiY2RlZg==\r\n" +
                     headers);
}

void WireClient::SendFrame(std::string_view payload, int opcode, bool last) {
  constexpr int kMasked = 0x80;
  constexpr std::string_view kMask = "mask";
  const auto byte = [](size_t value) { return static_cast<char>(value); };
  std::string frame = {byte((last ? 0x80 : 0) | opcode)};
  if (payload.size() < 126) {
    frame += byte(kMasked | payload.size());
  } else {
    frame += {byte(kMasked | 126), byte(payload.size() >> 8), byte(payload.size())};
  }
  frame += kMask;
  for (size_t i = 0; i < payload.size(); ++i) frame += byte(payload[i] ^ kMask[i % 4]);
  Send(frame);
}

WireFrame WireClient::ReadFrame() {
  const std::string head = Take(2);
  if (head.size() < 2) return {};
  size_t size = head[1] & 0x7F;
  if (size >= 126) size = BigEndian(Take(size == 126 ? 2 : 8));
  return {.opcode = head[0] & 0x0F, .payload = Take(size)};
}

WireClose WireClient::ReadUntilClose() {
  for (WireFrame frame = ReadFrame(); frame.opcode != WireFrame::kNone; frame = ReadFrame()) {
    if (frame.opcode != WireFrame::kClose) continue;
    SendFrame(frame.payload, WireFrame::kClose);
    return {static_cast<int>(BigEndian(frame.payload.substr(0, 2))), frame.payload.substr(2)};
  }
  return {};
}

bool WireClient::Ends() {
  while (Fill()) unread_.clear();
  return !timed_out_;
}

std::string WireClient::Take(size_t size) {
  while (unread_.size() < size && Fill()) {
  }
  std::string taken = unread_.substr(0, size);
  unread_.erase(0, size);
  return taken;
}

bool WireClient::Fill() {
  std::array<char, 65536> chunk = {};
  const ssize_t size = tls_ != nullptr ? SSL_read(tls_, chunk.data(), chunk.size())
                                       : recv(socket_, chunk.data(), chunk.size(), 0);
  timed_out_ = size < 0 && errno == EAGAIN;
  if (size > 0) unread_.append(chunk.data(), size);
  return size > 0;
}

}  // namespace kinelab
