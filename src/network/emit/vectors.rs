//! The vector types of processors, and their intrinsics, told by their names.

/// Where C and Rust find the vectors of one kind of processor.
pub struct Family {
    pub header: &'static str,
    pub module: &'static str,
}

const X86: Family = Family { header: "immintrin.h", module: "core::arch::x86_64" };
const NEON: Family = Family { header: "arm_neon.h", module: "core::arch::aarch64" };

/// The family of a type such as `__m256i` or `uint8x16_t`, or of an intrinsic such as
/// `_mm256_min_epu8` or `vminq_u8`.
pub fn family(name: &str) -> Option<Family> {
    let shape: String = name.replace(|c: char| c.is_ascii_digit(), "");
    let is_numbered: bool = shape != name;
    let neon_operation: Option<&str> =
        ["vmin", "vmax"].iter().find_map(|op| shape.strip_prefix(op));
    match (shape.as_str(), neon_operation) {
        ("__m" | "__mi" | "__md" | "__mh", _) if is_numbered => Some(X86),
        _ if shape.starts_with("_mm_") => Some(X86),
        ("intx_t" | "uintx_t" | "floatx_t", _) if is_numbered => Some(NEON),
        (_, Some("_s" | "_u" | "_f" | "nm_f" | "q_s" | "q_u" | "q_f" | "nmq_f")) if is_numbered => {
            Some(NEON)
        }
        _ => None,
    }
}
