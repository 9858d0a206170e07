#include "server/load/browser_socket.h"
// These come after the above, for the reason that it gives.
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>

#include "common/client/channel.h"
#include "common/status.h"
#include "common/wire/fields.h"
#include "common/wire/messages.h"
#include "server/load/headset_group.h"

namespace kinelab {
namespace {

constexpr std::chrono::seconds kLongestJoin(30);
constexpr std::chrono::seconds kLongestLeave(5);
// These three are as in the pages' own client.
constexpr double kClockProbeEveryS = 1;
constexpr uint32_t kAckEvery = 8;  // Responses, while no frames carry the acknowledgement.
constexpr uint32_t kMostUnansweredFrames = 64;
// While that many frames are unanswered, one is sent only this often.
constexpr double kTrickleEveryS = 0.1;

// Takes the two numbers from an encoded SessionResponse, and leaves the avatars and scene unread.
// If it has a clock reply, that sets `round_trip_s`.
LoadResponse SkimResponse(std::string_view bytes, double& round_trip_s) {
  LoadResponse response{.bytes = bytes.size()};
  while (std::optional<WireField> field = TakeField(bytes)) {
    if (field->number == v1::SessionResponse::kSequenceFieldNumber)
      response.sequence = field->varint;
    if (field->number == v1::SessionResponse::kClockReplyFieldNumber) {
      v1::ClockReply reply;
      if (reply.ParseFromString(std::string(field->content)))
        round_trip_s = ClientTime() - reply.client_time_s();
    }
    if (field->number != v1::SessionResponse::kBodyFieldNumber) continue;
    while (const std::optional<WireField> part = TakeField(field->content)) {
      if (part->number == v1::OwnBody::kFrameNumberFieldNumber)
        response.frame_number = part->varint;
    }
  }
  return response;
}

class BrowserGroup final : public HeadsetGroup {
 public:
  BrowserGroup(ClientOptions options, OnResponse on_response)
      : options_(std::move(options)), on_response_(std::move(on_response)) {
    thread_ = std::thread([this] {
      const auto keep_running = boost::asio::make_work_guard(context_);
      context_.run();
    });
  }

  ~BrowserGroup() override {  // NOLINT(bugprone-exception-escape): only for want of memory.
    boost::asio::post(context_, [this] {
      for (Browser& browser : browsers_) {
        request_.add_commands()->mutable_leave();
        SendRequest(browser);
      }
    });
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, kLongestLeave, [&] { return ended_count_ >= joined_count_; });
    lock.unlock();
    context_.stop();
    thread_.join();
  }

  absl::Status Join(const std::string& name) override {
    std::unique_lock lock(mutex_);
    const size_t index = joined_count_;
    boost::asio::post(context_, [this, name] { OpenBrowser(name); });
    if (!changed_.wait_for(lock, kLongestJoin,
                           [&] { return joined_count_ > index || !problem_.ok(); })) {
      return absl::UnavailableError("no answer from " + options_.server);
    }
    return problem_;
  }

  void Run(const LoopStep& step) override {
    std::promise<void> done;
    const std::future<void> finished = done.get_future();
    boost::asio::post(context_, [&] { RunStep(step, done); });
    finished.wait();
  }

  uint32_t SendFrame(size_t headset, const TrackingFrame& frame) override {
    Browser& browser = browsers_[headset];
    const double now_s = ClientTime();
    const bool stalled = browser.last_frame - browser.answered_frame >= kMostUnansweredFrames;
    if (stalled && now_s - browser.frame_sent_s < kTrickleEveryS) return 0;
    browser.frame_sent_s = now_s;
    ToMessage(frame, *request_.mutable_frame());
    request_.mutable_frame()->set_number(++browser.last_frame);
    SendRequest(browser);
    return browser.last_frame;
  }

  double LongestAnswerS() override { return 1; }

  absl::Status CheckJoined() override {
    const std::lock_guard lock(mutex_);
    return problem_;
  }

 private:
  struct Browser {
    std::unique_ptr<BrowserSocket> socket;
    uint32_t sequence = 0;  // That of the last response.
    uint32_t acknowledged = 0;
    uint32_t last_frame = 0;
    uint32_t answered_frame = 0;
    double frame_sent_s = 0;
    double probe_due_s = 0;
    double round_trip_s = 0;  // That of the last clock probe, which the next one reports.
  };

  void OpenBrowser(const std::string& name) {
    const size_t index = browsers_.size();
    Browser& browser = browsers_.emplace_back();
    browser.socket = BrowserSocket::Open(
        context_, options_.server, "/session?room=" + RoomMetadata(options_.join.room()),
        options_.tls,
        {[this, index](std::string_view message) { HandleResponse(index, message); },
         [this](const absl::Status& status) { NoteEnd(status); }});
    *request_.mutable_join() = options_.join;
    request_.mutable_join()->set_name(name);
    SendRequest(browser);
  }

  // Sends `request_`, and clears it.
  void SendRequest(Browser& browser) {
    request_.set_ack(browser.acknowledged = browser.sequence);
    if (const double now_s = ClientTime(); now_s >= browser.probe_due_s) {
      request_.mutable_clock_probe()->set_client_time_s(now_s);
      request_.mutable_clock_probe()->set_round_trip_s(browser.round_trip_s);
      browser.probe_due_s = now_s + kClockProbeEveryS;
    }
    browser.socket->Send(request_.SerializeAsString());
    request_.Clear();
  }

  void HandleResponse(size_t index, std::string_view message) {
    Browser& browser = browsers_[index];
    LoadResponse response = SkimResponse(message, browser.round_trip_s);
    response.headset = index;
    browser.answered_frame = std::max(browser.answered_frame, response.frame_number);
    const bool is_welcome = std::exchange(browser.sequence, response.sequence) == 0;
    on_response_(response);
    if (browser.sequence - browser.acknowledged >= kAckEvery) SendRequest(browser);
    if (!is_welcome) return;
    const std::lock_guard lock(mutex_);
    ++joined_count_;
    changed_.notify_all();
  }

  void NoteEnd(const absl::Status& status) {
    const std::lock_guard lock(mutex_);
    problem_.Update(status.ok() ? absl::UnavailableError(options_.server + " ended the stream")
                                : status);
    ++ended_count_;
    changed_.notify_all();
  }

  void RunStep(const LoopStep& step, std::promise<void>& done) {
    const std::optional<double> wait_s = step();
    // The waiting thread destroys `done` as soon as it is set, so this thread sets its own.
    if (!wait_s) return std::promise<void>(std::move(done)).set_value();
    step_timer_.expires_after(std::chrono::nanoseconds(static_cast<int64_t>(*wait_s * 1e9)));
    step_timer_.async_wait([this, &step, &done](const auto&) { RunStep(step, done); });
  }

  const ClientOptions options_;
  const OnResponse on_response_;

  // Only the group's thread uses these.
  boost::asio::io_context context_{1};
  boost::asio::steady_timer step_timer_{context_};
  std::deque<Browser> browsers_;
  v1::SessionRequest request_;

  std::mutex mutex_;
  std::condition_variable changed_;
  size_t joined_count_ = 0;
  size_t ended_count_ = 0;
  absl::Status problem_;  // Why the first stream to end did so.
  std::thread thread_;
};

}  // namespace

std::unique_ptr<HeadsetGroup> MakeBrowserGroup(ClientOptions options,
                                               HeadsetGroup::OnResponse on_response) {
  return std::make_unique<BrowserGroup>(std::move(options), std::move(on_response));
}

}  // namespace kinelab
