// What an operator gives the server: room files, a school's avatar, and the values of flags.

#include <string>
#include <vector>

#include "server/body/solver_options.h"
#include "server/network/addresses.h"
#include "server/room/room.h"
#include "server/room/room_file.h"
#include "server/transport/web/avatar_file.h"
#include "server/transport/web/web_options.h"
#include "tests/fuzz/target.h"

namespace kinelab::fuzz {
namespace {

bool RunRoomFile(std::string_view input) {
  const absl::StatusOr<RoomFile> file = ReadRoomFile(AsFile(input));
  if (!Accepted(file.status())) return false;
  Room room({.name = file->name, .benches = file->benches});
  for (int tick = 1; tick <= 2; ++tick) room.Tick(tick * kTickS);
  return true;
}

std::vector<std::string> RoomFileSeeds() {
  return {"name = \"physics\"\n",
          "version = 1\nname = 'a'\ncode = 1234\n[[bench]]\nexperiment = \"spring\"\ncount = 2\n"
          "[bench.parameters]\nmass_a = 1 # kg\nstiffness = 10.5\n",
          "name = \"物理\"\r\n[[bench]]\r\nexperiment = \"collisions\"\r\ntitle = \"T\"\r\ngroup = "
          "0\r\n"
          "locked = true\r\nx = 0\r\nz = -7.5\r\nturn = 90\r\n"
          "parameters = {balls = 3, two_dimensions = true, elasticity = 75}\r\n"};
}

// It is released, grabbed, and has each of its buttons pressed in turn.
bool RunExperimentFile(std::string_view input) {
  const auto experiment = lab::Experiment::Parse("own", std::string(input));
  if (!Accepted(experiment.status())) return false;
  lab::Bench bench(1, {*experiment, lab::InitialSettings((*experiment)->parameters())});
  bench.LetAllGo();
  const scene::HandId hand{1, kRight};
  double now_s = 0;
  for (uint32_t id = 1; id <= bench.display()->nodes().size() && now_s < 1;
       id += 1 + input.size() % 3) {
    if (!bench.display()->node(id).handle) continue;
    const Vec3 place = bench.display()->node(id).position;
    bench.Take(hand, 0, id, Vec3::Zero(), place, now_s);
    const lab::Prop* held = bench.PropIn(hand);
    if (held != nullptr && (held->body != lab::kNoBody || held->drag)) {
      bench.Drag(hand, {place + Vec3(0.1f, 0.1f, 0)}, Vec3::Zero(), now_s);
    }
    bench.Step(now_s += kTickS, /*most_work=*/1e5);
    bench.Release(hand, Vec3::UnitX(), now_s);
    for (const auto& [node_id, motion] : bench.display()->motions().empty()
                                             ? scene::Motion().nodes
                                             : bench.display()->motions().back().nodes) {
      Require(motion.offset.allFinite() && motion.vector.allFinite() &&
                  motion.turn.coeffs().allFinite(),
              "what is drawn is finite");
    }
  }
  return true;
}

std::vector<std::string> ExperimentFileSeeds() {
  std::vector<std::string> seeds = {
      "[[body]]\nname = 'a'\nmass = 1\nshape = 'box'\nsize = [1, 0.1, 0.1]\nturns = true\n"
      "position = [0, 1, 0]\n[[hinge]]\nbody = 'a'\nposition = [0.5, 1, 0]\n"};
  for (const auto& experiment : lab::BuiltInExperiments()) seeds.push_back(experiment->text());
  return seeds;
}

bool RunAvatarFile(std::string_view input) {
  return Accepted(ReadAvatarFile(AsFile(input)).status());
}

std::vector<std::string> AvatarFileSeeds() {
  return {std::string("glTF\2\0\0\0\20\0\0\0JSON", 16), "\xEF\xBB\xBF {\"uri\": \"data:\"}"};
}

bool RunFlags(std::string_view input) {
  AddressOfPeer(input);
  const bool is_url = Accepted(OriginOfUrl(std::string(input)).status());
  return Accepted(ParseSolverMethods(input).status()) || is_url;
}

std::vector<std::string> FlagSeeds() {
  return {"analytic,matching,fabrik", "https://Lab.example:443/", "https://[::1]:8443"};
}

const bool kSettingTargetsAreAdded =
    AddTarget({"room_file",
               RunRoomFile,
               RoomFileSeeds,
               1024,
               {"[[bench]]\n", "nan", "inf", "1e308", "0x7fffffffffffffff", "\"\"\"", "\\u0000",
                "\\n", "1979-05-27T07:32:00Z", "friction", "walls", "mass_b"}}) &&
    AddTarget(
        {"experiment_file",
         RunExperimentFile,
         ExperimentFileSeeds,
         12'000,
         {"1e39", "1e-39", "\"1/0\"", "count = 200\n", "when = 0\n", "turns = true\n", "{i}"}}) &&
    AddTarget({"avatar_file", RunAvatarFile, AvatarFileSeeds, 256}) &&
    AddTarget({"flag_values", RunFlags, FlagSeeds, 128, {"ipv4:", "ipv6:%5B", "%5D:"}});

}  // namespace
}  // namespace kinelab::fuzz
