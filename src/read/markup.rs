//! Takes HTML and LaTeX off a text, and parts the code in a document from the rest. Every line
//! keeps its number. What a page does not show is dropped, and unknown markup stays, so that it
//! is refused where it stands among comparators.

use super::line::{self, BREAK, ENDS};
use super::names::is;
use super::source::is_code;

/// Begins and ends a block that is shown as it is written.
const FENCE: &str = "\u{b}```\u{b}";

/// The code and the data of a text, each with blank lines in place of the other's.
pub fn views(mut text: String) -> (String, String) {
    let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    let is_plain = || !is_code(&text) && !has(&["\":", "':"]);
    let has_command = |line: &str| line.starts_with("\\begin{") || line.starts_with("\\document");
    if text.trim_start().starts_with('<') || has(&["<br", "<BR", "</", "<!--"]) && is_plain() {
        text = without_html(&text);
    } else if text.lines().map(str::trim_start).any(has_command)
        || has(&["\\{", "\\[", "\\\\\n", "\\left"]) && is_plain()
    {
        text = without_latex(&text);
    }
    let blocks = line::blocks(&text);
    if blocks.iter().step_by(2).any(|outside| is_code(outside)) {
        return (text, String::new());
    }
    let (mut code, mut data, mut has_code): (String, String, bool) = Default::default();
    for (index, block) in blocks.into_iter().enumerate() {
        let is_code = index % 2 == 1 && is_code(block);
        let (own, other) = if is_code { (&mut code, &mut data) } else { (&mut data, &mut code) };
        own.push_str(block);
        other.extend(line_ends(block));
        has_code |= is_code;
    }
    (if has_code { code } else { String::new() }, data)
}

fn line_ends(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| ENDS.contains(c))
}

/// Copies a text, and lets `markup` write and measure what begins with one of `marks`.
fn rewrite(
    text: &str,
    marks: &[char],
    mut markup: impl FnMut(&str, &mut String) -> Option<usize>,
) -> String {
    let (mut plain, mut rest): (String, &str) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find(marks) {
        plain.push_str(&rest[..at]);
        let length: Option<usize> = markup(&rest[at..], &mut plain);
        plain.push_str(if length.is_some() { "" } else { &rest[at..=at] });
        rest = &rest[at + length.unwrap_or(1)..];
    }
    (plain + rest).replace("\u{b}\n", "\n")
}

/// Where what closes an element ends. It looks only once for what is `missing`.
fn end_of(closer: &str, text: &str, missing: &mut Vec<String>) -> Option<usize> {
    let end = missing.iter().all(|own| own != closer).then(|| text.find(closer))?;
    missing.extend(end.is_none().then(|| closer.into()));
    end.map(|at| at + closer.len())
}

fn letters(text: &str) -> &str {
    line::prefix(text, |c| c.is_ascii_alphabetic())
}

fn without_html(text: &str) -> String {
    const HIDDEN: &str = "script style svg del s strike";
    const BLOCKS: &str = "br p div li ul ol tr table h hr title section article blockquote dt dd";
    const INLINE: &str = "a b i u em strong span code tt kbd sub sup font small center html head \
        body meta link img thead tbody caption figure figcaption main header footer nav dl doctype \
        xml ins mark samp var details summary";
    let mut missing: Vec<String> = Vec::new();
    rewrite(text, &['<', '&'], |text, plain| {
        if let Some(name) = text.strip_prefix('&') {
            let name = &name[..name.bytes().take(8).position(|byte| byte == b';')?];
            plain.push(entity(name)?);
            return Some(name.len() + 2);
        }
        let inside = text[1..].strip_prefix(['/', '!', '?']).unwrap_or(&text[1..]);
        let (name, opens) = (letters(inside), !text.starts_with("</"));
        let after = inside[name.len()..].trim_start_matches(|c: char| c.is_ascii_digit());
        let mut tag = || {
            let end = text.bytes().take(2000).skip(1).position(|byte| b"<>".contains(&byte))? + 2;
            let is_tag = after.starts_with(['>', '/', ' ', '\n']) && text[..end].ends_with('>');
            let hidden = (opens && is(name, HIDDEN)).then(|| format!("</{name}>"));
            is_tag.then(|| {
                hidden.and_then(|closer| end_of(&closer, text, &mut missing)).unwrap_or(end)
            })
        };
        let (length, shown) = match () {
            () if text.starts_with("<!--") => (end_of("-->", text, &mut missing)?, ""),
            () if is(name, "pre") => (tag()?, FENCE),
            () if is(name, "td th") => (tag()?, if opens { "" } else { " | " }),
            () if is(name, BLOCKS) && plain.ends_with(ENDS) => (tag()?, ""),
            () if is(name, BLOCKS) => (tag()?, "\u{b}"),
            () if is(name, INLINE) || is(name, HIDDEN) => (tag()?, ""),
            () => return None,
        };
        plain.extend(shown.chars().chain(line_ends(&text[..length])));
        Some(length)
    })
}

fn entity(name: &str) -> Option<char> {
    let hexadecimal = name.strip_prefix("#x").and_then(|own| u32::from_str_radix(own, 16).ok());
    let code: Option<u32> = hexadecimal.or_else(|| name.strip_prefix('#')?.parse().ok());
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "nbsp" | "ensp" | "emsp" | "thinsp" => Some(' '),
        "hellip" => Some('…'),
        _ => char::from_u32(code?).filter(|c| !c.is_control()),
    }
}

fn without_latex(text: &str) -> String {
    const BLANK: &str = "left right big bigl bigr quad qquad hline toprule midrule bottomrule item \
        text textbf textit texttt textrm emph mathrm mathbf mathtt mathcal mathit mbox section \
        subsection paragraph caption centering noindent allowbreak displaystyle nonumber small";
    let (mut missing, mut in_table): (Vec<String>, bool) = (Vec::new(), false);
    rewrite(text, &['\\', '%', '{', '}', '$', '&', '~'], |text, plain| {
        let name = letters(&text[1..]);
        let argument = |text: &str| {
            text.starts_with('{').then(|| text.bytes().take(200).position(|byte| byte == b'}'))?
        };
        let (length, shown) = match text.as_bytes() {
            [b'%', ..] => (line::first(text).len(), line::first(text)),
            [b'&', ..] => (1, if in_table { "|" } else { " " }),
            [b'~', ..] => (1, " "),
            [b'{' | b'}' | b'$', ..] => (1, ""),
            [_, b'\\', ..] => (2, "\u{b}"),
            [_, b'{' | b'}' | b'_', ..] => (2, &text[1..2]),
            [_, b'[' | b']' | b'(' | b')' | b',' | b';' | b':' | b'!' | b' ', ..] => (2, " "),
            _ if is(name, "begin end label ref cite") => {
                let start = 1 + name.len();
                let end = start + argument(&text[start..])? + 1;
                let environment = &text[start + 1..end - 1];
                let closer = format!("\\end{{{environment}}}");
                if name == "begin" && is(environment, "verbatim lstlisting minted comment") {
                    let length = end_of(&closer, text, &mut missing)?;
                    let body = &text[end..length - closer.len()];
                    let body = &body[line::first(body).len()..];
                    match environment {
                        "comment" => plain.extend(line_ends(body)),
                        _ => plain.extend([FENCE, body, FENCE]),
                    }
                    return Some(length);
                }
                let is_table = is(environment, "tabular array");
                in_table = if is_table { name == "begin" } else { in_table };
                let columns = argument(&text[end..]).filter(|_| is_table);
                (end + columns.map_or(0, |length| length + 1), "")
            }
            _ if name == "iffalse" => {
                let length = end_of("\\fi", text, &mut missing)?;
                (text[..length].find("\\else").map_or(length, |at| at + "\\else".len()), "")
            }
            _ if is(name, "dots ldots cdots vdots") => (1 + name.len(), "…"),
            _ if is(name, "langle rangle") => (7, if name == "langle" { "(" } else { ")" }),
            _ if is(name, BLANK) => (1 + name.len(), " "),
            _ => return None,
        };
        plain.extend(shown.chars().chain(line_ends(&text[..length]).filter(|&end| end != BREAK)));
        Some(length)
    })
}
