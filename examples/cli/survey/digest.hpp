/// \file
/// The checksum of a survey's files.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace chebwave::cli {

/// The 64-bit FNV-1a hash, which tells damaged or foreign text from the survey's own.
class Digest {
 public:
  /// The length of text().
  static constexpr std::size_t width = 16;

  /// Continues with more bytes.
  Digest& add(std::string_view bytes) {
    for (const unsigned char byte : bytes) state_ = (state_ ^ byte) * 0x100000001b3;
    return *this;
  }

  /// In hexadecimal digits.
  [[nodiscard]] std::string text() const {
    std::string digits;
    for (std::size_t i = width; i-- > 0;) digits += "0123456789abcdef"[(state_ >> 4 * i) % 16];
    return digits;
  }

 private:
  std::uint64_t state_ = 0xcbf29ce484222325;
};

}  // namespace chebwave::cli
