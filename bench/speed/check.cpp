#include "check.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "world.hpp"

namespace {

// The sum of squared distances from points to the mean of their group.
double scatter(const Points &points, const Parts &parts, int groups) {
  const int row = points.dim + 1;  // a group's count, then its sum on each axis
  std::vector<double> sums(size_t(groups) * row);
  double squares = 0;
  for (size_t i = 0; i < points.size(); i++) {
    double *sum = &sums[groups == 1 ? 0 : size_t(parts[i]) * row];
    sum[0]++;
    for (int axis = 0; axis < points.dim; axis++) {
      double x = points.coords[i * points.dim + axis];
      sum[1 + axis] += x;
      squares += x * x;
    }
  }
  world::sum(sums);
  squares = world::reduce(squares, MPI_SUM);
  for (size_t first = 0; first < sums.size(); first += row) {
    for (int i = 1; i < row && sums[first] > 0; i++) squares -= sums[first + i] * sums[first + i] / sums[first];
  }
  return squares;
}

struct Measures {
  double imbalance;  // the heaviest part over the mean
  double grain;      // the heaviest point over the mean part
  double spread;     // the points' variance within parts over their whole variance; near 1 for random parts
};

Measures measure(const Points &points, const Parts &parts, int count) {
  std::vector<double> loads(count);
  double heaviest_point = 0;
  for (size_t i = 0; i < points.size(); i++) {
    if (parts[i] < 0 || parts[i] >= count) {
      throw std::runtime_error("point " + std::to_string(points.ids[i]) + " has part " + std::to_string(parts[i]));
    }
    loads[parts[i]] += points.weights[i];
    heaviest_point = std::max(heaviest_point, points.weights[i]);
  }
  world::sum(loads);
  const double mean = std::accumulate(loads.begin(), loads.end(), 0.0) / count;
  return {*std::max_element(loads.begin(), loads.end()) / mean, world::reduce(heaviest_point, MPI_MAX) / mean,
          scatter(points, parts, count) / scatter(points, parts, 1)};
}

}  // namespace

double check(const char *method, const Points &points, const Parts &parts, int count, double tolerance) {
  try {
    const Measures m = measure(points, parts, count);
    if (m.imbalance > tolerance * (1 + m.grain)) throw std::runtime_error("imbalance " + std::to_string(m.imbalance));
    // Even two halves of a cube have a spread of 0.75, and sixteen parts about 0.2.
    if (m.spread > (count < 16 ? 0.9 : 0.5)) throw std::runtime_error("spread " + std::to_string(m.spread));
    return m.imbalance;
  } catch (const std::runtime_error &error) {
    throw std::runtime_error(std::string(method) + " gave a bad partition: " + error.what());
  }
}
