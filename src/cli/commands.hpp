// The subcommands. Each returns its exit status, or throws.
#pragma once

#include <string>
#include <vector>

#include "io/read_problem.hpp"
#include "run/cluster.hpp"
#include "trimpack/trimpack.hpp"
#include "util/stop.hpp"

namespace trimpack::cli {

enum ExitStatus : std::uint8_t { success = 0, failure = 1, bad_input = 2, cargo_left = 3 };

/// Everything that any subcommand takes.
struct Arguments {
  Stopwatch since_start;
  io::Command typed;
  std::string file;
  std::string plan;
  std::vector<std::string> stores;
  ReadOptions reading;
  Options options;
  std::string output;
  std::string report;
  bool json = false;
  int top = 10;
  std::string folder_of_plans;
  std::string vary;
  int seeds = 1;
  std::string folder = "sweep";
  Joining joining = Joining::automatic;
  int port = 0;
  bool no_browser = false;
};

/// Reads `file`, and prints the warnings unless `quiet`.
Problem load_problem(const Arguments& arguments, bool quiet = false, io::Reading* reading = nullptr);
/// Refuses, before any work, outputs that cannot be written or would replace an input or each other.
void check_outputs(const Arguments& arguments, const std::vector<std::string>& outputs);
/// Writes a file, or to the standard output if the path is "-".
void emit(const std::string& path, const std::string& content);
void warn(const std::string& message);

int solve_command(const Arguments& arguments, Cluster* cluster);
int verify_command(const Arguments& arguments);
int convert_command(const Arguments& arguments);
int report_command(const Arguments& arguments);
int holds_command();
int serve_command(const Arguments& arguments);

int stats_command(const Arguments& arguments);
int compare_command(const Arguments& arguments);
int sweep_command(const Arguments& arguments);

int devices_command();
int selftest_command(const Arguments& arguments);

}  // namespace trimpack::cli
