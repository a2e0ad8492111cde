/// \file
/// Sums the harmonics of an adiabatic inspiral at many times.
#pragma once

#include "chebwave/core/detail/entry.hpp"
#include "chebwave/particle/detail/inspiral/amplitude_table.hpp"
#include "chebwave/particle/detail/inspiral/lasting_wave.hpp"

namespace chebwave::detail {

/// Every sample has its own phases. Over a run of samples, the amplitudes are linear.
class Chirp {
  using Complex = ComplexLanes<double>;
  using Track = AdiabaticTrack;
  /// Registers of times that go together, to hide the latency of Horner's rule.
  static constexpr std::size_t group = 4;

 public:
  /// `accuracy` is that of the straight lines.
  Chirp(std::shared_ptr<const Track> track, std::vector<AmplitudePiece> pieces, double accuracy)
      : track_(std::move(track)),
        pieces_(std::make_shared<const std::vector<AmplitudePiece>>(std::move(pieces))),
        accuracy_(accuracy) {}

  void operator()(std::span<const double> times, std::span<std::complex<double>> sum) const {
    std::vector<Moment> moments;
    double place = track_->stop / 2;
    for (const double t : times) moments.push_back(moment_at(place = track_->place_of(t, place)));
    std::vector<std::complex<double>> start;
    std::vector<std::complex<double>> change;
    for (std::size_t first = 0, end = 0; first < moments.size(); first = end) {
      const AmplitudePiece& piece = *moments[first].piece;
      const double from = moments[first].s;
      const double furthest = from + std::sqrt(8 * accuracy_ / piece.curvature);
      for (end = first + 1; end < moments.size() && moments[end].piece == &piece &&
                            moments[end].s >= moments[end - 1].s && moments[end].s <= furthest;)
        ++end;
      const double length = moments[end - 1].s - from;
      piece.amplitudes_at(from, start);
      piece.amplitudes_at(from + length, change);
      for (std::size_t k = 0; k < change.size(); ++k) change[k] -= start[k];
      for (std::size_t k = first; k < end; ++k)
        moments[k].s = length > 0 ? (moments[k].s - from) / length : 0;
      for (std::size_t k = first; k < end; k += group * Complex::count) {
        const std::size_t count = std::min(group * Complex::count, end - k);
        add(std::span(moments).subspan(k, count), start.data(), change.data(),
            sum.subspan(k, count));
      }
    }
  }

 private:
  struct Moment {
    const AmplitudePiece* piece;
    double s;
    std::array<double, 3> turns;  // radial, polar and of precession; negated, and less whole ones
  };

  [[nodiscard]] Moment moment_at(double place) const {
    const double level = std::log(track_->height(place));
    const AmplitudePiece& piece = *std::partition_point(
        pieces_->begin(), pieces_->end() - 1, [&](const auto& one) { return one.bottom > level; });
    const auto turns = [&](Track::Quantity phase) {
      const double all = -track_->value(phase, place) / (2 * pi<double>());
      return all - std::nearbyint(all);
    };
    return {&piece,
            std::clamp((piece.top - level) / (piece.top - piece.bottom), 0.0, 1.0),
            {turns(Track::phase_r), turns(Track::phase_theta), turns(Track::precession)}};
  }

  static void add(std::span<const Moment> moments, const std::complex<double>* start,
                  const std::complex<double>* change, std::span<std::complex<double>> sum) {
    const Turn<double>& unit = turn<double>();
    std::array<Lanes<double>, group> s{};
    std::array<std::array<Lanes<double>, 3>, group> turns{};
    std::array<Complex, group> step;
    std::array<Complex, group> total{};
    for (std::size_t g = 0; g < group; ++g) {
      const auto of = [&](int lane) -> const Moment& {
        return moments[std::min(g * Complex::count + static_cast<std::size_t>(lane),
                                moments.size() - 1)];
      };
      s[g] = lanes_from<double>([&](int lane) { return of(lane).s; });
      for (std::size_t k = 0; k < 3; ++k)
        turns[g][k] = lanes_from<double>([&](int lane) { return of(lane).turns[k]; });
      step[g] = unit(turns[g][0]);
    }
    for (const auto& [m, j, first, count] : moments[0].piece->combs) {
      std::array<Complex, group> psi{};
      for (int n = count; n-- > 0;) {
        for (std::size_t g = 0; g < group; ++g)
          psi[g] =
              multiply_add<double>(psi[g], step[g], Complex(start[n]) + s[g] * Complex(change[n]));
      }
      for (std::size_t g = 0; g < group; ++g) {
        total[g] += psi[g] * unit(static_cast<double>(first) * turns[g][0] +
                                  static_cast<double>(j) * turns[g][1] +
                                  static_cast<double>(m) * turns[g][2]);
      }
      start += count;
      change += count;
    }
    for (std::size_t k = 0; k < sum.size(); ++k)
      sum[k] += total[k / Complex::count][static_cast<int>(k % Complex::count)];
  }

  std::shared_ptr<const Track> track_;
  std::shared_ptr<const std::vector<AmplitudePiece>> pieces_;
  double accuracy_;
};

CHEBWAVE_ENTRY LastingWave adiabatic_wave(const Inspiral& inspiral, const Observer& observer,
                                          const InspiralWaveOptions& options) {
  constexpr double line_share = 0.1;
  const double tolerance = *options.tolerance;
  AmplitudeTable table(*inspiral.motion.track, inspiral.field, observer, options);
  double error = 0;
  for (const AmplitudePiece& piece : table.pieces) error = std::max(error, piece.error);
  return {table.lmax,
          error + line_share * tolerance,
          {{0, {}, Chirp(inspiral.motion.track, std::move(table.pieces), line_share * tolerance)}}};
}

}  // namespace chebwave::detail
