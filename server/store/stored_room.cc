#include "server/store/stored_room.h"

#include <fmt/format.h>

#include <cmath>

#include "common/wire/messages.h"
#include "server/room/room.h"

namespace kinelab {
namespace {

StoredBench CaptureBench(const lab::Bench& bench, const lab::BenchSetup& first_setup) {
  StoredBench stored{first_setup,   bench.paused(),    bench.time_scale(), bench.node_materials(),
                     bench.noise(), bench.hidden_ids()};
  stored.setup.experiment = bench.run().shared_experiment();
  stored.setup.settings = bench.settings();
  stored.setup.group = bench.group();
  stored.setup.locked = bench.locked();
  stored.setup.material = bench.material();
  return stored;
}

StoredPerson CapturePerson(const Member& member) {
  StoredPerson person{member.resume_key, member.row};
  person.row.clear_away();
  person.row.clear_connected();
  // The roster does not follow an estimate as it improves.
  if (person.row.size_source() == v1::SIZE_SOURCE_ESTIMATED) {
    ToMessage(member.body.avatar.size, *person.row.mutable_size());
  }
  return person;
}

}  // namespace

bool StoredBench::operator==(const StoredBench& other) const {
  const auto hidden_of = [](const StoredBench& bench) {
    return bench.hidden.value_or(lab::HiddenAtFirst(*bench.setup.experiment));
  };
  return paused == other.paused && time_scale == other.time_scale &&
         node_materials == other.node_materials && noise == other.noise &&
         hidden_of(*this) == hidden_of(other) &&
         DescribeBenches({&setup, 1}) == DescribeBenches({&other.setup, 1});
}

bool StoredPerson::operator==(const StoredPerson& other) const {
  return resume_key == other.resume_key && row.SerializeAsString() == other.row.SerializeAsString();
}

std::string DescribeBenches(std::span<const lab::BenchSetup> benches) {
  std::string text;
  for (const lab::BenchSetup& bench : benches) {
    text += fmt::format("{} at {} {} {} {} group {} locked {}", bench.experiment->id(),
                        bench.position.x(), bench.position.y(), bench.position.z(), bench.yaw_rad,
                        bench.group, bench.locked);
    // A parameter that a later release adds is at its default, and so changes nothing here.
    const double* value = bench.settings.data();
    for (const lab::Parameter& parameter : bench.experiment->parameters()) {
      if (*value != parameter.initial) text += fmt::format(" {}={}", parameter.id, *value);
      ++value;
    }
    if (bench.material != lab::Material::kNone) {
      text += fmt::format(" material {}", static_cast<int>(bench.material));
    }
    text += fmt::format(" title {}\n", bench.title);
    if (!bench.experiment->is_built_in()) text += bench.experiment->text();
  }
  return text;
}

void CaptureRoom(Room& room, int64_t epoch_unix_s, StoredRoom& stored) {
  stored.benches.clear();
  for (const lab::Bench& bench : room.benches()) {
    stored.benches.push_back(CaptureBench(bench, room.options().benches[bench.id() - 1]));
  }
  stored.people.clear();
  for (const auto& [id, member] : room.members()) {
    if (!member->resume_key.empty()) stored.people.push_back(CapturePerson(*member));
  }
  stored.removals.clear();
  for (const Ban& removal : room.bans().all()) {
    stored.removals.push_back(
        {removal.resume_key, removal.name, epoch_unix_s + std::lround(removal.until_s)});
  }
}

void RestoreRoom(const StoredRoom& stored, int64_t epoch_unix_s, double now_s, Room& room) {
  const std::span<lab::Bench> benches = room.benches();
  for (size_t index = 0; index < stored.benches.size(); ++index) {
    benches[index].SetPaused(stored.benches[index].paused);
    benches[index].SetTimeScale(stored.benches[index].time_scale);
    if (stored.benches[index].noise) benches[index].SetNoise(true);
    if (const auto& hidden = stored.benches[index].hidden) benches[index].SetHidden(*hidden);
    for (const auto& [name, material] : stored.benches[index].node_materials) {
      benches[index].SetMaterial(material, {&name, 1});
    }
  }
  for (const StoredPerson& person : stored.people) {
    room.Restore(person.row, person.resume_key, now_s);
  }
  for (const StoredRemoval& removal : stored.removals) {
    const double until_s = static_cast<double>(removal.until_unix_s) - epoch_unix_s;
    if (until_s > now_s) room.bans().Add({removal.resume_key, removal.name, until_s});
  }
}

}  // namespace kinelab
