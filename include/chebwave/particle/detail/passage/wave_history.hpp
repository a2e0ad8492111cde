/// \file
/// Sums the wave of a worldline that does not repeat.
#pragma once

#include "chebwave/particle/detail/passage/passage_plan.hpp"
#include "chebwave/particle/detail/sums/signal_sum.hpp"

namespace chebwave::detail {

/// The weights of the modes in a wave. An axial mode stands for all m, each in proportion to
/// Y_lm at the particle.
inline std::vector<SignalWeights> wave_weights(const WaveTarget& target,
                                               const Multipole& multipole) {
  const Mode* mode = std::get_if<Mode>(&target);
  Multipole planar = multipole;
  if (multipole.axial) {
    planar.orders =
        mode != nullptr ? std::vector{std::abs(mode->m)} : Multipole::scalar(multipole.l()).orders;
  }
  std::vector<SignalWeights> weights;
  for (const int m : planar.orders) weights.push_back(signal_weights(target, planar, m));
  if (!multipole.axial) return weights;
  std::complex<double> sum;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    sum += (weights[k].direct + weights[k].conjugate) *
           equatorial_harmonic(multipole.l(), planar.orders[k]);
  }
  return {{sum / harmonics_at_particle<double>(multipole).front(), 0}};
}

/// One l of a wave, as the histories of its parities.
class WavePart {
 public:
  void add(History<2> history) {
    histories_.push_back(std::make_shared<const History<2>>(std::move(history)));
  }

  void operator()(std::span<const double> times, std::span<std::complex<double>> sum) const {
    for (const auto& history : histories_) {
      History<2>::Reader read(*history);
      for (std::size_t k = 0; k < times.size(); ++k) {
        const auto value = read(times[k]);
        sum[k] += std::complex(value[0][0], value[1][0]);
      }
    }
  }

 private:
  std::vector<std::shared_ptr<const History<2>>> histories_;
};

/// The wave at these rising retarded times, and its terms, which can be read between them too.
inline std::pair<Waveform, std::vector<WaveTerm>> solve_wave_history(
    const Course& course, const WaveTarget& target, std::vector<double> times,
    const WaveformOptions& options) {
  const Mode* mode = std::get_if<Mode>(&target);
  const Interval span{times.front(), times.back()};
  const auto emitted = [&](double u) {
    return course.when(0, [&](double time) { return course.retarded(time) >= u; });
  };
  const OrbitScales orbit = scales_near(course, {emitted(span.from), emitted(span.until)});
  const double tolerance =
      options.tolerance.value_or(default_passage_tolerance(orbit, mode != nullptr ? 2 : 0.5));
  const double aim = std::max(tolerance, finest_passage);
  const int first = mode != nullptr ? mode->l : first_l(options.field);
  const std::optional<int> last = mode != nullptr ? first : options.lmax;
  const double ratio = std::sqrt(flux_ratio(orbit));

  // Each l is judged at the samples themselves, or at as many as show every feature.
  constexpr std::size_t most_probes = 8192;
  std::vector<double> probes;
  for (std::size_t k = 0; k < times.size(); k += (times.size() + most_probes - 1) / most_probes)
    probes.push_back(times[k]);
  const auto largest = [](const std::vector<std::complex<double>>& values) {
    double size = 0;
    for (const auto& value : values) size = std::max(size, std::abs(value));
    return size;
  };

  const auto solvers = [&](int l) {
    const auto read = [&, l](int rung) {
      const double accuracy = 0.1 * aim * std::pow(ratio, first);
      const PassagePlan plan = plan_passage(course, {.wave = span}, {l, accuracy, accuracy, rung});
      const bool is_one = mode != nullptr && !course.radial;
      WavePart part;
      for (const Multipole& multipole : is_one ? std::vector{multipole_of(options.field, *mode)}
                                               : multipoles_on(course, options.field, l)) {
        part.add(Passage(multipole, plan, wave_weights(target, multipole)).run().wave);
      }
      return part;
    };
    return ladder(l, read, [&](const WavePart& coarse, const WavePart& fine) {
      std::vector<std::complex<double>> values(probes.size());
      fine(probes, values);
      Term<double> term;
      term.wave = {largest(values), {}, fine};
      for (auto& value : values) value = -value;
      coarse(probes, values);
      // What the start leaves falls only threefold from rung to rung.
      constexpr double slowest_gain = 1.5;
      term.wave.error = {.change = slowest_gain * largest(values),
                         .floor = passage_round_off * term.wave.size};
      return term;
    });
  };

  Waveform result{Method::evolve,
                  0,
                  std::numeric_limits<double>::digits10,
                  0,
                  false,
                  0,
                  std::move(times),
                  {},
                  {}};
  std::vector<WaveTerm> waves;
  const auto assess = [&](const Terms<double>& terms) {
    waves.clear();
    std::vector<double> sizes;
    std::vector<TermError> errors;
    for (const Term<double>& term : terms) {
      waves.push_back(term.wave);
      sizes.push_back(term.wave.size);
      errors.push_back(term.wave.error);
    }
    result.lmax = terms.back().l;
    const Tail tail =
        last ? Tail{} : tail_after(sizes, errors, result.lmax, {0, 2 * radiation_cutoff(orbit)});
    // An observer can be at a node of the whole wave, where its parts set the scale.
    const double size = std::max(largest(sum_waves(waves, probes, 1)),
                                 0.1 * *std::max_element(sizes.begin(), sizes.end()));
    ErrorBudget budget;
    result.error = budget.add(errors, tail, aim * size);
    return budget;
  };
  const int guess = first + std::max(3, fewest_terms(aim, ratio, 0.5));
  const SumOutcome outcome =
      sum_modes<double>({first, last.value_or(guess), last.has_value(), l_limit(Method::evolve),
                         aim, options.threads, options.progress, solvers},
                        assess);
  fill_samples(result, waves, mode == nullptr && options.field == Field::scalar, options.threads);
  return {attempt(std::move(result), outcome, tolerance).result, std::move(waves)};
}

}  // namespace chebwave::detail
