// Turns the flags of reading into options, and back into a command that can be pasted into a shell.
#pragma once

#include "io/manifest/doubts.hpp"
#include "trimpack/io.hpp"

namespace trimpack::io {

/// The words of a command, without the name of the program.
using Command = std::vector<std::string>;

/// A flag of reading that takes one text, and the option that it sets.
struct TextFlag {
  const char* name;
  std::string ReadOptions::* option;
  const char* help;
  bool is_of_manifests = true;  ///< Any other kind of file refuses it.
};
const std::vector<TextFlag>& text_flags();

/// Does to the options what the flag does on the command line.
void apply(const Flag& flag, ReadOptions& options);

/// Returns the `convert` command that reads a file with these options, for a caller who has typed none.
Command command_for(const std::string& name, const ReadOptions& options);

/// Returns the whole line for a POSIX shell.
std::string line_of(Command command, const std::vector<Flag>& added);

}  // namespace trimpack::io
