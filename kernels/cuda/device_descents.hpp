// Takes trajectories to a device and back.
#pragma once

#include <unordered_map>

#include "kernels/cuda/runtime.hpp"
#include "kernels/cuda/trajectory.hpp"

namespace trimpack::gpu {

/// The largest sizes among some jobs.
struct Extremes {
  explicit Extremes(std::span<Descent* const> jobs) {
    for (const Descent* job : jobs) {
      const kernels::Program program = job->program->view();
      dims = std::max(dims, program.dims);
      bodies = std::max(bodies, program.bodies());
      rows = std::max(rows, program.rows());
    }
  }

  int dims = 0;
  int bodies = 0;
  int rows = 0;
};

/// The programs and unknowns of some jobs, on the device. A program that jobs share is there once.
class DeviceDescents {
 public:
  explicit DeviceDescents(std::span<Descent* const> jobs) : DeviceDescents(jobs, stage(jobs)) {}

  [[nodiscard]] Trajectory* trajectories() const { return trajectories_.data(); }

  [[nodiscard]] int size() const { return static_cast<int>(jobs_.size()); }

  /// Copies one job's state back.
  void fetch(std::size_t index) const {
    Trajectory trajectory;
    download(&trajectory, trajectories() + index, 1);
    std::vector<double> z(jobs_[index]->z.size());
    download(z.data(), trajectory.z, z.size());
    jobs_[index]->z = std::move(z);
    jobs_[index]->course = trajectory.course;
  }

  /// Copies back the jobs that have finished, or all of them. Returns how many the device is done with.
  std::size_t fetch_all(bool even_unfinished) const {
    const std::vector<Trajectory> trajectories = trajectories_.to_host();
    const std::vector<double> z = z_.to_host();
    std::size_t finished = 0;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      const bool running = trajectories[i].course.status == kernels::Status::running;
      finished += running ? 0 : 1;
      if (running && !even_unfinished) continue;
      std::copy_n(z.begin() + (trajectories[i].z - z_.data()), jobs_[i]->z.size(), jobs_[i]->z.begin());
      jobs_[i]->course = trajectories[i].course;
      if (trajectories[i].is_for_the_cores) jobs_[i]->course.status = kernels::Status::running;
    }
    return finished;
  }

 private:
  struct Staged {
    struct Place {
      kernels::Program program;
      std::size_t half, weight;
    };
    Staging<double> constants;
    Staging<double> z;
    std::vector<Place> programs;
    std::vector<std::pair<std::size_t, std::size_t>> program_and_z;  ///< For each job.
  };

  static Staged stage(std::span<Descent* const> jobs) {
    Staged staged;
    std::unordered_map<const OwnedProgram*, std::size_t> known;
    for (const Descent* job : jobs) {
      const OwnedProgram& program = *job->program;
      const auto [entry, fresh] = known.emplace(&program, staged.programs.size());
      if (fresh) {
        staged.programs.push_back(
            {program.view(), staged.constants.append(program.half), staged.constants.append(program.weight)});
      }
      staged.program_and_z.emplace_back(entry->second, staged.z.append(job->z));
    }
    return staged;
  }

  DeviceDescents(std::span<Descent* const> jobs, const Staged& staged)
      : jobs_(jobs),
        constants_(staged.constants.upload()),
        z_(staged.z.upload()),
        programs_(locate_programs(staged)),
        trajectories_(locate_trajectories(staged)) {}

  [[nodiscard]] std::vector<kernels::Program> locate_programs(const Staged& staged) const {
    std::vector<kernels::Program> programs;
    for (const Staged::Place& place : staged.programs) {
      kernels::Program& program = programs.emplace_back(place.program);
      program.half = constants_.data() + place.half;
      program.weight = constants_.data() + place.weight;
    }
    return programs;
  }

  [[nodiscard]] std::vector<Trajectory> locate_trajectories(const Staged& staged) const {
    std::vector<Trajectory> trajectories;
    trajectories.reserve(jobs_.size());
    for (const auto& [program, z] : staged.program_and_z) {
      trajectories.push_back({programs_.data() + program, z_.data() + z, jobs_[trajectories.size()]->course});
    }
    return trajectories;
  }

  std::span<Descent* const> jobs_;
  DeviceArray<double> constants_;
  DeviceArray<double> z_;
  DeviceArray<kernels::Program> programs_;
  DeviceArray<Trajectory> trajectories_;
};

}  // namespace trimpack::gpu
