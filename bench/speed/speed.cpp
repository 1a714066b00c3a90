// Times partitioners side by side on the same points, and checks every result.
//
//     mpirun -np 2 speed SHAPE POINTS DIM PARTS CALLS METHOD...
//
// shapes.hpp lists the shapes. The methods are hsfc, rcb, multijagged, floor, sort,
// select, and repartition for a shape with current parts; "sort:2" asks for two
// threads. rib, meander-rcb and meander-rib complete the bisections. The output is one JSON object, which run.py turns into tables.
#include <algorithm>
#include <ctime>
#include <fstream>
#include <numeric>
#include <stdexcept>

#include "check.hpp"
#include "shapes.hpp"
#include "world.hpp"

namespace {

// A method that has used this long, and has made a repeated call, makes no more.
constexpr double budget_seconds = 5;

// meander promises 0.1% of the best balance. The peers may stop at 1%, which is
// faster for them, and fail the check only when they miss that by far.
constexpr double our_tolerance = 1.001, peer_tolerance = 1.01, peer_limit = 1.25;
constexpr double repartition_tolerance = 1.03;  // meander's default

struct Entrant {
  std::string name;
  std::unique_ptr<Method> method;
  std::vector<double> seconds, cpu_seconds;
  double imbalance = 0;  // the worst of any call

  std::string family() const { return name.substr(0, name.find(':')); }
  bool repartitions() const { return family() == "repartition"; }
  bool ours() const { return family() == "sort" || family() == "select" || repartitions(); }
  bool spent() const { return seconds.size() >= 2 && std::accumulate(seconds.begin(), seconds.end(), 0.0) > budget_seconds; }
};

std::unique_ptr<Method> make_method(const Entrant &entrant, const Shape &shape) {
  // No part can be nearer its target than one point.
  const Goal goal{shape.parts, peer_tolerance + 2.0 * shape.parts / double(shape.count)};
  if (entrant.ours()) {
    const size_t colon = entrant.name.find(':');
    const int threads = colon == std::string::npos ? 1 : std::stoi(entrant.name.substr(colon + 1));
    if (entrant.repartitions()) return make_meander(Ours::sort, threads, {shape.parts, repartition_tolerance, true});
    return make_meander(entrant.family() == "sort" ? Ours::sort : Ours::select, threads, goal);
  }
  if (entrant.name == "hsfc") return make_zoltan("HSFC", goal);
  if (entrant.name == "rcb") return make_zoltan("RCB", goal);
  if (entrant.name == "rib") return make_zoltan("RIB", goal);
  if (entrant.name == "meander-rcb") return make_meander(Ours::rcb, 1, goal);
  if (entrant.name == "meander-rib") return make_meander(Ours::rib, 1, goal);
  if (entrant.name == "multijagged") return make_multijagged(goal);
  if (entrant.name == "floor") return make_floor();
  throw std::runtime_error("no method is called " + entrant.name);
}

// Times one call, by the slowest rank. The first includes making the handle.
void call(Entrant &entrant, const Shape &shape, const Points &points, const Parts &current, Parts &parts) {
  parts.assign(points.size(), -1);
  if (entrant.repartitions()) parts = current;
  MPI_Barrier(MPI_COMM_WORLD);
  const std::clock_t cpu_start = std::clock();  // a system call, and so outside the wall time
  const double start = MPI_Wtime();
  if (!entrant.method) entrant.method = make_method(entrant, shape);
  entrant.method->partition(points, parts);
  const double seconds = MPI_Wtime() - start, cpu_seconds = double(std::clock() - cpu_start) / CLOCKS_PER_SEC;
  entrant.seconds.push_back(world::reduce(seconds, MPI_MAX));
  entrant.cpu_seconds.push_back(world::reduce(cpu_seconds, MPI_MAX));
  entrant.method->collect(points, parts);
  if (entrant.name == "floor") return;
  if (entrant.repartitions() && world::reduce(parts != current, MPI_MAX) != (shape.kind == "moving")) {
    throw std::runtime_error("the repartition moved points that could stay, or none of those that must move");
  }
  double limit = entrant.repartitions() ? repartition_tolerance : our_tolerance;
  // A peer's keys may be too short to tell crowded points apart. The table shows what that costs.
  if (!entrant.ours()) limit = shape.kind == "crowded" ? shape.parts : peer_limit;
  entrant.imbalance = std::max(entrant.imbalance, check(entrant.name.c_str(), points, parts, shape.parts, limit));
}

// Gives the same points to each method. All of meander's must agree.
void run_round(std::vector<Entrant> &entrants, const Shape &shape, const Points &points, const Parts &current,
               Parts &ours, Parts &parts) {
  const Entrant *first_of_ours = nullptr;
  for (Entrant &entrant : entrants) {
    if (entrant.spent()) continue;
    if (entrant.ours() && !first_of_ours) {
      first_of_ours = &entrant;
      call(entrant, shape, points, current, ours);
      continue;
    }
    call(entrant, shape, points, current, parts);
    if (entrant.ours() && parts != ours) throw std::runtime_error(entrant.name + " differs from " + first_of_ours->name);
  }
}

// A line of Linux's account of this process, in bytes.
double memory(const std::string &name) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.rfind(name + ":", 0) == 0) return 1024 * std::stod(line.substr(name.size() + 1));
  }
  throw std::runtime_error("/proc/self/status has no " + name);
}

void print_list(const char *name, const std::vector<double> &values) {
  std::printf(", \"%s\": [", name);
  for (size_t i = 0; i < values.size(); i++) std::printf("%s%.4g", i ? ", " : "", values[i]);
  std::printf("]");
}

void print(const std::vector<Entrant> &entrants, double extra_bytes) {
  std::printf("{\"extra_bytes\": %.0f, \"methods\": {", extra_bytes);
  for (const Entrant &entrant : entrants) {
    std::printf("%s\"%s\": {\"imbalance\": %.6f", &entrant == &entrants[0] ? "" : ", ",
                entrant.name.c_str(), entrant.imbalance);
    print_list("seconds", entrant.seconds);
    print_list("cpu_seconds", entrant.cpu_seconds);
    std::printf("}");
  }
  std::printf("}}\n");
}

void drive(const std::vector<std::string> &args) {
  if (args.size() < 6) throw std::runtime_error("usage: speed SHAPE POINTS DIM PARTS CALLS METHOD...");
  const Shape shape{args[0], std::stoll(args[1]), std::stoi(args[2]), std::stoi(args[3])};
  std::vector<Entrant> entrants(args.size() - 5);
  for (size_t i = 0; i < entrants.size(); i++) entrants[i].name = args[5 + i];

  // The caller's arrays are all resident before the methods start, so the growth
  // from here to the peak is theirs, with whatever MPI and Go's runtime add.
  Points points;
  Parts current;
  fill(points, current, shape, 0);
  Parts ours(points.size(), -1), parts = ours;
  const double before = memory("VmRSS");

  for (int round = 0; round < std::stoi(args[4]); round++) {
    if (std::all_of(entrants.begin(), entrants.end(), [](const Entrant &e) { return e.spent(); })) break;
    if (round > 0) fill(points, current, shape, round);
    run_round(entrants, shape, points, current, ours, parts);
    if (shape.has_current_parts()) current = ours;
  }
  const double extra_bytes = world::reduce(memory("VmHWM") - before, MPI_SUM);
  if (world::rank() == 0) print(entrants, extra_bytes);
}

}  // namespace

int main(int argc, char **argv) { return world::run(argc, argv, drive); }
