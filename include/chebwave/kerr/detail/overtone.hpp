/// \file
/// Finds one quasinormal mode, and follows it as the hole spins up.
#pragma once

#include <optional>

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/kerr/detail/leaver_fraction.hpp"

namespace chebwave::detail {

struct ModeRoot {
  std::complex<double> omega;
  std::complex<double> shift;  // of the angular eigenvalue
};

/// An overtone is named by where it starts, at a = 0: with spin, damping rates cross.
template <class Real>
class Overtone {
  using Complex = std::complex<double>;
  using Wide = ComplexLanes<Real>;
  using Root = ModeRoot;

 public:
  Overtone(const ModeFamily& family, int n) : family_(family), n_(n), angular_(family) {}

  /// The mode of a hole without spin, if there is one near the guess.
  std::optional<Root> without_spin(const Complex& guess) {
    constexpr double reach = 0.08;  // overtones are 0.19 to 0.26 apart
    return search(0, {guess, 0}, reach);
  }

  /// The same mode at the family's spin. Each step must land where the last three point, to a small
  /// part of the distance between modes, so none can pass to a neighbour.
  std::optional<Root> with_spin(const Root& start) {
    constexpr double shortest = 1e-6;
    const double goal =
        std::asin(std::abs(family_.a));  // modes are smooth in this angle up to a = 1
    std::vector<std::pair<double, Root>> path{{0, start}};
    for (double step = 0.002; path.back().first < goal;) {
      const double angle = std::min(goal, path.back().first + step);
      const double a = angle == goal ? family_.a : std::copysign(std::sin(angle), family_.a);
      // Slowly damped modes are a surface gravity apart.
      const double allowed = 0.02 * std::cos(angle) / (2 + 2 * std::cos(angle));
      const Root guess = extrapolated(path, angle);
      if (const auto root = search(a, guess, allowed)) {
        path.emplace_back(angle, *root);
        step *=
            std::clamp(std::cbrt(allowed / (5 * std::abs(root->omega - guess.omega))), 0.5, 1.6);
      } else if ((step /= 3) < shortest) {
        return path.back().second.omega.real() < 20 * near_axis ? beyond_axis(path.back().second)
                                                                : std::nullopt;
      }
    }
    return path.back().second;
  }

  /// Corrects a root at doubling depths, and returns it with its error. A correction also holds the
  /// error of the one before, so the last of them bounds what is left.
  std::pair<Complex, double> polished(Root root, double aim) {
    Rows rows = choose_rows(family_.a, root, aim / 100, deepest / 4);
    improve(family_.a, root, rows);
    for (;;) {
      rows.depth *= 2;
      const double error = 2 * std::abs(improve(family_.a, root, rows).step) +
                           epsilon<double>() * std::abs(root.omega);
      if (!(error > aim * std::abs(root.omega)) || rows.depth >= deepest)
        return {root.omega, error};
    }
  }

 private:
  static constexpr int deepest = 1'000'000;

  static constexpr double near_axis = 2e-4;  // where the fraction does not converge

  struct Rows {
    int inverted;
    int depth;
  };
  struct Improvement {
    Complex step;
    Complex value;  // of the fraction, before it
  };

  LeaverFraction<Real> fraction_at(double a, const Wide& omega, Wide& shift) {
    shift = angular_(Real(a) * omega, shift, std::max(epsilon<Real>(), 1e-26));
    return {{family_.spin, family_.l, family_.m, a}, omega, shift};
  }

  Rows choose_rows(double a, const Root& root, double accuracy, int most) {
    Wide shift = convert<std::complex<Real>>(root.shift);
    const auto fraction = fraction_at(a, convert<std::complex<Real>>(root.omega), shift);
    const int depth = fraction.depth_for(accuracy, 40 + 4 * n_ + 2 * family_.l, most);
    return {fraction.best_row(depth), depth};
  }

  /// A step of Newton's method. The slope comes from a second lane, or else from a second pass.
  Improvement improve(double a, Root& root, const Rows& rows) {
    const double nudge = std::max(std::sqrt(epsilon<Real>()) * 64, 1e-10);
    std::array<Complex, 2> values;
    std::array<Complex, 2> shifts;
    for (int first = 0; first < 2; first += Wide::count) {
      const Wide omega = Wide(convert<std::complex<Real>>(root.omega)) +
                         Wide::from([&](int lane) { return Real(first + lane > 0 ? nudge : 0); });
      Wide shift = convert<std::complex<Real>>(root.shift);
      const Wide value = fraction_at(a, omega, shift)(rows.inverted, rows.depth);
      for (int lane = 0; lane < std::min(2, Wide::count); ++lane) {
        values.data()[first + lane] = convert<Complex>(value[lane]);
        shifts.data()[first + lane] = convert<Complex>(shift[lane]);
      }
    }
    const Complex share = values[0] / (values[0] - values[1]);
    root = {root.omega + share * nudge, shifts[0] + share * (shifts[1] - shifts[0])};
    return {share * nudge, values[0]};
  }

  /// Newton's method, which gives up beyond `reach`.
  std::optional<Root> search(double a, Root root, double reach) {
    constexpr int most_passes = 8;
    const Complex start = root.omega;
    const double accuracy = a == family_.a || a == 0 ? 1e-6 : reach / 200;
    const Rows rows = choose_rows(a, root, accuracy / 100, deepest / 20);
    for (int pass = 0; pass < most_passes; ++pass) {
      allow_interruption();
      const auto [step, value] = improve(a, root, rows);
      if (!(std::abs(root.omega - start) < reach && root.omega.real() > near_axis)) break;
      // Beside a pole the steps are small too, but there the value is not.
      if (std::abs(step) < accuracy && std::abs(value) < 1) return root;
    }
    return std::nullopt;
  }

  /// Some overtones of m = 0 run into the imaginary axis as the spin rises, and come out of it
  /// again at nearly the same damping (Cook and Zalutskiy, 2016). In between there is no such mode.
  std::optional<Root> beyond_axis(const Root& last) {
    constexpr double reach = 0.11;  // less than half the way to the next overtone
    constexpr double spacing = 0.03;
    for (const double real : {0.06, 0.03, 0.01}) {
      for (const int rise : {0, -1, 1, -2, 2, -3, 3}) {
        const Complex omega(real, last.omega.imag() + rise * spacing);
        const auto root = search(family_.a, {omega, last.shift}, 2 * spacing);
        if (root && std::abs(root->omega.imag() - last.omega.imag()) < reach) return root;
      }
    }
    return std::nullopt;
  }

  /// By the parabola through the last three roots.
  static Root extrapolated(const std::vector<std::pair<double, Root>>& path, double angle) {
    const auto recent = std::span(path).last(std::min<std::size_t>(3, path.size()));
    Root guess{0, 0};
    for (const auto& [at, root] : recent) {
      double weight = 1;
      for (const auto& other : recent)
        weight *= other.first == at ? 1 : (angle - other.first) / (at - other.first);
      guess.omega += weight * root.omega;
      guess.shift += weight * root.shift;
    }
    return guess;
  }

  ModeFamily family_;
  int n_;
  AngularShift<Real> angular_;
};

}  // namespace chebwave::detail
