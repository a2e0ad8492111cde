/// \file
/// The state of a run, as a file. docs/formats.md gives the format.
#pragma once

#include <fstream>

#include "chebwave/io/detail/checksum.hpp"
#include "chebwave/io/detail/replace_file.hpp"

namespace chebwave::detail {

/// Turns values into a list of doubles, or that list back into values. A class lists its members
/// once for both, in `serialize(archive)`.
class Archive {
 public:
  /// Empty, to be written.
  Archive() = default;
  /// To be read.
  explicit Archive(std::vector<double> numbers) : numbers_(std::move(numbers)), reading_(true) {}

  template <class... Values>
  void operator()(Values&... values) {
    (pass(values), ...);
  }

  [[nodiscard]] const std::vector<double>& numbers() const { return numbers_; }

 private:
  template <class Value>
  void pass(Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      if (!reading_) return numbers_.push_back(static_cast<double>(value));
      value = static_cast<Value>(numbers_.at(next_++));
    } else if constexpr (requires { value.serialize(*this); }) {
      value.serialize(*this);
    } else if constexpr (std::is_same_v<Value, Array<double>>) {
      std::array shape{value.rows(), value.cols()};
      pass(shape);
      value.conservativeResize(shape[0], shape[1]);
      for (Eigen::Index n = 0; n < value.size(); ++n) pass(value.data()[n]);
    } else {
      if constexpr (requires { value.resize(0); }) {
        std::size_t size = value.size();
        pass(size);
        value.resize(size);
      }
      for (auto& part : value) pass(part);
    }
  }

  std::vector<double> numbers_;
  std::size_t next_ = 0;
  bool reading_ = false;
};

inline constexpr std::string_view checkpoint_magic = "chebwave inspiral checkpoint\n";
inline constexpr double checkpoint_version = 1;

/// The file is the old one or the new one, whenever the process is killed.
inline void write_checkpoint(const std::filesystem::path& path, const Archive& archive) {
  std::vector<char> bytes(checkpoint_magic.begin(), checkpoint_magic.end());
  const auto add = [&](double value) {
    for (unsigned shift = 0; shift < 64; shift += 8)
      bytes.push_back(static_cast<char>(std::bit_cast<std::uint64_t>(value) >> shift));
  };
  add(checkpoint_version);
  add(checksum<double>(archive.numbers()));
  for (const double value : archive.numbers()) add(value);
  replace_file(path, bytes);
}

/// Nothing if there is no such file, or an empty one. Throws InvalidInput unless it is whole.
inline std::optional<Archive> read_checkpoint(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return std::nullopt;
  require(std::filesystem::is_regular_file(path, ignored), "the checkpoint ", path,
          " is not a regular file");
  std::ifstream file(path, std::ios::binary);
  require(file.is_open(), "cannot read the checkpoint ", path);
  std::string magic(checkpoint_magic.size(), 0);
  if (file.read(magic.data(), std::ssize(magic)).gcount() == 0) return std::nullopt;
  require(magic == checkpoint_magic, path,
          " is not the checkpoint of an inspiral; name another file");
  std::vector<double> numbers;
  for (std::array<char, 8> bytes{}; file.read(bytes.data(), std::ssize(bytes));) {
    std::uint64_t bits = 0;
    for (std::size_t k = bytes.size(); k-- > 0;)
      bits = bits << 8U | static_cast<unsigned char>(bytes[k]);
    numbers.push_back(std::bit_cast<double>(bits));
  }
  require(numbers.empty() || !(numbers[0] > checkpoint_version), "the checkpoint ", path,
          " has the format version ", numbers.empty() ? 0 : numbers[0],
          ", and this chebwave reads up to ", checkpoint_version, "; use a later release");
  require(numbers.size() > 2 && file.gcount() == 0 && numbers[0] == checkpoint_version &&
              numbers[1] == checksum<double>(std::span(numbers).subspan(2)),
          "the checkpoint ", path, " is damaged; put back a copy, or remove it to start again");
  return Archive({numbers.begin() + 2, numbers.end()});
}

}  // namespace chebwave::detail
