// The workbench: one page and its requests, on the loopback address.
#pragma once

#include <memory>
#include <string>

namespace trimpack::serve {

class Server {
 public:
  /// Begins to answer on a port, or on any free one for 0. Throws std::runtime_error if it cannot have the
  /// port.
  explicit Server(int port);
  /// Stops the server and its jobs.
  ~Server();

  /// Returns the address of the page, with the token that lets a request in.
  [[nodiscard]] std::string address() const;

 private:
  class Routes;
  std::unique_ptr<Routes> routes_;
};

}  // namespace trimpack::serve
