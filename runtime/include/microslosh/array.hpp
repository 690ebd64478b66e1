#ifndef MICROSLOSH_ARRAY_HPP
#define MICROSLOSH_ARRAY_HPP

#include <stddef.h>
#include <stdint.h>

#include "version.h"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// A fixed array that may be empty. An empty one still holds one item, which is zero.
template <class Item, uint32_t Size>
struct Array {
  Item items[Size + (Size == 0U ? 1U : 0U)];

  static constexpr uint32_t size() { return Size; }
  Item& operator[](size_t index) { return items[index]; }
  constexpr const Item& operator[](size_t index) const { return items[index]; }
  Item* begin() { return items; }
  Item* end() { return items + Size; }
  constexpr const Item* begin() const { return items; }
  constexpr const Item* end() const { return items + Size; }
};

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
