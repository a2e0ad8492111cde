#include "python/core/series.hpp"

#include <map>
#include <string_view>

#include "python/core/gil.hpp"
#include "python/core/series_functions.hpp"

namespace chebwave::python {
namespace {

namespace nb = nanobind;

/// A series or a number.
std::optional<Series> series_of(nb::handle value) {
  if (nb::isinstance<Series>(value)) return nb::cast<Series>(value);
  double number = 0;
  return nb::try_cast(value, number) ? std::optional(Series(number)) : std::nullopt;
}

[[noreturn]] void refuse_use(std::string_view what) {
  std::string names;
  for (const auto& entry : unary_functions()) names += detail::text(entry.first, ", ");
  throw nb::type_error(
      detail::text(
          "a worldline's time is a Taylor series, which gives its derivatives, and has no ", what,
          ". Write one smooth formula with arithmetic and NumPy's ", names,
          "hypot and logaddexp; not those of math.")
          .c_str());
}

nb::object combined(std::string_view name, nb::handle left, nb::handle right) {
  const auto a = series_of(left);
  const auto b = series_of(right);
  if (!a || !b) refuse_use("arithmetic but with single real numbers; add up terms with sum()");
  return nb::cast(binary_functions().at(name)(*a, *b));
}

nb::object apply_ufunc(const Series& self, nb::handle ufunc, const nb::str& method,
                       const nb::args& inputs, const nb::kwargs& options) {
  const nb::str word(ufunc.attr("__name__"));
  const std::string_view name = word.c_str();
  if (std::string_view(method.c_str()) == "__call__" && options.empty()) {
    if (unary_functions().contains(name)) return nb::cast(unary_functions().at(name)(self));
    if (binary_functions().contains(name)) return combined(name, inputs[0], inputs[1]);
  }
  refuse_use(name);
}

}  // namespace

void add_series(nb::module_& module) {
  nb::class_<Series> type(module, "Series", "A number with its derivatives by the time.");
  type.def("__array_ufunc__", apply_ufunc);
  type.def("__repr__", [](const Series& a) {
    return nb::str(detail::text("Series(", a[0], " + ", a[1], " dt + ...)").c_str());
  });
  type.def("__neg__", [](const Series& a) { return -a; });
  type.def("__pos__", [](const Series& a) { return a; });
  for (const auto& [method, name] :
       {std::pair("add", "add"), std::pair("sub", "subtract"), std::pair("mul", "multiply"),
        std::pair("truediv", "divide"), std::pair("pow", "power")}) {
    type.def(detail::text("__", method, "__").c_str(),
             [name = name](nb::handle a, nb::handle b) { return combined(name, a, b); });
    type.def(detail::text("__r", method, "__").c_str(),
             [name = name](nb::handle a, nb::handle b) { return combined(name, b, a); });
  }
  // Each of these would lose the derivatives, or hide a corner from them.
  for (const char* method : {"__float__", "__int__", "__bool__", "__abs__", "__mod__", "__lt__",
                             "__le__", "__gt__", "__ge__", "__eq__", "__ne__"}) {
    type.def(method, [](const Series& /*self*/, const nb::args& /*other*/) {
      refuse_use("plain value to convert, compare or fold");
    });
  }
}

Path path_of(nb::handle function) {
  return [function](const Series& t) -> Position<Series> {
    const WithGil gil;
    const nb::object place = into_python([&] { return function(Series(t)); });
    if (nb::isinstance<nb::sequence>(place) && nb::len(place) == 2) {
      const auto r = series_of(nb::object(place[0]));
      const auto phi = series_of(nb::object(place[1]));
      if (r && phi) return {*r, *phi};
    }
    throw InvalidInput(detail::text("the worldline returned ", nb::repr(place).c_str(),
                                    " but must return the pair (r, phi)"));
  };
}

}  // namespace chebwave::python
