//! All that the reader of source code assumes of a word, but for the single keywords of its grammar.
//! A list's words are parted by blanks. Those in lower case that [`names::has`] takes match any
//! word of a name, and the others match exactly.

use Builtin::*;

use crate::read::names::{self, is_in};

// Languages.

/// The languages that are not read, each with how a line of it begins and what else that holds.
pub const OTHER_LANGUAGES: [(&str, &str, &str); 21] = [
    ("Zig", "pub fn ", "comptime "),
    ("Zig", "pub fn ", ") void {"),
    ("Zig", "fn ", ") void {"),
    ("Zig", "const ", "@import("),
    ("Zig", "const ", "= [_]"),
    ("Julia", "function ", ") where "),
    ("Julia", "function ", "!("),
    ("Lua", "local function ", "("),
    ("Fortran", "end subroutine", ""),
    ("Fortran", "END SUBROUTINE", ""),
    ("VHDL", "use ieee.", ";"),
    ("VHDL", "architecture ", " is"),
    ("Kotlin", "fun ", ") {"),
    ("Swift", "func ", ": inout "),
    ("Swift", "func ", ") -> "),
    ("C#", "using System", ";"),
    ("Scala", "def ", "): Unit"),
    ("Haskell", "sort", " :: "),
    ("Pascal", "procedure ", ");"),
    ("Nim", "proc ", ") ="),
    ("PHP", "function ", "(&$"),
];
/// The languages whose functions close with a line `end`.
pub const ENDED_LANGUAGES: &str = "Julia, Lua, MATLAB or Ruby";
pub const SHADERS: &str = "inout gl_FragCoord gl_FragColor sampler2D Texture2D SV_Target";
pub const DIRECTIVES: &str = "define undef if ifdef ifndef elif elsif else endif include pragma version extension error timescale";
/// What a line of code, and no sentence, may begin with.
pub const KEYWORDS: &str = "else try do return case default class struct namespace impl enum for while if elif with except finally static inline void template goto break continue begin end module endmodule where switch match loop unsafe pub extern typedef lambda not del";
pub const DECLARATION_LINES: &str = "const constexpr static let var int unsigned auto final pub export private public inline return uint8_t size_t std";
pub const PYTHON_CALLS: [&str; 4] = ["dtype=", ".pop(", ".remove(", ".reverse("];
pub const PYTHON_BLOCKS: &str =
    "def class if elif else for while try except finally with async match case";

// Statements and expressions.

pub const CONTAINERS: &str = "class struct namespace impl mod trait interface union extern enum";
pub const DECLARATIONS: &str =
    "let var const auto wire reg logic input output parameter localparam integer genvar";
/// What may stand before a pattern such as `(a, b)`.
pub const BINDINGS: &str = "let var const auto mut & &&";
/// What continues a statement after an operand, and what may be followed by brackets in a header.
pub const CONTINUATIONS: &str =
    "where const noexcept throws override final as and or if else for in is requires";
pub const ATTRIBUTES: &str = "typeof __typeof__ __typeof decltype __attribute__ __declspec layout pub noexcept requires operator";
pub const NO_OPERANDS: &str = "and or not if else in is as mut return new sizeof";
pub const PREFIXES: &str = "not mut sizeof";
pub const BLOCKS_WITH_A_VALUE: &str = "if unsafe match";
/// The infix operators, from the one that binds tightest.
pub const OPERATORS: [&str; 12] = [
    "as",
    "* / %",
    "+ -",
    "<<",
    "< <= > >=",
    "== != === !== is",
    "&",
    "^",
    "|",
    "&& and",
    "|| or",
    "..",
];
pub const ASSIGNMENTS: &str = "= := += -= *= /= ^= &= |=";
pub const LOOPS: &str = "for while foreach loop repeat";
pub const BRANCHES: &str = "switch match catch except with else";
pub const JUMPS: &str = "goto fallthrough";
pub const IDLE_STATEMENTS: &str =
    "use using typedef import from package type pass assert precision static_assert";
pub const OUTER_VARIABLES: &str = "global nonlocal";
pub const ASSEMBLY: &str = "asm __asm __asm__";
pub const SELVES: &str = "this self Self";
pub const MUTABLE_ITEMS: &str = "mut iter_mut";
pub const HINTS: &str = "unroll loop branch flatten numthreads";
pub const FAILURES: &str = "throw raise panic unreachable abort exit __builtin_unreachable";

// Types.

pub const REFERENCES: &str = "& && inout out ref";
/// The arrays that are values, and so are copied.
pub const VALUE_ARRAYS: &str = "array vector deque valarray Vec";
pub const CONSTANTS: &str = "const constexpr final";
pub const SHARING: &str = "* & && [ ( span inout out";
pub const ARRAY_MARKS: &str = "* [ vector array list";
pub const QUALIFIERS: &str = "const constexpr static register volatile auto let var mut final struct typename class in out inout std restrict __restrict inline typeof __typeof__ decltype self list span array vector Vec highp mediump lowp";
pub const WHOLE_NUMBERS: &str = "integer int parameter localparam genvar";
/// The fields that are the elements of a vector or a pair.
pub const COMPONENTS: [&str; 2] = ["x y z w", "first second"];

/// The bits of a type of numbers, on the usual machines.
pub fn bits(name: &str) -> Option<i64> {
    let stems: &str = "i u f int uint float";
    let sizes: [(&str, i64); 5] = [
        ("bool boolean", 1),
        ("char byte uchar", 8),
        ("short ushort half", 16),
        ("int uint unsigned signed float", 32),
        ("long double size_t usize isize", 64),
    ];
    match names::numbered(name.trim_end_matches("_t")) {
        Some((stem, bits @ (8 | 16 | 32 | 64 | 128))) if is_in(stem, stems) => Some(bits as i64),
        _ => sizes.iter().find(|size| is_in(name, size.0)).map(|size| size.1),
    }
}

pub fn is_float(name: &str) -> bool {
    names::has(name, "f float double half")
}

/// Whether it is a shader's vector, such as `vec3` or `float4`.
pub fn is_vector(name: &str) -> bool {
    let stem: &str = name.strip_suffix(['2', '3', '4']).unwrap_or("");
    is_in(stem, "vec ivec uvec dvec float half int uint")
}

pub fn is_conversion(name: &str) -> bool {
    bits(name).is_some() || is_vector(name) || is_in(name, "static_cast T $signed $unsigned")
}

// Functions that a file need not define.

/// What stands before the name of a library's function.
pub const LIBRARIES: &str = "std Math math np numpy mem ptr cmp hint ManuallyDrop Collections Arrays System Integer Double Float Ord f32 f64 fmt";
pub const STREAMS: &str = "cout cerr clog";
/// What only looks at its arguments. They are not evaluated.
pub const CHECKS: &str = "assert assert_eq assert_ne debug_assert debug_assert_eq static_assert is_sorted __builtin_classify_type __builtin_assume __builtin_prefetch free";
pub const BARRIERS: &str = "barrier __syncthreads __syncwarp workgroupBarrier";
pub const LENGTHS: &str = "length";
pub const BOXES: &str = "ManuallyDrop";
pub const SIZED_ARRAYS: &str = "make zeros empty Array";
pub const ORDERINGS: &str = "Less Equal Greater";
pub const ORDERS: [(&str, &str); 4] =
    [("less", "<"), ("less_equal", "<="), ("greater", ">"), ("greater_equal", ">=")];
/// The methods by which a type gives its order.
pub const ORDER_METHODS: &str = "< > __lt__ __gt__ partial_cmp cmp compareTo";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    /// The minimum (0) or the maximum (1).
    Extreme(usize),
    Clamp,
    Sorted,
    /// A choice whose condition is the argument at this position.
    Choose(usize),
    /// Gives the sign of a comparison, and compares such a sign with 0 by this operator.
    Compare,
    Sign(&'static str),
    Swap,
    /// Gives its argument as it is, as another type, or as a copy.
    Same,
    Convert,
    Copy,
    Tuple,
    Array,
    Boxed,
    Range,
    Enumerate,
    Items,
    Begin,
    End,
    Length,
    Element,
    Pointer,
    Set,
    Read,
    Write,
    Move,
    Push,
    /// Shows its arguments, or stores them in an image.
    Print,
    /// Computes something, and changes nothing.
    Pure,
}

/// Each kind with its names, and with those that it has only after `.` or `::`.
const BUILTINS: [(Builtin, &str, &str); 38] = [
    (Extreme(0), "min fmin fminf fminl __builtin_fmin __builtin_fminf MIN Min", "minimum"),
    (Extreme(1), "max fmax fmaxf fmaxl __builtin_fmax __builtin_fmaxf MAX Max", "maximum"),
    (Clamp, "clamp", ""),
    (Sorted, "sorted", "minmax"),
    (Choose(2), "select", ""),
    (Choose(0), "select_unpredictable", "where"),
    (Compare, "", "cmp total_cmp partial_cmp compareTo"),
    (Sign("<"), "", "is_lt"),
    (Sign("<="), "", "is_le"),
    (Sign(">"), "", "is_gt"),
    (Sign(">="), "", "is_ge"),
    (Swap, "swap Swap SWAP iter_swap exchange exch xchg", "swap_unchecked swap_nonoverlapping"),
    (Same, "move forward Some likely unlikely __builtin_expect", "unwrap into from copied cloned"),
    (Same, "", "as_mut as_ref"),
    (Copy, "list tuple copy", "clone to_vec to_owned slice copyOf"),
    (Tuple, "make_pair make_tuple pair array", ""),
    (Array, "malloc calloc make Array", "zeros empty with_capacity"),
    (Boxed, "", "new"),
    (Range, "range", ""),
    (Enumerate, "enumerate", ""),
    (Items, "", "iter iter_mut into_iter"),
    (Begin, "", "begin cbegin data as_ptr as_mut_ptr as_slice as_mut_slice"),
    (End, "", "end cend"),
    (Length, "len", "size length"),
    (Element, "", "at get"),
    (Pointer, "", "add offset next get_unchecked get_unchecked_mut get_mut"),
    (Set, "", "set"),
    (Read, "", "read"),
    (Write, "", "write"),
    (Move, "memcpy memmove", "arraycopy copy_n"),
    (Move, "", "copy_nonoverlapping copy_from_slice clone_from_slice"),
    (Push, "", "push push_back emplace_back append"),
    (Print, "print printf fprintf println eprintln puts $display", "log Print Printf Println"),
    (Print, "imageStore textureStore write_imagef write_imageui", "putpixel setRGB"),
    (Pure, "abs fabs sqrt floor ceil round dot length mix lerp saturate isnan sum", ""),
    (Pure, "str", "toString join"),
    (Pure, "texture texture2D textureLod textureOffset texelFetch textureLoad", ""),
    (Pure, "imageLoad tex2D", "Sample Load"),
];

/// The operations of intrinsics, as `min` is that of `_mm256_min_epu8` and `vminq` of `vminq_u8`.
const INTRINSICS: [(Builtin, &str); 4] = [
    (Extreme(0), "min vmin vminq vminnm vminnmq"),
    (Extreme(1), "max vmax vmaxq vmaxnm vmaxnmq"),
    (Read, "load loadu lddqu vld1 vld1q"),
    (Write, "store storeu stream vst1 vst1q"),
];

pub fn builtin(name: &str, is_qualified: bool) -> Option<Builtin> {
    let mut all = BUILTINS.iter();
    let listed = all.find(|own| is_in(name, own.1) || is_qualified && is_in(name, own.2));
    let operation: &str = intrinsic(name).0;
    let of_intrinsic = || Some(INTRINSICS.iter().find(|own| is_in(operation, own.1))?.0);
    listed.map(|own| own.0).or_else(of_intrinsic).or(is_conversion(name).then_some(Convert))
}

/// The operation and the type in the name of an intrinsic of x86 or NEON. Both are empty for others.
pub fn intrinsic(name: &str) -> (&str, &str) {
    match Vec::from_iter(name.split('_'))[..] {
        ["", width, operation, kind] if width.starts_with("mm") => (operation, kind),
        [operation, kind] if name.starts_with('v') && names::numbered(kind).is_some() => {
            (operation, kind)
        }
        _ => ("", ""),
    }
}

// Words in the names of what a file does not define. The verdict says what was made of them.

/// What a call is named that only compares, or else is a comparator too.
pub const COMPARISONS: &str = "cmp comp compare comparer less lt greater gt pred before le ge";
pub const PLAIN_SWAPS: &str = "swap exchange";
pub const DIRECTION_FLAGS: &str = "dir direction asc ascending desc descending reverse up";
pub const SIZES: &str = "n len length size count num";
/// What a function is named that only tries a network out.
pub const DRIVERS: &str = "main test tests bench benchmark check demo example";

/// The operator that a comparison's name says. It is empty if the call may as well give a sign.
pub fn comparison(name: &str) -> Option<&'static str> {
    let is_weak: bool = names::has(name, "le ge eq equal");
    match () {
        () if names::has(name, "not rev reverse reversed desc descending inv") => None,
        () if names::has(name, "greater gt ge") => Some(if is_weak { ">=" } else { ">" }),
        () if names::has(name, "less lt le before") => Some(if is_weak { "<=" } else { "<" }),
        () => Some(""),
    }
}

// Lists of pairs.

/// The methods that change a list, that make another of it, and that add a pair to it.
pub const LIST_CHANGES: &str = "pop pop_back remove erase reverse insert append push push_back extend splice shift clear truncate sort";
pub const LIST_VIEWS: &str = "slice concat filter reverse reversed rev map take skip sorted set";
pub const LIST_ADDITIONS: &str = "append push add insert of";
/// What a list of numbers is named that is no network, though its name has such a word.
pub const LIST_MEASURES: &str = "size sizes lengths counts offsets depth depths lo hi";

// Verilog.

pub const SIGNALS: &str = "wire reg parameter localparam";
pub const EDGES: &str = "posedge negedge *";
pub const RESETS: &str = "rst reset rstn resetn nrst aresetn";
pub const ENABLES: &str = "en ena enable";
pub const ACTIVE_LOW: &str = "n rstn resetn nrst aresetn";
