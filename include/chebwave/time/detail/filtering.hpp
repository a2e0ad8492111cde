/// \file
/// A spectral filter, prepared for every domain of a system.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "chebwave/spectral/exponential_filter.hpp"

namespace chebwave::detail {

/// Filters through the grid's derivative policy: by FFT or by matrix, as it differentiates.
template <class System>
class StateFilter {
  using Real = typename System::Real;
  using Filter = typename System::Grid::Domain::Derivative::Filter;

 public:
  StateFilter(const System& /*system*/, NoFilter /*filter*/) {}

  template <class Factors>
  StateFilter(const System& system, const Factors& filter) : fields_(system.field_count()) {
    for (int d = 0; d < system.grid().size(); ++d) {
      const auto& domain = system.grid().domain(d);
      const auto same = std::find_if(domains_.begin(), domains_.end(), [&](const Entry& other) {
        return other.size == domain.size();
      });
      domains_.push_back(
          same != domains_.end()
              ? *same
              : Entry{domain.size(), std::make_shared<const Filter>(
                                         filter.template factors<Real>(domain.degree()))});
      scratch_.resize(std::max(scratch_.size(), domain.derivative().scratch_size()));
    }
  }

  void operator()(typename System::State& u) {
    Real* values = real_data(u.data());
    const Eigen::Index columns = u.cols() * parts<typename System::Scalar>;
    for (const auto& [size, filter] : domains_) {
      for (int f = 0; f < fields_; ++f, values += size * columns) {
        filter->apply(values, columns, scratch_.data());
      }
    }
  }

 private:
  struct Entry {
    int size;
    std::shared_ptr<const Filter> filter;  // shared by the domains of one degree
  };

  int fields_ = 0;
  std::vector<Entry> domains_;
  Column<Real> scratch_;
};

}  // namespace chebwave::detail
