#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/client/room_mirror.h"
#include "common/wire/messages.h"
#include "server/room/room_study.h"
#include "server/sim/student.h"
#include "server/study/catalogue.h"
#include "server/study/results_csv.h"
#include "tests/support/simulated_server.h"

namespace kinelab {

// A room with a study, in simulated time. Its students act only through tracking frames, and know
// only the room's encoded responses.
class StudyRig {
 public:
  static constexpr double kFrameS = 1.0 / 30;

  struct Guest {
    v1::Join join;
    SimulatedClient* client = nullptr;  // Null while they are gone.
    RoomMirror mirror{false};
    std::optional<Student> student;
    std::optional<TrackingFrame> posed;  // Sent again and again, if there is no student.
    std::function<void(const v1::SessionResponse&)> on_response;

    uint32_t id() const { return mirror.welcome().person_id(); }
    const BenchMirror* station() const {
      const auto found = mirror.scene().benches().find(study::kStationDisplayId);
      return found != mirror.scene().benches().end() ? &found->second : nullptr;
    }
    bool Sees(std::string_view name) const {
      const v1::Node* node = station() != nullptr ? station()->Find(name) : nullptr;
      return node != nullptr && !node->hidden();
    }
    std::string Reads(std::string_view name) const {
      return Sees(name) ? station()->Find(name)->text().en() : "";
    }
  };

  StudyRig() { OpenRoom(); }

  // With a seed they are a simulated student: odd ones hold controllers, even ones have bare hands.
  Guest& Join(v1::Role role, std::optional<uint32_t> seed = std::nullopt) {
    Guest& guest = guests.emplace_back();
    guest.join.set_role(role);
    if (role != v1::ROLE_OBSERVER) {
      guest.join.set_name("Name" + std::to_string(guests.size()));
      guest.join.set_resume_key("the resume key of " + guest.join.name());
      ToMessage(seed ? guest.student.emplace(*seed).size() : BodySize(),
                *guest.join.mutable_size());
    }
    Return(guest);
    return guest;
  }
  void Return(Guest& guest) { guest.client = server_->Connect(guest.join).value(); }
  void DropOut(Guest& guest) { std::exchange(guest.client, nullptr)->Disconnect(); }

  void Start(const std::string& plan, const std::vector<std::string>& files = {}) {
    study::Catalogue catalogue = study::Catalogue::BuiltIn();
    for (const std::string& text : files)
      ASSERT_EQ(catalogue.Add({"file", text}), absl::OkStatus());
    study::StudySetup setup{.id = "test", .seed = 7, .secret = 99, .plan_id = plan};
    ASSERT_EQ(catalogue.Prepare(plan, &setup.sources).status(), absl::OkStatus());
    room->SetActivity(std::make_unique<RoomStudy>(*room, study::Study::Open(setup).value()));
    ASSERT_EQ(running().Enrol({}), absl::OkStatus());
  }

  // A new room that knows nobody, with the study as it was stored.
  void Restart() {
    const std::string setup = Encode(running().study().setup());
    for (const std::string& entry : running().study().TakeNews()) journal_.push_back(entry);
    OpenRoom();
    room->SetActivity(std::make_unique<RoomStudy>(
        *room, study::Study::Open(study::DecodeStudySetup(setup).value(), journal_).value()));
    for (Guest& guest : guests) guest.client = nullptr;
  }

  // False if `done` has not come true within `most_s`.
  bool WaitFor(double most_s, const std::function<bool()>& done) {
    for (const double end_s = now_s + most_s; !done();) {
      if (now_s > end_s) return false;
      server_->TickAfter(kFrameS);
      now_s = server_->now_s;
      for (Guest& guest : guests) Serve(guest);
    }
    return true;
  }
  void Wait(double duration_s) {
    WaitFor(duration_s, [] { return false; });
  }
  // Until every simulated student has read their code, and is back in the lab.
  bool WaitUntilThrough(double most_s) {
    return WaitFor(most_s, [this] {
      return std::all_of(guests.begin(), guests.end(), [](const Guest& guest) {
        return !guest.student || (!guest.student->study_taker().code().empty() && !guest.station());
      });
    });
  }

  // As the laptop page does: a made-up person takes a controller to a point, and squeezes or not.
  void MoveMouse(Guest& guest, const Vec3& point, bool squeezing) {
    const Vec3 hand = guest.station()->pose() * point;
    TrackingFrame& frame = guest.posed.emplace();
    frame.head = {{hand + Vec3(-0.14f, 0.56f, 0.22f)}, true, true};
    frame.hands[kRight] = {HandPoseKind::kGrip, {{hand}, true, true}, ControllerInput()};
    frame.hands[kRight].controller->squeeze = squeezing;
    Wait(0.4);
  }
  void Click(Guest& guest, std::string_view name) {
    ASSERT_TRUE(WaitFor(10, [&] { return guest.Sees(name); })) << name;
    const Vec3 point = FromMessage(guest.station()->Find(name)->position());
    MoveMouse(guest, point, false);
    MoveMouse(guest, point, true);
  }

  RoomStudy& running() { return *RoomStudy::Of(*room); }
  std::string Export() { return ResultsCsv(running().study()); }
  v1::StudyProgress Progress() {
    v1::StudyProgress progress;
    running().Describe(progress);
    return progress;
  }

  Room* room = nullptr;
  std::deque<Guest> guests;
  double now_s = 0;

 private:
  void OpenRoom() {
    server_ = std::make_unique<SimulatedServer>(
        RoomOptions{.name = "lab", .benches = lab::DefaultBenches(2)}, now_s);
    room = &server_->room;
  }

  void Serve(Guest& guest) {
    if (guest.client == nullptr) return;
    std::optional<TrackingFrame> frame =
        guest.student ? guest.student->FrameAt(now_s, guest.mirror) : guest.posed;
    if (frame) {
      frame->time_s = now_s;
      guest.client->SendFrame(*frame);
    } else {
      guest.client->AskForNews();
    }
    v1::SessionResponse response = guest.client->ReadAll();
    response.set_server_time_s(now_s);
    guest.mirror.Apply(response, now_s);
    for (const v1::Event& event : response.events()) {
      if (guest.student && event.notice().has_placement()) {
        guest.student->GoTo(event.notice().placement(), now_s);
      }
    }
    if (guest.on_response) guest.on_response(response);
  }

  std::vector<std::string> journal_;
  std::unique_ptr<SimulatedServer> server_;
};

}  // namespace kinelab
