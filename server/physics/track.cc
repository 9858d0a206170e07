#include "server/physics/track.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace kinelab::physics {

// The slopes are Fritsch and Butland's, which keep a cubic between its ends. Boost has this curve,
// but not the second derivative that the track's force needs.
Track::Track(std::vector<Vec3d> points, double loop_x_m, double loop_radius_m)
    : points_(std::move(points)),
      loop_x_m_(loop_x_m),
      loop_radius_m_(loop_radius_m),
      loop_length_m_(2 * std::numbers::pi * loop_radius_m) {
  const auto chord = [this](size_t index) {
    const Vec3d way = points_[index + 1] - points_[index];
    return way.y() / way.x();
  };
  for (size_t index = 0; index < points_.size(); ++index) {
    const double before = chord(std::max<size_t>(index, 1) - 1);
    const double after = chord(std::min(index, points_.size() - 2));
    slopes_.push_back(before * after > 0 ? 2 * before * after / (before + after) : 0);
  }
}

Track::Point Track::OnProfile(double x_m) const {
  const double within_m = std::clamp(x_m, points_.front().x(), points_.back().x());
  size_t index = 0;
  while (index + 2 < points_.size() && points_[index + 1].x() <= within_m) ++index;
  const Vec3d way = points_[index + 1] - points_[index];
  const double chord = way.y() / way.x();
  const double square = (3 * chord - 2 * slopes_[index] - slopes_[index + 1]) / way.x();
  const double cube = (slopes_[index] + slopes_[index + 1] - 2 * chord) / (way.x() * way.x());
  const double along_m = within_m - points_[index].x();
  const double slope = slopes_[index] + along_m * (2 * square + 3 * cube * along_m);
  const double rise_m = along_m * (slopes_[index] + along_m * (square + cube * along_m));
  const double bend = x_m == within_m ? 2 * square + 6 * cube * along_m : 0;
  const double stretch = std::sqrt(1 + slope * slope);
  return {{x_m, points_[index].y() + rise_m + slope * (x_m - within_m), points_[index].z()},
          Vec3d(1, slope, 0) / stretch,
          Vec3d(-slope, 1, 0) / stretch,
          bend / (stretch * stretch * stretch),
          stretch};
}

Track::Point Track::At(double place) const {
  if (place <= loop_x_m_) return OnProfile(place);
  if (place >= loop_x_m_ + loop_length_m_) return OnProfile(place - loop_length_m_);
  const Point foot = OnProfile(loop_x_m_);
  const double angle_rad = (place - loop_x_m_) / loop_radius_m_;
  const double sine = std::sin(angle_rad);
  const double cosine = std::cos(angle_rad);
  const Vec3d normal = cosine * foot.normal - sine * foot.tangent;
  return {foot.position + loop_radius_m_ * (foot.normal - normal),
          cosine * foot.tangent + sine * foot.normal, normal, 1 / loop_radius_m_, 1};
}

double Track::lowest_m() const {
  double lowest_m = kNever;
  for (const Vec3d& point : points_) lowest_m = std::min(lowest_m, point.y());
  return lowest_m;
}

double Track::PlaceNear(const Vec3d& position, double place) const {
  constexpr int kMostSteps = 60;
  constexpr double kLongestStepM = 0.05;
  for (int step = 0; step < kMostSteps; ++step) {
    const Point point = At(place);
    const Vec3d off = position - point.position;
    // This is Newton's method, except near a centre of curvature, where that would leap.
    const double firmness = std::max(1 - point.curvature_1_m * off.dot(point.normal), 0.2);
    const double along_m = off.dot(point.tangent) / firmness;
    place += std::clamp(along_m, -kLongestStepM, kLongestStepM) / point.metres_per_place;
    if (std::abs(along_m) < 1e-9) break;
  }
  return place;
}

double Track::NearestPlace(const Vec3d& position) const {
  constexpr int kSamples = 400;
  double nearest = first_place();
  double nearest_m = kNever;
  for (int sample = 0; sample <= kSamples; ++sample) {
    const double place = std::lerp(first_place(), last_place(), 1.0 * sample / kSamples);
    const double distance_m = (At(place).position - position).norm();
    if (distance_m >= nearest_m) continue;
    nearest = place;
    nearest_m = distance_m;
  }
  return PlaceNear(position, nearest);
}

double Track::FirstPlaceAsLowAs(double y_m) const {
  size_t index = 0;
  while (index + 1 < points_.size() && points_[index].y() > y_m) ++index;
  double high_x_m = points_[std::max<size_t>(index, 1) - 1].x();
  double low_x_m = points_[index].x();
  for (int halving = 0; halving < 60; ++halving) {
    const double middle_m = (high_x_m + low_x_m) / 2;
    (OnProfile(middle_m).position.y() > y_m ? high_x_m : low_x_m) = middle_m;
  }
  return low_x_m + (low_x_m > loop_x_m_ ? loop_length_m_ : 0);
}

}  // namespace kinelab::physics
