// A cap on the work of a step that is only worth doing if it is short, such as planning a triangulation. The
// step charges each piece of work to an `Allowance`, which throws once it is used up.
#pragma once

#include "shared/control.hpp"

namespace slopes {

struct OutOfAllowance : std::exception {};

// Work is counted in estimated nanoseconds rather than timed, so the same input always gets the same verdict.
class Allowance {
 public:
  Allowance(Control& control, double seconds) : tick_(control), left_(seconds * 1e9) {}

  void spend(size_t nanoseconds) {
    if ((left_ -= double(nanoseconds)) < 0) throw OutOfAllowance();
    tick_(1 + nanoseconds / 64);
  }

  Ticker& ticker() { return tick_; }

 private:
  Ticker tick_;
  double left_;
};

}  // namespace slopes
