#include "server/scene/display.h"

#include <algorithm>
#include <atomic>

namespace kinelab::scene {
namespace {

// The numbers are only compared with each other, so their order changes no output.
uint64_t NextInstance() {
  static std::atomic<uint64_t> count = 0;
  return ++count;
}

}  // namespace

Display::Display(uint32_t id) : id_(id), instance_(NextInstance()) {}

void Display::SetInfo(DisplayInfo info) {
  info_ = std::move(info);
  ++info_revision_;
}

void Display::ReplaceNodes(std::vector<Node> nodes) {
  nodes_ = std::move(nodes);
  layout_revision_ = ++node_revision_;
  node_revisions_.assign(nodes_.size(), node_revision_);
  motions_.clear();
}

Node& Display::PutNode(Node node) {
  node.id = NodeNamed(node.name);
  if (node.id == 0) {
    nodes_.emplace_back();
    node_revisions_.emplace_back();
    node.id = nodes_.size();
  }
  Node& place = EditNode(node.id);
  return place = std::move(node);
}

Node& Display::EditNode(uint32_t node_id) {
  node_revisions_[node_id - 1] = ++node_revision_;
  return nodes_[node_id - 1];
}

uint32_t Display::NodeNamed(std::string_view name) const {
  const auto found = std::find_if(nodes_.begin(), nodes_.end(),
                                  [&](const Node& node) { return node.name == name; });
  return found != nodes_.end() ? found->id : 0;
}

Motion& Display::ReplaceMotion() {
  ++motion_revision_;
  motions_.resize(1);
  motions_.front().nodes.clear();
  return motions_.front();
}

void Display::AddKeyframe(Motion motion) {
  ++motion_revision_;
  if (motions_.size() == kKeptKeyframes) motions_.erase(motions_.begin());
  motions_.push_back(std::move(motion));
}

NodeMotion Display::MotionOf(uint32_t node_id) const {
  if (motions_.empty()) return {};
  for (const auto& [id, motion] : motions_.back().nodes) {
    if (id == node_id) return motion;
  }
  return {};
}

void Display::Report(Event event) {
  event.bench_id = id_;
  events_.push_back(std::move(event));
}

}  // namespace kinelab::scene
