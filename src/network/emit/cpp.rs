//! A C++11 header: a template over a random-access iterator and a comparison.
//!
//! The types decide which of the ways of [`exchange`] a comparator takes. Numbers under `std::less` or
//! `std::greater` get a minimum and a maximum. That compares twice, so other comparisons do not: if the
//! values are small and plain, the one answer moves them with no jump either. All else is swapped if
//! need be, and so is never copied.
//!
//! In the pieces below, `$inline` stands for what a function's definition begins with, and `$helper` for
//! the same of one that is always inlined. One that makes a minimum or a maximum is not: GCC finds those
//! only if it optimises the function by itself first.

use std::fmt::{self, Formatter};

use super::code::{Code, Form, Unit};
use super::exchange::{self, CHOICES, CHOOSES_FLOATS, JUMPS_ON_FLOATS, MOVE_FLOATS};
use super::family::{self, ALWAYS_INLINE, Spelling};

const INCLUDES: [&str; 6] =
    ["cstddef", "functional", "iterator", "stdint.h", "type_traits", "utility"];

const ELEMENT: &str = "typename std::iterator_traits<Iterator>::value_type";

/// Whether `Less` orders numbers of type `T` in a way that compilers have a minimum and a maximum
/// for. GCC has none for `bool`, and would jump.
const USUAL: &str = "\
std::is_arithmetic<T>::value && !std::is_same<T, bool>::value &&
        (std::is_same<Less, std::less<T>>::value || std::is_same<Less, std::less<void>>::value ||
         std::is_same<Less, std::greater<T>>::value || std::is_same<Less, std::greater<void>>::value)";

const LESS: &str = "\
template <class Less, class A, class B>
$inline bool $name_less(Less &less, A &&a, B &&b) {
    return static_cast<bool>(less(a, b));
}

#if defined(__CUDA_ARCH__)
// A device cannot call std::less.
template <class T, class A, class B>
$inline bool $name_less(std::less<T> &, A &&a, B &&b) {
    return a < b;
}
#endif

";

/// Values that a comparison may look into are not chosen: GCC would jump, to do part of the next
/// comparison only once.
const EXCHANGE: &str = "\
// Values that fit a register: two choices.
template <class T, class Iterator>
$helper
void $name_move(bool reversed, Iterator min, Iterator max, std::true_type, std::true_type) {
    T a = *min, b = *max;
$choices}

// Other small and plain values: an index.
template <class T, class Iterator>
$helper
void $name_move(bool reversed, Iterator min, Iterator max, std::true_type, std::false_type) {
    T a = *min, b = *max;
$indexed}

// All else, which may be dear or impossible to copy.
template <class T, class Iterator>
$inline
void $name_move(bool reversed, Iterator min, Iterator max, std::false_type, std::false_type) {
#if defined(__CUDA_ARCH__)
    if (reversed) {
        T a = std::move(*min);
        *min = std::move(*max);
        *max = std::move(a);
    }
#else
    using std::swap;
    if (reversed) swap(*min, *max);
#endif
}

// Exchanges two values if they are reversed. They are bare if no comparison looks into them.
template <bool bare, class Iterator>
$helper
void $name_exchange(bool reversed, Iterator min, Iterator max) {
    using T = $element;
    constexpr bool plain = std::is_trivially_copyable<T>::value &&
        std::is_copy_constructible<T>::value && std::is_copy_assignable<T>::value &&
        sizeof(T) <= 16;
#if $chooses_floats
    constexpr bool fits = std::is_scalar<T>::value && sizeof(T) <= 8;
#else
    constexpr bool fits = std::is_scalar<T>::value && sizeof(T) <= 8 && !std::is_floating_point<T>::value;
#endif
    $name_move<T>(reversed, min, max, std::integral_constant<bool, plain>(),
        std::integral_constant<bool, plain && bare && fits>());
}

// Numbers in their usual order or its opposite: a minimum and a maximum.
template <class T, bool bare, class Iterator, class Less>
$inline
void $name_place(bool, Iterator min, Iterator max, Less &less, std::true_type) {
    T a = *min, b = *max;
$extrema}

template <class T, bool bare, class Iterator, class Less>
$helper
void $name_place(bool reversed, Iterator min, Iterator max, Less &, std::false_type) {
    $name_exchange<bare>(reversed, min, max);
}

";

const ORDER: &str = "\
// Puts the lesser of two values at min, and the other at max.
template <class Iterator, class Less>
$helper
void $name_order(Iterator min, Iterator max, Less &less) {
$place}

";

const CARRY: &str = "\
// Puts the lesser of two keys at min, and the other at max. Their payloads at p and q go along.
template <class Iterator, class P, class Less>
$helper
void $name_carry(Iterator min, Iterator max, P *p, P *q, Less &less) {
$place    $name_exchange<true>(reversed, p, q);
}

";

const PLACE: &str = "    using T = $element;
    constexpr bool usual = $usual;
#if $move_floats
    // Here a minimum and a maximum of floats would jump, or change the bits of a value.
    constexpr bool extrema = usual && std::is_integral<T>::value;
#else
    constexpr bool extrema = usual;
#endif
    const bool reversed = $name_less(less, *max, *min);
    $name_place<T, usual>(reversed, min, max, less, std::integral_constant<bool, extrema>());
";

const HELD: &str = "\
// A copy of a number, and a reference to a record, which may be dear or impossible to copy.
template <class Iterator, class T = $element>
using $name_value = typename std::conditional<
    !std::is_scalar<T>::value &&
        std::is_lvalue_reference<typename std::iterator_traits<Iterator>::reference>::value,
    const T &, T>::type;

";

const PICK: &str = "\
template <class T>
$inline T $name_choose(T a, T b, bool second, std::false_type) {
    return second ? b : a;
}

template <class T>
$inline T $name_choose(T a, T b, bool second, std::true_type) {
    const T both[] = {a, b};
    return both[second];
}

// Takes no branch between numbers: their usual order makes a minimum or a maximum of the choice,
// and any other makes an index.
template <class T, class Less>
$inline T $name_pick(T a, T b, bool second) {
    constexpr bool usual = $usual;
#if $jumps_on_floats
    constexpr bool extrema = usual && std::is_integral<T>::value;
#else
    constexpr bool extrema = usual;
#endif
    return $name_choose<T>(a, b, second,
        std::integral_constant<bool, std::is_scalar<T>::value && !extrema>());
}

";

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let unit: Unit = Unit(code, |code, f| {
        let mark: &str = family::preamble(code, f, &INCLUDES, true)?;
        let element: String = match &code.options.element {
            Some(element) => Vec::from_iter(element.split_whitespace()).join(" "),
            None => ELEMENT.into(),
        };
        let pieces: [(&str, &str); 12] = [
            ("$place", PLACE),
            ("$choices", CHOICES),
            ("$indexed", &exchange::indexed("T")),
            ("$extrema", &exchange::extrema("$name_less(less, b, a)", true)),
            ("$usual", USUAL),
            ("$move_floats", MOVE_FLOATS),
            ("$chooses_floats", CHOOSES_FLOATS),
            ("$jumps_on_floats", JUMPS_ON_FLOATS),
            ("$element", &element),
            ("$inline", &format!("{mark}inline")),
            ("$helper", &format!("{mark}SNSEARCH_INLINE")),
            ("$name", &code.name),
        ];
        let text: String = helpers(code) + &Unit(code, function).to_string();
        f.write_str(&pieces.iter().fold(text, |text, (mark, piece)| text.replace(mark, piece)))
    });
    unit.guarded(f)
}

fn helpers(code: &Code) -> String {
    match (code.form(), code.result) {
        (Form::Keys, Some(_)) if code.steps.is_empty() => HELD.into(),
        _ if code.steps.is_empty() => String::new(),
        (Form::Keys, Some(_)) => {
            [HELD, LESS, PICK].concat() + &String::from_iter(code.extrema().map(extremum))
        }
        (Form::Keys, None) => [LESS, EXCHANGE, ORDER].concat(),
        (Form::Records, _) => [LESS, EXCHANGE, CARRY].concat(),
        (Form::ByCaller(_), Some(_)) => String::new(),
        (Form::ByCaller(operations), None) => format!(
            "template <class Iterator>
$helper
void $name_order(Iterator low, Iterator high) {{\n{}}}\n\n",
            family::by_caller("$element", operations)
        ),
        (Form::Positions, _) => format!(
            "{LESS}template <class Iterator, class Less>
$helper
void $name_order(Iterator v, std::ptrdiff_t *min, std::ptrdiff_t *max, Less &less) {{
{}}}\n\n",
            exchange::positions(code, "std::ptrdiff_t", "$name_less(less, v[j], v[i])")
        ),
    }
}

/// The helper `min` or `max` of a returned value.
fn extremum((operation, [left, right]): (&str, [&str; 2])) -> String {
    let of_floats = |(float, ending): (&str, &str)| {
        format!(
            "template <>
inline {float} $name_{operation}({float} a, {float} b, std::less<{float}> &) {{
    return __builtin_f{operation}{ending}(a, b);\n}}\n"
        )
    };
    format!(
        "template <class T, class Less>
$inline T $name_{operation}(T a, T b, Less &less) {{
    return $name_pick<T, Less>(a, b, $name_less(less, {left}, {right}));
}}

#if $jumps_on_floats\n{}#endif\n\n",
        [("float", "f"), ("double", "")].map(of_floats).concat()
    )
}

fn function(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let compares: bool = !matches!(code.form(), Form::ByCaller(_));
    let (class, parameter, alias): (&str, &str, &str) = match code.options {
        options if options.indices && !options.value => {
            (", class Indices", ", Indices indices", "I")
        }
        options if options.has_payload() => (", class Payload", ", Payload p", "P"),
        _ => ("", "", ""),
    };
    let (less_class, less, more): (&str, &str, &str) = match compares {
        true => (",\n          class Less = std::less<$element>", ", Less less = Less()", ", less"),
        false => ("", "", ""),
    };
    let result: &str = match code.result {
        None => "void",
        Some(_) if code.options.indices => "std::size_t",
        Some(_) if compares => "$name_value<Iterator>",
        Some(_) => "$element",
    };
    code.sentences(f, "// ")?;
    code.facts(f, "// ")?;
    writeln!(f, "template <class Iterator{class}{less_class}>")?;
    f.write_str(if code.result.is_some() { ALWAYS_INLINE } else { "" })?;
    writeln!(f, "$inline {result} $name(Iterator v{parameter}{less}) {{")?;
    if code.steps.is_empty() {
        writeln!(f, "    (void)v;{}", if compares { "\n    (void)less;" } else { "" })?;
    }
    if let Some(channel) = code.returned_key() {
        if code.steps.len() > usize::from(!compares) {
            writeln!(f, "    using T = {result};")?;
        }
        let result: String = code.operations(
            f,
            channel,
            |operation, a, b| format!("$name_{operation}<T>({a}, {b}, less)"),
            |variable, value| format!("T {variable} = {value};"),
        )?;
        return writeln!(f, "    return {result};\n}}");
    }
    if let Some(iterator) = class.strip_prefix(", class ") {
        writeln!(f, "    using {alias} = typename std::iterator_traits<{iterator}>::value_type;")?;
    }
    let spelling: Spelling = Spelling {
        key: "$element",
        payload: "P",
        position: "std::ptrdiff_t",
        place: |c| format!("v + {c}"),
        take: |value| format!("std::move({value})"),
        index: match code.result {
            Some(_) => |position| format!("static_cast<std::size_t>({position})"),
            None => |position| format!("static_cast<I>({position})"),
        },
        more,
    };
    spelling.body(code, f)?;
    writeln!(f, "}}")
}
