// The module chebwave._core: from Python's objects to a job, and from its tables to arrays.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "chebwave/core/version.hpp"
#include "cli/names.hpp"
#include "python/core/batch.hpp"
#include "python/core/gil.hpp"
#include "python/core/series.hpp"
#include "python/core/signal_watch.hpp"

namespace chebwave::python {
namespace {

namespace nb = nanobind;

using Input = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

Job job_named(std::string_view name, const Keywords& keywords, std::span<const Case> cases) {
  if (name == "self_force") return self_force_job(keywords, cases);
  if (name == "flux") return flux_job(keywords);
  if (name == "harmonic") return harmonic_job(keywords);
  if (name == "orbit") return orbit_job(keywords);
  if (name == "waveform") return waveform_job(keywords, cases.size());
  if (name == "encounter") return encounter_job(keywords);
  if (name == "inspiral") return inspiral_job(keywords, cases.size());
  if (name == "ringdown") return ringdown_job(keywords);
  if (name == "separatrix") return separatrix_job();
  if (name == "trajectory") return trajectory_job(keywords);
  if (name == "spheroidal_harmonic") return spheroidal_job(keywords);
  detail::require(name == "radial_teukolsky", "there is no function ", name);
  return radial_job(keywords);
}

/// The result borrows from the object.
Keywords::Value value_of(const char* name, nb::handle value) {
  if (PyFloat_Check(value.ptr()) || PyLong_Check(value.ptr()))
    return static_cast<double>(nb::float_(value));
  if (nb::isinstance<nb::str>(value)) return std::string(nb::borrow<nb::str>(value).c_str());
  if (nb::isinstance<nb::bytes>(value)) return std::string(nb::borrow<nb::bytes>(value).c_str());
  if (nb::isinstance<nb::callable>(value)) return path_of(value);
  if (Input array; nb::ndarray_check(value) && nb::try_cast(value, array, false))
    return std::span(array.data(), array.size());
  if (double number = 0; nb::try_cast(value, number)) return number;
  throw InvalidInput(
      detail::text(name, " is ", nb::repr(value).c_str(), " but must be a single value"));
}

Keywords keywords_of(const nb::dict& options) {
  Keywords keywords;
  for (const auto [key, value] : options) {
    if (value.is_none()) continue;
    const char* name = nb::borrow<nb::str>(key).c_str();
    keywords.given.emplace_back(name, value_of(name, value));
  }
  return keywords;
}

/// It passes on only what is new. The function must outlive it.
Progress progress_of(nb::handle function) {
  if (function.is_none()) return {};
  return [function, last = std::make_shared<std::pair<int, int>>(-1, -1)](int done, int planned) {
    if (std::exchange(*last, {done, planned}) == std::pair(done, planned)) return;
    const WithGil gil;
    into_python([&] { function(done, planned); });
  };
}

template <class Words>
nb::tuple words_of(const Words& words) {
  nb::list list;
  for (const char* word : words) list.append(word);
  return nb::tuple(list);
}

/// One table of all the cases: its name, its heading, the doubles of each column in turn, and how
/// many entries each case has.
nb::tuple joined(std::vector<Tables>& results, std::size_t index) {
  const Table& first = results.front().all[index];
  const std::size_t columns =
      static_cast<std::size_t>(std::count(first.heading.begin(), first.heading.end(), ','));
  nb::list counts;
  std::size_t length = 0;
  for (const Tables& result : results) {
    counts.append(result.all[index].rows);
    length += result.all[index].rows;
  }
  nb::bytearray bytes;
  bytes.resize(columns * length * sizeof(double));
  auto* values = static_cast<double*>(bytes.data());
  std::size_t entry = 0;
  for (Tables& result : results) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    const std::vector<double> own = std::move(result.all[index].values);
    if (own.size() != columns * result.all[index].rows)
      throw std::logic_error("the cases of a call have different columns");
    for (std::size_t k = 0; k < own.size(); k += columns, ++entry) {
      for (std::size_t c = 0; c < columns; ++c) values[c * length + entry] = own[k + c];
    }
  }
  return nb::make_tuple(first.name, first.heading.c_str(), bytes, counts);
}

/// `numbers` holds the doubles of each case in turn.
nb::list solve(const char* name, const nb::bytes& numbers, std::size_t count,
               const nb::dict& options, nb::handle progress, bool is_main_thread,
               bool ctrl_c_raises) {
  detail::require(count > 0, "an argument is an empty array; give at least one value");
  const std::size_t width = numbers.size() / (count * sizeof(double));
  std::vector<Case> cases;
  for (std::size_t k = 0; k < count; ++k)
    cases.emplace_back(static_cast<const double*>(numbers.data()) + k * width, width);
  const Keywords keywords = keywords_of(options);
  const Job job = job_named(name, keywords, cases);
  const Progress tell = progress_of(progress);
  std::vector<Tables> results;
  std::optional<SignalWatch> watch;
  if (is_main_thread) watch.emplace(ctrl_c_raises);
  try {
    const WithoutGil others_may_run;
    results = solve_all(job, cases, keywords.whole("threads").value_or(0), tell);
  } catch (const SignalWatch::Stopped&) {
    if (watch) watch->raise();
    PyErr_SetNone(PyExc_KeyboardInterrupt);  // This call is within a worldline of the stopped one.
    throw nb::python_error();
  }
  watch.reset();
  nb::list tables;
  for (std::size_t index = 0; index < results.front().all.size(); ++index)
    tables.append(joined(results, index));
  return tables;
}

}  // namespace
}  // namespace chebwave::python

NB_MODULE(_core, module) {  // NOLINT(readability-identifier-naming)
  using namespace chebwave;
  using namespace nanobind::literals;
  nanobind::set_leak_warnings(false);  // A user's traceback may keep a Series until the end.
  python::prepare_for_forks();
  python::add_series(module);
  module.attr("version") = version;
  module.attr("methods") = python::words_of(cli::method_names);
  module.attr("inspiral_methods") = python::words_of(cli::inspiral_method_names);
  module.attr("outcomes") = python::words_of(cli::outcome_names);
  module.attr("stops") = python::words_of(cli::stop_names);
  module.def("solve", python::solve, "name"_a, "numbers"_a, "count"_a, "options"_a,
             "progress"_a.none(), "is_main_thread"_a, "ctrl_c_raises"_a);
}
