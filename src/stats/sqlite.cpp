#include "stats/sqlite.hpp"

#include <filesystem>

#include "trimpack/problem.hpp"

namespace trimpack::stats {

Statement::Statement(const Database& database, const char* sql) : database_(database) {
  sqlite3_stmt* handle = nullptr;
  database.check(sqlite3_prepare_v2(database.handle(), sql, -1, &handle, nullptr));
  handle_.reset(handle);
}

bool Statement::next() {
  const int status = sqlite3_step(handle_.get());
  if (status != SQLITE_ROW && status != SQLITE_DONE) database_.check(status);
  return status == SQLITE_ROW;
}

std::string_view Statement::text(int column) const {
  const auto* const bytes = static_cast<const char*>(sqlite3_column_blob(handle_.get(), column));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(handle_.get(), column))};
}

void Statement::bind(int place, std::int64_t value) {
  database_.check(sqlite3_bind_int64(handle_.get(), place, value));
}
void Statement::bind(int place, double value) {
  database_.check(sqlite3_bind_double(handle_.get(), place, value));
}
void Statement::bind_null(int place) { database_.check(sqlite3_bind_null(handle_.get(), place)); }
void Statement::bind(int place, const std::string& value) {
  database_.check(
      sqlite3_bind_text64(handle_.get(), place, value.data(), value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

Database::Database(std::string path, std::string_view parameters) : path_(std::move(path)) {
  constexpr int patience_ms = 10'000;
  std::string uri = "file://";
  for (const char byte : std::filesystem::absolute(path_).string())
    uri += byte == '%' ? "%25" : byte == '?' ? "%3F" : byte == '#' ? "%23" : std::string(1, byte);
  sqlite3* handle = nullptr;
  const int status = sqlite3_open_v2(uri.append(parameters).c_str(), &handle,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_URI, nullptr);
  handle_.reset(handle);
  check(status);
  set_patience(patience_ms);
}

Database Database::for_reading(const std::string& path) {
  Database database(path);
  const int status = database.attempt("PRAGMA schema_version");
  const auto has = [&](const char* suffix) {
    std::error_code error;
    return std::filesystem::file_size(path + suffix, error) > 0 && !error;
  };
  const bool lacks_a_log = status == SQLITE_READONLY || status == SQLITE_CANTOPEN || status == SQLITE_IOERR;
  return lacks_a_log && !has("-wal") && !has("-journal") ? Database(path, "?immutable=1")
                                                         : std::move(database);
}

void Database::execute(const char* sql) const { check(attempt(sql)); }

bool Database::has_moved() const {
  int moved = 0;
  sqlite3_file_control(handle(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved != 0;
}

void Database::check(int status) const {
  if (status == SQLITE_OK) return;
  const std::string message = path_ + ": " + sqlite3_errmsg(handle());
  if (status == SQLITE_CANTOPEN || status == SQLITE_NOTADB || status == SQLITE_CORRUPT ||
      status == SQLITE_ERROR)
    throw InputError(message);
  throw std::runtime_error(message);
}

}  // namespace trimpack::stats
