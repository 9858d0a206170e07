#include "server/physics/events.h"

#include <algorithm>
#include <cmath>

namespace kinelab::physics {
namespace {

// What parts more slowly than this counts as together. That ends a chatter of ever smaller
// impacts, at the cost of a few nanometres.
constexpr double kSlowestPartingMS = 2e-4;
// What strikes more slowly does not bounce: it would rise by less than 0.1 mm.
constexpr double kSlowestBounceMS = 0.04;
constexpr double kSlowestSlipMS = 1e-6;
constexpr int kMostBounceRounds = 64;

void GiveModes(const Model& model, State& state) {
  const size_t count = model.ties.size() + model.touches.size();
  if (state.modes.size() == count) return;
  state.modes.assign(count, {});
  for (int mode = std::ssize(model.ties); mode < std::ssize(state.modes); ++mode) {
    const Touch& touch = TouchOf(model, mode);
    if (touch.track == kNoTrack) continue;
    state.modes[mode].place =
        model.tracks[touch.track].NearestPlace(state.bodies[touch.body].position);
  }
}

// The rods, the hinges, and the strings and touches whose gap is below `within_m`.
std::vector<Row> ClosedRows(const Model& model, const State& state, double within_m) {
  std::vector<Row> rows;
  for (int mode = 0; mode < std::ssize(state.modes); ++mode) {
    Row row = RowOf(model, state, mode);
    if (!row.one_sided || row.gap < within_m) rows.push_back(std::move(row));
  }
  AppendHingeRows(model, state, rows);
  return rows;
}

// The changes of velocity at one moment.
class Impact {
 public:
  Impact(const Model& model, State& state)
      : model_(model), state_(state), rows_(ClosedRows(model, state, 100 * OverlapAllowed(state))) {
    FindMobilities(model, state, kHandInertiaShare, mobilities_);
    impulses_n_s_.assign(rows_.size(), 0);
  }

  // All that bounce and are closing do so at once, again and again until none closes. So a
  // symmetric strike stays symmetric, and a blow passes down a row as in Newton's cradle.
  void Resolve() {
    for (int round = 0; round < kMostBounceRounds; ++round) {
      std::vector<size_t> acting;
      bool bounces = false;
      for (size_t row = 0; row < rows_.size(); ++row) {
        const bool strikes = RateOf(row) < -kSlowestBounceMS && BounceOf(row) > 0;
        if (strikes || BounceOf(row) == 0) acting.push_back(row);
        bounces |= strikes;
      }
      if (!bounces) break;
      Stop(acting, /*bounce=*/true);
    }
    StopAll();
    if (Rub()) StopAll();
  }

  std::vector<Contact> Contacts() const {
    std::vector<Contact> contacts;
    for (size_t index = 0; index < rows_.size(); ++index) {
      const Row& row = rows_[index];
      if (row.kind != RowKind::kTouch || row.rate > -kQuietestContactMS) continue;
      const Touch& touch = TouchOf(model_, row.mode);
      const Vec3d lever = -RadiusOf(model_.bodies[touch.body]) * row.terms.front().gradient.linear;
      contacts.push_back({touch.body, touch.other_body, touch.surface,
                          state_.bodies[touch.body].position + lever, impulses_n_s_[index]});
    }
    return contacts;
  }

  // Whether most of the impulse passed between bodies, and not between a body and something fixed.
  bool IsBetweenBodies() const {
    const auto largest = std::max_element(impulses_n_s_.begin(), impulses_n_s_.end());
    return largest != impulses_n_s_.end() &&
           rows_[largest - impulses_n_s_.begin()].terms.size() > 1;
  }

  // The modes of the ties and touches that are closed, and do not part.
  std::vector<int> LastingModes() const {
    std::vector<int> modes;
    for (size_t row = 0; row < rows_.size(); ++row) {
      const bool lasts = !rows_[row].one_sided || RateOf(row) < kSlowestPartingMS;
      if (rows_[row].mode != kNoMode && lasts) modes.push_back(rows_[row].mode);
    }
    return modes;
  }

  double work() const { return solver_.solve_count() * WorkOfRows(rows_.size()); }

 private:
  double RateOf(size_t row) const {
    double rate = 0;
    for (const RowTerm& term : rows_[row].terms) {
      const Body& body = state_.bodies[term.body];
      rate += term.gradient.linear.dot(body.velocity) + term.gradient.angular.dot(body.spin_rad_s);
    }
    return rate;
  }

  // A hand is soft: nothing bounces off what it carries.
  double BounceOf(size_t row) const {
    const auto is_held = [this](const RowTerm& term) { return state_.bodies[term.body].held; };
    const Row& each = rows_[row];
    const bool in_hand = std::any_of(each.terms.begin(), each.terms.end(), is_held);
    return each.kind == RowKind::kTouch && !in_hand ? TouchOf(model_, each.mode).bounce : 0;
  }

  // Gives the least impulses after which none of these rows closes. With `bounce`, each row then
  // gives its share of that again.
  void Stop(const std::vector<size_t>& acting, bool bounce) {
    std::vector<Row> rows;
    Eigen::VectorXd rates(acting.size());
    for (const size_t row : acting) {
      rates[std::ssize(rows)] = RateOf(row);
      rows.push_back(rows_[row]);
    }
    solver_.Prepare(rows, mobilities_);
    Eigen::VectorXd impulses = solver_.SolveOneSided(rates);
    // The rods and strings that carried the blow carry the rebound too.
    double liveliest = 0;
    for (const size_t row : acting) liveliest = std::max(liveliest, bounce ? BounceOf(row) : 0);
    for (Eigen::Index index = 0; index < impulses.size(); ++index) {
      const double own = bounce ? BounceOf(acting[index]) : 0;
      impulses[index] *= 1 + (own > 0 ? own : rows[index].one_sided ? 0 : liveliest);
      impulses_n_s_[acting[index]] += impulses[index];
    }
    Apply(impulses);
  }

  void StopAll() {
    std::vector<size_t> all(rows_.size());
    for (size_t row = 0; row < all.size(); ++row) all[row] = row;
    Stop(all, /*bounce=*/false);
  }

  // Friction during the impact: it slows each slip, by no more than its share of the blow.
  bool Rub() {
    bool rubbed = false;
    for (size_t index = 0; index < rows_.size(); ++index) {
      const Row& row = rows_[index];
      if (row.kind != RowKind::kTouch) continue;
      const double most_n_s = TouchOf(model_, row.mode).sliding_friction * impulses_n_s_[index];
      const TouchPoint point = TouchPointOf(model_, state_, row.mode);
      if (most_n_s <= 0 || point.slip_velocity.norm() < kSlowestSlipMS) continue;
      const Row slip = SlipRow(model_, state_, row.mode, point, point.slip_velocity.normalized());
      solver_.Prepare({&slip, 1}, mobilities_);
      Apply(solver_.Solve(Eigen::VectorXd::Constant(1, slip.rate)).cwiseMax(-most_n_s));
      rubbed = true;
    }
    return rubbed;
  }

  void Apply(const Eigen::VectorXd& impulses) {
    std::vector<Load> changes(state_.bodies.size());
    solver_.AddEffect(impulses, changes);
    Kick(changes, state_);
  }

  const Model& model_;
  State& state_;
  std::vector<Row> rows_;  // Their rates are those before the impact.
  std::vector<double> impulses_n_s_;
  std::vector<Mobility> mobilities_;
  RowSolver solver_;
};

void Close(const Model& model, int index, State& state) {
  Mode& mode = state.modes[index];
  mode.closed = true;
  if (!IsTouch(model, index) || TouchOf(model, index).static_friction == 0) return;
  const Vec3d slip = TouchPointOf(model, state, index).slip_velocity;
  mode.sticking = slip.norm() < kSlowestSlipMS;
  mode.slip_direction = slip.normalized();
}

// Changes the first mode that the forces contradict, and returns false if there is none.
bool CorrectAMode(const Model& model, const std::vector<int>& lasting, const Dynamics& dynamics,
                  State& state) {
  constexpr double kSlackMS2 = kFaintPressMS2 / 10;
  const std::span<const Row> rows = dynamics.rows();
  for (int row = 0; row < std::ssize(rows); ++row) {
    if (!rows[row].one_sided || dynamics.PressOf(row) >= -kSlackMS2) continue;
    Mode& mode = state.modes[rows[row].mode];
    mode.closed = mode.sticking = false;
    return true;
  }
  for (const int mode : lasting) {
    if (state.modes[mode].closed) continue;
    const Row row = RowOf(model, state, mode);
    if (row.bend + Along(row, dynamics.accelerations()) >= -kSlackMS2) continue;
    Close(model, mode, state);
    return true;
  }
  for (int row = 0; row < std::ssize(rows); ++row) {
    if (rows[row].kind != RowKind::kTouch) continue;
    Mode& mode = state.modes[rows[row].mode];
    if (!mode.sticking || dynamics.SpareGrip(row) >= -kSlackMS2) continue;
    mode.sticking = false;
    mode.slip_direction = -dynamics.StickingForce(row).normalized();
    return true;
  }
  return false;
}

double ChooseModes(const Model& model, const std::vector<int>& lasting, State& state) {
  for (Mode& mode : state.modes) mode.closed = mode.sticking = false;
  for (const int mode : lasting) Close(model, mode, state);
  Dynamics dynamics(model);
  for (size_t attempt = 0; attempt <= 10 + 3 * lasting.size() && !lasting.empty(); ++attempt) {
    dynamics.Evaluate(state);
    if (!CorrectAMode(model, lasting, dynamics, state)) break;
  }
  dynamics.Tighten(state);
  return dynamics.work();
}

}  // namespace

double OverlapAllowed(const State& state) {
  double farthest_m = 0;
  for (const Body& body : state.bodies) {
    farthest_m = std::max(farthest_m, body.position.cwiseAbs().maxCoeff());
  }
  return 1e-10 + 1e-14 * farthest_m;
}

double Untangle(const Model& model, State& state) {
  constexpr int kMostRounds = 12;
  constexpr double kCarriedInertiaShare = 1000;
  GiveModes(model, state);
  const double allowed_m = OverlapAllowed(state);
  std::vector<Mobility> mobilities;
  RowSolver solver;
  double work = 0;
  for (int round = 0; round < kMostRounds; ++round) {
    std::vector<Row> rows = ClosedRows(model, state, 100 * allowed_m);
    for (int mode = std::ssize(model.ties); mode < std::ssize(state.modes); ++mode) {
      const Touch& touch = TouchOf(model, mode);
      if (touch.track == kNoTrack) continue;
      state.modes[mode].place = TouchPointOf(model, state, mode).place;
      if (!state.bodies[touch.body].held) continue;
      std::erase_if(rows, [mode](const Row& row) { return row.mode == mode; });
      rows.push_back(RowOf(model, state, mode));
      rows.back().one_sided = false;
    }
    Eigen::VectorXd gaps(rows.size());
    double worst_m = 0;
    for (size_t row = 0; row < rows.size(); ++row) {
      gaps[row] = rows[row].gap;
      worst_m = std::max(worst_m, rows[row].one_sided ? -gaps[row] : std::abs(gaps[row]));
    }
    work += 100.0 * state.modes.size();
    if (!(worst_m > allowed_m / 100)) break;
    FindMobilities(model, state, kCarriedInertiaShare, mobilities);
    const int solved_before = solver.solve_count();
    solver.Prepare(rows, mobilities);
    std::vector<Load> moves(state.bodies.size());
    solver.AddEffect(solver.SolveOneSided(gaps), moves);
    Displace(moves, state);
    work += (solver.solve_count() - solved_before) * WorkOfRows(rows.size());
  }
  return work;
}

std::vector<Contact> ResolveEvent(const Model& model, State& state) {
  const Vec3d momentum = Momentum(model, state);
  const double energy_j = Energy(model, state);
  // A hand that lifts a cart off its track is not pulled back by each event.
  std::vector<Body*> carried;
  for (Body& body : state.bodies) {
    if (std::exchange(body.held, false)) carried.push_back(&body);
  }
  state.work_owed += Untangle(model, state);
  for (Body* body : carried) body->held = true;

  Impact impact(model, state);
  impact.Resolve();
  state.work_owed += impact.work() + ChooseModes(model, impact.LastingModes(), state);

  const double gain_j = Energy(model, state) - energy_j;
  const bool is_heat = carried.empty() && impact.IsBetweenBodies();
  state.ledger.Book(carried.empty() ? kWall : kHand, Momentum(model, state) - momentum,
                    is_heat ? 0 : gain_j);
  if (is_heat) state.ledger.heat_j -= gain_j;
  return impact.Contacts();
}

}  // namespace kinelab::physics
