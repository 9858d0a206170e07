#include "server/room/ban_list.h"

#include <algorithm>
#include <utility>

#include "server/people/names.h"

namespace kinelab {

void BanList::Add(Ban ban) {
  constexpr size_t kMaxBans = 1000;
  if (bans_.size() == kMaxBans) bans_.erase(bans_.begin());
  bans_.push_back(std::move(ban));
  ++revision_;
}

bool BanList::Lift(std::string_view name) {
  const size_t lifted =
      std::erase_if(bans_, [&](const Ban& ban) { return IsSameName(ban.name, name); });
  revision_ += lifted;
  return lifted > 0;
}

void BanList::LiftExpired(double now_s) {
  revision_ += std::erase_if(bans_, [&](const Ban& ban) { return ban.until_s < now_s; });
}

bool BanList::Covers(std::string_view resume_key, std::string_view name) const {
  return std::any_of(bans_.begin(), bans_.end(), [&](const Ban& ban) {
    return (!ban.resume_key.empty() && ban.resume_key == resume_key) || IsSameName(ban.name, name);
  });
}

}  // namespace kinelab
