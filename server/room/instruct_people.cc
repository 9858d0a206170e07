// The instructor's commands for students.

#include <algorithm>
#include <map>
#include <set>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/room/descriptions.h"
#include "server/room/instruct.h"

namespace kinelab {
namespace {

using People = std::vector<Member*>;
using PersonIds = google::protobuf::RepeatedField<uint32_t>;

absl::StatusOr<Member*> FindPerson(Room& room, uint32_t id) {
  Member* member = room.FindMember(id);
  if (member == nullptr) return absl::NotFoundError(fmt::format("there is no person {}", id));
  return member;
}

// Each once. No ids means everyone.
absl::StatusOr<People> FindPeople(Room& room, const PersonIds& ids) {
  People people;
  for (const uint32_t id : std::set<uint32_t>(ids.begin(), ids.end())) {
    KINELAB_ASSIGN_OR_RETURN(people.emplace_back(), FindPerson(room, id));
  }
  if (ids.empty()) {
    for (const auto& [id, member] : room.members()) people.push_back(member.get());
  }
  return people;
}

void PutInGroup(Room& room, Member& member, uint32_t group) {
  if (member.row.group() == group) return;
  room.LetGo(member);
  member.row.set_group(group);
  member.lab_place.reset();
  room.AnnounceRow(member);
}

absl::Status AssignGroup(Room& room, const v1::AssignGroup& command) {
  KINELAB_RETURN_IF_ERROR(CheckGroup(command.group()));
  KINELAB_ASSIGN_OR_RETURN(const People people, FindPeople(room, command.person_ids()));
  for (Member* member : people) PutInGroup(room, *member, command.group());
  return absl::OkStatus();
}

absl::Status SplitIntoGroups(Room& room) {
  std::set<uint32_t> groups;
  for (const lab::Bench& bench : room.benches()) groups.insert(bench.group());
  groups.erase(0);
  if (groups.empty()) return absl::FailedPreconditionError("no bench belongs to a group");
  // Those who are connected come first, so that it is they who are spread evenly.
  KINELAB_ASSIGN_OR_RETURN(People people, FindPeople(room, {}));
  std::stable_partition(people.begin(), people.end(),
                        [](const Member* member) { return member->row.connected(); });
  auto group = groups.begin();
  for (Member* member : people) {
    PutInGroup(room, *member, *group);
    if (++group == groups.end()) group = groups.begin();
  }
  return absl::OkStatus();
}

// Whether someone who is not being moved stands there.
bool IsOccupied(const Room& room, const Vec3& place, const People& moving) {
  constexpr float kPersonalSpaceM = 0.4f;
  return std::any_of(room.members().begin(), room.members().end(), [&](const auto& entry) {
    const Member& member = *entry.second;
    return Flat(member.body.avatar.pose[kHead].position - place).norm() < kPersonalSpaceM &&
           std::find(moving.begin(), moving.end(), &member) == moving.end();
  });
}

absl::Status BringToBench(Room& room, std::span<const lab::Bench> benches,
                          const v1::InstructRequest& request) {
  KINELAB_ASSIGN_OR_RETURN(People people, FindPeople(room, request.bring_to_bench().person_ids()));
  // The front places go to those who are here. The others get theirs when they come back.
  std::stable_partition(people.begin(), people.end(), [](const Member* member) {
    return member->row.connected() && !member->private_layer.hides_shared;
  });
  std::map<uint32_t, int> places_given;  // By bench.
  for (Member* member : people) {
    const auto bench = std::find_if(benches.begin(), benches.end(), [&](const lab::Bench& each) {
      return request.bench_id() != 0 || (each.group() != 0 && each.group() == member->row.group());
    });
    if (bench == benches.end()) continue;
    int& number = places_given[bench->id()];
    while (IsOccupied(room, bench->pose() * lab::StandingPlace(number), people)) ++number;
    member->lab_place = PlacementAt(*bench->display(), lab::StandingPlace(number++));
    if (!member->private_layer.hides_shared) room.Place(*member, *member->lab_place);
  }
  if (people.empty() || !places_given.empty()) return absl::OkStatus();
  return absl::FailedPreconditionError("none of them is in a group that has a bench");
}

absl::Status SendMessage(Room& room, const v1::SendMessage& command) {
  const std::string_view text = Trim(command.text());
  const size_t characters =
      std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
  if (characters == 0 || characters > kMaxMessageCharacters) {
    return BadInput("the message has {} characters, but must have from 1 to {}", characters,
                    kMaxMessageCharacters);
  }
  KINELAB_ASSIGN_OR_RETURN(const People people, FindPeople(room, command.person_ids()));
  v1::Notice notice;
  notice.set_message(std::string(text));
  for (const Member* member : people) room.Notify(*member, notice);
  return absl::OkStatus();
}

absl::Status AskForRecalibration(Room& room, const v1::AskForRecalibration& command) {
  KINELAB_ASSIGN_OR_RETURN(const People people, FindPeople(room, command.person_ids()));
  v1::Notice notice;
  notice.mutable_recalibration();
  for (Member* member : people) {
    room.Recalibrate(*member);
    room.Notify(*member, notice);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status InstructPeople(Room& room, std::span<const lab::Bench> benches,
                            const v1::InstructRequest& request) {
  using Request = v1::InstructRequest;
  switch (request.command_case()) {
    case Request::kAssignGroup:
      return AssignGroup(room, request.assign_group());
    case Request::kSplitIntoGroups:
      return SplitIntoGroups(room);
    case Request::kBringToBench:
      return BringToBench(room, benches, request);
    case Request::kSendMessage:
      return SendMessage(room, request.send_message());
    case Request::kAskForRecalibration:
      return AskForRecalibration(room, request.ask_for_recalibration());
    case Request::kRemovePerson: {
      KINELAB_ASSIGN_OR_RETURN(Member * member,
                               FindPerson(room, request.remove_person().person_id()));
      room.RemoveAndBan(*member);
      return absl::OkStatus();
    }
    default:
      return absl::UnimplementedError("the request holds no command that this server knows");
  }
}

}  // namespace kinelab
