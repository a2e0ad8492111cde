// What a fuzz target is.
#pragma once

#include <cstdlib>
#include <iostream>
#include <string>

/// Each target defines it: feeds the bytes to a reader, and checks what must hold for any bytes.
void check_input(const std::string& bytes);

/// libFuzzer keeps the input of a run that aborts.
inline void expect(bool holds, const char* promise) {
  if (holds) return;
  std::cerr << "broken promise: " << promise << '\n';
  std::abort();
}
