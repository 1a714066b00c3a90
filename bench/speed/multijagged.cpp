#include <Zoltan2_BasicVectorAdapter.hpp>
#include <Zoltan2_PartitioningProblem.hpp>
#include <algorithm>

#include "method.hpp"

namespace {

using Id = long long;  // the type that Debian's Tpetra is built for
using Adapter = Zoltan2::BasicVectorAdapter<Zoltan2::BasicUserTypes<double, int, Id>>;
using Problem = Zoltan2::PartitioningProblem<Adapter>;
static_assert(sizeof(Id) == sizeof(int64_t));

class MultiJagged : public Method {
 public:
  explicit MultiJagged(Goal goal) {
    settings_.set("algorithm", "multijagged");
    settings_.set("num_global_parts", goal.parts);
    settings_.set("imbalance_tolerance", goal.tolerance);
    settings_.set("mj_migration_option", 2);  // never: on a few ranks, moving points only costs time
    settings_.set("mj_num_teams", 1);         // a rank has one core
  }

  void partition(const Points &points, Parts &) override {
    std::vector<const double *> axes, weights{points.weights.data()};
    for (int axis = 0; axis < points.dim; axis++) axes.push_back(points.coords.data() + axis);
    std::vector<int> axis_strides(points.dim, points.dim), weight_strides{1};
    adapter_ = std::make_unique<Adapter>(int(points.size()), reinterpret_cast<const Id *>(points.ids.data()), axes,
                                         axis_strides, weights, weight_strides);
    problem_ = std::make_unique<Problem>(adapter_.get(), &settings_, MPI_COMM_WORLD);
    problem_->solve();
  }

  void collect(const Points &points, Parts &parts) override {
    std::copy_n(problem_->getSolution().getPartListView(), points.size(), parts.begin());
    problem_.reset();
    adapter_.reset();
  }

 private:
  Kokkos::ScopeGuard kokkos_;
  Teuchos::ParameterList settings_;
  std::unique_ptr<Adapter> adapter_;
  std::unique_ptr<Problem> problem_;
};

}  // namespace

std::unique_ptr<Method> make_multijagged(Goal goal) { return std::make_unique<MultiJagged>(goal); }
