//! What the words in names mean. Both readers share these; source code has its own too.

use super::{Line, Result, quoted};

/// The words of a name: `cmpSwap_desc2` has `cmp`, `Swap`, `desc` and `2`.
fn words(name: &str) -> impl Iterator<Item = &str> {
    const MAX_WORDS: usize = 32;
    let mut rest = name;
    let next = move || {
        rest = rest.trim_start_matches(|c: char| !c.is_alphanumeric());
        let mut before = rest.chars().next()?;
        let begins_another = |c: char| {
            let before = std::mem::replace(&mut before, c);
            !c.is_alphanumeric()
                || before.is_ascii_digit() != c.is_ascii_digit()
                || before.is_lowercase() && c.is_uppercase()
        };
        let word;
        (word, rest) = rest.split_at(rest.find(begins_another).unwrap_or(rest.len()));
        Some(word)
    };
    std::iter::from_fn(next).take(MAX_WORDS)
}

/// The words of a name, in lower case.
pub fn parts(name: &str) -> Vec<String> {
    words(name).map(str::to_lowercase).collect()
}

/// Whether a word is in a list, whose words are parted by blanks.
pub fn is_in(word: &str, list: &str) -> bool {
    // This is called several times for each token, and most fail on their first byte.
    let Some(first) = word.as_bytes().first() else { return false };
    let mut all = list.as_bytes().split(|&byte| byte == b' ');
    all.any(|own| own.first() == Some(first) && own == word.as_bytes())
}

/// The same, where the case does not count.
pub fn is(word: &str, list: &str) -> bool {
    list.as_bytes().split(|&byte| byte == b' ').any(|own| own.eq_ignore_ascii_case(word.as_bytes()))
}

/// The stem and the number of a name such as `v3`.
pub fn numbered(name: &str) -> Option<(&str, usize)> {
    let stem: &str = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, name[stem.len()..].parse().ok()?))
}

/// Whether any word of a name is in a list.
pub fn has(name: &str, list: &str) -> bool {
    words(name).any(|word| is(word, list))
}

pub const LAYER: &str = "layer level stage step round phase";
pub const NETWORK: &str = "network networks net nets nw sorter comparators comparisons comps cmps \
    pairs swaps exchanges layers stages ops ces gates";
/// What a call is named that compares and exchanges.
const COMPARATOR: &str = "swap cswap cmpswap cmpswp condswap swp order cas ce cx cs coex cex cmpx \
    cmpxchg xchg exchange exch comparator minmax mnmx";
/// What a call is named that may well move values about.
const SORTER: &str = "sort sorter qsort merge network net median reverse reversed rev shuffle \
    rotate permute layer stage";
const ASCENDING: &str = "up asc ascending ascend inc incr increasing forward fwd less lt normal";
const DESCENDING: &str = "down dn desc descending descend dec decr decreasing backward greater gt \
    rev reverse reversed inv inverse inverted flip flipped maxmin";

pub fn is_comparator(name: &str) -> bool {
    has(name, COMPARATOR)
        || name.ends_with('2') && parts(name).ends_with(&["sort".into(), "2".into()])
}

pub fn may_move_values(name: &str) -> bool {
    is_comparator(name) || has(name, SORTER)
}

pub fn turning(line: Line) -> String {
    format!("turning round the comparators that are called descending, from line {line} on")
}

/// Whether a name says that the larger value goes first. `None` if it says neither.
pub fn is_descending(name: &str) -> Option<bool> {
    let parts = parts(name);
    let says = |list| parts.iter().any(|part| is(part, list));
    let max_min = parts.windows(2).any(|two| two == ["max", "min"]);
    // `swap_if_greater` swaps if the first is greater, which is ascending: such words tell nothing.
    let is_condition = parts.len() > 1 && says("less lt greater gt") && is_comparator(name);
    let descends: bool = says(DESCENDING) || max_min;
    (says(ASCENDING) != descends && !is_condition).then_some(descends)
}

/// Whether a word is one such as `layer`, `stage_2` or `L2`, and then its number if it has one.
pub fn layer(word: &str) -> Option<Option<usize>> {
    let (stem, number) = numbered(word).map_or((word, None), |(stem, own)| (stem, Some(own)));
    let stem = stem.trim_end_matches(['_', ' ']);
    (is(stem, LAYER) || is(stem, "l") && number.is_some()).then_some(number)
}

/// The names under which a network's comparators are called, where nothing defines them.
#[derive(Default)]
pub struct Callees {
    first: Option<(String, Line)>,
}

impl Callees {
    /// Whether this call is descending. Two names are refused unless each says its direction.
    pub fn direction(&mut self, name: &str, line: Line) -> Result<bool> {
        let (first, first_line) = self.first.get_or_insert_with(|| (name.into(), line));
        let direction = is_descending(name);
        // `SWAP` beside `SWAP_DOWN` is plain enough.
        let is_stem = |stem: &str, of: &str| {
            let of = parts(of);
            is_descending(&of.join("_")) == Some(true) && parts(stem).iter().all(|p| of.contains(p))
        };
        let have_stem = || is_stem(name, first) || is_stem(first, name);
        let are_plain = || direction.and(is_descending(first)).is_some() || have_stem();
        if name != first && !are_plain() {
            let calls: String = format!("it calls {} here and {}", quoted(first), quoted(name));
            let cure: &str = "add their definitions, or use one name";
            bail!(*first_line, "{calls} at line {line}, and nothing says how they differ; {cure}");
        }
        let is_whole: bool =
            !has(name, "min max lo hi half") || has(name, "min lo") && has(name, "max hi");
        ensure!(is_whole, line, "{} may be half a comparator; add its definition", quoted(name));
        Ok(direction == Some(true))
    }
}

/// The number of channels in a name such as `sort9`, `median_of_25` or `Sort_16_60_10`.
pub fn width_in(name: &str) -> Option<usize> {
    let parts = parts(name);
    let at = parts.iter().position(|part| part.starts_with(|c: char| c.is_ascii_digit()))?;
    let sorts = parts[..at].iter().any(|part| is(part, "sort sorter sorting median med order"));
    let counts = is(parts[..at].last()?, "sort sorter median med order network net of n");
    parts[at].parse().ok().filter(|_| sorts && counts)
}

/// The quantity that a field, a column or a setting holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Width,
    Size,
    Depth,
}

pub fn quantity(key: &str) -> Option<Quantity> {
    const COUNT: &str = "n num number no nr nb of count total";
    const WIDTH: &str = "channels inputs wires elements lanes width";
    let is_counted = has(key, COUNT);
    let mut nouns = words(key).filter(|word| !is(word, COUNT));
    let noun = match (nouns.next(), nouns.next(), nouns.next()) {
        (None, ..) => return words(key).map(str::len).eq([1]).then_some(Quantity::Width),
        (Some(noun), None, _) => noun,
        (Some(a), Some(b), None) if is(a, "input array") && is(b, "size length width") => "inputs",
        (Some(of), Some(noun), None) if is(of, "network net") => noun,
        _ => return None,
    };
    // `ninputs`, `NUMWIRES`
    let without = |count: &str| noun.get(count.len()..).filter(|_| is(&noun[..count.len()], count));
    let stems = [Some(noun), without("num"), without("n")];
    let names = |list| {
        let mut stems = stems.iter().flatten();
        stems.any(|&stem| is(stem, list) || is_counted && is(&format!("{stem}s"), list))
    };
    match names(WIDTH) || is_counted && names("lines keys values items") {
        true => Some(Quantity::Width),
        _ if names("l size comparators ces comparisons swaps") => Some(Quantity::Size),
        _ => names("d depth layers").then_some(Quantity::Depth),
    }
}
