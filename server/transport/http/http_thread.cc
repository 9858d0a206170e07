#include "server/transport/http/http_thread.h"

#include <algorithm>
#include <chrono>

#include "common/steady_clock.h"
#include "server/stream/transport.h"

namespace kinelab {

void HttpThread::Run() {
  PollAndWait();
  do {
    asked_s_ = SteadySeconds();
    is_working_ = false;
    context_.run_one();
    NoteWorkBegins();
  } while (!context_.stopped());
}

void HttpThread::NoteWorkBegins() {
  if (!std::exchange(is_working_, true)) meter_.NoteWakeUp(asked_s_, SteadySeconds());
}

void HttpThread::PollAndWait() {
  using Clock = std::chrono::steady_clock;
  constexpr auto kPeriod =
      std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(kPollEveryS));
  for (Pollable* stream : polled_) stream->Poll();
  poll_timer_.expires_at(std::max(poll_timer_.expiry() + kPeriod, Clock::now() + kPeriod / 2));
  poll_timer_.async_wait([this](IoError error) {
    NoteWorkBegins();
    if (!error) PollAndWait();
  });
}

}  // namespace kinelab
