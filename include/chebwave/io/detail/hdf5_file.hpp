/// \file
/// The little of the HDF5 C library that snapshots need.
#pragma once

#include <fcntl.h>
#include <hdf5.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <complex>
#include <filesystem>
#include <mutex>
#include <optional>
#include <vector>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/scalar.hpp"
#include "chebwave/io/detail/checksum.hpp"

namespace chebwave::detail::hdf5 {

/// A call into HDF5 failed.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A dataset was read, but its values are not those that were written.
struct WrongChecksum : Failure {
  using Failure::Failure;
};

template <class Status>
Status checked(Status status, const char* about) {
  if (status < 0) throw Failure(about);
  return status;
}

/// HDF5 takes this lock to read a file, and does not say if that is why it failed.
inline bool is_locked(const std::filesystem::path& path) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  const bool locked = ::flock(file, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  ::close(file);
  return locked;
}

inline std::size_t element_count(const std::vector<hsize_t>& shape) {
  std::size_t count = 1;
  for (const hsize_t length : shape) count *= length;
  return count;
}

/// While it lives, HDF5 prints no errors, and no other thread is in this header.
class Session {
 public:
  Session() {
    H5Eget_auto2(H5E_DEFAULT, &handler_, &argument_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { H5Eset_auto2(H5E_DEFAULT, handler_, argument_); }

 private:
  static inline std::mutex mutex;
  std::lock_guard<std::mutex> lock_{mutex};
  H5E_auto2_t handler_ = nullptr;
  void* argument_ = nullptr;
};

/// Owns an identifier of any kind.
class Handle {
 public:
  Handle(hid_t id, const char* about) : id_(checked(id, about)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

/// A complex number is the compound {r, i}, which h5py reads as one.
template <class Number>
hid_t new_type() {
  if constexpr (is_complex<Number>) {
    const Handle part(new_type<RealOf<Number>>(), "type");
    const hid_t type = H5Tcreate(H5T_COMPOUND, sizeof(Number));
    H5Tinsert(type, "r", 0, part);
    H5Tinsert(type, "i", sizeof(Number) / 2, part);
    return type;
  } else if constexpr (std::is_same_v<Number, int>) {
    return H5Tcopy(H5T_NATIVE_INT);
  } else if constexpr (std::is_same_v<Number, float>) {
    return H5Tcopy(H5T_NATIVE_FLOAT);
  } else if constexpr (std::is_same_v<Number, double>) {
    return H5Tcopy(H5T_NATIVE_DOUBLE);
  } else {
    static_assert(std::is_same_v<Number, long double>,
                  "a snapshot holds float, double or long double, real or complex");
    return H5Tcopy(H5T_NATIVE_LDOUBLE);
  }
}

/// Such as "complex numbers of 64 bits", whatever the byte order.
inline std::string describe(hid_t type) {
  const bool complex = H5Tget_class(type) == H5T_COMPOUND && H5Tget_nmembers(type) == 2 &&
                       H5Tget_member_index(type, "r") == 0 && H5Tget_member_index(type, "i") == 1;
  const Handle part(complex ? H5Tget_member_type(type, 0) : H5Tcopy(type), "type");
  if (H5Tget_class(part) != H5T_FLOAT)
    return H5Tget_class(part) == H5T_INTEGER ? "integers" : "other data";
  return text(complex ? "complex" : "real", " numbers of ", H5Tget_precision(part), " bits");
}

/// Adds an attribute of one value.
inline void attach(hid_t owner, const char* name, hid_t type, const void* value) {
  const Handle space(H5Screate(H5S_SCALAR), name);
  const Handle attribute(H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT), name);
  checked(H5Awrite(attribute, type, value), name);
}

/// A file that is built in memory, so that a full disk is not HDF5's to handle.
class Image {
 public:
  Image() : file_(create(), "file") {}

  void attribute(const char* name, int value) const { attach(file_, name, H5T_NATIVE_INT, &value); }

  /// HDF5's checksum guards the bytes of each chunk for any reader. Ours also covers what says
  /// where they are and how to decode them.
  template <class Number>
  void dataset(const char* name, const Number* data, const std::vector<hsize_t>& shape) const {
    const auto rank = static_cast<int>(shape.size());
    auto chunk = shape;
    for (hsize_t& length : chunk) length = std::clamp<hsize_t>(length, 1, rank == 1 ? 65536 : 256);
    const Handle type(new_type<Number>(), name);
    const Handle space(H5Screate_simple(rank, shape.data(), nullptr), name);
    const Handle layout(H5Pcreate(H5P_DATASET_CREATE), name);
    checked(H5Pset_chunk(layout, rank, chunk.data()), name);
    checked(H5Pset_fletcher32(layout), name);
    const Handle set(H5Dcreate2(file_, name, type, space, H5P_DEFAULT, layout, H5P_DEFAULT), name);
    checked(H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data), name);
    const std::uint32_t crc = checksum(std::span(data, element_count(shape)));
    attach(set, "crc32", H5T_NATIVE_UINT32, &crc);
  }

  [[nodiscard]] std::vector<char> bytes() const {
    checked(H5Fflush(file_, H5F_SCOPE_GLOBAL), "file");
    std::vector<char> image(
        static_cast<std::size_t>(checked(H5Fget_file_image(file_, nullptr, 0), "file")));
    checked(H5Fget_file_image(file_, image.data(), image.size()), "file");
    return image;
  }

 private:
  static hid_t create() {
    const Handle access(H5Pcreate(H5P_FILE_ACCESS), "file");
    checked(H5Pset_fapl_core(access, 1 << 16, false), "file");
    // The driver first tries to open its name on disk. The slash makes sure that it finds no file.
    return H5Fcreate("chebwave snapshot in memory/", H5F_ACC_TRUNC, H5P_DEFAULT, access);
  }

  Handle file_;
};

/// A file that is open for reading.
class Reader {
 public:
  explicit Reader(const std::filesystem::path& path)
      : file_(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT), "header") {}

  /// An integer attribute, or 0 if there is none.
  [[nodiscard]] int attribute(const char* name) const {
    return attached<int>(file_, name, H5T_NATIVE_INT).value_or(0);
  }

  [[nodiscard]] std::vector<hsize_t> shape(const char* name) const {
    const Handle space(H5Dget_space(open(name)), name);
    std::vector<hsize_t> lengths(
        static_cast<std::size_t>(checked(H5Sget_simple_extent_ndims(space), name)));
    checked(H5Sget_simple_extent_dims(space, lengths.data(), nullptr), name);
    return lengths;
  }

  [[nodiscard]] std::string type(const char* name) const {
    return describe(Handle(H5Dget_type(open(name)), name));
  }

  /// A dataset, which must have this shape.
  template <class Number>
  [[nodiscard]] std::vector<Number> read(const char* name,
                                         const std::vector<hsize_t>& lengths) const {
    if (shape(name) != lengths) throw Failure(name);
    const std::size_t count = element_count(lengths);
    const Handle set = open(name);
    // A damaged shape must not ask for all the memory. Compression gains 1032 times at most.
    if (count / 2048 > H5Dget_storage_size(set)) throw Failure(name);
    std::vector<Number> values(count);
    checked(H5Dread(set, Handle(new_type<Number>(), name), H5S_ALL, H5S_ALL, H5P_DEFAULT,
                    values.data()),
            name);
    const auto crc = attached<std::uint32_t>(set, "crc32", H5T_NATIVE_UINT32);
    if (crc && *crc != checksum<Number>(values)) throw WrongChecksum(name);
    return values;
  }

 private:
  template <class Integer>
  static std::optional<Integer> attached(hid_t owner, const char* name, hid_t type) {
    if (checked(H5Aexists(owner, name), name) == 0) return std::nullopt;
    const Handle attribute(H5Aopen(owner, name, H5P_DEFAULT), name);
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute), name)) != 1)
      throw Failure(name);
    Integer value = 0;
    checked(H5Aread(attribute, type, &value), name);
    return value;
  }

  [[nodiscard]] Handle open(const char* name) const {
    return {H5Dopen2(file_, name, H5P_DEFAULT), name};
  }

  Handle file_;
};

}  // namespace chebwave::detail::hdf5
