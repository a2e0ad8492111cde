#include <cmath>
#include <thread>
#include <vector>

#include "catch.hpp"
#include "chebwave/spectral/exponential_filter.hpp"
#include "samples.hpp"

namespace cw = chebwave;
using samples::distance;
using samples::noise;

namespace {

using ByMatrix = cw::MatrixDerivative<double, cw::dynamic>;
using ByFft = cw::FftDerivative<double, cw::dynamic>;
using ByFastest = cw::FastestDerivative<double, cw::dynamic>;

/// Every remainder of two registers, and more than one pair.
constexpr int widest_batch = 4 * cw::detail::lanes<double> + 1;

/// Scratch arrives holding anything, and need not be aligned.
template <class Policy>
cw::Array<> slopes(const Policy& policy, const cw::Array<>& values) {
  cw::Array<> out = cw::Array<>::Constant(values.rows(), values.cols(), std::nan(""));
  cw::Column<> scratch = cw::Column<>::Constant(policy.scratch_size() + 1, std::nan(""));
  policy.apply(values.data(), out.data(), values.cols(), scratch.data() + 1);
  return out;
}

template <class Policy>
cw::Array<> filtered(const Policy& policy, const typename Policy::Filter& filter,
                     cw::Array<> values) {
  cw::Column<> scratch = cw::Column<>::Constant(policy.scratch_size(), std::nan(""));
  filter.apply(values.data(), values.cols(), scratch.data());
  return values;
}

void compare_fft_with_matrix(int degree, int least_batch, int most_batch) {
  const cw::Column<> factors =
      cw::ExponentialFilter{.cutoff = std::max(0, degree - 30), .order = 4}.factors(degree);
  const ByMatrix matrix(degree);
  const ByFft fft(degree);
  const ByMatrix::Filter matrix_filter(factors);
  const ByFft::Filter fft_filter(factors);
  for (int batch = least_batch; batch <= most_batch; ++batch) {
    CAPTURE(degree, batch);
    const cw::Array<> values = noise(degree + 1, batch, static_cast<unsigned>(degree + batch));
    CHECK(distance(slopes(fft, values), slopes(matrix, values)) < 2e-15 * degree * degree);
    CHECK(distance(filtered(fft, fft_filter, values), filtered(matrix, matrix_filter, values)) <
          4e-15);
  }
}

}  // namespace

TEST_CASE("Many short columns get the digits that each gets alone") {
  const auto check = []<int N>(chebwave::ChebyshevDomain<N> domain) {
    constexpr int count = 37;
    const chebwave::Column<> in =
        chebwave::Column<>::LinSpaced(count * (N + 1), 1, 99).square().sin();
    chebwave::Column<> out(count * (N + 4));
    chebwave::Column<> scratch(domain.derivative().scratch_size());
    domain.derivative().apply_to_many(in.data(), out.data(), N + 4, count, scratch.data());
    for (int c = 0; c < count; ++c) {
      const auto alone = domain.differentiate(in.segment(c * (N + 1), N + 1));
      CHECK(std::equal(alone.data(), alone.data() + N + 1, &out[c * (N + 4)]));
    }
  };
  check(chebwave::ChebyshevDomain<8>{});
  check(chebwave::ChebyshevDomain<16>{});
  check(chebwave::ChebyshevDomain<32>{});
}

TEST_CASE("FFT and matrix agree for every small degree and every remainder of a batch") {
  for (int degree = 1; degree <= 34; ++degree) compare_fft_with_matrix(degree, 1, widest_batch);
  for (int degree = 35; degree <= 130; degree += 5) compare_fft_with_matrix(degree, 1, 9);
}

TEST_CASE("FFT and matrix agree at large degrees", "[slow]") {
  for (const int degree : {129, 256, 257, 1025}) compare_fft_with_matrix(degree, 8, 9);
}

TEST_CASE("the tuned kernel equals the plain matrix") {
  for (const int degree : {1, 2, 7, 16, 25, 50, 65, 80}) {
    const auto plain = cw::detail::ChebyshevBasis<long double>(degree).derivative();
    const cw::Array<> values = noise(degree + 1, 3, 7);
    cw::Array<> expected(degree + 1, 3);
    for (int i = 0; i <= degree; ++i) {
      for (int k = 0; k < 3; ++k) {
        long double sum = 0;
        for (int j = 0; j <= degree; ++j) sum += plain(i, j) * values(j, k);
        expected(i, k) = static_cast<double>(sum);
      }
    }
    CHECK(distance(slopes(ByMatrix(degree), values), expected) < 1e-15 * degree * degree);
    CHECK_THAT(static_cast<double>(plain(0, 0)),
               Catch::Matchers::WithinRel(-(2.0 * degree * degree + 1) / 6, 1e-14));
  }
}

TEST_CASE("a column's digits depend neither on its batch nor on how the degree is given") {
  const cw::Array<> values = noise(25, widest_batch, 3);
  const ByMatrix matrix(24);
  const cw::Array<> together = slopes(matrix, values);
  CHECK(distance(slopes(cw::MatrixDerivative<double, 24>(24), values), together) == 0);
  for (int batch = 1; batch < widest_batch; ++batch) {
    CAPTURE(batch);
    CHECK(distance(slopes(matrix, values.leftCols(batch)), together.leftCols(batch)) == 0);
  }
}

TEST_CASE("two single columns at once give the digits of each alone") {
  for (const int degree : {2, 8, 17, 32, 50, 70, 192}) {
    CAPTURE(degree);
    const ByFastest policy(degree);
    const cw::Array<> rows = noise(2, degree + 1, 9);
    cw::Array<> out = cw::Array<>::Zero(2, degree + 4);
    cw::Column<> scratch(policy.scratch_size());
    policy.apply_to_two(rows.data(), out.data(), out.cols(), scratch.data());
    for (const int k : {0, 1}) {
      CHECK(distance(out.row(k).head(degree + 1).transpose(),
                     slopes(policy, rows.row(k).transpose())) == 0);
    }
    CHECK(out.rightCols(3).isZero(0));
  }
}

TEST_CASE("a column that is not finite leaves its neighbours alone") {
  cw::Array<> values = noise(17, 7, 4);
  values(5, 6) = std::nan("");
  CHECK(slopes(ByMatrix(16), values).leftCols(6).allFinite());
  CHECK(slopes(ByFft(16), values).leftCols(6).allFinite());
}

TEST_CASE("the default policy follows the crossover") {
  const auto digits_of = [](const auto& policy, int degree, int batch) {
    return slopes(policy, noise(degree + 1, batch, 5));
  };
  CHECK(distance(digits_of(ByFastest(50), 50, 1), digits_of(ByMatrix(50), 50, 1)) == 0);
  CHECK(distance(digits_of(ByFastest(257), 257, 1), digits_of(ByMatrix(257), 257, 1)) == 0);
  CHECK(distance(digits_of(ByFastest(192), 192, 1), digits_of(ByFft(192), 192, 1)) == 0);
  CHECK(distance(digits_of(ByFastest(512), 512, 16), digits_of(ByFft(512), 512, 16)) == 0);
  CHECK(distance(digits_of(ByFastest(192), 192, 16), digits_of(ByFft(192), 192, 16)) < 1e-10);
}

TEST_CASE("threads can plan, share and destroy transforms at once") {
  const ByFft shared(30);
  const cw::Array<> values = noise(31, 2, 6);
  const cw::Array<> expected = slopes(shared, values);
  std::vector<double> errors(4);
  std::vector<std::thread> threads;
  threads.reserve(errors.size());
  for (double& error : errors) {
    threads.emplace_back([&] {
      for (int pass = 0; pass < 40; ++pass) {
        const ByFft other(10 + pass);
        error += distance(slopes(ByFft(30), values), expected) +
                 distance(slopes(shared, values), expected);
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const double error : errors) CHECK(error == 0);
}

TEST_CASE("the filter multiplies each coefficient by the paper's factor") {
  const cw::ChebyshevDomain<> domain(20);
  const cw::Column<> factors =
      cw::ExponentialFilter{.cutoff = 10, .order = 2, .strength = 8}.factors(20);
  const cw::Array<> before = noise(21, 1, 8);
  const cw::Array<> after = domain.to_coefficients(
      filtered(domain.derivative(), ByFastest::Filter(factors), domain.to_values(before)));
  for (int n = 0; n <= 20; ++n) {
    const double sigma = n <= 10 ? 1 : std::exp(-0.08 * (n - 10) * (n - 10));
    CHECK_THAT(after(n, 0), Catch::Matchers::WithinAbs(sigma * before(n, 0), 2e-15));
  }
}

TEST_CASE("a batch, filtered at low rank, has its coefficients multiplied likewise") {
  const int degree = GENERATE(29, 32, 50, 51);
  const cw::ChebyshevDomain<> domain(degree);
  const cw::Column<> factors =
      cw::ExponentialFilter{.cutoff = degree - 10, .order = 1, .strength = 3}.factors(degree);
  const cw::Array<> before = noise(degree + 1, 16, 9);
  const cw::Array<> after = domain.to_coefficients(
      filtered(domain.derivative(), ByFastest::Filter(factors), domain.to_values(before)));
  CHECK((after - before.colwise() * factors).abs().maxCoeff() < 1e-14);
}

TEST_CASE("the default filter takes the last coefficient to epsilon and spares the first half") {
  const cw::Column<> factors = cw::ExponentialFilter{}.factors(50);
  CHECK_THAT(factors[50], Catch::Matchers::WithinRel(cw::detail::epsilon<double>(), 1e-13));
  CHECK(factors.head(34).minCoeff() == 1);
  CHECK(cw::ExponentialFilter{.cutoff = 50}.factors(50).minCoeff() == 1);
}

TEST_CASE("a filter refuses bad parameters") {
  for (const cw::ExponentialFilter& bad : {cw::ExponentialFilter{.cutoff = -1},
                                           {.cutoff = 9},
                                           {.order = 0},
                                           {.order = std::nan("")},
                                           {.strength = -1},
                                           {.strength = HUGE_VAL}}) {
    CHECK_THROWS_AS(bad.factors(8), cw::InvalidInput);
  }
}
