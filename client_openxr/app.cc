#include "client_openxr/app.h"

#include <chrono>
#include <cstdio>
#include <thread>
#include <utility>

namespace kinelab::xr {
namespace {

constexpr double kReopenEveryS = 0.5;
constexpr double kExitTimeoutS = 3;  // For a runtime that ignores the request.
constexpr double kIdlePollS = 0.02;
constexpr double kHeadlessPeriodS = 1.0 / 72;
// It applies only with a number of frames to send. Joining takes up to five round trips, which are
// 10 s on a link with 1 s of delay each way.
constexpr double kServerPatienceS = 20;
constexpr double kShowRefusalS = 15;

// Null if there is none. Standard error is kept for the one line of a failure.
std::unique_ptr<Speaker> OpenSpeakerOrSaySo() {
  absl::StatusOr<std::unique_ptr<Speaker>> speaker = Speaker::Open();
  if (speaker.ok()) return *std::move(speaker);
  fmt::print("kinelab-openxr: {}, so the lab is silent\n", MessageOf(speaker.status()));
  std::fflush(stdout);
  return nullptr;
}

}  // namespace

App::App(const Options& options, Platform platform, const absl::Status& setup_problem,
         std::unique_ptr<Speaker> speaker)
    : options_(options),
      platform_(std::move(platform)),
      student_(options, setup_problem, std::move(speaker)),
      joined_at_s_(ClientTime()) {}

absl::StatusOr<std::unique_ptr<App>> App::Open(const Options& options, const Platform& platform,
                                               const absl::Status& setup_problem) {
  // Whatever can fail comes before the join, which would leave a row on the roster.
  std::optional<TraceWriter> trace;
  if (!options.record_path.empty()) {
    KINELAB_ASSIGN_OR_RETURN(trace, TraceWriter::Create(options.record_path));
  }
  KINELAB_ASSIGN_OR_RETURN(std::unique_ptr<Headset> headset, Headset::Open(options, platform));
  std::optional<GlyphAtlas> glyphs;
  if (!headset->headless()) {
    KINELAB_ASSIGN_OR_RETURN(glyphs, GlyphAtlas::FromSystemFonts());
  }
  std::unique_ptr<App> app(new App(options, platform, setup_problem,
                                   headset->headless() ? nullptr : OpenSpeakerOrSaySo()));
  app->options_.headless = headset->headless();
  app->headset_ = std::move(headset);
  app->glyphs_ = std::move(glyphs);
  app->trace_ = std::move(trace);
  return app;
}

absl::Status App::Run(const std::function<bool()>& keep_going) {
  absl::StatusOr<bool> going = true;
  while (going.ok() && *going) {
    const double start_s = ClientTime();
    if (!keep_going()) RequestExit();
    going = Step();
    std::this_thread::sleep_for(std::chrono::duration<double>(start_s + RestS() - ClientTime()));
  }
  outcome_.Update(going.status());
  return Close();
}

// The least time for a step. Only a session that draws is paced by the runtime.
double App::RestS() const {
  if (!headset_ || !headset_->running()) return kIdlePollS;
  return headset_->headless() ? kHeadlessPeriodS : 0;
}

absl::StatusOr<bool> App::Step() {
  ExitIfDone();
  if (exit_by_s_ && (!headset_ || !headset_->running() || ClientTime() > *exit_by_s_)) return false;
  if (!headset_) {
    if (ClientTime() < reopen_at_s_) return true;
    absl::StatusOr<std::unique_ptr<Headset>> reopened = Headset::Open(options_, platform_);
    reopen_at_s_ = ClientTime() + kReopenEveryS;
    if (!reopened.ok()) return true;
    headset_ = *std::move(reopened);
  }
  absl::Status status = headset_->PollEvents();
  if (status.ok() && headset_->running()) status = DoFrame();
  if (IsLoss(status)) {
    reopen_at_s_ = ClientTime() + headset_->loss_lasts_s();
    headset_.reset();
    return true;
  }
  KINELAB_RETURN_IF_ERROR(status);
  return !headset_->exiting();
}

absl::Status App::DoFrame() {
  KINELAB_ASSIGN_OR_RETURN(Sample sample, headset_->BeginFrame());
  sample.worn = sample.worn && !exit_by_s_;
  student_.Advance(sample);
  if (sample.worn) KINELAB_RETURN_IF_ERROR(Record());
  for (const Pulse& pulse : student_.pulses()) KINELAB_RETURN_IF_ERROR(headset_->Vibrate(pulse));
  if (!sample.should_draw || !glyphs_) return headset_->EndFrame();
  painter_.Paint(student_, *glyphs_, draw_list_);
  return headset_->EndFrame(draw_list_, *glyphs_, student_.frame().play_space);
}

// A trace has one kind of hand pose, while a person may put the controllers down.
absl::Status App::Record() {
  if (!trace_) return {};
  TrackingFrame frame = student_.frame();
  const BodySize size =
      student_.avatar() ? student_.avatar()->size : options_.size.value_or(BodySize());
  for (const Side side : kSides) {
    HandTracking& hand = frame.hands[side];
    hand.device.pose = HandDeviceOf(HandJointOf(hand.device.pose, hand.kind, side, size),
                                    HandPoseKind::kWrist, side, size);
    hand.kind = HandPoseKind::kWrist;
  }
  return trace_->Write(frame);
}

void App::ExitIfDone() {
  if (exit_by_s_) return;
  const double now_s = ClientTime();
  const ClientState state = student_.state();
  if (state == ClientState::kJoined) joined_at_s_ = now_s;
  if (state == ClientState::kEnded && !ended_at_s_) ended_at_s_ = now_s;
  const bool read =
      ended_at_s_ && (options_.headless || options_.frames || now_s > *ended_at_s_ + kShowRefusalS);
  if (read || (options_.frames && now_s > joined_at_s_ + kServerPatienceS)) {
    outcome_ = student_.problem();
    RequestExit();
  }
  if (options_.frames && student_.frames_sent() >= *options_.frames) {
    outcome_ = student_.client()->WaitForAnswer(student_.last_frame(), kServerPatienceS).status();
    RequestExit();
  }
}

void App::RequestExit() {
  if (exit_by_s_) return;
  exit_by_s_ = ClientTime() + kExitTimeoutS;
  if (headset_) headset_->RequestExit();
}

absl::Status App::Close() {
  headset_.reset();
  if (student_.state() == ClientState::kEnded) outcome_.Update(student_.problem());
  if (student_.client() != nullptr) student_.client()->Leave();
  // A run that failed before its first frame must not replace an older trace with an empty one.
  if (trace_ && (outcome_.ok() || student_.frames_sent() > 0)) outcome_.Update(trace_->Commit());
  trace_.reset();
  return outcome_;
}

}  // namespace kinelab::xr
