#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "cli/commands.hpp"
#include "cli/watcher.hpp"
#include "io/files.hpp"
#include "serve/server.hpp"

namespace trimpack::cli {
namespace {

/// Other users can see the arguments of any process. So the browser gets the token from a file that they
/// cannot read.
void open_in_a_browser(const std::string& address, std::string file) {
  io::write_file(file,
                 fmt::format(R"(<!doctype html><meta http-equiv="refresh" content="0;url={}">)", address));
  std::string opener = "xdg-open";
  const std::array<char*, 3> words{opener.data(), file.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  // The browser may outlive the server, and must not keep its port.
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  pid_t child = 0;
  if (posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ) != 0)
    warn("no browser could be opened; open the address yourself");
  posix_spawn_file_actions_destroy(&actions);
}

}  // namespace

int serve_command(const Arguments& arguments) {
  std::signal(SIGPIPE, SIG_IGN);
  const Watcher watcher(true);
  const serve::Server server(arguments.port);
  fmt::print("The workbench is at {}\nCtrl-C ends it.\n", server.address());
  std::fflush(stdout);
  const io::TemporaryFolder folder;
  if (!arguments.no_browser) open_in_a_browser(server.address(), folder / "workbench.html");
  while (!Watcher::interrupted()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  return success;
}

}  // namespace trimpack::cli
