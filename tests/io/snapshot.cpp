#include <sys/file.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <bit>
#include <chebwave/io/hdf5.hpp>
#include <csignal>
#include <cstdlib>
#include <fstream>

#include "hyperbolic/equations.hpp"

using namespace fixtures;
namespace fs = std::filesystem;

namespace {

class Folder {
 public:
  Folder() {
    std::string name = fs::temp_directory_path() / "chebwave-io-XXXXXX";
    REQUIRE(::mkdtemp(name.data()) != nullptr);
    path_ = name;
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() { fs::remove_all(path_); }

  fs::path operator/(const char* name) const { return path_ / name; }
  [[nodiscard]] auto count() const { return std::distance(fs::directory_iterator(path_), {}); }

  /// Runs Python with the file s.h5 of this folder open as f, and returns whether it succeeded.
  [[nodiscard]] bool python(const std::string& code) const {
    std::ofstream(path_ / "s.py") << "import h5py, numpy, os\n"
                                  << "os.chdir(os.path.dirname(__file__))\n"
                                  << "with h5py.File('s.h5', 'r+') as f:\n  " << code << '\n';
    const char* interpreter = std::getenv("CHEBWAVE_PYTHON");
    const pid_t child = ::fork();
    if (child == 0) {
      ::execlp(interpreter, interpreter, (path_ / "s.py").c_str(), nullptr);
      ::_exit(127);
    }
    int status = 1;
    ::waitpid(child, &status, 0);
    return status == 0;
  }

 private:
  fs::path path_;
};

std::string contents(const fs::path& path) {
  std::string bytes(fs::file_size(path), 0);
  std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  return bytes;
}

bool has_python() {
  const char* interpreter = std::getenv("CHEBWAVE_PYTHON");
  if (interpreter != nullptr && *interpreter != 0) return true;
  WARN("Skipped: set CHEBWAVE_PYTHON to a Python with h5py");
  return false;
}

template <class Number>
struct Drift {
  static constexpr int fields = 2;
  using Scalar = Number;
  static cw::Fields<2, cw::detail::RealOf<Number>> speeds() { return {1, -1}; }
};

template <class Scalar, class Real = cw::detail::RealOf<Scalar>>
auto drift_on(const std::vector<int>& degrees = {3, 4}, Real middle = 1) {
  const cw::MultiDomainGrid grid{
      std::vector<DomainOf<Real>>(degrees.begin(), degrees.end()),
      degrees.size() == 1 ? std::vector<Real>{0, 2} : std::vector<Real>{0, middle, 2}};
  return cw::FirstOrderHyperbolicSystem{Drift<Scalar>{}, grid, cw::PenaltyInterface{},
                                        cw::Outgoing{}};
}

/// Saves u = (x/3, column + i x/7) at t = 1/3, loads it, and has h5py check it.
template <class Scalar, class Real = cw::detail::RealOf<Scalar>>
void check_round_trip(const std::string& dtype) {
  const Folder folder;
  const auto system = drift_on<Scalar>();
  const auto u = system.sample(
      [](Real x, int column) {
        return cw::Fields<2, Scalar>{
            x / 3, cw::detail::convert<Scalar>(std::complex<Real>(column, x / 7))};
      },
      3);
  cw::save_snapshot(folder / "s.h5", system, u, Real(1) / 3);
  const auto snapshot = cw::load_snapshot(folder / "s.h5", system);
  CHECK(snapshot.time == Real(1) / 3);
  REQUIRE(snapshot.u.size() == u.size());
  CHECK(std::equal(u.data(), u.data() + u.size(), snapshot.u.data()));
  if (!has_python()) return;
  CHECK(folder.python(
      "u, x = f['u'][:], f['x'][:]; assert u.dtype == numpy." + dtype +
      " and u.shape == (2, 9, 3)\n"
      "  assert (u[0, :, 1] == x / 3).all() and (u[1, 5].real == [0, 1, 2]).all()\n"
      "  assert u.dtype.kind != 'c' or (u[1, :, 2].imag == x / 7).all()\n"
      "  assert list(f['degrees']) == [3, 4] and list(f['edges']) == [0, 1, 2]\n"
      "  assert f['time'][0] == x[3] / 3 and f.attrs['chebwave_snapshot_version'] == 1"));
}

}  // namespace

TEST_CASE("Variables are stored, in version 2, and the run goes on bit for bit") {
  const Folder folder;
  const System<Bead> system{{},
                            grid_of({8, 9}, {-1, 0, 1}),
                            cw::PenaltyInterface{cw::Jump{1, Bead::jump}},
                            cw::Outgoing{}};
  auto u = system.sample([](double x, int k, int d) { return Bead::exact(x, 0, d, k + 1); }, 2, 0,
                         {0, 2});
  cw::evolve(system, u, cw::RK4{}, {.until = 1, .every = 0.5, .tolerance = 1e-8},
             [&](const auto& now, double t) {
               if (t == 0.5) cw::save_snapshot(folder / "s.h5", system, now, t);
             });
  auto loaded = cw::load_snapshot(folder / "s.h5", system);
  cw::evolve(system, loaded.u, cw::RK4{},
             {.from = loaded.time, .until = 1, .every = 0.5, .tolerance = 1e-8});
  CHECK(distance(loaded.u, u) == 0);

  const System<Pair> plain{{}, system.grid(), cw::PenaltyInterface{}, cw::Outgoing{}};
  CHECK_REFUSED(cw::load_snapshot(folder / "s.h5", plain), "has 2 variables but the system has 0");
  if (has_python()) {
    CHECK(folder.python(
        "assert f.attrs['chebwave_snapshot_version'] == 2 and f['variables'].shape == (2, 2)"));
  }
  cw::save_snapshot(folder / "s.h5", plain, plain.zeros(), 0);
  CHECK_REFUSED(cw::load_snapshot(folder / "s.h5", system), "has 0 variables but the system has 2");
}

TEST_CASE("A snapshot keeps every bit, and h5py reads it", "[slow]") {
  check_round_trip<double>("float64");
  check_round_trip<std::complex<double>>("complex128");
  check_round_trip<long double>("longdouble");
}

TEST_CASE("A restart from a file continues bit for bit") {
  const Folder folder;
  const Grid grid = grid_of({9, 12}, {-1, 0, 1})
                        .mapped(0, cw::KosloffTalEzer{0.5})
                        .moving([](double t, auto edges) {
                          edges[1] = {std::sin(t) / 3, std::cos(t) / 3};
                        });
  const cw::Jump jump{1, [](double t, int column) {
                        return cw::Fields<2>{std::sin(t), t * column};
                      }};
  const System<Pair> system{{.mixing = 2}, grid, cw::PenaltyInterface{jump}, cw::Outgoing{}};
  const cw::ExponentialFilter filter;
  auto whole = system.zeros(2);
  cw::evolve(system, whole, cw::RK4{}, filter, {.until = 2, .every = 0.1},
             [&](const auto& u, double t) {
               if (t < 0.75) cw::save_snapshot(folder / "s.h5", system, u, t);
             });
  auto [u, t] = cw::load_snapshot(folder / "s.h5", system);
  REQUIRE(t == 7 * 0.1);
  cw::evolve(system, u, cw::RK4{}, filter, {.from = t, .until = 2, .every = 0.1});
  CHECK(distance(u, whole) == 0);
  CHECK(distance(u, system.zeros(2)) > 0.1);
  CHECK(folder.count() == 1);
}

TEST_CASE("A write that is cut off leaves the earlier file whole") {
  const Folder folder;
  const auto system = drift_on<double>();
  cw::save_snapshot(folder / "s.h5", system, system.zeros(), 1);
  for (const bool killed : {false, true}) {  // as by a full disk, and then by a signal
    const pid_t child = ::fork();
    if (child == 0) {
      const rlimit size{3000, 3000};
      const rlimit core{0, 0};
      ::setrlimit(RLIMIT_FSIZE, &size);
      ::setrlimit(RLIMIT_CORE, &core);
      std::signal(SIGXFSZ, killed ? SIG_DFL : SIG_IGN);
      const auto message = refusal<cw::RunFailure>(
          [&] { cw::save_snapshot(folder / "s.h5", system, system.zeros(50), 2); });
      ::_exit(message.find("earlier file is unchanged") == std::string::npos ? 1 : 0);
    }
    int status = 1;
    ::waitpid(child, &status, 0);
    CHECK((killed ? WIFSIGNALED(status) && WTERMSIG(status) == SIGXFSZ : status == 0));
    CHECK(cw::load_snapshot(folder / "s.h5", system).time == 1);
    if (!killed) CHECK(folder.count() == 1);
  }
}

TEST_CASE("Saving follows a link, keeps permissions, and refuses what is not a file") {
  const Folder folder;
  const auto system = drift_on<double>();
  const auto save = [&](const char* name, double t) {
    cw::save_snapshot(folder / name, system, system.zeros(), t);
  };
  save("a é.h5", 1);
  fs::permissions(folder / "a é.h5", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("a é.h5", folder / "link");
  save("link", 2);
  CHECK(cw::load_snapshot(folder / "a é.h5", system).time == 2);
  CHECK(fs::status(folder / "a é.h5").permissions() ==
        (fs::perms::owner_read | fs::perms::owner_write));
  fs::create_symlink("new.h5", folder / "dangling");
  save("dangling", 3);
  CHECK(cw::load_snapshot(folder / "new.h5", system).time == 3);
  fs::create_symlink("loop", folder / "loop");
  CHECK_REFUSED(save("loop", 0), "not a regular file");
  CHECK_REFUSED(save("missing/s.h5", 0), "No such file or directory");
  CHECK_REFUSED(save(".", 0), "not a regular file");
  CHECK_REFUSED(save("s.h5", NAN), "must be finite");
}

TEST_CASE("A snapshot of another system is refused") {
  const Folder folder;
  const auto load = [&](const auto& system) { return cw::load_snapshot(folder / "s.h5", system); };
  const auto system = drift_on<double>();
  CHECK_REFUSED(load(system), "No such file or directory");
  cw::save_snapshot(folder / "s.h5", system, system.zeros(), 0);
  CHECK_REFUSED(load(drift_on<double>({3})), "has 2 domains but the system has 1");
  CHECK_REFUSED(load(drift_on<double>({4, 3})), "degree 3 in domain 0 but the system has 4");
  CHECK_REFUSED(load(drift_on<double>({3, 4}, 1 + 1e-9)), "has a node at x = 0.25 where");
  CHECK_REFUSED(load(drift_on<std::complex<double>>()), "but the system has complex numbers");
  CHECK_REFUSED(load(System<Wave>{{}, system.grid(), cw::PenaltyInterface{}, cw::Outgoing{}}),
                "has 2 fields but the system has 3");
  if (sizeof(long double) > sizeof(double))
    CHECK_REFUSED(load(drift_on<long double>()), "holds real numbers of 64 bits");
}

TEST_CASE("A damaged, foreign or newer file is refused", "[slow]") {
  const Folder folder;
  const auto system = drift_on<double>();
  const auto save = [&] {
    cw::save_snapshot(folder / "s.h5", system, system.sample([](double) {
      return cw::Fields<2>{pi, pi};
    }),
                      0);
  };
  const auto load = [&] { return cw::load_snapshot(folder / "s.h5", system); };
  save();
  const std::string bytes = contents(folder / "s.h5");
  std::string flipped = bytes;
  const auto pattern = std::bit_cast<std::array<char, 8>>(pi);
  flipped.at(bytes.find(pattern.data(), 0, pattern.size())) ^= 1;
  for (const std::string& damaged :
       {flipped, bytes.substr(0, bytes.size() - 9), std::string("t,u\n0,1\n"), std::string()}) {
    std::ofstream(folder / "s.h5", std::ios::binary) << damaged;
    CHECK_REFUSED(load(), "is damaged or not a snapshot");
  }

  if (!has_python()) return;
  for (const auto& [edit, words] :
       {std::pair{"f.attrs['chebwave_snapshot_version'] = 3",
                  "version 3 but this chebwave reads up to 2"},
        {"f['u'][0, 0, 0] = 1", "its \"u\" fails its checksum"},
        {"del f.attrs['chebwave_snapshot_version']", "not a chebwave snapshot"},
        {"u = f['u'][:, 1:]; del f['u']; f['u'] = u", "its \"u\" cannot be read"}}) {
    save();
    REQUIRE(folder.python(edit));
    CHECK_THAT(refusal(load), ContainsSubstring(words));
  }
  save();
  REQUIRE(folder.python(
      "import zlib; assert f['u'].attrs['crc32'] == zlib.crc32(f['u'][:].astype('<f8'))\n"
      "  f['u'][0, 0, 0] = 1; del f['u'].attrs['crc32']"));
  CHECK(load().u(0, 0) == 1);
}

TEST_CASE("No flipped bit loads a wrong value", "[slow]") {
  const Folder folder;
  const auto system = drift_on<double>();
  const auto u = system.sample([](double x) { return cw::Fields<2>{pi + x, x - pi}; }, 3);
  cw::save_snapshot(folder / "s.h5", system, u, pi);
  std::string bytes = contents(folder / "s.h5");
  constexpr int wrong_value = 10;
  int tried = 0;
  // Nearly all that the file says is in bytes that are not 0, or beside them.
  for (std::size_t at = 1; at < bytes.size(); ++at) {
    if (bytes[at] == 0 && bytes[at - 1] == 0) continue;
    const auto bit = static_cast<char>(1U << (tried++ % 8));
    bytes[at] ^= bit;
    std::ofstream(folder / "s.h5", std::ios::binary) << bytes;
    bytes[at] ^= bit;
    const pid_t child = ::fork();  // HDF5 itself may crash.
    if (child == 0) {
      const rlimit core{0, 0};
      ::setrlimit(RLIMIT_CORE, &core);
      ::alarm(2);
      ::close(STDERR_FILENO);
      for (const int fault : {SIGSEGV, SIGABRT, SIGFPE, SIGBUS}) std::signal(fault, SIG_DFL);
      try {
        const auto loaded = cw::load_snapshot(folder / "s.h5", system);
        ::_exit(loaded.time == pi && loaded.u.cols() == 3 && (loaded.u == u).all() ? 0
                                                                                   : wrong_value);
      } catch (...) {
        ::_exit(0);
      }
    }
    int status = 0;
    ::waitpid(child, &status, 0);
    CAPTURE(at);
    CHECK_FALSE((WIFEXITED(status) && WEXITSTATUS(status) == wrong_value));
  }
  CHECK(tried > 500);
}

TEST_CASE("A snapshot that another program has locked is called locked") {
  const Folder folder;
  const auto system = drift_on<double>();
  cw::save_snapshot(folder / "s.h5", system, system.zeros(), 1);
  const int writer = ::open((folder / "s.h5").c_str(), O_RDWR | O_CLOEXEC);
  REQUIRE(::flock(writer, LOCK_EX) == 0);
  CHECK_REFUSED(cw::load_snapshot(folder / "s.h5", system), "has locked it");
  ::close(writer);
  CHECK(cw::load_snapshot(folder / "s.h5", system).time == 1);
}

TEST_CASE("A snapshot that release 1.0.0 wrote opens whole") {
  using Complex = std::complex<double>;
  const auto system = drift_on<Complex>();
  const auto [u, t] = cw::load_snapshot(fs::path(CHEBWAVE_RELEASE_DATA) / "snapshot.h5", system);
  const auto written = system.sample(
      [](double x, int column) {
        return cw::Fields<2, Complex>{x / 3, Complex(column, x / 7)};
      },
      3);
  CHECK(t == 1.0 / 3);
  REQUIRE(u.cols() == 3);
  CHECK((u - written).abs().maxCoeff() < 1e-15);
}
