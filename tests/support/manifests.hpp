// Reading manifests from memory, and making workbooks to read.
#pragma once

#include <zip.h>

#include <map>

#include "io/files.hpp"
#include "io/read_problem.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {

struct ReadManifest {
  Problem parsed;
  std::string problem;  ///< As JSON.
  std::string warnings;
  io::Reading reading;
};

inline ReadManifest read_manifest(const std::string& bytes, ReadOptions options = {}) {
  io::Warnings warnings;
  if (options.hold.empty()) options.hold = "iso-20";
  ReadManifest read;
  read.parsed = io::problem_from_bytes(bytes, "cargo.csv", options, warnings, &read.reading);
  read.problem = to_json(read.parsed);
  for (const std::string& warning : warnings) read.warnings += warning + "\n";
  return read;
}

inline std::string zipped(const std::map<std::string, std::string>& parts) {
  const Scratch scratch;
  zip_t* const archive = zip_open((scratch / "book.xlsx").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, content] : parts) {
    const zip_int64_t index =
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, content.data(), content.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 1);
  }
  zip_close(archive);
  return io::read_file(scratch / "book.xlsx");
}

}  // namespace trimpack::test
