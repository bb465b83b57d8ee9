// The library for Python. Results cross as JSON, in the formats of the files.
#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "io/files.hpp"
#include "io/read_problem.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"
#include "run/run.hpp"
#include "stats/compare.hpp"
#include "stats/landscape.hpp"

namespace trimpack {
namespace {

namespace nb = nanobind;

struct Source {
  std::string name;
  Problem problem;
  io::Warnings warnings;
  io::Reading reading;
};

/// Reads from `content` if it is given, and else from the file `name`.
Source read_source(const std::string& name, const std::optional<std::string>& content,
                   const ReadOptions& options) {
  Source source{name};
  source.problem = io::problem_from_bytes(content ? *content : io::read_file(name), name, options,
                                          source.warnings, &source.reading);
  return source;
}

struct Solved {
  Source source;
  std::vector<Plan> plans;
  std::optional<stats::Run> run;  ///< There is no run if its store has failed.
  std::vector<std::string> notes;
};

Solved solve_source(const Source& source, Options options, const nb::object& progress) {
  options.on_progress = [&](const Progress& now) {
    const nb::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    return progress.is_none() || !progress(now).is(nb::bool_(false));
  };
  const nb::gil_scoped_release unlocked;
  RunResult run = run_search(source.problem, options, {.source = source.name});
  if (run.store_failure) run.result.plan.warnings.push_back(*run.store_failure);
  Solved solved{source, std::move(run.result.runners_up),
                run.store.empty() ? std::nullopt : std::optional(stats::read_run(run.store)),
                std::move(run.result.notes)};
  solved.plans.insert(solved.plans.begin(), std::move(run.result.plan));
  for (Plan& plan : solved.plans) source.reading.mark(plan);
  return solved;
}

const stats::Run& run_of(const Solved& solved) {
  if (!solved.run) throw std::runtime_error("there are no statistics, since the store could not be written");
  return *solved.run;
}

std::string text_of(const stats::Json& json) {
  return json.dump(-1, ' ', false, stats::Json::error_handler_t::replace);
}

/// The source is taken from the store if none is given.
Solved alternatives_in(const stats::Run& run, int count, const Source* source) {
  if (count < 0) throw InputError("count: must not be negative");
  const stats::Landscape landscape(run);
  Solved solved{source != nullptr ? *source : Source{run.name, landscape.problem()},
                landscape.alternatives(count), run};
  for (Plan& plan : solved.plans) solved.source.reading.mark(plan);
  return solved;
}

void bind_stores(nb::module_& module) {
  const nb::call_guard<nb::gil_scoped_release> unlocked;
  module.def(
      "statistics",
      [](const std::string& store) { return text_of(stats::summarize(stats::read_run(store), SIZE_MAX)); },
      unlocked);
  module.def(
      "compare",
      [](const std::vector<std::string>& stores) {
        return text_of(stats::compare(stats::read_runs(stores)));
      },
      unlocked);
  module.def(
      "alternatives",
      [](const std::string& store, int count) {
        return alternatives_in(stats::read_run(store), count, nullptr);
      },
      unlocked);
}

void bind_options(nb::module_& module) {
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init<>())
      .def_rw("hold", &ReadOptions::hold)
      .def_rw("holds", &ReadOptions::holds)
      .def_rw("aircraft", &ReadOptions::aircraft)
      .def_rw("length_unit", &ReadOptions::length_unit)
      .def_rw("mass_unit", &ReadOptions::mass_unit)
      .def_rw("decimal", &ReadOptions::decimal)
      .def_rw("encoding", &ReadOptions::encoding)
      .def_rw("mass_per", &ReadOptions::mass_per)
      .def_rw("rotation", &ReadOptions::rotation)
      .def_rw("sheet", &ReadOptions::sheet)
      .def_rw("header_row", &ReadOptions::header_row)
      .def_rw("merged_count", &ReadOptions::merged_count)
      .def_rw("repeated_rows", &ReadOptions::repeated_rows)
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("instance", &ReadOptions::instance)
      .def_rw("settings", &ReadOptions::settings)
      .def_rw("ignore_columns", &ReadOptions::ignore_columns)
      .def_rw("skip_incomplete", &ReadOptions::skip_incomplete);
  nb::class_<Options>(module, "Options")
      .def("__init__", [](Options* self, const std::string& strategy, const std::string& backend,
                          std::optional<double> time, std::optional<std::int64_t> starts, std::uint64_t seed,
                          int threads, std::vector<int> devices, int keep, std::string store, bool resume,
                          int lanes, const std::string& stow) {
        new (self) Options{from_name<Strategy>(strategy, "--strategy"),
                           from_name<BackendKind>(backend, "--backend"),
                           time,
                           starts,
                           seed,
                           threads,
                           std::move(devices),
                           keep,
                           std::move(store),
                           resume};
        self->lanes = lanes;
        self->stow = from_name<Stow>(stow, "--stow");
      });
}

void bind_results(nb::module_& module) {
  nb::class_<Progress>(module, "Progress")
      .def_ro("seconds", &Progress::seconds)
      .def_ro("starts", &Progress::starts)
      .def_ro("placed", &Progress::placed)
      .def_ro("objective", &Progress::objective);
  nb::class_<Source>(module, "Source").def_ro("warnings", &Source::warnings);
  nb::class_<Solved>(module, "Solved")
      .def_ro("notes", &Solved::notes)
      .def("__len__", [](const Solved& self) { return self.plans.size(); })
      .def("problem", [](const Solved& self) { return to_json(self.source.problem); })
      .def("plan", [](const Solved& self, int index) { return to_json(self.plans.at(index)); })
      .def("statistics", [](const Solved& self) { return text_of(stats::summarize(run_of(self), SIZE_MAX)); })
      .def("alternatives",
           [](const Solved& self, int count) { return alternatives_in(run_of(self), count, &self.source); })
      .def("summary",
           [](const Solved& self, int index) {
             return report::describe_problem(self.source.problem, self.source.reading.columns) +
                    report::describe_plan(self.source.problem, self.plans.at(index));
           })
      .def("page",
           [](const Solved& self, int index) {
             const Plan& plan = self.plans.at(index);
             return self.run ? report::run_page(self.source.name, *self.run, &plan)
                             : report::plan_page(self.source.name, self.source.problem, {&plan, 1});
           })
      .def("write", [](const Solved& self, int index, const std::string& path) {
        write_plan(path, self.source.problem, self.plans.at(index));
      });
}

void bind(nb::module_& module) {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const InputError& error) {
      PyErr_SetString(PyExc_ValueError, error.what());
    }
  });
  bind_options(module);
  bind_results(module);
  bind_stores(module);
  module.attr("version") = TRIMPACK_VERSION;
  module.def("read", read_source, nb::arg("name"), nb::arg("content").none(), nb::arg("options"),
             nb::call_guard<nb::gil_scoped_release>());
  module.def("solve", solve_source, nb::arg("source"), nb::arg("options"), nb::arg("progress").none());
  module.def("write_file",
             [](const std::string& path, const std::string& content) { io::write_file(path, content); });
}

}  // namespace
}  // namespace trimpack

NB_MODULE(_native, module) { trimpack::bind(module); }
