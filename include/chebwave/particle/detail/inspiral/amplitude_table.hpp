/// \file
/// The amplitudes that matter along an adiabatic inspiral, as series in the logarithm of its
/// height.
#pragma once

#include "chebwave/particle/detail/inspiral/adiabatic_track.hpp"
#include "chebwave/particle/detail/inspiral/observed_spectrum.hpp"
#include "chebwave/particle/detail/inspiral/tally.hpp"

namespace chebwave::detail {

/// From ln(height) = `top`, at s = 0, down to `bottom`.
struct AmplitudePiece {
  /// Harmonics of one m and j, with n rising from `first`.
  struct Comb {
    int m;
    int j;
    int first;
    int count;
  };

  double top;
  double bottom;
  std::vector<Comb> combs{};
  Array<std::complex<double>> coefficients{};  // of T_n in row n, with a column for each harmonic
  double curvature = 0;                        // a bound on d²/ds², relative to the wave
  double error = 0;                            // likewise relative

  void amplitudes_at(double s, std::vector<std::complex<double>>& out) const {
    out.assign(static_cast<std::size_t>(coefficients.cols()), 0);
    const double angle = std::acos(2 * s - 1);
    for (Eigen::Index n = 0; n < coefficients.rows(); ++n) {
      const double polynomial = std::cos(static_cast<double>(n) * angle);
      const std::complex<double>* row = &coefficients(n, 0);
      for (std::size_t k = 0; k < out.size(); ++k) out[k] += polynomial * row[k];
    }
  }
};

class AmplitudeTable {
  /// Of the tolerance, for each of the search, the series and the pruning.
  static constexpr double share = 0.4;
  static constexpr int first_degree = 4;
  static constexpr int most_degree = 16;
  static constexpr double longest = 1.5;
  static constexpr double shortest = 0.05;

 public:
  /// Nothing is adiabatic this near in time to the separatrix, where the spectrum has no limit. The
  /// amplitudes are held there.
  static constexpr double held_time = 10;

  AmplitudeTable(const AdiabaticTrack& track, Field field, const Observer& observer,
                 const InspiralWaveOptions& options)
      : track_(track),
        field_(field),
        observer_(observer),
        options_(options),
        tally_(options.progress, options.threads) {
    double end = track.stop;
    if (track.height(track.end()) == 0) {
      const double last = track.value(AdiabaticTrack::t, track.end());
      end = std::min(end, track.place_of(last - std::min(held_time, last / 100), end / 2));
    }
    const double top = std::log(track.height(0));
    const double depth = std::max(top - std::log(track.height(end)), 1e-12);
    const int count = static_cast<int>(std::ceil(depth / longest));
    for (int k = 0; k < count; ++k) cover(top - depth * k / count, top - depth * (k + 1) / count);
  }

  std::vector<AmplitudePiece> pieces;
  int lmax = 0;

 private:
  void cover(double top, double bottom) {
    std::vector<ObservedSpectrum> spectra;
    for (int degree = first_degree;; degree *= 2) {
      std::vector<ObservedSpectrum> finer(static_cast<std::size_t>(degree) + 1);
      for (std::size_t i = 0; i < spectra.size(); ++i) finer[2 * i] = std::move(spectra[i]);
      tally_.each(finer.size() - spectra.size(), [&](std::size_t task, const Progress& pulse) {
        const std::size_t i = spectra.empty() ? task : 2 * task + 1;
        finer[i] = solve(std::lerp(top, bottom, lobatto_node(static_cast<int>(i), degree)), pulse);
      });
      spectra = std::move(finer);
      auto [piece, resolved] = fit(top, bottom, spectra);
      if (resolved || (degree == most_degree && top - bottom < shortest)) {
        pieces.push_back(std::move(piece));
        return;
      }
      if (degree == most_degree) break;
    }
    spectra.clear();
    cover(top, (top + bottom) / 2);
    cover((top + bottom) / 2, bottom);
  }

  [[nodiscard]] ObservedSpectrum solve(double log_height, const Progress& pulse) const {
    const double height = std::exp(log_height);
    const KerrGeodesic orbit = track_.geodesic(
        first_time(0, track_.stop, [&](double place) { return track_.height(place) <= height; }));
    ObservedSpectrum spectrum = SpectrumSearch(orbit, field_, observer_)
                                    .run(share * *options_.tolerance, options_.lmax, pulse);
    // An orbit that has tilted over the pole leaves it on the other side.
    if ((orbit.x < 0) != (track_.start.x < 0)) {
      for (auto& [index, amplitude] : spectrum.amplitudes) amplitude *= index[0] % 2 == 0 ? 1 : -1;
    }
    return spectrum;
  }

  /// The piece, and whether its degree is enough.
  std::pair<AmplitudePiece, bool> fit(double top, double bottom,
                                      const std::vector<ObservedSpectrum>& spectra) {
    double power = spectra[0].power;
    double missed = 0;
    std::map<ObservedSpectrum::Index, double> peaks;
    for (const ObservedSpectrum& spectrum : spectra) {
      power = std::min(power, spectrum.power);
      if (spectrum.power > 0) missed = std::max(missed, spectrum.missed / spectrum.power);
      lmax = std::max(lmax, spectrum.lmax);
      for (const auto& [index, amplitude] : spectrum.amplitudes)
        peaks[index] = std::max(peaks[index], std::norm(amplitude));
    }
    if (power == 0) power = 1;  // the monopole of a circle
    const double allowed = square(share * *options_.tolerance);
    AmplitudePiece piece{top, bottom};
    const double pruned = prune(peaks, allowed * power, piece.combs) / power;

    const int degree = static_cast<int>(spectra.size()) - 1;
    const ChebyshevBasis<double> basis(degree);
    int count = 0;
    for (const auto& comb : piece.combs) count += comb.count;
    auto& a = piece.coefficients = Array<std::complex<double>>::Zero(degree + 1, count);
    for (int i = 0; i <= degree; ++i) {
      const auto& amplitudes = spectra.data()[i].amplitudes;
      Eigen::Index column = 0;
      for (const auto& [m, j, first, length] : piece.combs) {
        for (int n = first; n < first + length; ++n, ++column) {
          const auto found = amplitudes.find({m, j, n});
          for (int k = 0; k <= degree && found != amplitudes.end(); ++k)
            a(k, column) += basis.analysis(k, i) * found->second;
        }
      }
    }
    const auto size = [&](int k) { return std::sqrt(a.row(k).abs2().sum() / power); };
    for (int k = 2; k <= degree; ++k) piece.curvature += 4.0 / 3 * k * k * (k * k - 1) * size(k);
    const double truncated = square(size(degree)) + square(size(degree - 1));
    piece.error = std::sqrt(missed + pruned + truncated);
    return {std::move(piece), truncated <= std::max(allowed, missed)};
  }

  /// Drops the faintest harmonics up to this power in all, which it returns, and lists the rest.
  static double prune(const std::map<ObservedSpectrum::Index, double>& peaks, double allowed,
                      std::vector<AmplitudePiece::Comb>& combs) {
    std::vector<double> sizes;
    sizes.reserve(peaks.size());
    for (const auto& [index, peak] : peaks) sizes.push_back(peak);
    std::sort(sizes.begin(), sizes.end());
    double pruned = 0;
    auto faintest = sizes.begin();
    while (faintest + 1 < sizes.end() && pruned + *faintest <= allowed) pruned += *faintest++;
    for (const auto& [index, peak] : peaks) {
      if (peak < *faintest) continue;
      const auto [m, j, n] = index;
      if (combs.empty() || combs.back().m != m || combs.back().j != j)
        combs.push_back({m, j, n, 0});
      combs.back().count = n - combs.back().first + 1;
    }
    return pruned;
  }

  const AdiabaticTrack& track_;
  Field field_;
  Observer observer_;
  InspiralWaveOptions options_;
  Tally tally_;
};

}  // namespace chebwave::detail
