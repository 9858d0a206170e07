#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "kinelab/v1/session.pb.h"
#include "server/lab/lab.h"
#include "server/room/activity.h"
#include "server/room/ban_list.h"
#include "server/room/member.h"
#include "server/room/room_news.h"

namespace kinelab {

// A room is ticked this often.
inline constexpr double kTickS = 1.0 / 60;
// A student is shown as away once their head has not been tracked for this long.
inline constexpr double kAwayAfterS = 1;
// Someone is taken off the roster once they have had no stream for this long.
inline constexpr double kForgetAfterS = 30 * 60;

inline constexpr int kDefaultMaxPeople = 300;

struct RoomOptions {
  std::string name;
  SolverOptions solver;  // It is for everyone, but the size and seated mode are each person's own.
  int max_people = kDefaultMaxPeople;
  int max_observers = 16;
  std::vector<lab::BenchSetup> benches = lab::DefaultBenches();
  // The benches are not set up until somebody comes, so that unused rooms cost next to nothing.
  bool starts_asleep = false;
};

// Says what is wrong with a join's role, key, size or name, if anything is.
absl::Status CheckJoin(const v1::Join& join);

// Who is in one room, and what they are doing. It has no sockets, threads, disk, clock or wire
// bytes. `now_s` is the server's time, and never falls. What people must be told collects as news.
class Room {
 public:
  explicit Room(RoomOptions options);
  ~Room();

  // Adds a person whom the caller has let in, or takes back the one with the join's resume key. The
  // member stays where it is in memory until the person is removed.
  absl::StatusOr<Member*> Join(const v1::Join& join, double now_s);
  // The person's stream has ended. Without a resume key they cannot come back, and are removed.
  void Disconnect(Member& member, double now_s);
  // Takes the member off the roster. Their stream is to end with `reason`.
  void Remove(Member& member, const absl::Status& reason);
  // Also refuses the member's key and name for kBanS.
  void RemoveAndBan(Member& member);
  // Puts someone from before a restart on the roster, as away.
  void Restore(const v1::Person& row, const std::string& resume_key, double now_s);

  // Takes a newly solved body, and lets its hands act. `sample_s` is on the person's own clock.
  void AcceptBody(Member& member, const SolvedBody& body, double sample_s, double now_s);
  // A command that fails changes nothing. One to leave removes the member.
  absl::Status HandleCommand(Member& member, const v1::Command& command);
  // Sets up the benches of a room that is asleep. A join, a recording and a command do it
  // themselves.
  void Wake();
  // Call it every kTickS.
  void Tick(double now_s);

  // Tells everyone the member's row.
  void AnnounceRow(const Member& member);
  void Notify(const Member& member, v1::Notice notice);
  // Moves the person to a place in the room, with empty hands.
  void Place(const Member& member, const v1::Placement& placement);
  void Recalibrate(Member& member);
  // Takes everything out of the member's hands.
  void LetGo(const Member& member) { lab_.LetGo(member.id(), ticked_s_); }

  // Gives the member this private layer in place of the last. An empty one leaves them the lab.
  void ShowPrivately(Member& member, scene::PrivateLayer layer);
  // The activity is ticked from now on, in place of any other.
  void SetActivity(std::unique_ptr<Activity> activity) { activity_ = std::move(activity); }
  Activity* activity() { return activity_.get(); }

  // Puts up or takes down the signs on the benches, and tells everyone who is here or comes.
  void ShowRecording(bool recording);
  bool recording() const { return recording_; }

  // Returns what has happened since the last call, in order.
  std::vector<RoomNews> TakeNews() { return std::exchange(news_, {}); }
  bool has_news() const { return !news_.empty(); }

  // Each returns null if there is no such member.
  Member* FindMember(uint32_t id);
  Member* FindByResumeKey(std::string_view key);
  const std::map<uint32_t, std::unique_ptr<Member>>& members() const { return members_; }
  BanList& bans() { return bans_; }
  // It grows with every change to the members' rows or to the bans.
  uint64_t roster_revision() const { return row_revision_ + bans_.revision(); }

  const RoomOptions& options() const { return options_; }
  std::span<lab::Bench> benches() { return lab_.benches(); }
  // What everyone sees: the displays of the benches.
  const scene::Layer& shared_layer() const { return shared_layer_; }
  // How often the lab has been stepped. The shared layer is whole and consistent after each step.
  uint64_t lab_step() const { return lab_step_; }

 private:
  absl::StatusOr<Member*> AddMember(const v1::Join& join);
  absl::Status MakeSpace();
  uint32_t FreeId(uint32_t wanted);
  void SetAway(Member& member, bool away);
  void TickMembers(double now_s);
  void StepLab(double now_s);
  void CollectPrivateEvents();
  void MoveHands(const Member& member, double sample_s, double now_s);
  void FollowSize(Member& member);
  void NotifyOfRecording(const Member& member);

  RoomOptions options_;
  std::map<uint32_t, std::unique_ptr<Member>> members_;
  uint64_t row_revision_ = 0;
  uint32_t last_id_ = 0;
  BanList bans_;

  bool asleep_;
  lab::Lab lab_;
  scene::Layer shared_layer_;
  uint64_t lab_step_ = 0;
  double next_lab_step_s_ = 0;
  double ticked_s_ = 0;
  std::unique_ptr<Activity> activity_;

  bool recording_ = false;
  // Their ids are given to nobody else, or deleting one student from it would erase two.
  std::set<uint32_t> left_during_recording_;
  std::vector<RoomNews> news_;
};

}  // namespace kinelab
