#pragma once

#include <concepts>
#include <cstdint>
#include <type_traits>

#ifdef MEETPASS_DISTINCT_INDICES

namespace meetpass::rail {

// A position in one kind of list. It converts to and from a number, but not to a position in
// another kind, nor is it compared with one. The linters compile the project so.
template <typename Item>
class Index {
 public:
  constexpr Index() = default;
  constexpr Index(std::int32_t value) : value_(value) {}      // NOLINT(google-explicit-constructor)
  constexpr operator std::int32_t() const { return value_; }  // NOLINT(google-explicit-constructor)

  constexpr Index& operator+=(std::int32_t step) { return *this = value_ + step; }
  constexpr Index& operator++() { return *this += 1; }
  constexpr Index& operator--() { return *this += -1; }
  constexpr Index operator++(int) { return ++*this - 1; }

  template <typename Other>
  requires(!std::same_as<Item, Other>) Index(Index<Other>)
  = delete;
  template <typename Other>
  requires(!std::same_as<Item, Other>) bool operator==(Index<Other>) const = delete;

 private:
  std::int32_t value_ = 0;
};

}  // namespace meetpass::rail

// So that a list of them can be searched for a number.
template <typename Item>
struct std::common_type<meetpass::rail::Index<Item>, int> : std::type_identity<int> {};
template <typename Item>
struct std::common_type<int, meetpass::rail::Index<Item>> : std::type_identity<int> {};

#else

namespace meetpass::rail {

// The programs that are written against these headers count on plain numbers.
template <typename Item>
using Index = std::int32_t;

}  // namespace meetpass::rail

#endif
