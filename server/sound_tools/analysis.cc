#include "server/sound_tools/analysis.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "common/status.h"
#include "server/sound_tools/fem/eigenmodes.h"
#include "server/sound_tools/fem/element.h"

namespace kinelab::sound {
namespace {

constexpr int kFirstFineness = 3;
constexpr float kAimedError = 0.025f;
constexpr float kUselessError = 0.15f;
constexpr double kThinnestShare = 2e-4;  // Of a solid's length.

// The limits of one solve. Its numbers are the doubles in the factor and the Lanczos vectors; past
// the lower limit it goes on only for the sake of the `least_modes`.
constexpr size_t kMostElements = 80'000;
constexpr double kAmpleNumbers = 10e6;
constexpr double kMostNumbers = 80e6;
constexpr double kMostMultiplications = 8e10;
// Each mode takes three or four passes through the factor. A large one is asked for fewer.
constexpr double kMostEntriesTimesModes = 7e8;

// The solution on one mesh.
struct Level {
  int fineness = 0;
  TetMesh mesh;
  Eigenmodes modes;
  std::vector<double> falls;  // Of the modes' logarithms, since the level before.
  std::vector<float> errors;
};

class Refinement {
 public:
  Refinement(const Surface& surface, const AnalysisOptions& options)
      : surface_(surface), options_(options), frame_(FitFrame(surface)) {
    for (const Vec3d& point : options.strike_points) marks_.push_back(NearestPoint(surface, point));
  }

  absl::Status CheckSize() const;
  absl::StatusOr<Level> Run() const;
  Vibration Describe(const Level& level) const;

 private:
  double WallM() const { return 2 * Volume(surface_) / Area(surface_); }
  int WantedCount(const Level& level) const;
  absl::StatusOr<Level> Solve(int fineness, const Level* coarser, double most_numbers) const;

  const Surface& surface_;
  const AnalysisOptions& options_;
  Frame frame_;
  std::vector<SurfacePoint> marks_;
};

bool Settled(const Level& level, int count) {
  return count <= std::ssize(level.errors) &&
         std::all_of(level.errors.begin(), level.errors.begin() + count,
                     [](float error) { return error <= kAimedError; });
}

// The error goes with the fourth power of the cell's size at best, but with only the second while a
// thin wall is too stiff, or near a sharp notch. Assume the second, unless three levels show
// better.
void EstimateErrors(const Level& coarser, Level& level) {
  const std::vector<double>& before = coarser.modes.wavenumbers_per_m;
  const double shrink = 1.0 * coarser.fineness / level.fineness;
  const bool like_steps = coarser.fineness > 2 * kFirstFineness && shrink < 0.75;
  for (size_t mode = 0; mode < std::min(level.errors.size(), before.size()); ++mode) {
    const double fall = std::abs(std::log(before[mode] / level.modes.wavenumbers_per_m[mode]));
    double share_left = shrink * shrink;
    if (like_steps && mode < coarser.falls.size() && fall < share_left * coarser.falls[mode]) {
      share_left = std::max(fall / coarser.falls[mode], std::pow(shrink, 3.5));
    }
    level.falls.push_back(fall);
    level.errors[mode] = std::expm1(fall * share_left / (1 - share_left));
  }
}

double MotionAt(const SkinPoint& point, const TetMesh& mesh, const double* shape) {
  const std::array<double, kElementNodes> shares = ShapeValues(point.local);
  double motion = 0;
  for (int node = 0; node < kElementNodes; ++node) {
    const double* moved = shape + 3 * mesh.elements[point.element].nodes[node];
    motion += shares[node] * point.normal.dot(Vec3d::Map(moved));
  }
  return motion;
}

absl::Status Refinement::CheckSize() const {
  const double length_m = frame_.size.x();
  if (length_m > kLongestSolidM || length_m < kShortestSolidM) {
    return BadInput("the mesh is {:.4g} m long, but must be from {} to {} m; is its unit right?",
                    length_m, kShortestSolidM, kLongestSolidM);
  }
  if (WallM() < kThinnestShare * length_m) {
    return BadInput("the mesh is too thin: about {:.2g} m, at a length of {:.4g} m", WallM(),
                    length_m);
  }
  return absl::OkStatus();
}

// More than the level has, if even its last mode is wanted and there may be others.
int Refinement::WantedCount(const Level& level) const {
  const std::vector<double>& found = level.modes.wavenumbers_per_m;
  const auto end = std::upper_bound(found.begin(), found.end(), options_.highest_wavenumber_per_m);
  if (end == found.end()) return options_.most_modes;
  return std::min(options_.most_modes, std::max<int>(options_.least_modes, end - found.begin()));
}

absl::StatusOr<Level> Refinement::Solve(int fineness, const Level* coarser,
                                        double most_numbers) const {
  Level level{fineness};
  KINELAB_ASSIGN_OR_RETURN(
      level.mesh, MakeTetMesh(surface_, MakeLattice(frame_, fineness), marks_, kMostElements));
  const Dissection dissection = Dissect(level.mesh);
  const int unknowns = 3 * level.mesh.nodes.size();
  // A finer mesh is softer, and brings more modes below the highest wavenumber.
  const int asked = coarser != nullptr ? WantedCount(*coarser) * 5 / 4 + 4 : 32;
  const int afforded = std::min<double>(asked, kMostEntriesTimesModes / dissection.factor_entries);
  const int count =
      std::min({std::max(afforded, options_.least_modes), options_.most_modes, unknowns / 10});
  if (dissection.factor_entries + 5.0 * count * unknowns > most_numbers ||
      dissection.multiplications > kMostMultiplications) {
    return absl::ResourceExhaustedError("too large a factor");
  }
  // A free beam as long as the solid, and as thick as its walls.
  const double guess_per_m = 6 * WallM() / std::pow(frame_.size.x(), 2);
  KINELAB_ASSIGN_OR_RETURN(
      level.modes, LowestModes(level.mesh, dissection, options_.poisson, count, guess_per_m));
  level.errors.assign(count, 1);
  if (coarser != nullptr) EstimateErrors(*coarser, level);
  return level;
}

absl::StatusOr<Level> Refinement::Run() const {
  absl::Status too_intricate = BadInput(
      "the mesh is too thin or intricate to be solved within the limits on time and "
      "memory; its walls are about {:.2g} m thick, at a length of {:.4g} m",
      WallM(), frame_.size.x());
  absl::StatusOr<Level> level = Solve(kFirstFineness, nullptr, kMostNumbers);
  if (absl::IsResourceExhausted(level.status())) return too_intricate;
  while (level.ok() && !Settled(*level, WantedCount(*level))) {
    const bool needed = (options_.thorough || level->falls.empty()) &&
                        !Settled(*level, std::min(options_.least_modes, options_.most_modes));
    const int fineness = (7 * level->fineness + 4) / 5;
    absl::StatusOr<Level> finer = Solve(fineness, &*level, needed ? kMostNumbers : kAmpleNumbers);
    const int last_try = std::lround(level->fineness * 1.2);
    const bool at_limit = absl::IsResourceExhausted(finer.status());
    if (at_limit && needed && last_try < fineness) finer = Solve(last_try, &*level, kMostNumbers);
    if (!absl::IsResourceExhausted(finer.status())) level = std::move(finer);
    if (at_limit) break;
  }
  if (level.ok() && level->errors.front() > kUselessError) return too_intricate;
  return level;
}

Vibration Refinement::Describe(const Level& level) const {
  const TetMesh& mesh = level.mesh;
  const double poisson = options_.poisson;
  Vibration vibration;
  vibration.poisson = poisson;
  vibration.volume_m3 = Volume(surface_);
  vibration.area_m2 = Area(surface_);
  const int count = std::min<int>(WantedCount(level), level.errors.size());
  for (int index = 0; index < count; ++index) {
    const double* shape = level.modes.shapes.col(index).data();
    const double wavenumber = level.modes.wavenumbers_per_m[index];
    double dilatation = 0, surface_motion = 0;
    for (const Element& element : mesh.elements) {
      dilatation += SquaredDilatation(mesh.lattice, element, shape);
    }
    for (const SkinPoint& point : mesh.skin) {
      surface_motion += point.area_m2 * std::pow(MotionAt(point, mesh, shape), 2);
    }
    Vibration::Mode& mode = vibration.modes.emplace_back();
    mode.wavenumber_per_m = wavenumber;
    // The derivative of Rayleigh's quotient, k² = λ ∫(div φ)² + 2 μ ∫ε : ε.
    mode.poisson_slope =
        (dilatation / std::pow(wavenumber * (1 - 2 * poisson), 2) - 1) / (2 * (1 + poisson));
    mode.surface_motion = std::sqrt(surface_motion);
    mode.error = level.errors[index];
  }
  for (size_t site = 0; site < marks_.size(); ++site) {
    const Eigen::Vector3f position = marks_[site].position.cast<float>();
    vibration.sites.push_back({position.x(), position.y(), position.z()});
    for (int index = 0; index < count; ++index) {
      vibration.site_motions.push_back(
          MotionAt(mesh.marks[site], mesh, level.modes.shapes.col(index).data()));
    }
  }
  return vibration;
}

}  // namespace

absl::StatusOr<Vibration> Analyse(const Surface& surface, const AnalysisOptions& options) {
  const Refinement refinement(surface, options);
  KINELAB_RETURN_IF_ERROR(refinement.CheckSize());
  KINELAB_ASSIGN_OR_RETURN(const Level level, refinement.Run());
  return refinement.Describe(level);
}

}  // namespace kinelab::sound
