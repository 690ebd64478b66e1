#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "microslosh/table/audit.hpp"
#include "microslosh/table/fit/region_fit.hpp"
#include "microslosh/table/image.hpp"
#include "microslosh/table/sampler.hpp"

namespace microslosh::offline {

/// A region of a table with a spline of its own: a cylinder's whole box, or one piece of a shaped tank's.
class Part : public Region {
 public:
  /// The points of a line, as the runtime takes them.
  [[nodiscard]] virtual std::vector<Point<float>> queries(const Line& line) const = 0;

  /// Called once, with the first samples, before any is encoded.
  virtual void scale_channels(std::span<const Findings::Entry> /*first*/) {}

  /// The channels of a sample. Nothing if it belongs to another part.
  [[nodiscard]] virtual std::optional<FitSample> encode(const Sample& sample) const = 0;

  /// Whether to make it small is worth the time, even if the table has room.
  [[nodiscard]] virtual bool is_large() const { return false; }

  /// The bytes that each node of its spline takes in the table, at least.
  [[nodiscard]] virtual std::size_t node_bytes() const = 0;
};

/// What the generator needs to know of a kind of tank: the parts of its table, and how they are stored.
class Domain {
 public:
  virtual ~Domain() = default;

  /// In the order of TableImage::piece_at.
  [[nodiscard]] virtual std::vector<Part*> parts() = 0;

  /// From a fit for each part.
  [[nodiscard]] virtual TableImage image(std::span<const RegionFit> fits) const = 0;

  /// Gives up points that it covered, but at which the liquid is not where it took it to be, and a margin around them.
  virtual void leave_out(std::span<const Point<float>> points) = 0;

  /// What the spec asks for and the table does not cover, a sentence each.
  [[nodiscard]] virtual std::vector<std::string> left_out() const = 0;
};

/// These two are the kinds. The spec must be valid, and they keep references to it and to the options.
/// The second throws InputError if no point of the box is settled.
std::unique_ptr<Domain> grid_domain(const TableSpec& spec, const GenerateOptions& options);
std::unique_ptr<Domain> piece_domain(const TableSpec& spec, const GenerateOptions& options);

}  // namespace microslosh::offline
