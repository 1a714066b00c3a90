// The points that the speed driver partitions.
#pragma once

#include <string>

#include "method.hpp"

struct Shape {
  // uniform:     random points in the unit cube, in random order
  // clustered:   16 clusters, with deviations from 0.03 to 0.0001, and 1 point in 64 between them
  // partitioned: uniform, but each point is already on its part's rank, next to its part's others
  // otherwise:   the path of a file of coordinates, in this machine's doubles
  std::string kind;
  int64_t count;  // over all ranks
  int dim;
  int parts;
};

// Collective. Replaces points with those of a round: new positions (a file's are
// only shifted), and new weights from 1 to 4. They depend on the point's id and
// the round alone.
void fill(Points &points, const Shape &shape, int round);
