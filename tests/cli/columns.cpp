// Which column is taken for what.
#include <algorithm>
#include <random>
#include <tuple>

#include "refusal.hpp"
#include "table_rows.hpp"

namespace chebwave::cli {
namespace {

std::string rows_by(const std::string& columns, const std::string& table) {
  return rows_in(table, {}, "", columns);
}

TEST_CASE("the radius goes by its usual names") {
  const std::string name =
      GENERATE("r", "R", "r0", "r_0", "r0/M", "r / M", "radius [M]", "Radius (GM/c^2)", "$r_{0}/M$",
               "r₀", "r_Omega/M", "Orbital radius", "orbit_radius", "radius in M", "r_M",
               "radius (r/M)", "radius r0", "$r_{\\rm orb}$", "\\hat{r}", "1:r", "r [r_g]");
  CAPTURE(name);
  CHECK(rows_in("id," + name + "\nx,10\n") == "10 0|x\n");
  CHECK(rows_in("# " + name + "\tF_t\n10\t3e-5\n") == "10 0|3e-5\n");
  CHECK(rows_in("# " + name + "\n10\n") == "10 0\n");
}

TEST_CASE("p and e go by their usual names") {
  const std::string header = GENERATE(
      "p0,e0", "P_0,E_0", "p (M),ecc", "$p/M$,$e$", "Semi-latus rectum,Eccentricity",
      "semilatus_rectum [M],eccentricity (e)", "initial p,initial e", "semi-latus rectum p,e [-]");
  CAPTURE(header);
  CHECK(rows_in(header + "\n7,0.3\n") == "7 0.3\n");
}

TEST_CASE("a header may have a label, spaces in its names, or another separator") {
  const std::string header =
      GENERATE("# Format: radius flux", "# The columns are: r0/M, flux", "# radius energy flux",
               "# Format:\n# r0/M      \\Delta U * (M/mu)", "r [M] flux [1/M]",
               "orbital radius  total power", "# radius flux at infinity", "# 1: radius 2: flux",
               "# 1: radius (M)\n# 2: some flux", "# Flux against radius\n# r flux",
               "# [1] = r\n# [2] = flux\n# see the paper", "# r_0 \\Delta U \\alpha",
               "# G = c = M = q = 1, a = 0\nr flux");
  CAPTURE(header);
  CHECK(rows_in(header + "\n10 6e-5\n12 2e-5\n") == "10 0|6e-5\n12 0|2e-5\n");
  CHECK(rows_in("semi-latus rectum eccentricity\n7 0.3\n") == "7 0.3\n");
  CHECK(rows_in("name       r\nfirst one  10\nnext       12\n") == "10 0|first one\n12 0|next\n");
}

TEST_CASE("a comment that names too few columns gives only the orbit's") {
  const std::string table = "# r/M \\lambda_1 \\Delta\\chi\n10 1 2 3\n";
  CHECK(OrbitTable(table).other_names() == Cells{"column_2", "column_3", "column_4"});
  CHECK_THAT(notes_on(table), says("3 names for 4 columns"));
}

TEST_CASE("a column that may describe another orbit is refused, with the way to settle it") {
  const std::pair<const char*, const char*> cases[] = {
      {"r,a,spin\n10,0.9,0.5\n", "column 3 ('spin') is the spin"},
      {"r,a [km]\n10,0.9\n", "spin"},
      {"r,x,iota\n10,0.5,30\n", "has 60"},
      {"a,r,E\n0.9,10,0.956183\n", "column 3 ('E')"},
      {"r;q\n10;0,900\n", "spin"},
      {"r,$\\chi$\n10,-0.5\n", "spin"},
      {"r,BH spin\n10,0.5\n", "spin"},
      {"# a = 0.9\nr flux\n10 5e-5\n", "line 1: '# a = 0.9' gives a spin"},
      {"r a=0 a=0.9M\n10 1 2\n", "gives a spin"},
      {"p,e,iota [deg]\n10,0,30\n", "is the inclination"},
      {"p,e,i\n10,0,30\n", "may be the inclination"},
      {"p,e,cos(\\iota)\n10,0,0.5\n", "cosine"},
      {"p,e,Q\n10,0,3.5\n", "Carter"},
      {"radius,eccentricity\n10,0.3\n", "a radius means a circular orbit"},
      {"r0,E\n10,0.3\n", "a radius means a circular orbit"},
      {"p,E,L\n8,0.948683,3.57771\n", "column 2 ('E') may be the energy"},
      {"r,E,Lz\n10,0.952240,3.457299\n", "column 2 ('E')"},
      {"r,L_z/M\n10,-3.779645\n", "angular momentum"},
      {"r,M Omega\n10,0.0307477\n", "frequency"},
      {"p,e,e0\n10,0.1,0.2\n", "column 3 ('e0') may be the eccentricity"},
      {"p,e,periapsis\n10,0.25,9\n", "has 8"},
      {"a,e\n11,0.3\n", "'a' may be the spin or the semi-major axis"},
      {"r_min,r_max\n8,12\n", "'r_max' may be the apoapsis"},
      {"# radius scan\n# Omega flux\n0.03 6e-5\n", "'Omega' may be the frequency"},
      {"p,flux\n10,6e-5\n", "needs p and e"},
      {"radius [km]\n100\n", "the unit '[km]'"},
      {"r/2M\n10\n", "the unit"},
      {"r_km,flux\n100,1\n", "the unit"},
      {"# r [km]\n100 5\n", "line 1"},
      {"p,e (%)\n10,0.5\n", "the unit"},
      {"# Flux against radius\n10 6.15e-5 20\n", "may be a title"},
      {"# Scalar flux radius\n10 6.15e-5 20\n", "may be a title"},
      {"# Format: radius flux\n10\n", "--columns"},
      {"10\t0.\t6.15e-5\t1.9e-3\n", "no header"},
      {"p,e\n10\t0.\t6.15e-5\t1.9e-3\n", "do not fit the rows"}};
  for (const auto& refused : cases) {
    CAPTURE(refused.first);
    check_refused([&] { rows_in(refused.first); }, refused.second);
    check_refused([&] { rows_in(refused.first); }, "--columns");
  }
  check_refused([] { rows_in("r,flux\nkm,W\n100,1\n"); }, "line 2: column 1 ('r') is in 'km'");
}

TEST_CASE("a column that agrees with the orbit, or cannot describe one, passes through") {
  // E, L and the frequencies are those of the closed forms, or of quadrature, for these orbits.
  const std::tuple<const char*, const char*, const char*> cases[] = {
      {"a,p,e,x\n0,10,0,1\n", "10 0|0|1\n", "column 1 ('a') is checked as the spin"},
      {"p,e,a\n10,0,12.5\n", "10 0|12.5\n", "cannot be the spin"},
      {"p,e,a\n10,0,first\n", "10 0|first\n", "cannot be the spin"},
      {"p,e,a\n7.5,0.5,10\n", "7.5 0.5|10\n", "checked as the semi-major axis"},
      {"r,ecc\n10,0\n", "10 0|0\n", "checked as the eccentricity"},
      {"p,E,e,L\n8,0.948683,0,3.57771\n", "8 0|0.948683|3.57771\n", "checked as the energy"},
      {"P,E\n20,0.95\n", "20 0.95\n", "column 2 ('E') is the eccentricity"},
      {"radius,omega\n10,0.032\n", "10 0|0.032\n", "checked as the frequency"},
      {"p,e,omega_r\n10,0.5,0.01448\n", "10 0.5|0.01448\n", "checked as the radial frequency"},
      {"radius,x\n10,0.1\n", "10 0|0.1\n", "post-Newtonian"},
      {"i,radius\n1,10\n2,12\n", "10 0|1\n12 0|2\n", "row's number"},
      {"p,e,r\n10,0.25,8\n", "10 0.25|8\n", "checked as the radius"},
      {"p,e,l,energy\n10,0,2,6e-5\n", "10 0|2|6e-5\n", "cannot be the energy"},
      {"radius,r [km]\n10,14.8\n", "10 0|14.8\n", "passes through unchecked"},
      {"r,carter_infinity\n10,0.5\n", "10 0|0.5\n", "column 1 ('r') is the radius"},
      {"r,spin flux\n10,0.5\n", "10 0|0.5\n", "column 1 ('r') is the radius"}};
  for (const auto& [table, rows, note] : cases) {
    CHECK(rows_in(table) == rows);
    CHECK_THAT(notes_on(table), says(note));
  }
}

TEST_CASE("unbound orbits go by v and b, or by energy and angular momentum") {
  for (const std::string header :
       {"v,b", "v_inf,b/M", "$v_\\infty$ [c],impact parameter", "speed,b [M]"}) {
    CHECK(OrbitTable(header + "\n0.5,10\n").orbits() ==
          std::vector<Orbit>{{0.5, 10, 0, 1, Given::v_and_b}});
  }
  for (const std::string header : {"energy,angular_momentum", "E,L", "E/mu,L_z"}) {
    CHECK(OrbitTable(header + "\n1,0\n").orbits() ==
          std::vector<Orbit>{{1, 0, 0, 1, Given::energy_and_momentum}});
  }
  CHECK(rows_by("b,v", "10 0.5\n") == "0.5 10\n");
  CHECK(rows_in("p,e,v,b\n10,0,0.316,7\n") == "10 0|0.316|7\n");
  CHECK_THAT(notes_on("v,b,L,r_min\n0.2,21,4.2866,4.9823\n"),
             says("checked as the angular momentum") && says("checked as the periapsis"));
  check_refused([] { rows_in("v,b,E\n0.5,10,1.3\n"); }, "column 3 ('E')");
  check_refused([] { rows_in("v [km/s],b\n0.5,10\n"); }, "the unit");
  check_refused([] { rows_in("E,L\n0.95,3.8\n"); }, "not unbound");
  check_refused([] { rows_in("v,b\n0.5,10\n# E,L\n1.1,6\n"); }, "a second header");
}

TEST_CASE("columns a and x give the orbit, and other columns are checked against that orbit") {
  const std::pair<const char*, const char*> cases[] = {
      {"a,p,e,x\n0.9,10,0,1\n", "10 0 a 0.9 x 1|0.9|1\n"},
      {"a,p,e,x\n0,10,0,1\n0,10,0,-1\n", "10 0|0|1\n10 0 a 0 x -1|0|-1\n"},
      {"r;Spin\n10;-0,900\n", "10 0 a -0.9 x 1|-0,900\n"},
      {"# a = 0.9\nr0/M a/M x_I\n10 0.9 0.5\n", "10 0 a 0.9 x 0.5|0.9|0.5\n"},
      {"r,a\n10,1e-12\n10,0.9M\n",
       "10 0 a 1e-12 x 1|1e-12\nline 3: a is not a number: 0.9M|0.9M\n"},
      {"r,spin\n10,high\n", "line 2: a is not a number: high|high\n"},
      {"r,x,inclination\n10,0.5,60\n", "10 0 a 0 x 0.5|0.5|60\n"},
      {"a,p,e,x,Q\n0.9,6,0.3,0.5,7.11166\n", "6 0.3 a 0.9 x 0.5|0.9|0.5|7.11166\n"}};
  for (const auto& [table, rows] : cases) CHECK(rows_in(table) == rows);
  CHECK(rows_by("a,p,e,x", "0.9 10 0 -1\n") == "10 0 a 0.9 x -1|0.9|-1\n");
  CHECK_THAT(notes_on("a,r\n0.9,10\n"), says("column 1 ('a') is the spin"));
}

TEST_CASE("--columns names the columns of a table with no header") {
  const std::string table =
      GENERATE("7.5\t0.25\tx\n10\t0.\ty\n", "7,5;0,25;x\n10;0;y\n", "7.5, 0.25, x\n10, 0, y\n",
               "My orbits\n# as of May\n 7,5 0,25 x\n10 0 y # round\n",
               "7.5\t\t0.25\tx\n10.00000000\t0\t\ty\n");
  CAPTURE(table);
  for (const char* columns : {"p,e", "p,e,_", "p0, ecc, name"}) {
    CHECK(rows_by(columns, table) == "7.5 0.25|x\n10 0|y\n");
  }
  CHECK(rows_by("_,r", "0,10\n1,12\n") == "10 0|0\n12 0|1\n");
  CHECK(rows_by("p,e", "7,?\n8,0\n") == "line 1: e is not a number: ?\n8 0\n");
  CHECK(rows_in("7,5\n", ',', "", "radius") == "7.5 0\n");
}

TEST_CASE("--columns overrides a header, as far as it goes") {
  CHECK(rows_by("radius", "# Flux against radius\n10 6.15e-5 20\n") == "10 0|6.15e-5|20\n");
  CHECK(rows_by("p,e", "radius,eccentricity\n10,0.3\n") == "10 0.3\n");
  CHECK(rows_by("p,e", "p,e\n10\t0.\t6e-5\n") == "10 0|6e-5\n");
  CHECK(OrbitTable("a,p,e,b,c\n0.9,10,0,1,2\n", {}, "_,p,e,id").other_names() ==
        Cells{"a", "id", "c"});
  const std::tuple<const char*, const char*, const char*> refused[] = {
      {"p,e", "u,v,q\n10,0,0.9\n", "with --columns p,e,_"},
      {"q,p,e", "0.9 10 0\n", "call it a"},
      {"p,_", "10 0\n", "gives no orbit"},
      {"p,,e", "10 0 0\n", "an empty name"},
      {"p,e,_", "10 0\n", "no row has 3 or more cells"},
      {"radius", "7,5\n", "may be one number or two"}};
  for (const auto& bad : refused) {
    check_refused([&] { rows_by(get<0>(bad), get<1>(bad)); }, get<2>(bad));
  }
}

TEST_CASE(
    "in any layout the orbit is read, and a spin is read, or refused until the advice is "
    "followed") {
  std::mt19937 random(3);
  const auto any_of = [&](const Cells& choices) { return choices[random() % choices.size()]; };
  for (int trial = 0; trial < 300; ++trial) {
    const std::string p = shortest(7 + random() % 1000 / 4.0);
    const std::string e = shortest(random() % 4 / 16.0);
    const std::string spin = any_of({"0", "0.0", "0.9", "-0.25"});
    const std::string spin_name = any_of({"a", "a/M", "q", "chi", "Spin", "a [M]"});
    const bool is_read = to_number(spin) != 0 && spin_name != "q" && spin_name != "chi";
    std::vector<std::pair<std::string, std::string>> columns{
        {any_of({"p", "P", "p0", "p/M", "p (M)", "$p_0$", "semi-latus rectum"}), p},
        {any_of({"e", "e_0", "ecc", "Eccentricity"}), e},
        {spin_name, spin},
        {any_of({"flux", "\\dot{E}", "F_r", "dE/dt"}), "6e-5"}};
    std::shuffle(columns.begin(), columns.end(), random);
    const std::string separator = any_of({",", ", ", "\t", "\t\t", "|", " ", "   "});
    std::string header;
    std::string row;
    for (const auto& [name, cell] : columns) {
      header += (header.empty() ? "" : separator) + name;
      row += (row.empty() ? "" : separator) + cell;
    }
    const std::string table =
        detail::text(any_of({"", "# Flux against p and e\n", "Table 2\n\n"}),
                     any_of({"", "# ", "% Format: "}), header, '\n', row, '\n');
    CAPTURE(table);
    std::string advice;
    try {
      static_cast<void>(OrbitTable(table));
    } catch (const InvalidInput& refusal) {
      advice = refusal.what();
      advice.erase(0, advice.rfind("--columns ") + 10);
      std::erase(advice, '\'');
    }
    CHECK(advice.empty() == (to_number(spin) == 0 || is_read));
    CHECK(rows_by(advice, table)
              .starts_with(detail::text(p, ' ', e, is_read ? " a " + spin + " x 1|" : "|")));
  }
}

}  // namespace
}  // namespace chebwave::cli
