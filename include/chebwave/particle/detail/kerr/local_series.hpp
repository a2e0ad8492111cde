/// \file
/// Power series about an event on a worldline.
#pragma once

#include <vector>

#include "chebwave/core/lanes.hpp"

namespace chebwave::detail {

/// A series in the time t and the offsets (y₁, y₂, y₃) from the worldline, cut at a total degree,
/// for one event in each lane. A term's *order* is its degree in y alone.
template <class Real>
class LocalSeries {
  using Reals = Lanes<Real>;

 public:
  explicit LocalSeries(int degree, const Real& constant = 0) : degree_(degree), starts_{0} {
    for (int d = 0; d <= degree; ++d)
      starts_.push_back(starts_.back() + monomials(d) * (degree - d + 1));
    terms_.resize(static_cast<std::size_t>(starts_.back()));
    terms_[0] = broadcast(constant);
  }

  [[nodiscard]] int degree() const { return degree_; }

  /// The series in t that multiplies y₁^(d − q) y₂^(q − k) y₃^k.
  [[nodiscard]] const Reals* at(int d, int q, int k) const {
    return terms_.data() + starts_.data()[d] + (monomials(q - 1) + k) * (degree_ - d + 1);
  }
  Reals* edit(int d, int q, int k) {
    top_ = std::max(top_, d);
    return terms_.data() + (at(d, q, k) - terms_.data());
  }

  /// Adds the terms of the order d of a · b.
  void add_product(const LocalSeries& a, const LocalSeries& b, int d) {
    const int count = degree_ - d + 1;
    for (int da = std::max(0, d - b.top_); da <= std::min(d, a.top_); ++da) {
      const int db = d - da;
      const int a_count = std::min(count, a.degree_ - da + 1);
      const int b_stride = b.degree_ - db + 1;
      for (int qa = 0; qa <= da; ++qa) {
        for (int ka = 0; ka <= qa; ++ka) {
          const Reals* left = a.at(da, qa, ka);
          for (int qb = 0; qb <= db; ++qb) {
            Reals* sum = edit(d, qa + qb, ka);
            const Reals* right = b.at(db, qb, 0);
            for (int kb = 0; kb <= qb; ++kb, sum += count, right += b_stride) {
              for (int n = 0; n < count; ++n) {
                Reals total = sum[n];
                for (int i = std::max(0, n - b_stride + 1); i <= std::min(n, a_count - 1); ++i)
                  total += left[i] * right[n - i];
                sum[n] = total;
              }
            }
          }
        }
      }
    }
  }
  void add_product(const LocalSeries& a, const LocalSeries& b) {
    for (int d = 0; d <= degree_; ++d) add_product(a, b, d);
  }

  /// Adds the terms of the order d of factor · a.
  void add(const Real& factor, const LocalSeries& a, int d) {
    if (d > a.top_) return;
    for_each_monomial(d, [&](int q, int k) {
      Reals* sum = edit(d, q, k);
      for (int n = 0; n <= std::min(degree_, a.degree_) - d; ++n)
        sum[n] += factor * a.at(d, q, k)[n];
    });
  }
  LocalSeries& add(const Real& factor, const LocalSeries& a) {
    for (int d = 0; d <= degree_; ++d) add(factor, a, d);
    return *this;
  }

  void clear(int d) {
    std::fill(terms_.begin() + starts_.data()[d], terms_.begin() + starts_.data()[d + 1], Reals{});
  }

  /// The same series, cut or padded.
  [[nodiscard]] LocalSeries cut(int degree) const { return LocalSeries(degree).add(1, *this); }

  /// By t for the axis 0, and otherwise by that y.
  [[nodiscard]] LocalSeries derivative(int axis) const {
    LocalSeries slope(std::max(degree_ - 1, 0));
    for (int d = axis > 0 ? 1 : 0; d <= top_ && degree_ > 0; ++d) {
      for_each_monomial(d, [&](int q, int k) {
        const Reals* from = at(d, q, k);
        if (axis == 0) {
          for (int n = 1; n <= degree_ - d; ++n) slope.edit(d, q, k)[n - 1] = Real(n) * from[n];
          return;
        }
        const int power = axis == 1 ? d - q : axis == 2 ? q - k : k;
        if (power == 0) return;
        Reals* to = slope.edit(d - 1, axis == 1 ? q : q - 1, axis == 3 ? k - 1 : k);
        for (int n = 0; n <= degree_ - d; ++n) to[n] = Real(power) * from[n];
      });
    }
    return slope;
  }

  friend LocalSeries operator+(LocalSeries a, const LocalSeries& b) {
    return std::move(a.add(1, b));
  }
  friend LocalSeries operator-(LocalSeries a, const LocalSeries& b) {
    return std::move(a.add(-1, b));
  }
  friend LocalSeries operator*(const Real& a, const LocalSeries& b) {
    return LocalSeries(b.degree_).add(a, b);
  }
  friend LocalSeries operator+(LocalSeries a, const Real& b) {
    a.terms_[0] += broadcast(b);
    return a;
  }
  /// To the degree of `a`.
  friend LocalSeries operator*(const LocalSeries& a, const LocalSeries& b) {
    LocalSeries product(a.degree_);
    product.add_product(a, b);
    return product;
  }

  /// The power −1/root, where the root is 1 or 2. Each step of Newton's method doubles the degree.
  [[nodiscard]] LocalSeries inverse(int root = 1) const {
    if (degree_ == 0) {
      LocalSeries first(0);
      first.terms_[0] = lanes_from<Real>([&](int lane) {
        using std::sqrt;
        const Real value = lane_of(terms_[0], lane);
        return 1 / (root == 1 ? value : sqrt(value));
      });
      return first;
    }
    const LocalSeries x = cut(degree_ / 2).inverse(root).cut(degree_);
    return x + Real(-1) / root * x * ((root == 1 ? x : x * x) * *this + Real(-1));
  }

 private:
  static int monomials(int d) { return (d + 1) * (d + 2) / 2; }

  template <class Visit>
  static void for_each_monomial(int d, Visit visit) {
    for (int q = 0; q <= d; ++q) {
      for (int k = 0; k <= q; ++k) visit(q, k);
    }
  }

  int degree_;
  int top_ = 0;  // no term has a higher order
  std::vector<int> starts_;
  std::vector<Reals> terms_;
};

}  // namespace chebwave::detail
