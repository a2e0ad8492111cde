/// \file
/// How a small force changes the angle of a hyperbolic geodesic.
#pragma once

#include <vector>

#include "chebwave/schwarzschild/unbound_geodesic.hpp"
#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::detail {

/// At fixed incoming E and ℒ, with p = √(E² − 1) and u = 1/r,
///
///   δχ = (ℒ/p) ∫ dτ [G (u^r a_φ/ℒ² − a^r/ℒ) + H a_φ],      G″ = (6u − 1) G,   H′ = 2G/ℒ³,
///
/// where a prime is d/dφ, and G = H = 0 and G′ = −1 on the outgoing asymptote.
class Deflection {
  using Series = PathSeries<long double>;

 public:
  explicit Deflection(const UnboundShape& shape) : shape_(shape), asymptote_(shape.asymptote()) {
    const long double source = 1 / (shape.momentum * shape.momentum);
    Piece piece{0, shape.turning(), {Series(1), Series(0, 1)}, {}};
    for (;;) {
      // Picard iteration, with u″ = 1/ℒ² − u + 3u².
      const auto twice = [](const Series& bend, const Series& y) {
        return bend.integral(y[1]).integral(y[0]);
      };
      for (int pass = 0; pass < path_terms / 2; ++pass) {
        for (Series& g : piece.g) g = twice((6 * piece.u - 1) * g, g);
        piece.u = twice(source + piece.u * (3 * piece.u - 1), piece.u);
      }
      for (std::size_t k = 0; k < 2; ++k) piece.area[k] = piece.g[k].integral(piece.area[k][0]);
      pieces_.push_back(piece);
      const double accuracy =
          epsilon<long double>() * magnitude(std::hypot(piece.g[0][0], piece.g[0][1]));
      const long double step = reach(piece.g[0], accuracy);
      piece.phi += step;
      if (piece.phi > asymptote_) break;
      for (Series* y : {&piece.u, piece.g.data(), &piece.g[1], piece.area.data(), &piece.area[1]}) {
        *y = Series(y->about<2>(step));
      }
    }
  }

  /// The weights of F_t, F_r and F_φ in δχ, for each unit of σ, with dτ = r dσ. The force that acts
  /// is a_α = F_α + u_α u·F.
  template <class Point>
  [[nodiscard]] std::array<double, 3> weights(const Point& at) const {
    const auto [g, h] = response(at.phi[0]);
    const long double big_l = shape_.momentum;
    const long double p = std::sqrt(shape_.p2);
    const long double r = at.r[0];
    const long double along = big_l * big_l * h / p;  // the weight of u·F
    return {static_cast<double>(along * shape_.energy * r / metric_factor(r)),
            static_cast<double>(along * at.r[1] - g * (r - 2) / p),
            static_cast<double>(along * big_l / r + (g * at.r[1] / big_l + big_l * h * r) / p)};
  }

  /// ∂χ/∂E and ∂χ/∂ℒ, which are the responses to a kick at the start.
  [[nodiscard]] std::array<double, 2> gradient() const {
    const auto [g, h] = response(-asymptote_);
    return {static_cast<double>(g * shape_.energy / shape_.p2),
            static_cast<double>(shape_.momentum * h / std::sqrt(shape_.p2) - g / shape_.momentum)};
  }

 private:
  struct Piece {
    long double phi;
    Series u;
    std::array<Series, 2> g;     // the even solution and the odd one
    std::array<Series, 2> area;  // their integrals from periapsis
  };

  [[nodiscard]] const Piece& piece_at(long double phi) const {
    return *(std::partition_point(pieces_.begin() + 1, pieces_.end(),
                                  [&](const Piece& next) { return next.phi <= phi; }) -
             1);
  }

  /// G and H.
  [[nodiscard]] std::array<long double, 2> response(long double phi) const {
    const Piece& last = pieces_.back();
    const long double rest = asymptote_ - last.phi;
    const long double even = last.g[1](rest);
    const long double odd = -last.g[0](rest);
    const Piece& piece = piece_at(std::abs(phi));
    const long double x = std::abs(phi) - piece.phi;
    const int sign = phi < 0 ? -1 : 1;
    const long double area = even * (sign * piece.area[0](x) - last.area[0](rest)) +
                             odd * (piece.area[1](x) - last.area[1](rest));
    return {even * piece.g[0](x) + sign * odd * piece.g[1](x),
            2 * area / std::pow(shape_.momentum, 3)};
  }

  UnboundShape shape_;
  long double asymptote_;
  std::vector<Piece> pieces_;
};

}  // namespace chebwave::detail
