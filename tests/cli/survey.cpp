#include "cli/survey/survey.hpp"

#include <sys/resource.h>

#include <csignal>
#include <new>

#include "toy_survey.hpp"

namespace chebwave::cli {
namespace {

/// While it lives, the disk is full for any file that reaches `bytes`.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) {
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    getrlimit(RLIMIT_FSIZE, &usual_);
    const rlimit limit{bytes, usual_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  FileSizeLimit(const FileSizeLimit&) = delete;
  FileSizeLimit& operator=(const FileSizeLimit&) = delete;
  ~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &usual_); }

 private:
  rlimit usual_{};
};

TEST_CASE_METHOD(ToySurvey, "rows come in input order, each with its status and its other cells") {
  folder.write("in.csv", "square;p;e;=x\na;8;0,75;=1+1\nb;5;0;\nc;9;0;-1\nd;?;0;\ne;8;0,75;x,y\n");
  CHECK(run() == ExitStatus::unconverged);
  CHECK(results() ==
        "p,e,status,square,third,input_square,'=x,chebwave_version\n"
        "8,0.75,ok,64,2.5000000000000000e-01,a,'=1+1,now\n"
        "5,0,failed: p = 5 too small - raise it,,,b,,now\n"
        "9,0,unconverged,81,0,c,-1,now\n"
        ",,failed: line 5: p is not a number: ?,,,d,,now\n"
        "8,0.75,ok,64,2.5000000000000000e-01,e,\"x,y\",now\n");
  CHECK(computed.size() == 3);
  CHECK(folder.names() == std::set<std::string>{"in.csv", "out.csv", "out.csv.journal"});
}

TEST_CASE_METHOD(ToySurvey, "a survey's output can be the table of another") {
  folder.write("in.csv", "p,e,version,chebwave_version\n7,0,mine,0.5\n");
  run();
  CHECK(results() ==
        "p,e,status,square,third,version,input_chebwave_version,chebwave_version\n"
        "7,0,ok,49,0,mine,0.5,now\n");
}

TEST_CASE_METHOD(ToySurvey, "the dearest orbits go first") {
  CHECK(run() == ExitStatus::done);
  CHECK(computed == std::vector<double>{8, 11, 10, 7});
}

TEST_CASE("the output does not depend on the number of threads") {
  std::string table = "p,e\n";
  for (int i = 0; i < 300; ++i) table += detail::text(6 + i * 0.37, ',', i % 7 * 0.1, '\n');
  std::set<std::string> outputs;
  for (const int threads : {1, 2, 7}) {
    ToySurvey survey;
    survey.folder.write("in.csv", table);
    survey.options.threads = threads;
    survey.run();
    CHECK(survey.computed.size() == 300);
    outputs.insert(survey.folder.read("out.csv"));
  }
  CHECK(outputs.size() == 1);
}

TEST_CASE_METHOD(ToySurvey, "a journal cut at any byte keeps its whole lines", "[slow]") {
  run();
  const std::string output = folder.read("out.csv");
  const std::string journal = folder.read("out.csv.journal");
  for (std::size_t size = 0; size < journal.size(); ++size) {
    CAPTURE(size);
    const std::string cut = journal.substr(0, size);
    folder.remove("out.csv");
    folder.write("out.csv.journal", cut);
    run();
    const auto orbit_lines = std::max(0L, std::count(cut.begin(), cut.end(), '\n') - 3);
    CHECK(std::ssize(computed) == 4 - orbit_lines);
    CHECK(folder.read("out.csv") == output);
    CHECK(folder.read("out.csv.journal") == journal);
  }
}

TEST_CASE_METHOD(ToySurvey, "a damaged record is computed again, and no other") {
  run();
  const std::string output = folder.read("out.csv");
  std::string journal = folder.read("out.csv.journal");
  journal.replace(journal.find("\t121,"), 5, "\t122,");
  folder.write("out.csv.journal", journal);
  run();
  CHECK(computed == std::vector<double>{11});
  CHECK(folder.read("out.csv") == output);
}

TEST_CASE_METHOD(ToySurvey, "a survey continues after the disk was full") {
  folder.write("in.csv", "p,e,note\n7,0," + std::string(600, 'x') + "\n8,0.75,\n10,0.25,\n");
  run();
  const std::string output = folder.read("out.csv");
  folder.remove("out.csv");
  folder.remove("out.csv.journal");
  // Full in the heading, in the second record, and in the output.
  const auto [bytes, lost] = GENERATE(table<rlim_t, std::size_t>({{10, 3}, {200, 2}, {600, 0}}));
  const auto run_on_full_disk = [&, limit = bytes] {
    const FileSizeLimit full(limit);
    run();
  };
  CHECK_THROWS_AS(run_on_full_disk(), RunFailure);
  CHECK(folder.names() == std::set<std::string>{"in.csv", "out.csv.journal"});
  CHECK(run() == ExitStatus::done);
  CHECK(computed.size() == lost);
  CHECK(folder.read("out.csv") == output);
}

TEST_CASE_METHOD(ToySurvey, "a lack of memory stops the run, and is not stored as a result") {
  before_orbit = [&] {
    if (computed.size() == 2) throw std::bad_alloc();
  };
  options.threads = GENERATE(1, 2);
  CHECK_THROWS_AS(run(), RunFailure);
  before_orbit = [] {};
  CHECK(run() == ExitStatus::done);
  CHECK(computed.size() == 2);
}

TEST_CASE_METHOD(ToySurvey, "a table may grow, and its impossible orbits may be corrected") {
  folder.write("in.csv", "radius\n7\n1\n");
  CHECK(run() == ExitStatus::unconverged);
  folder.write("in.csv", "radius\n12\n7\n");
  CHECK(run() == ExitStatus::done);
  CHECK(computed == std::vector<double>{12});
  CHECK(results() ==
        "p,e,status,square,third,chebwave_version\n12,0,ok,144,0,now\n7,0,ok,49,0,now\n");
}

TEST_CASE_METHOD(ToySurvey, "a survey does not overwrite what is not its own") {
  SECTION("an output") {
    folder.write("out.csv", "thesis");
    check_refusal("did not write it");
  }
  SECTION("a plot") {
    folder.write("map.svg", "thesis");
    options.plot = folder / "map.svg";
    check_refusal("map.svg exists");
  }
  SECTION("a journal") {
    folder.write("out.csv.journal", "dear diary");
    check_refusal("is not a survey's journal");
  }
  SECTION("its input") {
    options.output = options.input;
    check_refusal("the table of orbits itself");
  }
  SECTION("its output, once edited") {
    run();
    folder.write("out.csv", folder.read("out.csv") + "a remark\n");
    check_refusal("was changed since");
  }
  SECTION("a file that appears while it runs") {
    before_orbit = [&] { folder.write("out.csv", "thesis"); };
    CHECK_THROWS_AS(run(), RunFailure);
    CHECK(folder.read("out.csv") == "thesis");
  }
}

TEST_CASE_METHOD(ToySurvey, "a survey does not mix in other results") {
  run();
  SECTION("of other settings") {
    quantity.settings = "toy 2";
    check_refusal("other settings (toy), not with these (toy 2)");
  }
  SECTION("of another table") {
    folder.write("in.csv", "p,e\n7,0\n");
    check_refusal("belongs to another table");
  }
  SECTION("of another format") {
    std::string journal = folder.read("out.csv.journal");
    folder.write("out.csv.journal", journal.replace(journal.find("format 2"), 8, "format 3"));
    check_refusal("has format '3'");
  }
}

TEST_CASE_METHOD(ToySurvey, "two surveys do not share an output") {
  ToySurvey second;
  second.options = options;
  before_orbit = [&] { second.check_refusal("another survey is running"); };
  CHECK(run() == ExitStatus::done);
  CHECK(computed.size() == 4);
}

TEST_CASE_METHOD(ToySurvey, "a survey redraws its own map") {
  options.plot = folder / "map.svg";
  run();
  folder.write("in.csv", folder.read("in.csv") + "12,0.1\n");
  run();
  CHECK_THAT(folder.read("map.svg"), Catch::Matchers::ContainsSubstring("Survey: 5 orbits"));
}

}  // namespace
}  // namespace chebwave::cli
