#include "shipment/stages/finish.hpp"

#include <atomic>
#include <mutex>

#include "shipment/stages/single.hpp"
#include "util/parallel.hpp"

namespace trimpack::shipment {
namespace {

class Finisher {
 public:
  Finisher(const ShipmentModel& model, std::vector<PackedHold>& loads, const Options& options,
           const Stop& stop)
      : model_(model), loads_(loads), options_(options), stop_(stop) {
    for (const PackedHold& load : loads) wanted_ += seconds_to_finish(pieces_in(load.contents), 1);
  }

  void slide_all() {
    on_own_cores([&](PackedHold& load, Backends core) { load = slid(model_, load, *core.front(), stop_); });
  }

  /// A few loads have all the back ends in turn, and many a core each.
  void compact_all(Backends backends) {
    if (std::ssize(loads_) >= 2 * options_.threads || !options_.time)
      return on_own_cores([&](PackedHold& load, Backends core) { compact(load, 1, core); });
    for (PackedHold& load : loads_) compact(load, options_.threads, backends);
  }

  [[nodiscard]] const Usage& usage() const { return usage_; }

 private:
  template <class Work>
  void on_own_cores(const Work& work) {
    std::mutex guard;
    parallel_for(options_.threads, static_cast<int>(loads_.size()), [&](int n) {
      if (stop_()) return;
      const Stopwatch watch;
      const auto core = one_core();
      work(loads_[n], core);
      const std::scoped_lock lock(guard);
      usage_.add(core[0]->usage());
      usage_.host_seconds += watch.seconds() - core[0]->seconds_running();
    });
  }

  void compact(PackedHold& load, int threads, Backends backends) {
    Options own{.seed = options_.seed, .threads = threads};
    const int pieces = pieces_in(load.contents);
    if (const auto limit = stop_.limit()) {
      const double wanted = seconds_to_finish(pieces, 1);
      const double share =
          std::min(1.0, (*limit - stop_.elapsed()) * options_.threads / wanted_.fetch_sub(wanted));
      own.time = std::min(share * wanted / threads, *limit - stop_.elapsed());
      if (*own.time <
          model_.tuning.finish.least_seconds + model_.tuning.finish.least_seconds_for_a_piece * pieces)
        return;
    } else {
      own.starts = model_.tuning.finish.untimed_starts;
    }
    if (pieces > 1 && !stop_()) load = compacted(model_, load, own, backends, stop_);
  }

  const ShipmentModel& model_;
  std::vector<PackedHold>& loads_;
  const Options& options_;
  const Stop& stop_;
  std::atomic<double> wanted_ = 0;  ///< Seconds, by the loads that have yet to be compacted.
  Usage usage_;
};

}  // namespace

Usage finish_loads(const ShipmentModel& model, std::span<Shipment> shipments, const Options& options,
                   Backends backends, const Stop& stop) {
  std::vector<PackedHold> distinct;
  std::unordered_map<std::uint64_t, std::size_t> places;
  for (const Shipment& shipment : shipments) {
    for (const PackedHold& load : shipment) {
      if (places.try_emplace(load.signature(), distinct.size()).second) distinct.push_back(load);
    }
  }
  Finisher finisher(model, distinct, options, stop);
  finisher.slide_all();
  finisher.compact_all(backends);
  for (Shipment& shipment : shipments) {
    for (PackedHold& load : shipment) load.plan = distinct[places[load.signature()]].plan;
  }
  return finisher.usage();
}

}  // namespace trimpack::shipment
