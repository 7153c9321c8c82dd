//! Numbers and columns within a record's payload.

/// What is wrong with a payload.
pub type Malformed = String;

/// Appends a number, seven bits a byte from the lowest, with the top bit set on all but the last.
pub fn put_number(out: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// The part of a payload that has not been read yet.
#[derive(Clone, Copy, Default)]
pub struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    #[inline]
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Malformed> {
        Ok(self.0.split_off(..count).ok_or("it ends in the middle of a field")?)
    }

    #[inline]
    pub fn byte(&mut self) -> Result<u8, Malformed> {
        Ok(self.take(1)?[0])
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Malformed> {
        let bytes = self.take(N)?;
        Ok(std::array::from_fn(|index| bytes[index]))
    }

    #[inline]
    pub fn number(&mut self) -> Result<u32, Malformed> {
        let mut number = 0u64;
        for shift in (0..35).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if let (0..0x80, Ok(number)) = (byte, u32::try_from(number)) {
                return Ok(number);
            }
        }
        Err("a number has more than 32 bits".into())
    }

    /// The numbers up to the end, or up to one that is malformed.
    pub fn numbers(mut self) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || self.number().ok())
    }

    /// Splits a payload that [`with_lengths`] made of `count` columns. Any others are empty.
    pub fn columns<const N: usize>(mut self, count: usize) -> Result<[Self; N], Malformed> {
        let mut lengths = [0; N];
        for length in &mut lengths[..count] {
            *length = self.number()? as usize;
        }
        let mut columns = [Self::default(); N];
        for (column, length) in columns.iter_mut().zip(lengths) {
            column.0 = self.take(length)?;
        }
        self.end().map(|()| columns)
    }

    pub fn end(self) -> Result<(), Malformed> {
        if self.0.is_empty() { Ok(()) } else { Err("the record has bytes left over".into()) }
    }
}

/// Puts the lengths of the columns before them.
pub fn with_lengths(mut columns: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    let mut lengths = Vec::new();
    columns.iter().for_each(|column| put_number(&mut lengths, column.len() as u32));
    columns.insert(0, lengths);
    columns
}
