/// \file
/// A checksum of numbers that does not depend on how a machine or a file lays them out.
#pragma once

#include <bit>
#include <boost/crc.hpp>
#include <cmath>
#include <cstdint>
#include <span>

#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// The CRC-32 of the values as little-endian doubles. A complex number gives its two parts, and a
/// long double gives its nearest double and then the rest.
template <class Number>
std::uint32_t checksum(std::span<const Number> values) {
  boost::crc_32_type crc;
  const auto add = [&](double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    for (unsigned shift = 0; shift < 64; shift += 8)
      crc.process_byte(static_cast<unsigned char>(bits >> shift));
  };
  const auto add_real = [&]<class Real>(Real value) {
    const auto nearest = static_cast<double>(value);
    add(nearest);
    if constexpr (std::is_same_v<Real, long double>)
      add(std::isfinite(nearest) ? static_cast<double>(value - nearest) : 0);
  };
  for (const Number& value : values) {
    if constexpr (is_complex<Number>) {
      add_real(value.real());
      add_real(value.imag());
    } else {
      add_real(value);
    }
  }
  return crc.checksum();
}

}  // namespace chebwave::detail
