#include <zoltan.h>

#include <algorithm>
#include <stdexcept>
#include <string>

#include "method.hpp"

namespace {

// One of the two lists that Zoltan returns.
struct List {
  int count = 0;
  ZOLTAN_ID_PTR global_ids = nullptr, local_ids = nullptr;
  int *ranks = nullptr, *parts = nullptr;

  void free() { Zoltan_LB_Free_Part(&global_ids, &local_ids, &ranks, &parts); }
};

void check(int status, const std::string &what) {
  if (status != ZOLTAN_OK) throw std::runtime_error("Zoltan: " + what + " gave status " + std::to_string(status));
}

class Zoltan : public Method {
 public:
  Zoltan(const char *method, Goal goal) {
    float version;
    check(Zoltan_Initialize(0, nullptr, &version), "starting");
    handle_ = Zoltan_Create(MPI_COMM_WORLD);
    set("DEBUG_LEVEL", "0");
    set("LB_METHOD", method);
    set("NUM_GLOBAL_PARTS", std::to_string(goal.parts));
    set("IMBALANCE_TOL", std::to_string(goal.tolerance));
    set("OBJ_WEIGHT_DIM", "1");
    // All that is not needed is off: local ids, the import list (which costs an
    // exchange), checks, and relabelling unless it is the goal.
    set("NUM_LID_ENTRIES", "0");
    set("RETURN_LISTS", "PARTS");
    set("REMAP", goal.keep_labels ? "1" : "0");
    if (std::string(method) == "RCB") {
      set("CHECK_GEOM", "0");
      set("RCB_OUTPUT_LEVEL", "0");
    }
    Zoltan_Set_Num_Obj_Fn(handle_, count, this);
    Zoltan_Set_Obj_List_Fn(handle_, list, this);
    Zoltan_Set_Num_Geom_Fn(handle_, dimension, this);
    Zoltan_Set_Geom_Multi_Fn(handle_, coordinates, this);
    if (goal.keep_labels) Zoltan_Set_Part_Multi_Fn(handle_, current_parts, this);
  }

  ~Zoltan() override { Zoltan_Destroy(&handle_); }

  void partition(const Points &points, Parts &parts) override {
    points_ = &points;
    current_ = &parts;
    int changed, global_words, local_words;
    int status = Zoltan_LB_Partition(handle_, &changed, &global_words, &local_words,  //
                                     &in_.count, &in_.global_ids, &in_.local_ids, &in_.ranks, &in_.parts,
                                     &out_.count, &out_.global_ids, &out_.local_ids, &out_.ranks, &out_.parts);
    if (status != ZOLTAN_WARN) check(status, "partitioning");  // a missed tolerance shows in the imbalance
  }

  void collect(const Points &points, Parts &parts) override {
    if (size_t(out_.count) != points.size()) throw std::runtime_error("Zoltan did not assign every point");
    // The list is in the points' order, except that RCB may reorder it.
    auto [lowest, highest] = std::minmax_element(points.ids.begin(), points.ids.end());
    if (std::equal(points.ids.begin(), points.ids.end(), out_.global_ids)) {
      std::copy_n(out_.parts, out_.count, parts.begin());
    } else {
      Parts by_id(*highest - *lowest + 1, -1);
      for (int i = 0; i < out_.count; i++) by_id.at(out_.global_ids[i] - *lowest) = out_.parts[i];
      for (size_t i = 0; i < points.size(); i++) parts[i] = by_id[points.ids[i] - *lowest];
    }
    in_.free();
    out_.free();
  }

 private:
  void set(const char *name, const std::string &value) { check(Zoltan_Set_Param(handle_, name, value.c_str()), name); }

  // Zoltan asks for all points at once, in the order that list gave them.
  static Zoltan &self(void *data, int *status) {
    *status = ZOLTAN_OK;
    return *static_cast<Zoltan *>(data);
  }

  static int count(void *data, int *status) { return int(self(data, status).points_->size()); }

  static int dimension(void *data, int *status) { return self(data, status).points_->dim; }

  static void list(void *data, int, int, ZOLTAN_ID_PTR ids, ZOLTAN_ID_PTR, int, float *weights, int *status) {
    const Points &points = *self(data, status).points_;
    std::copy(points.ids.begin(), points.ids.end(), ids);
    std::copy(points.weights.begin(), points.weights.end(), weights);
  }

  static void coordinates(void *data, int, int, int, ZOLTAN_ID_PTR, ZOLTAN_ID_PTR, int, double *out, int *status) {
    const auto &coords = self(data, status).points_->coords;
    std::copy(coords.begin(), coords.end(), out);
  }

  static void current_parts(void *data, int, int, int, ZOLTAN_ID_PTR, ZOLTAN_ID_PTR, int *out, int *status) {
    const Parts &parts = *self(data, status).current_;
    std::copy(parts.begin(), parts.end(), out);
  }

  Zoltan_Struct *handle_;
  const Points *points_ = nullptr;
  const Parts *current_ = nullptr;
  List in_, out_;
};

}  // namespace

std::unique_ptr<Method> make_zoltan(const char *method, Goal goal) { return std::make_unique<Zoltan>(method, goal); }
