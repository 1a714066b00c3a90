// What the drivers need from MPI_COMM_WORLD. MPI's own errors abort the job.
#pragma once

#include <mpi.h>

#include <cstdio>
#include <exception>
#include <string>
#include <vector>

namespace world {

inline int rank() {
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

inline int size() {
  int size;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

inline double reduce(double value, MPI_Op op) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, op, MPI_COMM_WORLD);
  return value;
}

inline void sum(std::vector<double> &values) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), int(values.size()), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

// The rank that holds a part: parts are dealt to ranks in blocks.
inline int holder(int part, int parts) { return int(int64_t(part) * size() / parts); }

// Runs a driver on its arguments. An exception on any rank ends the job.
inline int run(int argc, char **argv, void (*driver)(const std::vector<std::string> &)) {
  int provided;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  try {
    driver({argv + 1, argv + argc});
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s: rank %d: %s\n", argv[0], rank(), error.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  return MPI_Finalize();
}

}  // namespace world
