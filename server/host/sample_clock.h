#pragma once

#include <optional>

namespace kinelab {

// Puts a client's sample times on the server's clock. It follows the quickest frames, so that the
// jitter of the way up does not show in how others see the person move.
class SampleClock {
 public:
  // Whether a frame sampled at `sample_s` may follow those accepted so far.
  bool Follows(double sample_s) const;

  // Takes a frame that Follows, and returns its sample time on the server's clock: no later than
  // its arrival, and no earlier than the last result.
  double Accept(double sample_s, double arrival_s);

  // Notes a frame that does not follow. True once that has gone on so long that the client's clock
  // must have been set back, and it is better to start afresh.
  bool Refuse(double arrival_s);

 private:
  std::optional<double> last_sample_s_;
  std::optional<double> refusing_since_s_;
  double last_result_s_ = 0;
};

}  // namespace kinelab
