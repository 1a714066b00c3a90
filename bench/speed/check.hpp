// Judges a partition without trusting whoever made it.
#pragma once

#include "method.hpp"

// Collective. Throws, naming the method, unless every point has a part, the
// parts are compact, and their imbalance is at most tolerance, plus one point.
// Returns the imbalance.
double check(const char *method, const Points &points, const Parts &parts, int count, double tolerance);
