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

Database::Database(std::string path) : path_(std::move(path)) {
  constexpr int patience_ms = 10'000;
  sqlite3* handle = nullptr;
  // An absolute path is never taken for ":memory:" or a URI.
  const int status = sqlite3_open_v2(std::filesystem::absolute(path_).c_str(), &handle,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(handle);
  check(status);
  sqlite3_busy_timeout(handle, patience_ms);
}

void Database::execute(const char* sql) const {
  check(sqlite3_exec(handle(), sql, nullptr, nullptr, nullptr));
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
