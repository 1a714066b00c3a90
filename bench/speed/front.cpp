// Counts the cells that move while a refinement front crosses an octree mesh.
//
//     mpirun -np 2 front CELLS_A_SIDE STEPS
//
// Each method follows its own history: a new cell starts in its parent's part, and
// a merged one in its first child's. Every rank builds the whole mesh, but passes
// only the cells of the parts that it holds. The output is a Markdown table.
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "check.hpp"
#include "world.hpp"

namespace {

constexpr int part_count = 32;
constexpr int coarsest = 4;  // the side of an unrefined cell, in finest cells

using Position = std::array<double, 3>;

// A front gives the distance from a position in the unit cube, at a time from 0 to 1.
struct Front {
  const char *name;
  double (*distance)(Position p, double time);
};

const Front fronts[] = {
    {"plane", [](Position p, double t) { return std::abs((6 * p[0] + 3 * p[1] + 2 * p[2]) / 7 - 11 * t / 7); }},
    {"sphere", [](Position p, double t) { return std::abs(std::hypot(p[0] - 0.3, p[1] - 0.4, p[2] - 0.45) - t); }},
};

// A cube of finest cells.
struct Cell {
  int x, y, z, side;

  Position center(int extent) const {
    return {(x + side / 2.0) / extent, (y + side / 2.0) / extent, (z + side / 2.0) / extent};
  }
  size_t id(int extent) const { return (size_t(x) * extent + y) * extent + z; }
};

// Splits the cells that are within their own width of the front.
std::vector<Cell> build_mesh(int extent, const Front &front, double time) {
  std::vector<Cell> mesh;
  std::function<void(Cell, int)> split = [&](Cell block, int side) {
    for (int x = block.x; x < block.x + block.side; x += side) {
      for (int y = block.y; y < block.y + block.side; y += side) {
        for (int z = block.z; z < block.z + block.side; z += side) {
          const Cell cell{x, y, z, side};
          if (side > 1 && front.distance(cell.center(extent), time) * extent < side) {
            split(cell, side / 2);
          } else {
            mesh.push_back(cell);
          }
        }
      }
    }
  };
  split({0, 0, 0, extent}, coarsest);
  return mesh;
}

// One method's parts over time, and what they have cost.
class History {
 public:
  History(const char *name, std::unique_ptr<Method> method, int extent)
      : name_(name), method_(std::move(method)), extent_(extent), owners_(size_t(extent) * extent * extent) {}

  // Partitions the first mesh, which is free.
  void start(const std::vector<Cell> &mesh) { keep(mesh, repartition(mesh, inherit(mesh))); }

  // As in an application, a mesh within the tolerance is left alone. meander
  // would see to that itself, but Zoltan would not.
  void step(const std::vector<Cell> &mesh, double tolerance) {
    const Parts before = inherit(mesh);
    const double over = excess(before, tolerance);
    const Parts after = over > 0 ? repartition(mesh, before) : before;
    if (excess(after, tolerance) > 0) throw std::runtime_error(std::string(name_) + " missed the tolerance");
    floor += over;
    for (size_t i = 0; i < mesh.size(); i++) moved += before[i] != after[i];
    keep(mesh, after);
  }

  double moved = 0;
  double floor = 0;  // the cells by which parts exceeded their limit

 private:
  static double excess(const Parts &parts, double tolerance) {
    std::array<double, part_count> loads{};
    for (int part : parts) loads[part]++;
    double sum = 0;
    for (double load : loads) sum += std::max(0.0, load - std::floor(tolerance * double(parts.size()) / part_count));
    return sum;
  }

  Parts inherit(const std::vector<Cell> &mesh) const {
    Parts parts;
    for (const Cell &cell : mesh) parts.push_back(owners_[cell.id(extent_)]);
    return parts;
  }

  void keep(const std::vector<Cell> &mesh, const Parts &parts) {
    for (size_t i = 0; i < mesh.size(); i++) {
      const Cell &cell = mesh[i];
      for (int x = cell.x; x < cell.x + cell.side; x++) {
        for (int y = cell.y; y < cell.y + cell.side; y++) {
          std::fill_n(&owners_[Cell{x, y, cell.z, 1}.id(extent_)], cell.side, uint8_t(parts[i]));
        }
      }
    }
  }

  Parts repartition(const std::vector<Cell> &mesh, const Parts &current) {
    Points points;
    Parts mine;
    std::vector<size_t> indices;
    const int rank = world::rank();
    for (size_t i = 0; i < mesh.size(); i++) {
      if (world::holder(current[i], part_count) != rank) continue;
      indices.push_back(i);
      mine.push_back(current[i]);
      points.ids.push_back(int64_t(mesh[i].id(extent_)));
      points.weights.push_back(1);
      for (double x : mesh[i].center(extent_)) points.coords.push_back(x);
    }
    method_->partition(points, mine);
    method_->collect(points, mine);
    check(name_, points, mine, part_count, part_count);  // step checks the balance exactly

    Parts all(mesh.size());
    for (size_t i = 0; i < mine.size(); i++) all[indices[i]] = mine[i];
    MPI_Allreduce(MPI_IN_PLACE, all.data(), int(all.size()), MPI_INT32_T, MPI_SUM, MPI_COMM_WORLD);
    return all;
  }

  const char *name_;
  std::unique_ptr<Method> method_;
  int extent_;                   // finest cells a side
  std::vector<uint8_t> owners_;  // the part that covers each finest cell
};

void compare(const Front &front, double tolerance, int extent, int steps) {
  const Goal goal{part_count, tolerance, true};
  History ours("meander", make_meander(Ours::sort, 1, goal), extent);
  History theirs("Zoltan HSFC", make_zoltan("HSFC", goal), extent);
  const std::vector<Cell> first = build_mesh(extent, front, 0);
  ours.start(first);
  theirs.start(first);
  double cells = 0;
  for (int step = 1; step <= steps; step++) {
    const std::vector<Cell> mesh = build_mesh(extent, front, double(step) / steps);
    cells += double(mesh.size());
    ours.step(mesh, tolerance);
    theirs.step(mesh, tolerance);
  }
  if (world::rank() != 0) return;
  std::printf("| %s | %.2f | %.0f |", front.name, tolerance, cells / steps);
  for (const History *history : {&ours, &theirs}) {
    std::printf(" %.1f%% | %.1f%% |", 100 * history->moved / cells, 100 * history->floor / cells);
  }
  std::printf(" %.2f |\n", ours.moved / theirs.moved);
}

void drive(const std::vector<std::string> &args) {
  if (args.size() != 2) throw std::runtime_error("usage: front CELLS_A_SIDE STEPS");
  const int side = std::stoi(args[0]), steps = std::stoi(args[1]);
  if (world::rank() == 0) {
    std::printf(
        "A front crosses %d³ hexahedra in %d steps, and refines them twice; %d parts. The figures are the shares of\n"
        "cells that move a step. A method's floor is the share by which its parts exceed their limit before it acts.\n\n"
        "| front | tolerance | mean cells | meander | its floor | Zoltan HSFC, `REMAP=1` | its floor | meander ÷ Zoltan |\n"
        "|---|--:|--:|--:|--:|--:|--:|--:|\n",
        side, steps, part_count);
  }
  for (const Front &front : fronts) {
    for (double tolerance : {1.03, 1.10}) compare(front, tolerance, side * coarsest, steps);
  }
}

}  // namespace

int main(int argc, char **argv) { return world::run(argc, argv, drive); }
