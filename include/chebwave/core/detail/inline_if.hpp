/// \file
/// Keeps long formulas from being compiled again at every use.
#pragma once

namespace chebwave::detail {

template <class Formula>
[[gnu::noinline]] auto out_of_line(Formula formula) {
  return formula();
}

/// formula(), in place if it is `Short`, and otherwise through a call that all uses share.
template <bool Short, class Formula>
[[gnu::always_inline]] inline auto inline_if(Formula formula) {
  if constexpr (Short) {
    return formula();
  } else {
    return out_of_line(formula);
  }
}

}  // namespace chebwave::detail
