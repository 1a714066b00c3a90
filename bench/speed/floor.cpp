#include <algorithm>
#include <cstring>

#include "method.hpp"

namespace {

// Reads every value. Adding their bits as integers lets the compiler use vectors.
uint64_t stream(const std::vector<double> &values) {
  uint64_t sum = 0;
  for (const double &value : values) {
    uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    sum += bits;
  }
  return sum;
}

// A curve partitioner needs one pass for the bounds and the total weight, and
// another for the keys. It needs the ids only to break ties.
class Floor : public Method {
 public:
  void partition(const Points &points, Parts &parts) override {
    uint64_t sum = 0;
    for (int pass = 0; pass < 2; pass++) {
      sum += stream(points.coords) + stream(points.weights);
      asm volatile("" : "+r"(sum) : : "memory");  // the second pass must read again
    }
    std::fill(parts.begin(), parts.end(), int32_t(sum));
  }
};

}  // namespace

std::unique_ptr<Method> make_floor() { return std::make_unique<Floor>(); }
