#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace kinelab {

// Someone whom the instructor has removed may not join again for this long.
inline constexpr double kBanS = 2 * 3600;

struct Ban {
  std::string resume_key;
  std::string name;
  double until_s;  // On the server's clock.
};

// The people who may not join one room for a while.
class BanList {
 public:
  // Past 1,000 bans, the oldest is lifted.
  void Add(Ban ban);
  // Returns false if nobody of that name is banned.
  bool Lift(std::string_view name);
  void LiftExpired(double now_s);

  // A client makes a new key for each visit, so either the key or the name is enough.
  bool Covers(std::string_view resume_key, std::string_view name) const;
  const std::vector<Ban>& all() const { return bans_; }
  // It grows with every change.
  uint64_t revision() const { return revision_; }

 private:
  std::vector<Ban> bans_;
  uint64_t revision_ = 0;
};

}  // namespace kinelab
