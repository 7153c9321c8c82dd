//! Undoing compression, which is told from a stream's first bytes and never from its name.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

use super::input::{Input, Watched};
use super::memory::format_size;

/// The largest window that zstd takes, as a power of two.
const MAX_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };

impl Input {
    /// Undoes one layer of compression, if there is one.
    pub fn decompressed(mut self, memory: u64) -> io::Result<Self> {
        match self.peek(16)? {
            [0x28, 0xb5, 0x2f, 0xfd, ..] => self.through(|input| zstd_decoder(input, memory)),
            // A file in sortnetopt's format begins with a count, which may equal a magic number.
            // Its offset and its length then put zeros where none of the formats below has them.
            [_, _, _, _, _, _, _, _, _, _, 0, 0, _, _, 0, 0] => Ok(self),
            // A skippable frame, such as pzstd puts first.
            [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                self.through(|input| zstd_decoder(input, memory))
            }
            [0x1f, 0x8b, 0x08, 0..0x20, ..] => {
                self.through(|input| Ok(Gzip(Some(GzDecoder::new(input)))))
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Err(unsupported("xz", "xz -dc")),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
                Err(unsupported("bzip2", "bzip2 -dc"))
            }
            [0x04, 0x22, 0x4d, 0x18, ..] => Err(unsupported("lz4", "lz4 -dc")),
            [b'P', b'K', 3, 4, ..] => Err(unsupported("zip", "unzip -p")),
            _ => Ok(self),
        }
    }
}

fn unsupported(format: &str, command: &str) -> io::Error {
    let message = format!(
        "it is compressed with {format}, and only zstd and gzip are read; decompress it first, or \
         pipe it in with `{command} FILE | snsearch ... -`"
    );
    io::Error::new(io::ErrorKind::Unsupported, message)
}

fn zstd_decoder(input: Input, memory: u64) -> io::Result<impl Read + Send> {
    let window_log = memory.max(1).ilog2().clamp(23, MAX_WINDOW_LOG);
    let mut decoder = zstd::Decoder::with_buffer(input)?;
    decoder.window_log_max(window_log)?;
    // The crate tells its errors apart by their words alone.
    let name_the_limit = move |error: io::Error| {
        if !error.to_string().contains("too much memory") {
            return error;
        }
        let limit = format_size(1 << window_log);
        let message = format!("its zstd window is over the limit of {limit} (see --memory)");
        io::Error::new(io::ErrorKind::FileTooLarge, message)
    };
    Ok(Watched(decoder, move |result: io::Result<usize>| result.map_err(name_the_limit)))
}

/// The members of a gzip file, one after another. Zeros may follow the last, as on a tape.
struct Gzip(Option<GzDecoder<Input>>);

impl Read for Gzip {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(target)?;
            if count > 0 || target.is_empty() {
                return Ok(count);
            }
            let is_last = matches!(member.get_mut().peek(1)?, [] | [0]);
            if is_last {
                pass_zeros(member.get_mut())?;
            }
            self.0 = self.0.take().filter(|_| !is_last).map(|old| GzDecoder::new(old.into_inner()));
        }
        Ok(0)
    }
}

fn pass_zeros(input: &mut Input) -> io::Result<()> {
    loop {
        let bytes = input.fill_buf()?;
        let count = bytes.len();
        if bytes.iter().any(|&byte| byte != 0) {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "data follows gzip's padding"));
        } else if count == 0 {
            return Ok(());
        }
        input.consume(count);
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Write};

    use super::*;
    use crate::files::is_damage;

    fn contents(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        let mut all = Vec::new();
        Input::new("test", Cursor::new(bytes)).decompressed(1 << 30)?.read_to_end(&mut all)?;
        Ok(all)
    }

    fn gzip(plain: &[u8]) -> Vec<u8> {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(plain).unwrap();
        gzip.finish().unwrap()
    }

    #[test]
    fn compression_is_told_from_the_content() {
        let plain = b"0:1,2:3\n".repeat(20_000);
        for packed in [gzip(&plain), zstd::encode_all(&plain[..], 1).unwrap()] {
            assert_eq!(contents(packed.clone()).unwrap(), plain);
            assert_eq!(contents(packed.repeat(2)).unwrap(), plain.repeat(2));
            assert!(is_damage(&contents(packed[..packed.len() - 3].to_vec()).unwrap_err()));
        }
        assert_eq!(contents(plain.clone()).unwrap(), plain);
        assert_eq!(contents(gzip(b"")).unwrap(), b"");
    }

    #[test]
    fn only_zeros_may_follow_gzip() {
        for zeros in [1, 7, 200_000] {
            let padded = [gzip(b"0:1"), gzip(b",1:2"), vec![0; zeros]].concat();
            assert_eq!(contents(padded.clone()).unwrap(), b"0:1,1:2");
            assert!(is_damage(&contents([padded, gzip(b",0:1")].concat()).unwrap_err()));
        }
        assert!(is_damage(&contents([gzip(b"0:1"), b",1:2".to_vec()].concat()).unwrap_err()));
    }

    #[test]
    fn a_count_of_steps_is_no_magic_number() {
        for count in [559_903_u32, 0x0108_8b1f, 0x184d_2a50, 0x184d_2204, 0x0403_4b50] {
            let offset = 4 + 12 * u64::from(count);
            let head = [&count.to_le_bytes()[..], &offset.to_le_bytes(), &[9, 0, 0, 0]].concat();
            assert_eq!(contents(head.clone()).unwrap(), head);
            assert_eq!(contents(gzip(&head)).unwrap(), head);
        }
    }

    #[test]
    fn other_compressions_get_a_hint() {
        for (start, hint) in [(&b"\xfd7zXZ\0\0\x04"[..], "xz -dc"), (b"BZh91AY&SY", "bzip2 -dc")] {
            let error = contents(start.to_vec()).unwrap_err();
            assert!(!is_damage(&error) && error.to_string().contains(hint), "{error}");
        }
    }

    #[test]
    fn a_huge_window_is_refused_by_name() {
        let frame_with_a_2_gib_window = vec![0x28, 0xb5, 0x2f, 0xfd, 0, 21 << 3, 1, 0, 0];
        let error = contents(frame_with_a_2_gib_window).unwrap_err();
        assert!(!is_damage(&error) && error.to_string().contains("--memory"), "{error}");
    }
}
