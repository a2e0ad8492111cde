/// \file
/// The rounding error of a product.
#pragma once

#include <cmath>
#include <type_traits>

#ifdef __FMA__
#include <immintrin.h>
#endif

namespace chebwave::detail {

/// x, as it was rounded. It stops -ffast-math from simplifying (a + b) − a.
template <class Word>
[[gnu::always_inline]] inline Word opaque(Word x) {
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)
  asm("" : "+m"(x));
#endif
  return x;
}

/// a · b, rounded. The compiler may not fuse it into a sum, where its error would count twice.
template <class Word>
[[gnu::always_inline]] inline Word rounded_product(const Word& a, const Word& b) {
  Word product = a * b;
#if defined(__FMA__)
  asm("" : "+v"(product));
#elif defined(__aarch64__)
  asm("" : "+w"(product));
#elif defined(__FP_FAST_FMA)
  asm("" : "+m"(product));
#endif
  return opaque(product);
}

/// a · b − product, exactly, where `product` is a · b rounded. A Word is a double or a Pack of
/// them.
template <class Word>
[[gnu::always_inline]] inline Word product_error(const Word& a, const Word& b,
                                                 const Word& product) {
#if defined(__FMA__) || defined(__ARM_FEATURE_FMA) || defined(__FP_FAST_FMA)
  if constexpr (std::is_same_v<Word, double>) {
    return std::fma(a, b, -product);
  } else {
#if defined(__AVX512F__)
    return _mm512_fmsub_pd(a, b, product);
#elif defined(__FMA__)
    return _mm256_fmsub_pd(a, b, product);
#else
    Word error{};
    for (unsigned k = 0; k < sizeof(Word) / sizeof(double); ++k) {
      error[k] = std::fma(a[k], b[k], -product[k]);
    }
    return error;
#endif
  }
#else
  const auto upper_half = [](const Word& x) {  // Veltkamp's split
    const Word scaled = opaque<Word>((0x1p27 + 1) * x);
    return opaque<Word>(scaled - opaque<Word>(scaled - x));
  };
  const Word a1 = upper_half(a);
  const Word b1 = upper_half(b);
  const Word a2 = opaque<Word>(a - a1);
  const Word b2 = opaque<Word>(b - b1);
  return opaque<Word>(opaque<Word>(opaque<Word>(a1 * b1 - product) + a1 * b2) + a2 * b1) + a2 * b2;
#endif
}

}  // namespace chebwave::detail
