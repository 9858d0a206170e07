#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/feed/avatar_feed.h"
#include "server/feed/scene_feed.h"
#include "server/host/body_tracker.h"
#include "server/host/handover.h"
#include "server/host/subscriber.h"
#include "server/room/room.h"

namespace kinelab {

// What the server holds for one person from each of their streams to the next.
struct Attendee {
  // A stream holds this from before it takes the room's lock for a frame until it is done with the
  // frame. It is contended only for the moment in which a person's new stream overlaps their old.
  std::mutex solving;
  std::optional<BodyTracker> tracker;  // `solving` guards it. It is made for the first frame.

  // The room's lock guards the rest.
  Subscriber* stream = nullptr;  // It is null while they are disconnected.
  Handover handover;
  uint32_t frames_dropped = 0;
};

// The streams of one room. It delivers the room's news to them, encoded once for all. The caller
// holds the room's lock, and `now_s` is the server's time.
class Audience {
 public:
  // The arguments outlive the audience.
  Audience(Room& room, SceneFeed& scene, AvatarFeed& avatars)
      : room_(room), scene_(scene), avatars_(avatars) {}

  // Call it after Room::Join. Any stream that the person already has is ended, and `stream` gets
  // the news from after the join.
  std::shared_ptr<Attendee> AddPerson(Subscriber& stream, const Member& member, double now_s);
  absl::Status AddObserver(Subscriber& stream);
  // The stream has ended by itself. If it is a person's, they are disconnected.
  void Remove(Subscriber& stream, double now_s);
  void EndAll(const absl::Status& reason, double now_s);

  void DeliverNews(double now_s);
  // Whether a person is told of a lasting change to their own row only once it has been saved, so
  // that a crash cannot undo what they were told.
  void set_waits_for_saving(bool waits) { waits_for_saving_ = waits; }

  // By person id. Someone who has had neither a stream nor a notice is not among them.
  const std::map<uint32_t, std::shared_ptr<Attendee>>& attendees() const { return attendees_; }
  const std::vector<Subscriber*>& observers() const { return observers_; }
  bool has_streams() const;

 private:
  void Deliver(const RowChanged& news, double now_s);
  void Deliver(const PersonRemoved& news, double now_s);
  void Deliver(const NoticeSent& news, double now_s);
  void Deliver(const SceneEventsHappened& news, double now_s);
  void SendToAll(std::string_view fields, double now_s);
  void SendToObservers(std::string_view fields);
  void SendToPerson(uint32_t person_id, Attendee& attendee, std::string_view fields, double now_s);
  void DisconnectPerson(uint32_t person_id, Attendee& attendee, double now_s);
  const std::shared_ptr<Attendee>& AttendeeOf(uint32_t person_id);

  Room& room_;
  SceneFeed& scene_;
  AvatarFeed& avatars_;
  std::map<uint32_t, std::shared_ptr<Attendee>> attendees_;
  std::vector<Subscriber*> observers_;
  bool waits_for_saving_ = false;
  std::shared_ptr<const std::string> last_notice_;  // A message to all is then kept only once.
};

}  // namespace kinelab
