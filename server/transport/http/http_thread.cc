#include "server/transport/http/http_thread.h"

#include <algorithm>
#include <boost/asio/executor_work_guard.hpp>
#include <chrono>

#include "common/steady_clock.h"
#include "server/stream/transport.h"

namespace kinelab {

void HttpThread::Run() {
  const auto keep_running = boost::asio::make_work_guard(context_);
  do {
    asked_s_ = SteadySeconds();
    is_working_ = false;
    context_.run_one();
    NoteWorkBegins();
  } while (!context_.stopped());
}

void HttpThread::StartPolling(Pollable& stream) {
  polled_.insert(&stream);
  if (!std::exchange(is_polling_, true)) PollAfterPeriod();
}

void HttpThread::NoteWorkBegins() {
  if (!std::exchange(is_working_, true)) meter_.NoteWakeUp(asked_s_, SteadySeconds());
}

void HttpThread::PollAfterPeriod() {
  using Clock = std::chrono::steady_clock;
  constexpr auto kPeriod =
      std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(kPollEveryS));
  poll_timer_.expires_at(std::max(poll_timer_.expiry() + kPeriod, Clock::now() + kPeriod / 2));
  poll_timer_.async_wait([this](IoError error) {
    NoteWorkBegins();
    for (Pollable* stream : polled_) stream->Poll();
    is_polling_ = !error && !polled_.empty();
    if (is_polling_) PollAfterPeriod();
  });
}

}  // namespace kinelab
