#pragma once

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

namespace kinelab {

// Takes a dead server's port on loopback, to count a client's attempts to come back.
class HangingUpPort {
 public:
  explicit HangingUpPort(int port) {
    const int on = 1;
    setsockopt(listener_, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    const sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    listens_ = bind(listener_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 &&
               listen(listener_, SOMAXCONN) == 0;
  }
  HangingUpPort(const HangingUpPort&) = delete;
  HangingUpPort& operator=(const HangingUpPort&) = delete;
  ~HangingUpPort() { close(listener_); }

  bool listens() const { return listens_; }

  // Closes the connections that wait, and returns how many there have been in all.
  int HangUp() {
    for (int caller; (caller = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0; ++count_) {
      close(caller);
    }
    return count_;
  }

 private:
  int listener_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  bool listens_ = false;
  int count_ = 0;
};

}  // namespace kinelab
