// Partitions points with Zoltan, on one rank.
//
//   zoltan METHOD PARTS DIM < coordinates > parts
//
// The input is doubles and the output 32-bit integers, as they lie in memory.
#include <mpi.h>

#include <cstdio>
#include <numeric>
#include <stdexcept>
#include <string>

#include "../../speed/method.hpp"

namespace {

Points read_points(int dim) {
  Points points;
  points.dim = dim;
  for (double x; std::fread(&x, sizeof x, 1, stdin) == 1;) points.coords.push_back(x);
  points.ids.resize(points.coords.size() / dim);
  std::iota(points.ids.begin(), points.ids.end(), 0);
  points.weights.assign(points.size(), 1);
  return points;
}

void run(const char *name, int count, int dim) {
  Points points = read_points(dim);
  Parts parts(points.size());
  auto method = make_zoltan(name, {count, 1.03});
  method->partition(points, parts);
  method->collect(points, parts);
  if (std::fwrite(parts.data(), sizeof parts[0], parts.size(), stdout) != parts.size() || std::fflush(stdout) != 0) {
    throw std::runtime_error("the parts could not be written");
  }
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 4) {
    std::fputs("usage: zoltan METHOD PARTS DIM\n", stderr);
    return 2;
  }
  MPI_Init(&argc, &argv);
  try {
    run(argv[1], std::stoi(argv[2]), std::stoi(argv[3]));
  } catch (const std::exception &e) {
    std::fprintf(stderr, "zoltan: %s\n", e.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
}
