#pragma once

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <deque>
#include <mutex>
#include <string>
#include <thread>

namespace kinelab {

// Passes TCP connections on to a port of loopback, one at a time, and delays every byte. The
// delay is on a clock of its own, which a test can stop and step.
class DelayProxy {
 public:
  DelayProxy(int target_port, double each_way_s) : target_port_(target_port), delay_s_(each_way_s) {
    sockaddr_in address = Loopback(0);
    socklen_t length = sizeof address;
    if (bind(listener_, reinterpret_cast<sockaddr*>(&address), length) != 0) return;
    listen(listener_, 4);
    getsockname(listener_, reinterpret_cast<sockaddr*>(&address), &length);
    port_ = ntohs(address.sin_port);
    thread_ = std::thread([this] { Serve(); });
  }
  ~DelayProxy() {
    stopping_ = true;
    shutdown(listener_, SHUT_RDWR);
    if (thread_.joinable()) thread_.join();
    close(listener_);
  }

  std::string address() const { return "127.0.0.1:" + std::to_string(port_); }

  // Stops the clock if it runs, and moves it on by `step_s`.
  void StepClock(double step_s) {
    const std::lock_guard lock(clock_mutex_);
    clock_runs_ = false;
    now_s_ += step_s;
  }
  void RunClock() {
    const std::lock_guard lock(clock_mutex_);
    clock_runs_ = true;
  }

 private:
  struct Parcel {
    double due_s;
    int to;
    std::string bytes;
  };

  static sockaddr_in Loopback(int port) { return {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}}; }

  // A running clock counts the turns of Carry, which take about a millisecond each.
  double Tick() {
    const std::lock_guard lock(clock_mutex_);
    return now_s_ += clock_runs_ ? 0.001 : 0;
  }
  double Now() {
    const std::lock_guard lock(clock_mutex_);
    return now_s_;
  }

  void Serve() {
    for (int near; (near = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0;) {
      const int far = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
      const sockaddr_in target = Loopback(target_port_);
      if (connect(far, reinterpret_cast<const sockaddr*>(&target), sizeof target) == 0) {
        Carry({near, far});
      }
      close(near);
      close(far);
    }
  }

  void Carry(const std::array<int, 2>& ends) {
    const int on = 1;
    for (const int end : ends) setsockopt(end, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    std::deque<Parcel> parcels;
    while (!stopping_) {
      std::array<pollfd, 2> ready = {{{ends[0], POLLIN}, {ends[1], POLLIN}}};
      poll(ready.data(), ready.size(), 1);
      for (const int from : {0, 1}) {
        if (ready[from].revents == 0) continue;
        std::array<char, 16384> buffer;
        const ssize_t count = read(ends[from], buffer.data(), buffer.size());
        if (count <= 0) return;
        parcels.push_back({Now() + delay_s_, ends[1 - from], std::string(buffer.data(), count)});
      }
      for (const double now_s = Tick(); !parcels.empty() && parcels.front().due_s <= now_s;
           parcels.pop_front()) {
        const Parcel& parcel = parcels.front();
        send(parcel.to, parcel.bytes.data(), parcel.bytes.size(), MSG_NOSIGNAL);
      }
    }
  }

  int target_port_;
  double delay_s_;
  int listener_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  int port_ = 0;
  std::mutex clock_mutex_;
  bool clock_runs_ = true;
  double now_s_ = 0;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace kinelab
