#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/formats/text/text_file.hpp"
#include "microslosh/modes/physical.hpp"

namespace microslosh::offline {

enum class Method { spectral, bessel };

/// A case as a user gives it. With a tank, SI values may stand in for Bo and the fill.
struct CaseRequest {
  Case problem;
  std::optional<double> axial_acceleration_m_s2{};
  std::optional<double> liquid_mass_kg{};
  std::optional<double> fill_fraction{};  ///< in place of the fill, if the case has a wall
  // What a row says for itself, in place of the settings of the batch.
  std::optional<PhysicalTank> tank{};
  std::optional<int> modes{};
  std::optional<double> tolerance{};
  std::optional<Method> method{};
  std::optional<int> bessel_order{};
  std::string profile{};                                   ///< the file that the wall came from, for the output
  std::vector<std::shared_ptr<const Wall>> rival_walls{};  ///< that fit its points as well
  // The crest at the wall for which the rings' damping is wanted, over the radius or in metres.
  std::optional<double> wave_height{};
  std::optional<double> wave_height_m{};
};

/// Throws InputError if SI values come without a tank, or are out of range. The request's own tank comes first.
Case resolve(const CaseRequest& request, const std::optional<PhysicalTank>& tank);

struct CaseRow {
  std::size_t line;
  CaseRequest request;
  std::string fault;  ///< why the row could not be read; empty if it was
};

/// `defaults` gives the contact line, m and the wall where the file has none. A bad row does not stop the others.
/// Throws InputError if the file as a whole is not a table of cases.
std::vector<CaseRow> read_cases(const TextFile& file, const Case& defaults = {});

}  // namespace microslosh::offline
