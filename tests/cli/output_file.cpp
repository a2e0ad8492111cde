#include "cli/output_file.hpp"

#include "refusal.hpp"
#include "scratch_folder.hpp"

namespace chebwave::cli {
namespace {

TEST_CASE("an output replaces the earlier file only when it is committed") {
  const ScratchFolder folder;
  folder.write("result", "old");
  OutputFile(folder / "result").write("abandoned");
  CHECK(folder.read("result") == "old");

  OutputFile output(folder / "result");
  output.write("new");
  CHECK(folder.read("result") == "old");
  output.commit();
  CHECK(folder.read("result") == "new");
  CHECK(folder.names() == std::set<std::string>{"result"});
}

TEST_CASE("an output keeps the link and the permissions that it finds") {
  using std::filesystem::perms;
  const ScratchFolder folder;
  folder.write("result", "old");
  std::filesystem::permissions(folder / "result", perms::owner_read | perms::owner_write);
  std::filesystem::create_symlink("result", folder / "link");
  OutputFile output(folder / "link");
  output.write("new");
  output.commit();
  CHECK(folder.read("result") == "new");
  CHECK(std::filesystem::is_symlink(folder / "link"));
  CHECK(std::filesystem::status(folder / "result").permissions() ==
        (perms::owner_read | perms::owner_write));
}

TEST_CASE("an output follows links to a file that does not exist yet, and refuses a loop") {
  const ScratchFolder folder;
  std::filesystem::create_symlink("second", folder / "first");
  std::filesystem::create_symlink("result", folder / "second");
  OutputFile output(folder / "first");
  output.write("new");
  output.commit();
  CHECK(folder.read("result") == "new");
  CHECK(std::filesystem::is_symlink(folder / "first"));
  std::filesystem::create_symlink("loop", folder / "loop");
  check_refused([&] { require_writable(folder / "loop"); }, "loop of links");
}

TEST_CASE("an output that cannot be written is refused, and the check leaves nothing") {
  const ScratchFolder folder;
  check_refused([&] { require_writable(folder / "no/result"); }, "no/result: No such file");
  check_refused([&] { require_writable(folder / "."); }, "is a folder");
  require_writable(folder / "result");
  CHECK(folder.names().empty());
}

}  // namespace
}  // namespace chebwave::cli
