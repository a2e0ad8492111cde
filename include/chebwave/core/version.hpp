/// \file
/// The version of the library. CMake reads it from here.
#pragma once

namespace chebwave {

/// "major.minor.patch". Releases with the same major version keep the public interface.
inline constexpr const char* version = "1.1.0";

}  // namespace chebwave
