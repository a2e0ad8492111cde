/// \file
/// Two inspirals agree within their errors.
#pragma once

#include "catch.hpp"
#include "chebwave/particle/inspiral.hpp"

namespace cw = chebwave;

template <class Point>
void check_agree(const Point& a, const Point& a_error, const Point& b, const Point& b_error) {
  for (std::size_t c = 0; c < Point::components.size(); ++c) {
    const auto part = Point::components[c];
    CAPTURE(c, a.*part, b.*part);
    if (std::isnan(a.*part) && std::isnan(b.*part)) continue;
    CHECK(std::abs(a.*part - b.*part) <= a_error.*part + b_error.*part);
  }
}

inline void check_agree(const cw::Inspiral& a, const cw::Inspiral& b) {
  CHECK(a.stopped == b.stopped);
  check_agree(a.points.back(), a.error, b.points.back(), b.error);
  if (!a.path.empty()) check_agree(a.path.back(), a.path_error, b.path.back(), b.path_error);
}

inline void check_same_digits(const cw::Inspiral& a, const cw::Inspiral& b) {
  check_agree(a.points.back(), {}, b.points.back(), {});
  check_agree(a.error, {}, b.error, {});
}
