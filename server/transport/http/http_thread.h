#pragma once

#include "server/transport/http/byte_stream.h"
// These come after the above, for the reason that it gives.
#include <boost/asio/steady_timer.hpp>
#include <set>

#include "server/limits/overload.h"

namespace kinelab {

// One thread of the HTTP server, and what its connections share. Like a thread of the gRPC server,
// it meters how busy it is and polls its streams, so that both shed load in the same way.
class HttpThread {
 public:
  class Pollable {
   public:
    virtual void Poll() = 0;

   protected:
    ~Pollable() = default;
  };

  boost::asio::io_context& context() { return context_; }
  // Runs the context on the calling thread until it is stopped.
  void Run();

  // The rest is only for handlers on that thread.
  void StartPolling(Pollable& stream);
  void StopPolling(Pollable& stream) { polled_.erase(&stream); }
  // A handler that has real work to do calls this first. Asio waits and runs a handler in one call,
  // so the time until this counts as waiting.
  void NoteWorkBegins();
  Strain strain() const { return meter_.strain(); }

 private:
  void PollAfterPeriod();

  std::set<Pollable*> polled_;  // It is first, because destroying the context ends the streams.
  boost::asio::io_context context_{1};
  boost::asio::steady_timer poll_timer_{context_};
  bool is_polling_ = false;  // A thread without streams sleeps.
  BusyMeter meter_;
  double asked_s_ = 0;  // When the thread last asked for a handler.
  bool is_working_ = false;
};

}  // namespace kinelab
