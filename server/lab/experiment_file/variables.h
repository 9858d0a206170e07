#pragma once

// The names that a formula can use while an experiment runs, such as bob_vx or energy, besides the
// parameters and constants.

#include <array>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "server/lab/experiment_file/document.h"

namespace kinelab::lab {

// A number of the file that may change as the experiment runs.
struct Live {
  Measure measure;
  std::optional<double> steady;  // Its value, if it does not.
  std::set<std::string>
      uses;         // The ids of the quantities and parameters that it is worked out from.
  double cost = 1;  // About how many operations one reading takes.
};

struct LiveVector {
  std::array<Live, 3> parts;

  std::optional<Vec3d> steady() const;
  Vec3d operator()(const Moment& moment) const;
};

class Variables {
 public:
  // It reads the file's [quantities].
  Variables(Pass& pass, std::span<const Parameter> parameters, const Apparatus& apparatus);

  // Without `otherwise` the value must be there.
  Live Number(const Entry& entry, std::optional<double> otherwise = {});
  LiveVector Vector(const Entry& entry);
  // A variable that is known to exist.
  Live Named(const std::string& id) const { return variables_.at(id).live; }

  // What students can plot and export: the file's own, and then those of its parts.
  std::vector<Quantity> Offered() const;

 private:
  struct Variable {
    Live live;
    Text title;
    std::string unit;
    bool offered = false;
    bool featured = false;
  };

  void Add(std::string id, Text title, std::string unit, Measure measure, bool offered,
           double cost = 1);
  void AddBody(const Apparatus& apparatus, int body, bool offered);
  void AddLink(const Apparatus& apparatus, int link);
  void AddTotals(const Apparatus& apparatus);
  void AddOwn(const Entry& entry);
  std::optional<Live> Find(const Entry& entry, const std::string& name) const;

  std::span<const Parameter> parameters_;
  std::span<const std::string> absent_bodies_;
  std::map<std::string, Variable> variables_;
  std::vector<std::string> order_;
  double cost_ = 0;  // Of all that has been bound.
};

}  // namespace kinelab::lab
