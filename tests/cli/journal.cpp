// A survey that several versions work on.
#include "cli/survey/journal.hpp"

#include "toy_survey.hpp"

namespace chebwave::cli {
namespace {

std::string journal_line(const std::string& entry) {
  return Digest().add(entry).text() + '\t' + entry + '\n';
}

/// Version 0.7 has finished p = 7, with numbers that no version would compute again.
struct OldSurvey : ToySurvey {
  std::string begun = "chebwave survey journal, format 1\nchebwave 0.7 toy\n" +
                      journal_line("7\t0\tunconverged\t-1,-2");

  OldSurvey() {
    folder.write("in.csv", "r\n7\n8\n");
    continue_with("");
  }

  void continue_with(const std::string& lines) const {
    folder.write("out.csv.journal", begun + lines);
  }
};

TEST_CASE_METHOD(OldSurvey, "an earlier version's rows are kept, and marked as its own") {
  run();
  CHECK(computed == std::vector<double>{8});
  const std::string expected =
      "p,e,status,square,third,chebwave_version\n7,0,unconverged,-1,-2,0.7\n8,0,ok,64,0,now\n";
  CHECK(results() == expected);
  CHECK(folder.read("out.csv.journal").starts_with(begun));
  run();
  CHECK(computed.empty());
  CHECK(results() == expected);
}

TEST_CASE_METHOD(OldSurvey, "new columns are empty in the rows of each earlier version") {
  folder.write("in.csv", "r\n7\n8\n10\n");
  const Maker middle{"0.8", {"third", "cube"}};
  continue_with(journal_line("format\t2\t" + middle.line()) +
                journal_line(middle.mark() + "\t8\t0\tok\t-3,-4"));
  quantity.columns = {"square", "cube", "third"};
  quantity.compute = [](const Orbit&, int) { return OrbitResult{true, {{1, 2, 3}}}; };
  run();
  CHECK(results() ==
        "p,e,status,square,cube,third,chebwave_version\n"
        "7,0,unconverged,-1,,-2,0.7\n8,0,ok,,-4,-3,0.8\n10,0,ok,1,2,3,now\n");
}

TEST_CASE_METHOD(OldSurvey, "a record whose columns are unknown is computed again") {
  const Maker lost{"0.8", {"third", "square"}};
  continue_with(journal_line(lost.mark() + "\t8\t0\tok\t-3,-4") + journal_line("8\t0\tok\t1,2,3"));
  run();
  CHECK(computed == std::vector<double>{8});
}

TEST_CASE_METHOD(OldSurvey, "a total that an earlier version computed does not stop the survey") {
  folder.write("in.csv", "r,name\n7,a\n8,b\n15,Total\n");
  continue_with(journal_line("15\t0\tok\t225,0"));
  run();
  CHECK(results().ends_with("\n8,0,ok,64,0,b,now\n"));
}

TEST_CASE_METHOD(OldSurvey, "what cannot be continued whole is refused") {
  SECTION("a table that was read another way") {
    folder.write("in.csv", "radius,eccentricity\n7,0.3\n");
    options.columns = "p,e";
    check_refusal("version 0.7 read this one differently: it holds p = 7, e = 0,");
  }
  SECTION("other settings") {
    quantity.settings = "toy 2";
    check_refusal("other settings");
  }
  SECTION("a column of a later version") {
    continue_with(journal_line("format\t2\t99.0\tsquare,third,cube"));
    check_refusal("the column 'cube' from version 99.0");
  }
  SECTION("lines of a later format") {
    continue_with(journal_line("format\t3\tanything"));
    check_refusal("has format '3'");
  }
  SECTION("a damaged version") {
    begun.replace(begun.find("0.7"), 3, "=A1");
    continue_with("");
    check_refusal("damaged in its second line");
  }
}

}  // namespace
}  // namespace chebwave::cli
