#pragma once

namespace kinelab {

struct Member;

// Something that goes on in a room besides the lab, such as a study. It shows people things of
// their own through Room::ShowPrivately. Times are on the server's clock.
class Activity {
 public:
  virtual ~Activity() = default;

  // The room calls this at each of its ticks.
  virtual void Tick(double now_s) = 0;
  // The room calls this for each new body of someone who has a private display.
  virtual void ObserveBody(Member& member, double now_s) = 0;
};

}  // namespace kinelab
