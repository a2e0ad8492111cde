/// \file
/// The kinds of flag that the command has, on CLI11. Each checks its range as it is read.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string>

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
}

namespace chebwave::cli {

/// The values that a number may take, ends included, and the same in words.
struct Range {
  double min = std::numeric_limits<double>::lowest();
  double max = std::numeric_limits<double>::max();
  const char* words = "a finite number, with a decimal point";
};

/// The flags of one subcommand. A value that is not allowed throws InvalidInput.
class Flags {
 public:
  /// Flags are listed by --help under `heading`.
  Flags(CLI::App& subcommand, std::string heading);

  /// The same subcommand, for flags under another heading.
  [[nodiscard]] Flags under(const std::string& heading) const { return {*subcommand_, heading}; }

  /// A flag with a real value. `flag` is its name and a placeholder, as in "--radius R".
  template <class Target>
  void real(const std::string& flag, Target& target, Range range, const std::string& help) const {
    add(flag, help, [=, &target](const std::string& name, const std::string& value) {
      target = read_real(name, value, range);
    });
  }

  /// A flag with a whole value from `min` to `max`.
  template <class Target>
  void whole(const std::string& flag, Target& target, int min, int max,
             const std::string& help) const {
    add(flag, help, [=, &target](const std::string& name, const std::string& value) {
      target = read_whole(name, value, min, max);
    });
  }

  /// A flag that takes one of `words`, and passes on its index.
  void choice(const std::string& name, std::span<const char* const> words,
              const std::function<void(std::size_t)>& choose, const std::string& help) const;
  /// A flag that takes any text; or, without dashes, an argument.
  void text(const std::string& flag, std::string& target, const std::string& help) const;
  /// A flag without a value.
  void toggle(const std::string& name, bool& target, const std::string& help) const;

  /// Whether the subcommand has this flag.
  [[nodiscard]] bool has(const std::string& name) const;
  /// Whether it has, and the user gave it.
  [[nodiscard]] bool given(const std::string& name) const;
  /// The name of a flag under this heading that the user gave; empty if there is none.
  [[nodiscard]] std::string any_given() const;
  /// Runs `check` once the flags of this subcommand are read.
  void on_finish(std::function<void()> check) const;

 private:
  using Reader = std::function<void(const std::string& name, const std::string& value)>;
  void add(const std::string& flag, const std::string& help, const Reader& read) const;
  static double read_real(const std::string& name, const std::string& value, Range range);
  static int read_whole(const std::string& name, const std::string& value, int min, int max);

  CLI::App* subcommand_;
  std::string heading_;
};

/// The command and its subcommands.
class CommandLine {
 public:
  CommandLine(const std::string& summary, const std::string& example);
  CommandLine(const CommandLine&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;
  ~CommandLine();

  /// Adds a subcommand, whose --help ends with `example`.
  Flags add(const std::string& name, const std::string& summary, const std::string& example);
  /// Returns false if it only printed the help or the version. Throws InvalidInput.
  bool parse(int argc, const char* const* argv);

 private:
  std::unique_ptr<CLI::App> command_;
};

}  // namespace chebwave::cli
