#include "cli/flags.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <utility>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/version.hpp"
#include "cli/numbers.hpp"

namespace chebwave::cli {
namespace {

void add_version_and_example(CLI::App& command, const std::string& example) {
  command.set_version_flag("--version", std::string("chebwave ") + version);
  command.footer("Examples:\n" + example +
                 "\nUnits: G = c = M = q = mu = 1.\n"
                 "Exit status: 0 done, 1 failed, 2 bad input, 3 tolerance not reached.");
}

}  // namespace

Flags::Flags(CLI::App& subcommand, std::string heading)
    : subcommand_(&subcommand), heading_(std::move(heading)) {}

void Flags::add(const std::string& flag, const std::string& help, const Reader& read) const {
  const auto space = flag.find(' ');
  const std::string name = flag.substr(0, space);
  const CLI::callback_t take = [=](const CLI::results_t& values) {
    read(name, values.front());
    return true;
  };
  subcommand_->add_option(name, take, help)
      ->type_name(space == std::string::npos ? "" : flag.substr(space + 1))
      ->group(heading_);
}

double Flags::read_real(const std::string& name, const std::string& value, Range range) {
  const double number = to_number(value).value_or(NAN);
  detail::require(number >= range.min && number <= range.max, name, " is '", value, "'; give ",
                  range.words);
  return number;
}

int Flags::read_whole(const std::string& name, const std::string& value, int min, int max) {
  const double number = to_number(value).value_or(NAN);
  detail::require(number >= min && number <= max && number == std::trunc(number), name, " is '",
                  value, "'; give a whole number from ", min, " to ", max);
  return static_cast<int>(number);
}

void Flags::choice(const std::string& name, std::span<const char* const> words,
                   const std::function<void(std::size_t)>& choose, const std::string& help) const {
  std::string list;
  for (const char* word : words) list += (list.empty() ? "" : "|") + std::string(word);
  add(name + ' ' + list, help, [=](const std::string&, const std::string& value) {
    const auto found = std::find(words.begin(), words.end(), value);
    detail::require(found != words.end(), name, " is '", value, "'; give one of ", list);
    choose(static_cast<std::size_t>(found - words.begin()));
  });
}

void Flags::text(const std::string& flag, std::string& target, const std::string& help) const {
  add(flag, help, [&target](const std::string& name, const std::string& value) {
    detail::require(!value.empty(), name, " is empty; give a name, or leave it out");
    target = value;
  });
}

void Flags::toggle(const std::string& name, bool& target, const std::string& help) const {
  subcommand_
      ->add_flag_callback(
          name, [&target] { target = true; }, help)
      ->group(heading_);
}

bool Flags::has(const std::string& name) const {
  return subcommand_->get_option_no_throw(name) != nullptr;
}

bool Flags::given(const std::string& name) const {
  return has(name) && subcommand_->count(name) > 0;
}

std::string Flags::any_given() const {
  for (const CLI::Option* option : subcommand_->parse_order()) {
    if (option->get_group() == heading_) return option->get_name();
  }
  return "";
}

void Flags::on_finish(std::function<void()> check) const {
  subcommand_->callback(std::move(check));
}

CommandLine::CommandLine(const std::string& summary, const std::string& example)
    : command_(std::make_unique<CLI::App>(summary, "chebwave")) {
  command_->require_subcommand(0, 1);
  command_->get_formatter()->column_width(32);
  add_version_and_example(*command_, example);
}

CommandLine::~CommandLine() = default;

Flags CommandLine::add(const std::string& name, const std::string& summary,
                       const std::string& example) {
  CLI::App& subcommand = *command_->add_subcommand(name, summary);
  add_version_and_example(subcommand, example);
  return {subcommand, "Options"};
}

bool CommandLine::parse(int argc, const char* const* argv) {
  try {
    command_->parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    command_->exit(help_or_version);
    return false;
  } catch (const CLI::ParseError& error) {
    const auto chosen = command_->get_subcommands();
    throw InvalidInput(detail::text(error.what(), "; see 'chebwave ",
                                    chosen.empty() ? "" : chosen[0]->get_name() + ' ', "--help'"));
  }
  if (command_->get_subcommands().empty()) {
    throw InvalidInput("name a subcommand\n\n" + command_->help());
  }
  return true;
}

}  // namespace chebwave::cli
