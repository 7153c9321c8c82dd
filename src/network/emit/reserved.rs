//! The names that a language, its library or the emitted code has already. Each list is words with blanks between.

use super::{Format, Options};

/// The built-in names that Python code calls, and that the function's own name would hide.
pub const PYTHON_BUILTINS: [&str; 4] = ["len", "max", "min", "ValueError"];

const C: &str = "alignas alignof asm auto bool break case char const constexpr continue default do \
    double else enum extern false float for goto if inline int long nullptr register restrict \
    return short signed sizeof static static_assert struct switch thread_local true typedef typeof \
    typeof_unqual union unsigned void volatile while";

/// Beside those of C.
const CPP: &str = "and and_eq bitand bitor catch char8_t char16_t char32_t class co_await co_return \
    co_yield compl concept const_cast consteval constinit decltype delete dynamic_cast explicit \
    export friend mutable namespace new noexcept not not_eq operator or or_eq private protected \
    public reinterpret_cast requires static_cast template this throw try typeid typename using \
    virtual wchar_t xor xor_eq";

/// The macros and types that come with the compiler or the headers, and the functions that compilers
/// know without a header.
const C_LIBRARY: &str = "BUFSIZ EOF FILE NULL WEOF i386 linux unix assert errno offsetof stderr stdin \
    stdout unreachable va_arg va_copy va_end va_list va_start max_align_t nullptr_t wchar_t wint_t \
    abort abs aligned_alloc alloca atexit atof atoi atol bsearch calloc div exit free getenv imaxabs \
    labs llabs malloc posix_memalign qsort rand realloc srand system strtod strtof strtol strtold \
    strtoll strtoul strtoull ffs ffsl ffsll ffsimax bcmp bcopy bzero index rindex memalign memccpy \
    memchr memcmp memcpy memmove mempcpy memset stpcpy stpncpy strcasecmp strcat strchr strcmp \
    strcpy strcspn strdup strerror strfmon strftime strlen strncasecmp strncat strncmp strncpy \
    strndup strnlen strpbrk strrchr strspn strstr strtok strxfrm wcschr wcscmp wcslen wcsncmp \
    wmemchr wmemcmp wmemcpy wmemmove fopen fprintf fputc fputs fread fscanf fwrite printf putc \
    putchar puts scanf snprintf sprintf sscanf vfprintf vfscanf vprintf vscanf vsnprintf vsprintf \
    vsscanf isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace \
    isupper isxdigit toascii tolower toupper iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph \
    iswlower iswprint iswpunct iswspace iswupper iswxdigit towlower towupper execl execle execlp \
    execv execve execvp fork vfork longjmp setjmp siglongjmp sigsetjmp getcontext gettext dgettext \
    dcgettext feclearexcept fegetenv fegetexceptflag fegetround feholdexcept feraiseexcept fesetenv \
    fesetexceptflag fesetround fetestexcept feupdateenv pthread_create fputc_unlocked \
    fputs_unlocked fwrite_unlocked putc_unlocked putchar_unlocked";

const C_ENDINGS: [&str; 12] =
    ["", "f", "l", "f16", "f32", "f32x", "f64", "f64x", "f128", "_r", "f_r", "l_r"];

/// Each with any of those endings.
const C_MATH: &str = "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc \
    exp exp10 exp2 expm1 fabs fdim finite floor fma fmax fmin fmod frexp gamma hypot ilogb isinf \
    isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb lrint lround modf nan \
    nearbyint nextafter nexttoward pow pow10 remainder remquo rint round roundeven scalb scalbln \
    scalbn signbit significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn cabs cacos cacosh \
    carg casin casinh catan catanh ccos ccosh cexp cimag clog clog10 conj cpow cproj creal csin \
    csinh csqrt ctan ctanh";

const RUST: &str = "abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
    return self Self static struct super trait true try type typeof unsafe unsized use virtual where \
    while yield";

const PYTHON: &str = "False None True and as assert async await break class continue def del elif else \
    except finally for from global if import in is lambda nonlocal not or pass raise return try \
    while with yield";

/// With those of SystemVerilog, as which many tools read every file, and those of Icarus Verilog.
const VERILOG: &str = "accept_on alias always always_comb always_ff always_latch and assert assign \
    assume automatic before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex \
    casez cell chandle checker class clocking cmos config const constraint context continue cover \
    covergroup coverpoint cross deassign default defparam design disable dist do edge else end \
    endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask \
    enum event eventually expect export extends extern final first_match for force foreach forever \
    fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins \
    illegal_bins implements implies import incdir include initial inout input inside instance int \
    integer interconnect interface intersect join join_any join_none large let liblist library local \
    localparam logic longint macromodule matches medium modport module nand negedge nettype new \
    nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos \
    posedge primitive priority program property protected pull0 pull1 pulldown pullup \
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime \
    ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always \
    s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled \
    signed small soft solve specify specparam static string strong strong0 strong1 struct super \
    supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time \
    timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union \
    unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait \
    wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor";

/// Beside those of C++: the keywords, the reserved words, and the functions of two or three values.
const GLSL: &str = "active atomic_uint attribute buffer cast centroid coherent common discard external \
    filter fixed flat half highp in inout input interface invariant layout lowp mediump noinline \
    noperspective out output partition patch precise precision readonly resource sample shared smooth \
    subroutine superp uint uniform varying writeonly abs clamp cross distance dot length max min mix \
    mod pow sign smoothstep step texture";

/// What the names of the code's helpers end in.
const HELPERS: &str = "carry choose exchange less max min move order pick place value";

fn has(list: &str, name: &str) -> bool {
    list.split(' ').any(|word| word == name)
}

pub fn is_c_keyword(name: &str) -> bool {
    has(C, name)
}

pub fn is_keyword(name: &str, format: Format) -> bool {
    match format {
        Format::C => has(C, name),
        Format::Cpp => has(C, name) || has(CPP, name),
        Format::Rust => has(RUST, name),
        Format::Python => has(PYTHON, name),
        Format::Verilog => has(VERILOG, name),
        Format::Glsl => has(C, name) || has(CPP, name) || has(GLSL, name),
        Format::Json | Format::List => false,
    }
}

/// Whether the code for a function of the name `own` may define this name.
pub fn is_defined_with(name: &str, own: &str) -> bool {
    let is_helper = |rest: &str| rest.strip_prefix('_').is_some_and(|end| has(HELPERS, end));
    name.strip_prefix(own).is_some_and(|rest| rest.is_empty() || is_helper(rest))
}

/// Whether the code may have a variable or a parameter of this name.
pub fn is_variable(name: &str, options: &Options) -> bool {
    let variables: &str = match options.format {
        Format::Rust => "a b order v",
        Format::Cpp => "a b high low v Iterator T",
        _ if options.min.is_some() || options.format == Format::Glsl => "a b high low v",
        _ => "a b both change first held i indices j keys max min origin p q reversed second v",
    };
    has(variables, name) || name.strip_prefix('t').is_some_and(|rest| rest.parse::<u32>().is_ok())
}

/// The name of a type of GLSL without its sizes: `vec` for `vec3`, and `mat` for `mat2x3`.
fn glsl_stem(name: &str) -> &str {
    name.trim_end_matches(['2', '3', '4', 'x'])
}

pub fn has_no_min_in_glsl(name: &str) -> bool {
    has("bool bvec mat dmat", glsl_stem(name))
}

fn is_taken_in_glsl(name: &str) -> bool {
    let is_type: bool =
        glsl_stem(name) != name && has("vec bvec dvec ivec uvec mat dmat", glsl_stem(name));
    // Two underscores in a row are reserved, and the helper's name adds one.
    let helper: String = format!("{name}_");
    is_type || helper.starts_with("gl_") || helper.contains("__") || is_in_c_math(name)
}

/// Whether this is a keyword of C++, its library's namespace, or a name that the library's headers
/// bring along from POSIX and that no function can share.
pub fn is_taken_in_cpp(name: &str) -> bool {
    let posix = "daylight fd_set timezone tzname uint ulong ushort";
    has(C, name) || has(CPP, name) || name == "std" || name.ends_with("_t") || has(posix, name)
}

/// Whether this is an integer type of `stdint.h` or `stddef.h`.
pub fn is_integer_name(name: &str) -> bool {
    let middle = name.strip_prefix('u').unwrap_or(name).strip_prefix("int");
    let size = middle.and_then(|middle| middle.strip_suffix("_t"));
    let bits = size.map(|size| size.trim_start_matches("_least").trim_start_matches("_fast"));
    has("size_t ptrdiff_t", name) || bits.is_some_and(|bits| has("8 16 32 64 max ptr", bits))
}

fn is_in_c_library(name: &str) -> bool {
    let is_limit = name.rsplit_once('_').is_some_and(|(kind, end)| {
        let kinds = "INT UINT SIZE PTRDIFF SIG_ATOMIC WCHAR WINT";
        has("MIN MAX WIDTH C", end) && kinds.split(' ').any(|start| kind.starts_with(start))
    });
    is_in_c_math(name) || has(C_LIBRARY, name) || is_limit || is_integer_name(name)
}

fn is_in_c_math(name: &str) -> bool {
    C_ENDINGS.iter().filter_map(|ending| name.strip_suffix(ending)).any(|stem| has(C_MATH, stem))
}

/// What the name is already, if it is taken.
pub fn cause(name: &str, format: Format) -> Option<&'static str> {
    Some(match format {
        Format::C | Format::Cpp | Format::Rust | Format::Glsl if name == "main" => {
            "where a program starts"
        }
        Format::Verilog if is_keyword(name, format) => "a keyword of Verilog or SystemVerilog",
        Format::Glsl if is_keyword(name, format) || is_taken_in_glsl(name) => "taken in GLSL",
        _ if is_keyword(name, format) => "a keyword",
        Format::Cpp if is_taken_in_cpp(name) => "taken in C++",
        Format::C | Format::Cpp if is_in_c_library(name) => "a name in the library of C",
        Format::Cpp if has("swap Indices Iterator Less Payload T", name) => {
            "a name that the code uses"
        }
        Format::C | Format::Cpp if name.starts_with("SNSEARCH_") => "a name that the code uses",
        Format::Python if PYTHON_BUILTINS.contains(&name) => "a built-in name of Python",
        _ => return None,
    })
}
