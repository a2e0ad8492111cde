#include "chebwave/core/detail/complex_lu.hpp"

#include <random>

#include "catch.hpp"

TEST_CASE("ComplexLu solves random systems that need pivoting, at every remainder of a register") {
  using Complex = std::complex<double>;
  const int size = GENERATE(2, 3, 7, 8, 9, 17, 44);
  std::mt19937 random(static_cast<unsigned>(size));
  std::normal_distribution<> normal;
  const Complex diagonal(0.5, -2);
  chebwave::Array<Complex> matrix(size, size);
  std::vector<Complex> solution;
  for (int i = 0; i < size; ++i) {
    solution.emplace_back(normal(random), normal(random));
    for (int j = 0; j < size; ++j)
      matrix(i, j) = i == j ? -diagonal : Complex{normal(random), normal(random)};
  }
  std::vector<Complex> values(solution.size());
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j)
      values.data()[i] += i == j ? 0 : matrix(i, j) * solution.data()[j];
  }

  chebwave::detail::ComplexLu<double> factors(size);
  factors.factor([&](auto i, auto j) { return matrix(i, j); }, diagonal);
  factors.solve(values.data());
  for (std::size_t i = 0; i < values.size(); ++i) CHECK(std::abs(values[i] - solution[i]) < 1e-11);
}
