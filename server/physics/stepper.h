#pragma once

#include <memory>
#include <vector>

#include "server/physics/dynamics.h"

namespace kinelab::physics {

// Takes single steps through time, during which no mode changes.
class Stepper {
 public:
  // `model` must outlive this.
  explicit Stepper(const Model& model);
  ~Stepper();

  // Sets `to`, and returns the step's error over the error that the model allows. The result is not
  // finite if the step is not.
  double Step(const State& from, double step_s, State& to);

  Dynamics& dynamics() { return dynamics_; }
  // In the units of path.h.
  double work() const { return dynamics_.work() + own_work_; }

 private:
  using Numbers = std::vector<double>;
  struct Method;

  void Pack(const State& state, Numbers& numbers) const;
  void Unpack(const Numbers& numbers, State& state) const;
  void PackRates(const State& state, Numbers& rates) const;
  void Book(const State& from, State& to) const;

  const Model& model_;
  Dynamics dynamics_;
  std::unique_ptr<Method> method_;
  Numbers numbers_;
  Numbers errors_;
  double own_work_ = 0;
};

double FastestSpeed(const State& state);

}  // namespace kinelab::physics
