// Takes trajectories to a device and back.
#pragma once

#include <unordered_map>

#include "kernels/cuda/buffer.hpp"
#include "kernels/cuda/trajectory.hpp"

namespace trimpack::gpu {

/// The largest sizes among some jobs.
struct Extremes {
  explicit Extremes(std::span<Descent* const> jobs) {
    for (const Descent* job : jobs) {
      const kernels::PaperProgram program = job->program->view();
      dims = std::max(dims, program.dims);
      bodies = std::max(bodies, program.bodies());
      rows = std::max(rows, program.rows());
    }
  }

  int dims = 0;
  int bodies = 0;
  int rows = 0;
};

/// The programs and unknowns of a batch, on the device. A program that jobs share is there once.
class DeviceDescents {
 public:
  /// Takes the place of the last batch, and returns the trajectories of this one.
  Trajectory* send(std::span<Descent* const> jobs) {
    jobs_ = jobs;
    const std::unordered_map<const OwnedProgram*, std::size_t> program_numbers = send_programs();
    Staging<double> z;
    first_unknowns_.clear();
    for (const Descent* job : jobs) first_unknowns_.push_back(z.append(job->z));
    z_.send(z.all());
    const std::span<Trajectory> trajectories = trajectories_.resize(jobs.size());
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      trajectories[n] = {programs_.on_device() + program_numbers.at(jobs[n]->program.get()),
                         z_.on_device() + first_unknowns_[n], jobs[n]->course};
    }
    return trajectories_.send();
  }

  [[nodiscard]] int size() const { return static_cast<int>(jobs_.size()); }

  /// Copies one job's state back.
  void fetch(std::size_t n) {
    trajectories_.fetch(n, 1);
    z_.fetch(first_unknowns_[n], jobs_[n]->z.size());
    finish();
    read_back(n);
  }

  /// Copies back the jobs that have finished, or all of them. Returns how many the device is done with.
  std::size_t fetch_all(bool even_unfinished) {
    const std::span<const Trajectory> trajectories = trajectories_.fetch();
    z_.fetch();
    finish();
    std::size_t finished = 0;
    for (std::size_t n = 0; n < jobs_.size(); ++n) {
      const bool running = trajectories[n].course.status == kernels::Status::running;
      finished += running ? 0 : 1;
      if (!running || even_unfinished) read_back(n);
    }
    return finished;
  }

 private:
  /// Returns the place of each in `programs_`.
  std::unordered_map<const OwnedProgram*, std::size_t> send_programs() {
    struct Place {
      kernels::PaperProgram program;
      std::size_t half, weight, radius;
    };
    std::unordered_map<const OwnedProgram*, std::size_t> numbers;
    std::vector<Place> places;
    Staging<double> constants;
    for (const Descent* job : jobs_) {
      const OwnedProgram& program = *job->program;
      if (numbers.emplace(&program, places.size()).second)
        places.push_back({program.view(), constants.append(program.half), constants.append(program.weight),
                          constants.append(program.radius)});
    }
    const double* const first = constants_.send(constants.all());
    std::ranges::transform(places, programs_.resize(places.size()).begin(), [&](Place place) {
      place.program.half = first + place.half;
      place.program.weight = first + place.weight;
      if (place.program.radius != nullptr) place.program.radius = first + place.radius;
      return place.program;
    });
    programs_.send();
    return numbers;
  }

  void read_back(std::size_t n) const {
    const Trajectory& trajectory = trajectories_.on_host()[n];
    Descent& job = *jobs_[n];
    std::copy_n(z_.on_host().data() + first_unknowns_[n], job.z.size(), job.z.begin());
    job.course = trajectory.course;
    if (trajectory.is_for_the_cores) job.course.status = kernels::Status::running;
  }

  std::span<Descent* const> jobs_;
  std::vector<std::size_t> first_unknowns_;  ///< Where the unknowns of each job begin in `z_`.
  Buffer<double> constants_;
  Buffer<double> z_;
  Buffer<kernels::PaperProgram> programs_;
  Buffer<Trajectory> trajectories_;
};

}  // namespace trimpack::gpu
