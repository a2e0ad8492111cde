#include "cli/survey/orbit_table.hpp"

#include <random>

#include "cli/survey/text_file.hpp"
#include "refusal.hpp"
#include "table_rows.hpp"

namespace chebwave::cli {
namespace {

/// Latin-1 text in UTF-16.
std::string widened(const std::string& text, bool little_endian) {
  std::string bytes;
  for (const char c : text) bytes += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

TEST_CASE("a table reads the same in every dialect") {
  const std::string table = GENERATE(
      "p,e\n7.5,0.25\n10,0\n", "P , E\r\n 7.5 , .25\r\n+1e1,-0", "e,p\r0.25,7.5\r0,10\r",
      "p;e\n7,5;0,25\n10;0\n", "sep=;\np;e;\n7.5;0.25;\n;;\n10;0;\n", "p\te\n7,5\t2,5E-1\n10\t0\n",
      "  p     e\n  7.5\t0.25\n 1.0D+01  0\n", "p\te\n7.5\t\t0.25\n10\t\t0\n",
      "\"p\",\"e\"\n\"7,5\",\"0,25\"\n\"10\",\"0\"\n", "\xEF\xBB\xBFp,e\n7.5,0.25\n\n\n10,0\n\x1A",
      "Grid of p and e\nrun 12, \"final\n\np,e\n7.5,0.25\n# 8,0.1\n10,0 # round\n",
      "# chosen p and e\n# p e\n7.5 0.25 # first, of two\n% a note\n10 0\n",
      "p,e\n# p and e follow\n7.5,0.25\np,e\n10,0\n", ",p (M),e\n,7.5\u00A0,0.25\n,10,0\n",
      "radius,p,e\n,7.5,0.25\n10,,\n", "p|e\n7.5|0.25\n10|0\n",
      "| p | e |\n|---|---|\n| 7.5 | 0.25 |\n| 10 | 0 |\n",
      "p,e\n7.5`20.,2.5`20.*^-1\n1.*^1,0``16.3\n", "p,e\n[M],-\n7.5,0.25\n10,0\n",
      "p\t\te\n7.5\t\t0.25\n10.0000000\t0\n");
  CAPTURE(table);
  CHECK(rows_in(table) == "7.5 0.25\n10 0\n");
}

TEST_CASE("a radius is a circular orbit") {
  CHECK(rows_in("Radius\n6\n10,5\n") == "6 0\n10.5 0\n");
  CHECK(rows_in("radius (M)\n7.125\n") == "7.125 0\n");
}

TEST_CASE("a table reads the same in every encoding") {
  const std::string latin = "p,e,name\r\n7,0.5,Ca\xF1\xF3n\r\n";
  for (const std::string& bytes :
       {latin, "\xFF\xFE" + widened(latin, true), "\xFE\xFF" + widened(latin, false),
        widened(latin, true), widened(latin, false)}) {
    CHECK(rows_in(bytes) == "7 0.5|Cañón\n");
  }
  CHECK(decode(latin).note.starts_with("line 2 is not UTF-8"));
  CHECK(decode("Cañón").note.empty());
  CHECK(rows_in("radius,name\n7,\xCC\xE8\xF0", {}, "CP1251") == "7 0|Мир\n");
  CHECK(rows_in("p,e,name\n10,0,Hanoi", {}, "CP1258") == "10 0|Hanoi\n");
  check_refused([&] { decode(latin, "UTF-8"); }, "line 2: this is not UTF-8");
  check_refused([&] { decode(latin, "klingon"); }, "'klingon' is unknown");
}

TEST_CASE("a mark that may group thousands is read only when the table or the user settles it") {
  CHECK(rows_in("p;e\n7,125;0,5\n") == "7.125 0.5\n");
  CHECK(rows_in("p;e\n7.125;0.5\n") == "7.125 0.5\n");
  CHECK(rows_in("p;e\n1.200,5;0\n1 300,5;0\n1,400.5;0\n") == "1200.5 0\n1300.5 0\n1400.5 0\n");
  CHECK(rows_in("p;e\n7.125;0\n", ',') == "7125 0\n");
  CHECK(rows_in("p;e\n7.125;0\n", '.') == "7.125 0\n");
  CHECK(rows_in("radius\n7,125\n", '.') == "7125 0\n");
}

TEST_CASE("what could be misread is refused with its line and cause") {
  const std::pair<std::string, const char*> cases[] = {
      {"radius\n10\n1,500\n", "line 3: '1,500' may mean 1500 or 1.5"},
      {"p;e\n7.125;0,5\n", "line 2: '7.125' may mean"},
      {"p;e\n10.000;0\n", "line 2: '10.000' may mean"},
      {"p,e\n\n7,5,0,3\n", "line 3: 4 cells, but the header on line 1 has 2"},
      {"p e weight\n7 1\n", "line 2: 2 cells"},
      {"p,e,E\n7,0.1,0.96\n", "column 3 ('E') may be the eccentricity or the energy"},
      {"p,e,name\n7,0,x\np,e,a\n8,0,0.9\n", "line 3: a second header calls column 3 'a'"},
      {"# r flux\n7 1\n# r/km flux\n8 1\n", "line 3: a second header"},
      {"p,e" + std::string(max_columns, ',') + "\n7,0\n", "line 1: more than the limit of 100000"},
      {"radius,e\n7,0.3\n", "line 2: radius 7 means a circular orbit"},
      {"p,e\n7,0.1\ne,p\n0.2,8\n", "line 3: a second header"},
      {"# p e\n7 0.1\n# e p\n0.2 8\n", "line 3: a second header"},
      {"id,p,e\n#1,7,0.1\n", "line 2: this may be a comment"},
      {"p,e,n\n7,0,\"a\nb\"\n8,0,\"c\n9,0,\"d\n", "line 4: a double quote is not closed"},
      {"7,0.3\n8,0.1\n", "no header names the columns p and e, or radius (line 1 is '7,0.3')"},
      {"p,e\n", "no orbits follow"},
      {"", "no header"},
      {"PK\3\4", "workbook"},
      {std::string("p,e\n7,\0", 7), "line 2: a zero byte"}};
  for (const auto& refused : cases) check_refused([&] { rows_in(refused.first); }, refused.second);
}

TEST_CASE("a cell that is no number fails its row alone") {
  CHECK(rows_in("p,e\n7,\nnan,0\n#DIV/0!,0\n8,30%\n9,0\n") ==
        "line 2: e is missing\nline 3: p is not a number: nan\n"
        "line 4: p is not a number: #DIV/0!\nline 5: e is not a number: 30%\n9 0\n");
}

TEST_CASE("a total is left out, but an orbit of that name is not") {
  CHECK(rows_in("name,radius\na,10\nb,12\nTotal,22\n") == "10 0|a\n12 0|b\n");
  CHECK_THAT(notes_on("name,radius\na,10\nb,12\nTotal,22\n"), says("line 4 is a total"));
  CHECK(rows_in("p,e,n\n7,0,a\n9,0,b\n16,0,Subtotal\n8,0,c\n8,,Sum:\n8,0,Mean\nTotal,0,\n") ==
        "7 0|a\n9 0|b\n8 0|c\n");
  CHECK(rows_in("r,part\n10,total\n12,total\n22,total\n") ==
        "10 0|total\n12 0|total\n22 0|total\n");
  CHECK_THAT(notes_on("name,r\na,10\nTotal,30\n"), says("line 3 is called a total"));
}

TEST_CASE("what a spreadsheet would run stays text") {
  CHECK(csv_cell("=1+1") == "'=1+1");
  CHECK(csv_cell("-2+3") == "'-2+3");
  CHECK(csv_cell("@SUM(A1,A2)") == "\"'@SUM(A1,A2)\"");
  CHECK(csv_cell("\t+x") == "\"'\t+x\"");
  CHECK(csv_cell("-2.5e-3") == "-2.5e-3");
  CHECK(csv_cell("-inf") == "-inf");
  CHECK(csv_cell("-inf+A1") == "'-inf+A1");
  CHECK(csv_cell("run #3") == "run #3");
}

TEST_CASE("any text survives being written as a cell and read again") {
  std::mt19937 random(1);
  const std::string alphabet = "ab ,;\"\t\n#'";
  for (int trial = 0; trial < 500; ++trial) {
    std::string cell(1 + random() % 8, ' ');
    for (char& c : cell) c = alphabet[random() % alphabet.size()];
    CHECK(rows_in("p,note,e\n7," + csv_cell(cell) + ",0.5\n") == "7 0.5|" + cell + '\n');
  }
}

TEST_CASE("a damaged table is read or refused, and nothing else") {
  std::mt19937 random(2);
  const std::string noise = "pe,;\"\t \n\r#%/.-0\xFF";
  int refused = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::string table = "# title\nname,p,e\n\"a, b\",7.5,0.25\nc,10,0\n";
    for (int i = 0; i < 3; ++i) table[random() % table.size()] = noise[random() % noise.size()];
    try {
      const std::string rows = rows_in(table);
      CHECK_FALSE(rows.empty());
    } catch (const InvalidInput&) {
      ++refused;
    }
  }
  CHECK(refused > 0);
  CHECK(refused < 1000);
}

}  // namespace
}  // namespace chebwave::cli
