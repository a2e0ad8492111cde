/// \file
/// The width of the vector registers, which all files of one program must share.
///
/// It sets the size of the library's types and the way in which Eigen allocates. The linker keeps
/// one copy of each inline function, so a program of two widths would corrupt its memory.
#pragma once

#include <stdexcept>

/// \cond
// Linkers refuse a symbol that is thread-local in one file and not in another, and print its name.
// NOLINTBEGIN(misc-definitions-in-headers, *-non-const-global-variables): they are weak
extern "C" {
#ifdef __AVX__
[[gnu::weak]] thread_local char chebwave_needs_the_same_march_in_all_files_but_only_some_have_avx;
#else
[[gnu::weak]] char chebwave_needs_the_same_march_in_all_files_but_only_some_have_avx;
#endif
#ifdef __AVX512F__
[[gnu::weak]] thread_local char
    chebwave_needs_the_same_march_in_all_files_but_only_some_have_avx512;
#else
[[gnu::weak]] char chebwave_needs_the_same_march_in_all_files_but_only_some_have_avx512;
#endif
}
// NOLINTEND(misc-definitions-in-headers, *-non-const-global-variables)
/// \endcond

namespace chebwave::detail {

#if defined(__AVX512F__)
constexpr int vector_bytes = 64;
#elif defined(__AVX__)
constexpr int vector_bytes = 32;
#else
constexpr int vector_bytes = 16;
#endif

/// For what no linker sees, such as a plug-in: each file compares its width with that of the first.
inline bool check_vector_bytes(int bytes) {
  static const int first = bytes;
  if (bytes == first) return true;
  throw std::logic_error(
      "chebwave needs the same -march in all files, but their vector widths differ");
}

// NOLINTNEXTLINE(cert-err58-cpp): the program must not start
[[maybe_unused]] const bool shares_vector_bytes = check_vector_bytes(vector_bytes);

}  // namespace chebwave::detail
