#include "run/exchange.hpp"

#include <nlohmann/json.hpp>
#include <thread>

#include "io/plan_io.hpp"
#include "trimpack/io.hpp"

namespace trimpack {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Usage, jobs, job_seconds, host_seconds)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Rank, worth, cost)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Record, index, parent, generator, ending, iterations, seconds, clock,
                                   pieces, value, objective, rank, signature)

struct Exchange::Letter {
  std::vector<Record> records;
  std::vector<std::pair<Record, std::string>> plans;
  bool stop = false;
  bool goodbye = false;
  Usage usage;

  NLOHMANN_DEFINE_TYPE_INTRUSIVE(Letter, records, plans, stop, goodbye, usage)
};

namespace {

/// CBOR keeps every bit of a double.
std::string pack(const nlohmann::json& json) {
  std::string bytes;
  nlohmann::json::to_cbor(json, bytes);
  return bytes;
}

void doze() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

}  // namespace

Exchange::Exchange(Cluster& cluster, const Options& options, const std::string& fingerprint,
                   Assignment& assignment)
    : cluster_(cluster),
      place_(cluster.place()),
      shares_layouts_(options.strategy == Strategy::automatic),
      awaited_(is_root() ? place_.ranks - 1 : 1) {
  assignment.first = place_.rank;
  assignment.step = place_.ranks;
  if (is_root()) {
    const std::string briefing =
        pack({{"fingerprint", fingerprint}, {"done", assignment.done}, {"clock", assignment.clock}});
    for (int rank = 1; rank < place_.ranks; ++rank) cluster.send(rank, briefing);
    return;
  }
  std::optional<std::string> message;
  while (!(message = cluster.receive())) doze();
  const auto briefing = nlohmann::json::from_cbor(*message);
  if (briefing["fingerprint"] != fingerprint)
    throw InputError("this rank has read another problem, or other options, than rank 0");
  assignment.done = briefing["done"].get<std::vector<bool>>();
  assignment.clock = briefing["clock"];
}

void Exchange::post(const Letter& letter) {
  const std::string bytes = pack(letter);
  if (!is_root()) return cluster_.send(0, bytes);
  for (int rank = 1; rank < place_.ranks; ++rank) cluster_.send(rank, bytes);
}

/// Rank 0 passes on its best few plans. The others report each of their own that they have kept.
void Exchange::add_news(Letter& letter, const Archive& archive) {
  constexpr std::size_t plans_to_pass_on = 2;
  letter.records = std::exchange(unsent_, {});
  std::vector<std::int64_t> sent;
  for (const Optimum& optimum : archive.optima()) {
    const std::int64_t index = optimum.record.index;
    if (is_root() ? !shares_layouts_ || sent.size() == plans_to_pass_on : index % place_.ranks != place_.rank)
      continue;
    if (std::ranges::count(sent_plans_, index) == 0)
      letter.plans.emplace_back(optimum.record, to_json(optimum.plan));
    sent.push_back(index);
  }
  sent_plans_ = std::move(sent);
}

void Exchange::read_mail(std::vector<Record>& records, Archive& archive, Stop& stop) {
  while (const auto message = cluster_.receive()) {
    const auto letter = nlohmann::json::from_cbor(*message).get<Letter>();
    for (const Record& record : letter.records) archive.count(records.emplace_back(record));
    for (const auto& [record, plan] : letter.plans)
      archive.offer({record, record.index, io::plan_from_json(plan), {}});
    if (letter.stop) stop.request();
    if (letter.goodbye) --awaited_;
    others_usage_.add(letter.usage);
  }
}

void Exchange::after_round(std::vector<Record>& records, Archive& archive, Stop& stop) {
  constexpr double seconds_between_letters = 0.2;
  if (!is_root()) unsent_.insert(unsent_.end(), records.begin(), records.end());
  read_mail(records, archive, stop);
  if (stop.elapsed() < last_letter_ + seconds_between_letters) return;
  last_letter_ = stop.elapsed();
  Letter letter;
  add_news(letter, archive);
  if (!letter.records.empty() || !letter.plans.empty()) post(letter);
}

void Exchange::finish(Archive& archive, Usage& usage, Stop& stop, Companion* recorder) {
  if (!is_root()) {
    Letter last{.stop = stop.requested(), .goodbye = true, .usage = usage};
    add_news(last, archive);
    post(last);
  }
  while (awaited_ > 0) {
    if (is_root() && stop() && !std::exchange(told_to_stop_, true)) post({.stop = true});
    std::vector<Record> records;
    read_mail(records, archive, stop);
    if (recorder != nullptr) recorder->after_round(records, archive, stop);
    doze();
  }
  usage.add(others_usage_);
  if (is_root()) post({.goodbye = true});
}

}  // namespace trimpack
