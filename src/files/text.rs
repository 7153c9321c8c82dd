//! Turning text in any usual encoding into UTF-8, as a stream.
//!
//! Every format that snsearch reads is written in ASCII, and other characters stand only in
//! comments and titles. So zero bytes give UTF-16 away, and a wrong guess between legacy code pages
//! cannot change what a file says.

use std::io;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Input;

const SAMPLE_BYTES: usize = 4096;

impl Input {
    /// The same text as valid UTF-8 with no byte-order mark. What cannot be decoded becomes U+FFFD.
    pub fn into_text(mut self) -> io::Result<Self> {
        let encoding = guess_encoding(self.peek(SAMPLE_BYTES)?);
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(Some(encoding)).bom_override(true).strip_bom(true);
        self.through(|input| Ok(builder.build(input)))
    }

    /// The start of what [`Self::into_text`] would give, leaving the stream as it is.
    pub fn peek_text(&mut self, bytes: usize) -> io::Result<String> {
        let head = self.peek(bytes)?;
        Ok(guess_encoding(&head[..head.len().min(SAMPLE_BYTES)]).decode(head).0.into_owned())
    }
}

/// The encoding of text that starts with `head`, unless a byte-order mark says otherwise.
fn guess_encoding(head: &[u8]) -> &'static Encoding {
    let zeros = |from| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) > head.len() / 8 {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    match std::str::from_utf8(head) {
        Err(error) if error.error_len().is_some() => WINDOWS_1252,
        _ => UTF_8,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let text = "# réseau\r\n0:1\r\n";
        let marked = format!("\u{feff}{text}");
        let mut saved = vec![WINDOWS_1252.encode(text).0.into_owned()];
        for text in [text, &marked] {
            saved.push(text.into());
            saved.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            saved.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        for bytes in saved {
            let mut input = Input::new("test", io::Cursor::new(bytes));
            assert_eq!(input.peek_text(100).unwrap(), text);
            assert_eq!(io::read_to_string(input.into_text().unwrap()).unwrap(), text);
        }
    }
}
