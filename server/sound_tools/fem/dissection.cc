#include "server/sound_tools/fem/dissection.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

namespace kinelab::sound {
namespace {

constexpr size_t kMostElementsInLeaf = 12;

// A node, and how many of its elements lie in some part of the mesh.
using NodeUses = std::vector<std::pair<int, int>>;

class Dissector {
 public:
  explicit Dissector(const TetMesh& mesh) : mesh_(mesh), element_counts_(mesh.nodes.size()) {
    for (const Element& element : mesh.elements) {
      for (const int node : element.nodes) ++element_counts_[node];
    }
    result_.rank_of_node.resize(mesh.nodes.size());
  }

  // Adds the fronts of these elements, and returns the nodes that they share with the rest.
  NodeUses Add(std::span<int> elements) {
    Front front;
    NodeUses uses;
    if (const size_t half = Halve(elements); half > 0) {
      uses = Add(elements.first(half));
      const NodeUses more = Add(elements.subspan(half));
      uses.insert(uses.end(), more.begin(), more.end());
    } else {
      front.elements.assign(elements.begin(), elements.end());
      for (const int element : elements) {
        for (const int node : mesh_.elements[element].nodes) uses.emplace_back(node, 1);
      }
    }
    std::sort(uses.begin(), uses.end());
    NodeUses shared;
    for (size_t at = 0; at < uses.size();) {
      const int node = uses[at].first;
      int count = 0;
      for (; at < uses.size() && uses[at].first == node; ++at) count += uses[at].second;
      front.ranks.push_back(node);  // Finish turns them into ranks.
      if (count < element_counts_[node]) {
        shared.emplace_back(node, count);
      } else {
        result_.rank_of_node[node] = next_rank_++;
        ++front.inner_count;
      }
    }
    result_.fronts.push_back(std::move(front));
    return shared;
  }

  Dissection Finish() && {
    for (Front& front : result_.fronts) {
      for (int& node : front.ranks) node = result_.rank_of_node[node];
      std::sort(front.ranks.begin(), front.ranks.end());
      const double all = 3.0 * front.ranks.size(), inner = 3.0 * front.inner_count;
      result_.factor_entries += all * inner;
      result_.multiplications += inner * (all * (all - inner) / 2 + inner * inner / 6);
    }
    return std::move(result_);
  }

 private:
  // Parts the elements at the plane between cells that meets few of them for the size of the
  // smaller side. Returns how many come first, or 0 to leave them whole.
  size_t Halve(std::span<int> elements) const {
    if (elements.size() <= kMostElementsInLeaf) return 0;
    double least_cost = 0;
    int best_axis = -1, best_plane = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const auto [low, high] =
          std::minmax_element(elements.begin(), elements.end(),
                              [&](int a, int b) { return Layer(a, axis) < Layer(b, axis); });
      const int first = Layer(*low, axis);
      std::vector<double> in_layer(Layer(*high, axis) - first + 1);
      for (const int element : elements) ++in_layer[Layer(element, axis) - first];
      double before = 0;
      for (size_t layer = 1; layer < in_layer.size(); ++layer) {
        before += in_layer[layer - 1];
        const double cost =
            (in_layer[layer - 1] + in_layer[layer]) / (before * (elements.size() - before));
        if (best_axis >= 0 && cost >= least_cost) continue;
        least_cost = cost;
        best_axis = axis;
        best_plane = first + layer;
      }
    }
    if (best_axis < 0) return 0;
    return std::partition(elements.begin(), elements.end(),
                          [&](int element) { return Layer(element, best_axis) < best_plane; }) -
           elements.begin();
  }

  int Layer(int element, int axis) const { return mesh_.elements[element].cell[axis]; }

  const TetMesh& mesh_;
  std::vector<int> element_counts_;
  int next_rank_ = 0;
  Dissection result_;
};

}  // namespace

Dissection Dissect(const TetMesh& mesh) {
  std::vector<int> elements(mesh.elements.size());
  std::iota(elements.begin(), elements.end(), 0);
  Dissector dissector(mesh);
  dissector.Add(elements);
  return std::move(dissector).Finish();
}

}  // namespace kinelab::sound
