#pragma once

#include <numeric>
#include <vector>

namespace kinelab::sound {

// Union-find over the numbers from 0 up to a count.
class DisjointSets {
 public:
  explicit DisjointSets(size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  void Join(int a, int b) { parents_[Find(a)] = Find(b); }

  // Each member's set, numbered from 0 in the order in which they first appear.
  std::vector<int> Numbered() {
    std::vector<int> of_root(parents_.size(), -1), numbers(parents_.size());
    int count = 0;
    for (size_t member = 0; member < parents_.size(); ++member) {
      int& number = of_root[Find(member)];
      if (number < 0) number = count++;
      numbers[member] = number;
    }
    return numbers;
  }

 private:
  int Find(int member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  std::vector<int> parents_;
};

}  // namespace kinelab::sound
