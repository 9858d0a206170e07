#include "server/store/stored_piece.h"

#include <bit>
#include <cmath>
#include <cstring>
#include <type_traits>

namespace kinelab {
namespace {

static_assert(std::endian::native == std::endian::little, "as stored numbers are");

// Every field is stored as a double.
class NumberReader {
 public:
  explicit NumberReader(std::string_view bytes) : bytes_(bytes) {}

  double Next() {
    double number = NAN;
    if (bytes_.size() >= sizeof number) {
      std::memcpy(&number, bytes_.data(), sizeof number);
      bytes_.remove_prefix(sizeof number);
    }
    sound_ = sound_ && std::isfinite(number);
    return sound_ ? number : 0;
  }

  // A whole number from 0 to `most`.
  int Count(size_t most) {
    const double number = Next();
    sound_ = sound_ && number >= 0 && number <= static_cast<double>(most);
    return sound_ ? static_cast<int>(number) : 0;
  }

  void operator()(double& field) { field = Next(); }
  void operator()(bool& field) { field = Count(1) != 0; }
  void Refuse() { sound_ = false; }
  bool sound() const { return sound_; }
  bool has_ended() const { return bytes_.empty(); }

 private:
  std::string_view bytes_;
  bool sound_ = true;
};

// These give the stored order, for writing and reading alike.
template <typename Vector, typename Visit>
void VisitVector(Vector&& vector, Visit& visit) {
  for (Eigen::Index index = 0; index < vector.size(); ++index) visit(vector[index]);
}

template <typename State, typename Visit>
void VisitBodiesAndBooks(const physics::Model& model, State& state, Visit& visit) {
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    auto& body = state.bodies[index];
    VisitVector(body.position, visit);
    VisitVector(body.velocity, visit);
    visit(body.held);
    visit(body.resting);
    if (!model.bodies[index].turns) continue;
    VisitVector(body.rotation.coeffs(), visit);
    VisitVector(body.spin_rad_s, visit);
  }
  for (int source = 0; source < physics::kSourceCount; ++source) {
    VisitVector(state.ledger.impulse_n_s[source], visit);
    visit(state.ledger.work_j[source]);
  }
  visit(state.ledger.heat_j);
  visit(state.next_step_s);
  visit(state.work_owed);
}

template <typename Mode, typename Visit>
void VisitMode(Mode& mode, Visit& visit) {
  visit(mode.closed);
  visit(mode.sticking);
  VisitVector(mode.slip_direction, visit);
  visit(mode.place);
}

template <typename Pull, typename Visit>
void VisitPull(Pull& pull, Visit& visit) {
  visit(pull.time_s);
  VisitVector(pull.goal, visit);
  VisitVector(pull.velocity, visit);
  visit(pull.turns);
  VisitVector(pull.rotation.coeffs(), visit);
  VisitVector(pull.spin_rad_s, visit);
  visit(pull.elastic_n_m);
}

void ReadInSpace(NumberReader& read, lab::State& state) {
  const physics::Model& model = state.model();
  VisitBodiesAndBooks(model, state, read);
  state.halt = static_cast<physics::Halt>(read.Count(static_cast<int>(physics::Halt::kRanAway)));
  const size_t mode_count = model.ties.size() + model.touches.size();
  state.modes.resize(read.Count(mode_count));
  for (physics::Mode& mode : state.modes) VisitMode(mode, read);
  state.pulls.resize(read.Count(state.bodies.size()));
  for (physics::Pull& pull : state.pulls) {
    pull.body = read.Count(state.bodies.size() - 1);
    VisitPull(pull, read);
  }
  const bool may_lack_modes = state.modes.empty() && IsInClosedForm(model, state);
  if (state.modes.size() != mode_count && !may_lack_modes) read.Refuse();
}

// The plane's y is -z. Masses and sizes follow from the settings.
void ReadInPlane(NumberReader& read, lab::State& state) {
  constexpr int kPlaneSourceCount = 4;
  const auto read_flat = [&](lab::Vec3d& vector) {
    vector.x() = read.Next();
    vector.z() = -read.Next();
  };
  if (read.Count(state.bodies.size()) != std::ssize(state.bodies) ||
      state.model().closed_form == nullptr) {
    return read.Refuse();
  }
  for (physics::Body& body : state.bodies) {
    read.Next();
    read.Next();
    read_flat(body.position);
    read_flat(body.velocity);
    read(body.held);
    read(body.resting);
  }
  for (int source = 0; source < kPlaneSourceCount; ++source) {
    read_flat(state.ledger.impulse_n_s[source]);
    read(state.ledger.work_j[source]);
  }
  read(state.ledger.heat_j);
}

}  // namespace

std::string EncodePiece(const lab::Piece& piece, size_t setting_count) {
  std::string bytes;
  auto write = [&](double number) {
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
  };
  const lab::State& state = piece.start;
  write(state.time_s);
  write(piece.sudden ? 1 : 0);
  for (size_t index = 0; index < setting_count; ++index) write(state.settings()[index]);
  VisitBodiesAndBooks(state.model(), state, write);
  write(static_cast<int>(state.halt));
  write(static_cast<double>(state.modes.size()));
  for (const physics::Mode& mode : state.modes) VisitMode(mode, write);
  write(static_cast<double>(state.pulls.size()));
  for (const physics::Pull& pull : state.pulls) {
    write(pull.body);
    VisitPull(pull, write);
  }
  return bytes;
}

std::optional<lab::Piece> DecodePiece(std::string_view bytes, PieceFormat format,
                                      size_t setting_count, const BuildApparatus& build) {
  if (setting_count > lab::kMaxParameters) return std::nullopt;
  NumberReader read(bytes);
  const double time_s = read.Next();
  const bool sudden = read.Count(1) != 0;
  std::vector<double> settings(setting_count);
  for (double& value : settings) read(value);
  const std::shared_ptr<const lab::Apparatus> apparatus = read.sound() ? build(settings) : nullptr;
  if (apparatus == nullptr) return std::nullopt;
  lab::Piece piece{.start = {apparatus->start, apparatus}, .sudden = sudden};
  piece.start.time_s = time_s;
  (format == PieceFormat::kPlane ? ReadInPlane : ReadInSpace)(read, piece.start);
  if (!read.sound() || !read.has_ended()) return std::nullopt;
  return piece;
}

}  // namespace kinelab
