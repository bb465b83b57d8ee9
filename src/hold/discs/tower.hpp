// Stacks standing cylinders into towers, which are what a nest is made of.
#pragma once

#include "hold/blocks/catalog.hpp"

namespace trimpack::discs {

/// Some pieces that may be loaded, and what each is worth.
struct Offer {
  int kind = 0;
  int count = 0;
  double worth = 0;
};

struct Storey {
  const kernels::Shape* shape = nullptr;
  double worth = 0;
};

/// Discs of one stop around one centre, each no wider than the one under it. It keeps every rule of stacking
/// and bearing, and still does so without its top storeys.
struct Tower {
  std::vector<Storey> storeys;  ///< They are listed from the floor up.
  double radius = 0;
  double height = 0;
  int stop = 0;
  Vec2 center{};  ///< Where it stands on a `Floor`.
};

class Stacker {
 public:
  explicit Stacker(const blocks::Catalog& catalog);

  /// Returns whether a kind is loose, and can stand on a round base.
  [[nodiscard]] bool takes(int kind) const { return shapes_[kind] != nullptr; }
  [[nodiscard]] const Kind& kind_of(const Storey& storey) const { return instance.kinds[storey.shape->kind]; }
  [[nodiscard]] const Point& size_of(const Storey& storey) const {
    return kind_of(storey).poses[storey.shape->pose].size;
  }

  /// Returns towers that are no higher than a ceiling. It leaves out the kinds that it does not take.
  [[nodiscard]] std::vector<Tower> stack(std::span<const Offer> offers, double ceiling) const;
  /// Takes off the storeys from this one up, and adds them to some offers.
  void cut(Tower& tower, std::size_t storey, std::vector<Offer>& offers) const;

  const Instance& instance;

 private:
  [[nodiscard]] bool carries(const Tower& tower, const Storey& next) const;

  std::vector<const kernels::Shape*> shapes_;  ///< The standing shape of each kind, or null.
};

}  // namespace trimpack::discs
