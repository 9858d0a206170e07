// Who is in a room: joining, leaving, and the roster. room.cc has what they do there.

#include <algorithm>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "common/wire/messages.h"
#include "server/people/names.h"
#include "server/room/room.h"

namespace kinelab {
namespace {

constexpr uint32_t kMaxPersonId = 65535;
constexpr size_t kMinResumeKeyBytes = 16;
constexpr size_t kMaxResumeKeyBytes = 64;

absl::Status RemovedByInstructor() {
  return absl::PermissionDeniedError("the instructor has removed you from the room");
}

// Takes over what a join that passes CheckJoin says about the person.
void ApplyJoin(const v1::Join& join, bool resumed, Member& member) {
  if (!Trim(join.name()).empty()) member.row.set_name(join.name());
  member.row.set_role(join.role() == v1::ROLE_DESKTOP ? v1::ROLE_DESKTOP : v1::ROLE_HEADSET);
  member.SetSeated(join.seated());
  const bool measured = join.size_source() == v1::SIZE_SOURCE_T_POSE;
  // The person may have been measured on another server since this one last ran.
  const bool up_to_date = resumed && !std::exchange(member.restored, false);
  if (join.has_size() && !(up_to_date && measured)) {
    member.GiveSize(*FromMessage(join.size()), measured);
  }
  member.solver_changes.restart = true;
}

}  // namespace

absl::Status CheckJoin(const v1::Join& join) {
  if (!v1::Role_IsValid(join.role())) {
    return BadInput("this server knows no role {}", static_cast<int>(join.role()));
  }
  const size_t key_bytes = join.resume_key().size();
  if (key_bytes != 0 && (key_bytes < kMinResumeKeyBytes || key_bytes > kMaxResumeKeyBytes)) {
    return BadInput("the resume key has {} bytes, but must have {} to {}", key_bytes,
                    kMinResumeKeyBytes, kMaxResumeKeyBytes);
  }
  if (join.has_size()) KINELAB_RETURN_IF_ERROR(FromMessage(join.size()).status());
  return CheckPersonName(join.name());
}

absl::StatusOr<Member*> Room::Join(const v1::Join& join, double now_s) {
  Wake();
  KINELAB_RETURN_IF_ERROR(CheckJoin(join));
  Member* member = FindByResumeKey(join.resume_key());
  const bool resumed = member != nullptr;
  if (resumed) {
    LetGo(*member);
  } else {
    if (bans_.Covers(join.resume_key(), join.name())) return RemovedByInstructor();
    KINELAB_ASSIGN_OR_RETURN(member, AddMember(join));
  }
  ApplyJoin(join, resumed, *member);
  ++member->join_count;
  member->heard_at_s = now_s;
  member->row.set_connected(true);
  member->row.set_away(false);
  AnnounceRow(*member);
  if (recording_) NotifyOfRecording(*member);
  return member;
}

absl::StatusOr<Member*> Room::AddMember(const v1::Join& join) {
  KINELAB_RETURN_IF_ERROR(MakeSpace());
  const uint32_t id = FreeId(join.previous_person_id());
  Member& member = *(members_[id] = std::make_unique<Member>());
  member.row.set_id(id);
  member.row.set_name(fmt::format("Student {}", id));
  member.row.set_size_source(v1::SIZE_SOURCE_GUESSED);
  ToMessage(BodySize{}, *member.row.mutable_size());
  member.resume_key = join.resume_key();
  return &member;
}

// In a full room, whoever has been without a stream the longest gives up their place.
absl::Status Room::MakeSpace() {
  if (members_.size() < options_.max_people) return absl::OkStatus();
  Member* longest_gone = nullptr;
  for (const auto& [id, member] : members_) {
    if (member->row.connected()) continue;
    if (longest_gone == nullptr || member->disconnected_s < longest_gone->disconnected_s) {
      longest_gone = member.get();
    }
  }
  if (longest_gone == nullptr) {
    return absl::ResourceExhaustedError(fmt::format("room {} is full: it takes {} people",
                                                    Quoted(options_.name), options_.max_people));
  }
  Remove(*longest_gone, absl::OkStatus());
  return absl::OkStatus();
}

uint32_t Room::FreeId(uint32_t wanted) {
  const auto is_free = [&](uint32_t id) {
    return !members_.contains(id) && !left_during_recording_.contains(id);
  };
  if (wanted >= 1 && wanted <= kMaxPersonId && is_free(wanted)) return wanted;
  do {
    last_id_ = last_id_ % kMaxPersonId + 1;
  } while (!is_free(last_id_));
  return last_id_;
}

void Room::Restore(const v1::Person& row, const std::string& resume_key, double now_s) {
  v1::Join join;
  join.set_previous_person_id(row.id());
  join.set_resume_key(resume_key);
  const absl::StatusOr<BodySize> size = FromMessage(row.size());
  const absl::StatusOr<Member*> added = AddMember(join);
  if (!added.ok()) return;
  Member& member = **added;
  member.row.set_name(row.name());
  member.row.set_role(row.role());
  member.row.set_group(row.group());
  member.row.set_away(true);
  member.SetSeated(row.seated());
  member.disconnected_s = now_s;
  member.restored = true;
  if (size.ok() && row.size_source() >= v1::SIZE_SOURCE_T_POSE) {
    member.GiveSize(*size, row.size_source() == v1::SIZE_SOURCE_T_POSE);
  } else if (size.ok() && row.size_source() == v1::SIZE_SOURCE_ESTIMATED) {
    member.RecallEstimatedSize(*size);
  }
  last_id_ = std::max(last_id_, member.id());
  AnnounceRow(member);
}

void Room::Disconnect(Member& member, double now_s) {
  if (member.resume_key.empty()) return Remove(member, absl::OkStatus());
  LetGo(member);
  member.disconnected_s = now_s;
  member.row.set_connected(false);
  member.row.set_away(true);
  ++row_revision_;
  news_.emplace_back(RowChanged{member.row});
}

void Room::Remove(Member& member, const absl::Status& reason) {
  const uint32_t id = member.id();
  LetGo(member);
  if (recording_ && left_during_recording_.size() < kMaxPersonId / 2) {
    left_during_recording_.insert(id);
  }
  members_.erase(id);
  ++row_revision_;
  news_.emplace_back(PersonRemoved{id, reason});
}

void Room::RemoveAndBan(Member& member) {
  bans_.Add({member.resume_key, member.row.name(), ticked_s_ + kBanS});
  Remove(member, RemovedByInstructor());
}

void Room::AnnounceRow(const Member& member) {
  ++row_revision_;
  // Someone without a resume key cannot come back after a restart, and so is not stored.
  news_.emplace_back(RowChanged{member.row, /*lasting=*/!member.resume_key.empty()});
}

void Room::SetAway(Member& member, bool away) {
  if (member.row.away() == away) return;
  member.row.set_away(away);
  ++row_revision_;
  news_.emplace_back(RowChanged{member.row});
}

void Room::TickMembers(double now_s) {
  bans_.LiftExpired(now_s);
  for (auto next = members_.begin(); next != members_.end();) {
    Member& member = *(next++)->second;  // The member may be removed below.
    if (member.row.connected()) {
      const bool asleep = now_s - member.heard_at_s > kAwayAfterS;
      if (asleep && member.row.role() == v1::ROLE_HEADSET) SetAway(member, true);
    } else if (now_s - member.disconnected_s > kForgetAfterS) {
      Remove(member, absl::OkStatus());
    }
  }
}

Member* Room::FindMember(uint32_t id) {
  const auto found = members_.find(id);
  return found != members_.end() ? found->second.get() : nullptr;
}

Member* Room::FindByResumeKey(std::string_view key) {
  if (key.empty()) return nullptr;
  for (const auto& [id, member] : members_) {
    if (member->resume_key == key) return member.get();
  }
  return nullptr;
}

}  // namespace kinelab
