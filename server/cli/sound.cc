#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/formats/output_file.h"
#include "server/cli/number_within.h"
#include "server/cli/subcommands.h"
#include "server/sound/acoustics.h"
#include "server/sound_tools/mesh_files/mesh_file.h"
#include "server/sound_tools/render.h"
#include "server/sound_tools/solve_lab_shapes.h"
#include "server/sound_tools/wav.h"

namespace kinelab {
namespace {

struct SoundCall {
  std::string mesh;
  std::string unit = "m";
  std::string material;
  std::optional<double> young_pa, poisson, density_kg_m3, alpha_per_s, beta_s;
  int count = sound::AnalysisOptions().most_modes;
  bool json = false;
  std::vector<double> point;
  sound::Playing playing;
  std::string output;

  double UnitM() const {
    return unit == "m" ? 1 : unit == "cm" ? 0.01 : unit == "mm" ? 0.001 : 0.0254;
  }

  // Constants go before the material's own. Without a material, the damping is steel's.
  sound::Material Material() const {
    const sound::Material& base = sound::kMaterials[sound::FindMaterial(material).value_or(0)];
    return {base.name,
            young_pa.value_or(base.young_pa),
            poisson.value_or(base.poisson),
            density_kg_m3.value_or(base.density_kg_m3),
            alpha_per_s.value_or(base.alpha_per_s),
            beta_s.value_or(base.beta_s)};
  }

  sound::AnalysisOptions Analysis() const {
    return {.poisson = Material().poisson,
            .highest_wavenumber_per_m = sound::WavenumberAt(sound::kHighestAudibleHz, Material()),
            .most_modes = count};
  }
};

absl::Status WriteWhole(OutputFile& file, std::string_view bytes) {
  KINELAB_RETURN_IF_ERROR(file.Write(bytes));
  return file.Commit();
}

absl::Status PrintModes(const SoundCall& call) {
  KINELAB_ASSIGN_OR_RETURN(OutputFile out, OutputFile::Create("-"));
  KINELAB_ASSIGN_OR_RETURN(const sound::Surface surface,
                           sound::ReadMeshFile(call.mesh, call.UnitM()));
  const sound::AnalysisOptions options = call.Analysis();
  KINELAB_ASSIGN_OR_RETURN(const sound::Vibration vibration, sound::Analyse(surface, options));
  const sound::Material material = call.Material();
  const sound::Vec3d size_mm = 1000 * sound::BoundingSize(surface);
  std::string table = fmt::format(
      "{:.4g} x {:.4g} x {:.4g} mm, {:.4g} kg\nmode  frequency_hz  error_percent\n", size_mm.x(),
      size_mm.y(), size_mm.z(), vibration.volume_m3 * material.density_kg_m3);
  std::vector<double> frequencies_hz;
  float worst_error = 0;
  for (int mode = 0; mode < std::ssize(vibration.modes); ++mode) {
    const float error = vibration.modes[mode].error;
    if (mode >= options.least_modes && error > sound::kPromisedError) break;
    worst_error = std::max(worst_error, error);
    frequencies_hz.push_back(sound::NaturalFrequency(vibration, mode, material));
    table +=
        fmt::format("{:4}  {:12.6g}  {:13.1f}\n", mode + 1, frequencies_hz.back(), 100 * error);
  }
  if (worst_error > sound::kPromisedError) {
    fmt::print(
        stderr,
        "kinelab: the mesh is thin or intricate, so some of these may be {:.0f} % too high\n",
        std::ceil(100 * worst_error));
  }
  return WriteWhole(out, call.json ? fmt::format("{{\"frequencies_hz\": [{:.7g}]}}\n",
                                                 fmt::join(frequencies_hz, ", "))
                                   : table);
}

absl::Status RenderSound(const SoundCall& call) {
  KINELAB_ASSIGN_OR_RETURN(OutputFile out, OutputFile::Create(call.output));
  KINELAB_ASSIGN_OR_RETURN(const sound::Surface surface,
                           sound::ReadMeshFile(call.mesh, call.UnitM()));
  sound::Playing playing = call.playing;
  if (!call.point.empty()) playing.point = sound::Vec3d::Map(call.point.data()) * call.UnitM();
  KINELAB_ASSIGN_OR_RETURN(const std::vector<float> samples,
                           sound::Render(surface, call.Material(), call.Analysis(), playing));
  return WriteWhole(out, sound::EncodeWav(samples, sound::kRenderRateHz));
}

absl::Status WriteShapeTables(const SoundCall& call) {
  KINELAB_ASSIGN_OR_RETURN(OutputFile out, OutputFile::Create(call.output));
  KINELAB_ASSIGN_OR_RETURN(const std::string text, sound::GenerateStoredVibrations());
  return WriteWhole(out, text);
}

template <typename Number>
CLI::Option* AddBounded(CLI::App& command, const char* flag, Number& value, const char* help,
                        double least, double most) {
  const auto take = [&value](double given) { value = given; };
  return command.add_option_function<double>(flag, take, help)->check(NumberWithin(least, most));
}

void AddSolidFlags(CLI::App& command, SoundCall& call) {
  command.add_option("mesh", call.mesh, "A watertight OBJ, STL, PLY, glTF or GLB file")->required();
  command.add_option("--unit", call.unit, "Of the mesh's lengths (m if not given)")
      ->check(CLI::IsMember({"m", "cm", "mm", "in"}));
  command
      .add_option("--material", call.material, "steel, aluminium, wood, plastic, stone or glass")
      ->check(
          [](const std::string& name) { return MessageOf(sound::FindMaterial(name).status()); });
  AddBounded(command, "--young", call.young_pa, "Young's modulus in Pa, such as 200e9", 1e3, 1e13);
  AddBounded(command, "--poisson", call.poisson, "Poisson's ratio", -0.9, 0.499);
  AddBounded(command, "--density", call.density_kg_m3, "In kg/m³", 1, 1e5);
  command.add_option("--count", call.count, "The most modes to find (64 if not given)")
      ->check(NumberWithin(1, 255));
  command.parse_complete_callback([&call, &command] {
    const bool has_constants = call.young_pa && call.poisson && call.density_kg_m3;
    if (!call.material.empty() || has_constants || command.get_help_ptr()->count() > 0) return;
    throw CLI::ValidationError("give --material, or all of --young, --poisson and --density");
  });
}

void AddRenderFlags(CLI::App& command, SoundCall& call) {
  sound::Playing& playing = call.playing;
  AddBounded(command, "--alpha", call.alpha_per_s, "Rayleigh's damping by mass, in 1/s", 0, 1e4);
  AddBounded(command, "--beta", call.beta_s, "Rayleigh's damping by stiffness, in s", 0, 1e-2);
  CLI::Option* at =
      command
          .add_option("--at", call.point,
                      "Strike nearest to X,Y,Z, in the mesh's unit (else near a corner)")
          ->delimiter(',')
          ->expected(3)
          ->check(NumberWithin(-1e9, 1e9));
  CLI::Option* impulse = AddBounded(command, "--impulse", playing.impulse_n_s,
                                    "How hard to strike, in N·s (0.05 if not given)", 1e-6, 100);
  CLI::Option* roll = AddBounded(command, "--roll", playing.speed_m_s,
                                 "Roll at this speed in m/s instead", 0.01, 20);
  roll->excludes(at, impulse);
  AddBounded(command, "--to-speed", playing.last_speed_m_s, "The speed at the end of the roll", 0,
             20)
      ->needs(roll);
  AddBounded(command, "--seconds", playing.duration_s, "How long (3 if not given)", 0.01, 600);
  command.add_option("-o,--output", call.output, "The WAV file to write, or - for standard output")
      ->required();
}

}  // namespace

void AddSound(CommandLine& line) {
  CLI::App& group = *line.app().add_subcommand("sound", "Find how a solid rings");
  group.require_subcommand(1);
  const auto call = std::make_shared<SoundCall>();

  CLI::App& modes = *group.add_subcommand("modes", "List the natural frequencies of a free solid");
  AddSolidFlags(modes, *call);
  modes.add_flag("--json", call->json, "Print {\"frequencies_hz\": [...]}");
  line.OnCall(modes, [call] { return PrintModes(*call); });

  CLI::App& render = *group.add_subcommand("render", "Write a WAV of a strike or a roll");
  AddSolidFlags(render, *call);
  AddRenderFlags(render, *call);
  line.OnCall(render, [call] { return RenderSound(*call); });

  CLI::App& tables =
      *group.add_subcommand("tables", "For developers: solve the lab's shapes again");
  tables.add_option("-o,--output", call->output, "server/sound/lab_shapes.inc")->required();
  line.OnCall(tables, [call] { return WriteShapeTables(*call); });
}

}  // namespace kinelab
