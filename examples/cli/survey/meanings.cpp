#include "cli/survey/meanings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "chebwave/kerr/orbit_constants.hpp"
#include "chebwave/schwarzschild/orbit_constants.hpp"
#include "cli/unbound_orbit.hpp"

namespace chebwave::cli {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
constexpr OrbitConstants no_constants{unknown, unknown, unknown, unknown,
                                      unknown, unknown, unknown};

bool is_length(double value) { return value > 1; }
bool is_fraction(double value) { return value > 0 && value < 1; }
bool is_within_one(double value) { return std::abs(value) <= 1; }
bool is_angle(double value) { return std::abs(value) <= 180; }

double speed_of(KnownOrbit& orbit) { return std::sqrt(1 - std::pow(orbit.constants().energy, -2)); }

constexpr std::array every_meaning{
    Meaning{"p", Role::p, "semilatusrectum semilatus slr semiparameter", "p", is_length,
            [](KnownOrbit& orbit, double) { return orbit.p(); }},
    Meaning{"the eccentricity", Role::e, "eccentricity eccentricities eccen ecc", "e",
            [](double value) { return value >= 0 && value < 100; },
            [](KnownOrbit& orbit, double) { return orbit.e(); }},
    // Beside p and e, this is where the particle is.
    Meaning{"the radius", Role::radius, "radius radii", "r ro rorb romega rcirc rbl separation",
            is_length,
            [](KnownOrbit& orbit, double value) {
              return std::min(std::max(value, orbit.p() / (1 + orbit.e())),
                              orbit.p() / (1 - orbit.e()));
            }},
    // q is as often a charge or a mass ratio, and chi the anomaly.
    Meaning{"the spin", Role::kerr, "spin spins kerr abh astar ahat atilde chieff",
            "a a1 q chi chi1 chi1z chiz", is_within_one,
            [](KnownOrbit& orbit, double) { return orbit.a(); },
            "a spin spins abh astar ahat atilde", &Orbit::a},
    Meaning{"the cosine of the inclination", Role::kerr,
            "cosinclination cosincl cosinc cosi costhetainc xinc xincl", "x xi costheta",
            is_within_one, [](KnownOrbit& orbit, double) { return orbit.x(); },
            "x xi xinc xincl cosinclination cosincl cosinc cosi costhetainc", &Orbit::x},
    // With spin, this differs from x.
    Meaning{"the cosine of iota", Role::kerr, "cosiota", "Y", is_within_one,
            [](KnownOrbit& orbit, double) {
              if (orbit.a() == 0 || std::abs(orbit.x()) == 1) return orbit.x();
              const OrbitConstants& constants = orbit.constants();
              return constants.angular_momentum /
                     std::hypot(constants.angular_momentum, std::sqrt(constants.carter));
            }},
    Meaning{"the inclination", Role::kerr, "inclination incl iota thetainc tilt",
            "i inc theta thetamin thmin zmax zm zminus z1", is_angle,
            [](KnownOrbit& orbit, double value) {
              return std::acos(orbit.x()) * (value > 3.15 ? 180 / std::numbers::pi : 1);
            }},
    Meaning{"the sense of rotation", Role::kerr, "", "prograde orientation", is_within_one,
            [](KnownOrbit& orbit, double value) {
              return orbit.x() >= 0 ? 1 : value == 0 ? 0.0 : -1.0;
            }},
    Meaning{"the reversal of rotation", Role::kerr, "", "retrograde", is_within_one,
            [](KnownOrbit& orbit, double) { return orbit.x() < 0 ? 1.0 : 0.0; }},
    Meaning{"Carter's constant", Role::kerr, "carter carters", "Q",
            [](double value) { return value >= 0; },
            [](KnownOrbit& orbit, double) {
              return std::abs(orbit.x()) == 1 ? 0 : orbit.constants().carter;
            }},
    Meaning{"the energy", Role::energy, "", "E en energy", [](double value) { return value > 0.5; },
            [](KnownOrbit& orbit, double) { return orbit.constants().energy; }},
    Meaning{"the angular momentum", Role::momentum, "", "L lz jz angularmomentum angmom",
            [](double value) { return std::abs(value) > 1; },
            [](KnownOrbit& orbit, double) { return orbit.constants().angular_momentum; }},
    // A small l that is a whole number is a multipole.
    Meaning{"the angular momentum", Role::derived, "", "l",
            [](double value) { return std::abs(value) > 1 && value != std::round(value); },
            [](KnownOrbit& orbit, double) { return orbit.constants().angular_momentum; }},
    Meaning{"the semi-major axis", Role::derived, "semimajoraxis semimajor", "a sma", is_length,
            [](KnownOrbit& orbit, double) { return orbit.p() / (1 - orbit.e() * orbit.e()); }},
    Meaning{"the periapsis", Role::derived,
            "periapsis periapse periastron pericenter pericentre perihelion peri rperi", "rp rmin",
            is_length, [](KnownOrbit& orbit, double) { return orbit.p() / (1 + orbit.e()); }},
    Meaning{"the apoapsis", Role::derived,
            "apoapsis apoapse apastron apoastron apocenter apocentre aphelion apo rapo", "ra rmax",
            is_length, [](KnownOrbit& orbit, double) { return orbit.p() / (1 - orbit.e()); }},
    Meaning{"the frequency", Role::derived, "",
            "omega momega omegaphi omegaorb frequency freq angularfrequency angularvelocity "
            "azimuthalfrequency",
            [](double value) { return is_fraction(std::abs(value)); },
            [](KnownOrbit& orbit, double) { return orbit.constants().omega_phi; }},
    Meaning{"the polar frequency", Role::derived, "", "omegatheta polarfrequency", is_fraction,
            [](KnownOrbit& orbit, double) { return orbit.constants().omega_theta; }},
    Meaning{"the radial frequency", Role::derived, "", "omegar radialfrequency", is_fraction,
            [](KnownOrbit& orbit, double) { return orbit.constants().omega_r; }},
    Meaning{"the speed", Role::speed, "", "v vinf vinfty vinfinity velocity speed", is_fraction,
            [](KnownOrbit& orbit, double) {
              return orbit.unbound() ? speed_of(orbit)
                                     : std::cbrt(std::abs(orbit.constants().omega_phi));
            }},
    Meaning{"the impact parameter", Role::impact, "impactparameter impact", "b", is_length,
            [](KnownOrbit& orbit, double) {
              return orbit.constants().angular_momentum / orbit.constants().energy /
                     (orbit.unbound() ? speed_of(orbit) : 1);
            }},
    Meaning{"the frequency in cycles", Role::excuse, "", "frequency freq", is_fraction,
            [](KnownOrbit& orbit, double) {
              return orbit.constants().omega_phi / (2 * std::numbers::pi);
            }},
    Meaning{"the post-Newtonian parameter", Role::excuse, "", "x y", is_fraction,
            [](KnownOrbit& orbit, double) {
              return std::pow(std::abs(orbit.constants().omega_phi), 2.0 / 3);
            }},
    Meaning{"the polar angle", Role::excuse, "", "theta thetamin thmin", is_angle,
            [](KnownOrbit&, double value) { return value > 2 ? 90 : std::numbers::pi / 2; }},
    Meaning{"the row's number", Role::excuse, "", "i", [](double value) { return value >= 0; },
            [](KnownOrbit& orbit, double value) {
              return value > orbit.row() ? orbit.row() + 1 : orbit.row();
            }},
};

}  // namespace

KnownOrbit::KnownOrbit(const Orbit& orbit, std::size_t row)
    : orbit_(orbit), row_(row), p_(orbit.p), e_(orbit.e) {
  if (!orbit.unbound()) return;
  p_ = e_ = unknown;
  OrbitConstants& constants = constants_.emplace(no_constants);
  try {
    const UnboundGeodesic geodesic = unbound_geodesic_of(orbit);
    constants.energy = geodesic.energy;
    constants.angular_momentum = geodesic.angular_momentum;
    // ℒ² (p − 3 − e²) = p², with p = r (1 + e) at periapsis.
    const double r = orbit_constants(geodesic).periapsis.value_or(unknown);
    const double lead = 1 + std::pow(r / constants.angular_momentum, 2);
    p_ = r * (r + 2 + std::sqrt((r + 2) * (r + 2) - 16 * lead)) / (2 * lead);
    e_ = p_ / r - 1;
  } catch (const InvalidInput&) {  // Its row fails, and says why.
  }
}

const OrbitConstants& KnownOrbit::constants() {
  if (constants_) return *constants_;
  try {
    return constants_.emplace(
        orbit_.in_kerr() ? orbit_constants(KerrGeodesic{orbit_.a, orbit_.p, orbit_.e, orbit_.x})
                         : orbit_constants({orbit_.p, orbit_.e}));
  } catch (const InvalidInput&) {
    return constants_.emplace(no_constants);
  }
}

std::span<const Meaning> meanings() { return every_meaning; }

}  // namespace chebwave::cli
