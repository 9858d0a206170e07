// Plays tests/common/playback/vectors.json, as the TypeScript and C# clients' tests do.

#include <google/protobuf/util/json_util.h>
#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "common/client/room_mirror.h"
#include "common/client/sound_mirror.h"

namespace kinelab {
namespace {

using Json = nlohmann::json;

v1::SessionResponse ResponseOf(const Json& parts) {
  std::string bytes;
  v1::SessionResponse response;
  for (const Json& part : parts) {
    response.Clear();
    EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(part.dump(), &response).ok()) << part;
    bytes += response.SerializeAsString();
  }
  EXPECT_TRUE(response.ParseFromString(bytes));
  return response;
}

Json ListOf(const Vec3& vector) { return {vector.x(), vector.y(), vector.z()}; }

Json PictureOfBench(const BenchMirror& bench, double server_s, const HandLookup& hands) {
  const double shown_s = server_s - bench.DelayS();
  Json picture = {{"id", bench.id()},       {"position", ListOf(bench.pose().position)},
                  {"shown_s", shown_s},     {"run_time_s", bench.RunTimeS(shown_s)},
                  {"nodes", Json::array()}, {"rows", Json::array()}};
  picture["row"] = std::vector(bench.motion().row().begin(), bench.motion().row().end());
  for (const auto& [id, node] : bench.nodes()) {
    const NodePlace place = bench.Place(node, shown_s, hands);
    picture["nodes"].push_back(
        {{"id", id},
         {"visible", !place.hidden},
         {"origin", ListOf(place.origin)},
         {"vector", ListOf(place.vector)},
         {"angle_rad", place.angle_rad},
         {"x_and_y_axes",
          {ListOf(place.rotation * Vec3::UnitX()), ListOf(place.rotation * Vec3::UnitY())}},
         {"speed_m_s", place.velocity.norm()}});
  }
  for (size_t row = 0; row < bench.row_count(); ++row) {
    for (uint32_t column = 0; column < bench.column_count(); ++column) {
      picture["rows"][row].push_back(bench.Sample(row, column));
    }
  }
  return picture;
}

Json PictureOfRoom(const RoomMirror& room, double client_s) {
  const double server_s = room.clock().ServerTime(client_s);
  Json picture = {{"server_time_s", server_s},
                  {"round_trip_s", room.clock().round_trip_s()},
                  {"own_id", room.welcome().person_id()},
                  {"roster", Json::array()},
                  {"avatars", Json::array()},
                  {"benches", Json::array()}};
  for (const auto& [id, person] : room.roster()) {
    picture["roster"].push_back({{"id", id}, {"name", person.name()}});
  }
  const std::vector<StampedAvatar> others = room.Others(client_s);
  for (const auto& [stamp, avatar] : others) {
    picture["avatars"].push_back(
        {{"id", stamp.person_id}, {"hips", ListOf(avatar.pose[kHips].position)}});
  }
  const HandLookup hands = [&](uint32_t person_id, Side side) -> std::optional<Transform> {
    for (const auto& [stamp, avatar] : others) {
      if (stamp.person_id == person_id) return avatar.pose[OnSide(kLeftHand, side)];
    }
    return std::nullopt;
  };
  for (const auto& [id, bench] : room.scene().benches()) {
    picture["benches"].push_back(PictureOfBench(bench, server_s, hands));
  }
  return picture;
}

Json PictureOfSounds(SoundMirror& sounds, const Json& tables_asked_for) {
  const auto lowest_hz = [](const auto& table) { return table ? table->frequencies_hz(0) : 0; };
  Json picture = {{"mode_tables", tables_asked_for},
                  {"contact_count", sounds.contacts().size()},
                  {"oldest_contacts", Json::array()}};
  for (Json& table : picture["mode_tables"]) table["hz"] = lowest_hz(sounds.FindTable(table["id"]));
  for (const UnheardContact& contact : sounds.contacts()) {
    if (picture["oldest_contacts"].size() == 4) break;
    Json row = {{"server_time_s", contact.event.server_time_s()}};
    for (const auto& table : contact.tables) row["tables_hz"].push_back(lowest_hz(table));
    picture["oldest_contacts"].push_back(row);
  }
  return picture;
}

void ExpectAlike(const Json& shown, const Json& expected, double tolerance) {
  const Json actual = shown.flatten();
  const Json wanted = expected.flatten();
  EXPECT_EQ(actual.size(), wanted.size()) << shown;
  for (const auto& [path, value] : wanted.items()) {
    ASSERT_TRUE(actual.contains(path)) << path << " in " << shown;
    if (value.is_number()) {
      EXPECT_NEAR(actual[path].get<double>(), value.get<double>(), tolerance) << path;
    } else {
      EXPECT_EQ(actual[path], value) << path;
    }
  }
}

TEST(PlaybackVectors, EveryCaseIsShownAsTheReferenceShowsIt) {
  const Json vectors =
      Json::parse(std::ifstream(KINELAB_SOURCE_DIR "/tests/common/playback/vectors.json"));
  ASSERT_FALSE(vectors.at("cases").empty());
  for (const Json& each : vectors["cases"]) {
    RoomMirror room(/*follow_others=*/true);
    SoundMirror sounds;
    for (const Json& step : each.at("steps")) {
      SCOPED_TRACE(each["name"].dump() + " at " + step["client_s"].dump());
      if (step.contains("response")) {
        const v1::SessionResponse response = ResponseOf(step["response"]);
        room.Apply(response, step["client_s"]);
        sounds.Apply(response);
        continue;
      }
      Json shown = PictureOfRoom(room, step["client_s"]);
      shown.update(PictureOfSounds(sounds, step.at("shown").at("mode_tables")));
      ExpectAlike(shown, step["shown"], vectors["tolerance"]);
    }
  }
}

}  // namespace
}  // namespace kinelab
