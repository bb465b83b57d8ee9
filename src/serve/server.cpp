#include "serve/server.hpp"

#include <fmt/format.h>

#include <future>

#include "io/text.hpp"
#include "report/report.hpp"
#include "serve/guard.hpp"
#include "serve/jobs.hpp"
#include "serve/requests.hpp"
#include "util/embedded.hpp"

namespace trimpack::serve {
namespace {

using httplib::Request;
using httplib::Response;
using io::Json;

void answer(Response& response, const Json& json, Status status = Status::ok) {
  response.status = static_cast<int>(status);
  response.set_content(json.dump(-1, ' ', false, Json::error_handler_t::replace), "application/json");
}

/// Does some work, and turns its failure into the response. Returns whether it has succeeded.
template <class Work>
bool attempt(Response& response, const Work& work) {
  try {
    work();
    return true;
  } catch (const Refusal& refusal) {
    if (refusal.status == Status::unauthorized) response.set_header("WWW-Authenticate", "Bearer");
    answer(response, {{"error", refusal.what()}}, refusal.status);
  } catch (const InputError& error) {
    answer(response, {{"error", error.what()}}, Status::bad_request);
  } catch (const std::exception& error) {
    answer(response, {{"error", error.what()}}, Status::failure);
  }
  return false;
}

std::string workbench_page() {
  std::vector<const char*> scripts = report::view_scripts();
  scripts.insert(scripts.end(), {"page/api.js", "page/controls.js", "page/rows.js", "page/cargo.js",
                                 "page/setup.js", "page/dragging.js", "page/editor.js", "page/result.js",
                                 "page/runs.js", "page/workbench.js"});
  const std::string page = report::assemble("page/workbench.html",
                                            {{"version", TRIMPACK_VERSION}, {"choices", choices()}}, scripts);
  return io::replaced(page, "/* workbench */", embedded_files().at("page/workbench.css"));
}

int bind_to(httplib::Server& server, int port) {
  // The library's own choice would let a second program listen on the same port, and get the token.
  server.set_socket_options([](int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  const int bound = port == 0                             ? server.bind_to_any_port(loopback)
                    : server.bind_to_port(loopback, port) ? port
                                                          : -1;
  if (bound < 0)
    throw std::runtime_error(fmt::format("cannot listen on port {}; --port 0 takes a free one", port));
  return bound;
}

}  // namespace

class Server::Routes {
 public:
  explicit Routes(int port) : guard_(bind_to(server_, port)) {
    secure();
    get("/", [](const Request&, Response& response) {
      response.set_content(workbench_page(), "text/html; charset=utf-8");
    });
    add_requests();
    add_jobs();
    listening_ = std::async(std::launch::async, [this] { server_.listen_after_bind(); });
  }
  Routes(const Routes&) = delete;
  Routes& operator=(const Routes&) = delete;
  ~Routes() {
    // A server that has not begun to listen yet ignores the call.
    do {
      server_.stop();
    } while (listening_.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready);
  }

  [[nodiscard]] const Guard& guard() const { return guard_; }

 private:
  void secure() {
    // A browser opens connections in advance, and each takes a thread while it waits.
    constexpr int threads = 32;
    server_.new_task_queue = [] { return new httplib::ThreadPool(threads); };
    // The unread body of a refused request must not be taken for the next request.
    server_.set_keep_alive_max_count(1);
    server_.set_keep_alive_timeout(1);
    server_.set_payload_max_length(most_upload_bytes);
    server_.set_default_headers({{"Cache-Control", "no-store"},
                                 {"Content-Security-Policy", "frame-ancestors 'none'"},
                                 {"Referrer-Policy", "no-referrer"},
                                 {"X-Content-Type-Options", "nosniff"}});
    server_.set_pre_routing_handler([this](const Request& request, Response& response) {
      // Compressing a large plan would take far longer than sending it, and the library has no other switch
      // for that.
      const_cast<Request&>(request).headers.erase("Accept-Encoding");
      return attempt(response, [&] { guard_.admit(request); }) ? httplib::Server::HandlerResponse::Unhandled
                                                               : httplib::Server::HandlerResponse::Handled;
    });
  }

  template <class Handle>
  void get(const char* pattern, Handle handle) {
    server_.Get(pattern, [handle](const Request& request, Response& response) {
      attempt(response, [&] { handle(request, response); });
    });
  }

  /// The body is read here, since the library would take it for a form if it is sent as one, as curl does.
  template <class Handle>
  void post(const char* pattern, Handle handle) {
    server_.Post(pattern,
                 [handle](const Request& request, Response& response, const httplib::ContentReader& read) {
                   attempt(response, [&] {
                     std::string body;
                     const bool is_whole = read([&](const char* bytes, std::size_t count) {
                       return body.append(bytes, count).size() <= most_upload_bytes;
                     });
                     if (!is_whole) throw InputError("the body of the request is cut short");
                     handle(request, body, response);
                   });
                 });
  }

  void add_requests() {
    for (const auto& [path, function] : {std::pair("/api/problem", &make_problem),
                                         {"/api/check", &check_plan},
                                         {"/api/command", &command_line}}) {
      post(path, [function = function](const Request&, const std::string& body, Response& response) {
        answer(response, function(io::parse_json(body)));
      });
    }
    post("/api/read", [](const Request& request, const std::string& body, Response& response) {
      answer(response, read_cargo(body, io::parse_json(request.get_param_value("how"))));
    });
    post("/api/export/(json|csv|xlsx|html)", [](const Request& request, const std::string& body,
                                                Response& response) {
      response.set_content(export_plan(request.matches[1], io::parse_json(body)), "application/octet-stream");
    });
  }

  void add_jobs() {
    post("/api/jobs", [this](const Request&, const std::string& body, Response& response) {
      answer(response, {{"id", jobs_.submit(io::parse_json(body))}}, Status::accepted);
    });
    post("/api/jobs/([^/]+)/resume",
         [this](const Request& request, const std::string& body, Response& response) {
           jobs_.resume(request.matches[1], io::parse_json(body));
           answer(response, {{"id", request.matches[1].str()}}, Status::accepted);
         });
    get("/api/jobs", [this](const Request&, Response& response) { answer(response, jobs_.list()); });
    get("/api/jobs/([^/]+)", [this](const Request& request, Response& response) {
      answer(response, jobs_.find(request.matches[1])->with_plan());
    });
    get("/api/jobs/([^/]+)/view", [this](const Request& request, Response& response) {
      answer(response,
             jobs_.find(request.matches[1])->view(std::atoll(request.get_param_value("known").c_str())));
    });
    get("/api/compare", [this](const Request& request, Response& response) {
      answer(response, jobs_.compare(io::split(request.get_param_value("jobs"), ",")));
    });
    server_.Delete("/api/jobs/([^/]+)", [this](const Request& request, Response& response) {
      attempt(response, [&] {
        const std::shared_ptr<Job> job = jobs_.find(request.matches[1]);
        job->stop();
        answer(response, job->with_plan());
      });
    });
  }

  Jobs jobs_;
  httplib::Server server_;
  Guard guard_;
  std::future<void> listening_;
};

Server::Server(int port) : routes_(std::make_unique<Routes>(port)) {}
Server::~Server() = default;

std::string Server::address() const { return routes_->guard().address(); }

}  // namespace trimpack::serve
