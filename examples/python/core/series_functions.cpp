#include "python/core/series_functions.hpp"

#include <cmath>

namespace chebwave::python {
namespace {

/// f(a), from its value and df/da.
Series chained(double value, const Series& slope, const Series& a) {
  return (slope * a.derivative()).integral(value);
}

/// Beyond this a divisor's higher terms may have overflowed, and the quotient is nothing.
constexpr double vast = 1e200;

Series quotient(const Series& a, const Series& b) {
  return std::abs(b[0]) > vast && std::abs(a[0]) < std::sqrt(vast) ? Series() : a / b;
}

bool is_constant(const Series& a) {
  for (int k = 1; k < detail::path_terms; ++k) {
    if (a[k] != 0) return false;
  }
  return true;
}

/// A whole exponent takes a base of any sign.
Series power(const Series& base, const Series& exponent) {
  const double n = exponent[0];
  if (!is_constant(exponent)) return exp(exponent * log(base));
  if (n < 0) return quotient(1, power(base, -n));
  if (n != std::trunc(n) || std::isinf(n)) return pow(base, n);
  if (n <= 1) return n == 0 ? Series(1) : base;
  const Series root = power(base, std::floor(n / 2));
  return std::fmod(n, 2) == 0 ? root * root : root * root * base;
}

/// Its slope is 4q/(1 + q)², with q = e^−2|a|.
Series hyperbolic_tangent(const Series& a) {
  const Series q = exp(a * (a[0] < 0 ? 2 : -2));
  return chained(std::tanh(a[0]), 4 * q / ((1 + q) * (1 + q)), a);
}

Series log_one_plus(const Series& a) { return chained(std::log1p(a[0]), 1 / (1 + a), a); }

}  // namespace

const UnaryFunctions& unary_functions() {
  using S = const Series&;
  static const UnaryFunctions functions{
      {"arccos", [](S a) { return chained(std::acos(a[0]), -1 / sqrt(1 - a * a), a); }},
      {"arccosh", [](S a) { return chained(std::acosh(a[0]), 1 / sqrt(a * a - 1), a); }},
      {"arcsin", [](S a) { return chained(std::asin(a[0]), 1 / sqrt(1 - a * a), a); }},
      {"arcsinh", [](S a) { return chained(std::asinh(a[0]), 1 / sqrt(1 + a * a), a); }},
      {"arctan", [](S a) { return chained(std::atan(a[0]), 1 / (1 + a * a), a); }},
      {"arctanh", [](S a) { return chained(std::atanh(a[0]), 1 / (1 - a * a), a); }},
      {"cos", [](S a) { return cos(a); }},
      {"cosh", [](S a) { return (exp(a) + exp(-a)) / 2; }},
      {"exp", [](S a) { return exp(a); }},
      {"expm1", [](S a) { return chained(std::expm1(a[0]), exp(a), a); }},
      {"log", [](S a) { return log(a); }},
      {"log1p", log_one_plus},
      {"negative", [](S a) { return -a; }},
      {"sin", [](S a) { return sin(a); }},
      {"sinh", [](S a) { return chained(std::sinh(a[0]), (exp(a) + exp(-a)) / 2, a); }},
      {"sqrt", [](S a) { return sqrt(a); }},
      {"square", [](S a) { return a * a; }},
      {"tan", [](S a) { return sin(a) / cos(a); }},
      {"tanh", hyperbolic_tangent}};
  return functions;
}

const BinaryFunctions& binary_functions() {
  using S = const Series&;
  static const BinaryFunctions functions{{"add", [](S a, S b) { return a + b; }},
                                         {"divide", quotient},
                                         {"hypot", [](S a, S b) { return sqrt(a * a + b * b); }},
                                         {"logaddexp",
                                          [](S a, S b) {
                                            return a[0] > b[0] ? a + log_one_plus(exp(b - a))
                                                               : b + log_one_plus(exp(a - b));
                                          }},
                                         {"multiply", [](S a, S b) { return a * b; }},
                                         {"power", power},
                                         {"subtract", [](S a, S b) { return a - b; }}};
  return functions;
}

}  // namespace chebwave::python
