//! A C++11 header: a template over a random-access iterator and a comparison.
//!
//! The types decide how a comparator works. Numbers under `std::less` or `std::greater` get the
//! minimum and maximum of [`c`](super::c). That compares twice, so other comparisons do not: if the
//! values are small and plain, the one answer picks from an array of both, which takes no branch
//! either. All else is swapped if need be, and so is never copied.

use std::fmt::{self, Formatter};

use super::c::{ALWAYS_INLINE, HIDE, WHY_HIDE};
use super::code::{Code, Unit};

const INCLUDES: &str = "\
#include <functional>
#include <iterator>
#include <type_traits>
#include <utility>

";

/// Whether `Less` orders numbers of type `T` in a way that compilers have a minimum and a maximum
/// for. GCC has none for `bool`, and would jump.
const USUAL: &str = "\
std::is_arithmetic<T>::value && !std::is_same<T, bool>::value &&
        (std::is_same<Less, std::less<T>>::value || std::is_same<Less, std::less<void>>::value ||
         std::is_same<Less, std::greater<T>>::value || std::is_same<Less, std::greater<void>>::value)";

const ORDER: &str = "\
// Numbers in their usual order or its opposite: a minimum and a maximum.
template <class T, class Iterator, class Less>
inline void $name_exchange(Iterator min, Iterator max, Less &less, std::true_type, std::true_type) {
    T a = *min, b = *max;
    *min = less(b, a) ? b : a;
    a = $name_hide(a);
    *max = less(b, a) ? a : b;
}

// Other small and plain values: one comparison, and no branch.
template <class T, class Iterator, class Less>
inline void $name_exchange(Iterator min, Iterator max, Less &less, std::true_type, std::false_type) {
    T both[] = {*min, *max};
    const bool reversed = static_cast<bool>(less(both[1], both[0]));
    *min = both[reversed];
    *max = both[!reversed];
}

// All else, which may be dear or impossible to copy.
template <class T, class Iterator, class Less>
inline void $name_exchange(Iterator min, Iterator max, Less &less, std::false_type, std::false_type) {
    using std::swap;
    if (less(*max, *min)) swap(*min, *max);
}

// Puts the lesser of two values at min, and the other at max.
template <class Iterator, class Less>
inline void $name_order(Iterator min, Iterator max, Less &less) {
    using T = typename std::iterator_traits<Iterator>::value_type;
    constexpr bool plain = std::is_trivially_copyable<T>::value &&
        std::is_copy_constructible<T>::value && std::is_copy_assignable<T>::value &&
        sizeof(T) <= 16;
    constexpr bool usual = plain && $usual;
    $name_exchange<T>(min, max, less, std::integral_constant<bool, plain>(),
        std::integral_constant<bool, usual>());
}

";

const HELD: &str = "\
// A copy of a number, and a reference to a record, which may be dear or impossible to copy.
template <class Iterator, class T = typename std::iterator_traits<Iterator>::value_type>
using $name_value = typename std::conditional<
    !std::is_scalar<T>::value &&
        std::is_lvalue_reference<typename std::iterator_traits<Iterator>::reference>::value,
    const T &, T>::type;

";

const PICK: &str = "\
template <class T>
inline T $name_choose(T a, T b, bool second, std::false_type) {
    return second ? b : a;
}

template <class T>
inline T $name_choose(T a, T b, bool second, std::true_type) {
    const T both[] = {a, b};
    return both[second];
}

// Takes no branch between numbers: their usual order makes a minimum or a maximum of the choice,
// and any other makes an index.
template <class T, class Less>
inline T $name_pick(T a, T b, bool second) {
    constexpr bool usual = $usual;
    return $name_choose<T>(a, b, second,
        std::integral_constant<bool, std::is_scalar<T>::value && !usual>());
}

";

const TEMPLATE: &str = "\
template <class Iterator,
          class Less = std::less<typename std::iterator_traits<Iterator>::value_type>>
";

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let unit = Unit(code, |code, f| {
        f.write_str(INCLUDES)?;
        match code.result {
            Some(channel) => value(code, f, channel),
            None => in_place(code, f),
        }
    });
    unit.guarded(f)
}

fn in_place(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let name = &code.name;
    if !code.steps.is_empty() {
        write!(f, "{WHY_HIDE}template <class T>\ninline T {name}_hide(T x) {{\n{HIDE}")?;
        piece(code, f, ORDER)?;
    }
    code.sentences(f, "// ")?;
    code.facts(f, "// ")?;
    writeln!(f, "{TEMPLATE}inline void {name}(Iterator v, Less less = Less()) {{")?;
    if code.steps.is_empty() {
        writeln!(f, "    (void)v;\n    (void)less;")?;
    }
    code.statements(f, |step| {
        let [min, max] = step.ends();
        format!("{name}_order(v + {min}, v + {max}, less);")
    })?;
    writeln!(f, "}}")
}

fn value(code: &Code, f: &mut Formatter<'_>, channel: usize) -> fmt::Result {
    let name = &code.name;
    piece(code, f, HELD)?;
    if !code.steps.is_empty() {
        piece(code, f, PICK)?;
    }
    for (used, (helper, test)) in code.uses().into_iter().zip([("min", "b, a"), ("max", "a, b")]) {
        if used {
            writeln!(f, "template <class T, class Less>")?;
            writeln!(f, "inline T {name}_{helper}(T a, T b, Less &less) {{")?;
            writeln!(f, "    return {name}_pick<T, Less>(a, b, static_cast<bool>(less({test})));")?;
            writeln!(f, "}}\n")?;
        }
    }
    code.sentences(f, "// ")?;
    write!(f, "{TEMPLATE}{ALWAYS_INLINE}")?;
    writeln!(f, "inline {name}_value<Iterator> {name}(Iterator v, Less less = Less()) {{")?;
    match code.steps.is_empty() {
        true => writeln!(f, "    (void)less;")?,
        false => writeln!(f, "    using T = {name}_value<Iterator>;")?,
    }
    let result = code.operations(
        f,
        channel,
        |helper, a, b| format!("{name}_{helper}<T>({a}, {b}, less)"),
        |variable, value| format!("T {variable} = {value};"),
    )?;
    writeln!(f, "    return {result};\n}}")
}

/// Writes one of the pieces above.
fn piece(code: &Code, f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_str(&text.replace("$usual", USUAL).replace("$name", &code.name))
}
