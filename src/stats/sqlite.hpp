// A small owner of SQLite handles that turns statuses into exceptions.
#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace trimpack::stats {

class Database;

class Statement {
 public:
  Statement(const Database& database, const char* sql);

  /// Binds the values in order. Users' text only ever reaches SQL this way.
  template <class... Values>
  Statement& with(const Values&... values) {
    sqlite3_reset(handle_.get());
    int place = 0;
    (bind(++place, values), ...);
    return *this;
  }
  /// Runs the statement up to its next row, if any.
  bool next();

  [[nodiscard]] bool is_null(int column) const {
    return sqlite3_column_type(handle_.get(), column) == SQLITE_NULL;
  }
  [[nodiscard]] std::int64_t integer(int column) const { return sqlite3_column_int64(handle_.get(), column); }
  [[nodiscard]] double real(int column) const { return sqlite3_column_double(handle_.get(), column); }
  /// The text is valid until the next row is read.
  [[nodiscard]] std::string_view text(int column) const;

 private:
  struct Finalize {
    void operator()(sqlite3_stmt* handle) const { sqlite3_finalize(handle); }
  };

  void bind(int place, std::int64_t value);
  void bind(int place, int value) { bind(place, std::int64_t{value}); }
  void bind(int place, double value);
  void bind(int place, const std::string& value);
  template <class T>
  void bind(int place, const std::optional<T>& value) {
    value ? bind(place, *value) : bind_null(place);
  }
  void bind_null(int place);

  const Database& database_;
  std::unique_ptr<sqlite3_stmt, Finalize> handle_;
};

class Database {
 public:
  /// The file must exist. It is opened for writing where allowed, so that a journal left by a crash is rolled
  /// back.
  explicit Database(std::string path) : Database(std::move(path), "") {}
  /// Opens a database only to read it, even in a folder where no log can be made, if there is none that it
  /// needs.
  static Database for_reading(const std::string& path);

  void execute(const char* sql) const;
  /// Runs a statement that may fail with no harm. Returns SQLite's status.
  int attempt(const char* sql) const { return sqlite3_exec(handle(), sql, nullptr, nullptr, nullptr); }
  /// How long a statement waits for a lock that another connection has.
  void set_patience(int milliseconds) const { sqlite3_busy_timeout(handle(), milliseconds); }
  /// Whether its file has been deleted or replaced.
  [[nodiscard]] bool has_moved() const;
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] sqlite3* handle() const { return handle_.get(); }
  /// Throws InputError for a file that is no sound database, and std::runtime_error for other failures.
  void check(int status) const;

 private:
  Database(std::string path, std::string_view parameters);

  struct Close {
    void operator()(sqlite3* handle) const { sqlite3_close_v2(handle); }
  };

  std::string path_;
  std::unique_ptr<sqlite3, Close> handle_;
};

}  // namespace trimpack::stats
