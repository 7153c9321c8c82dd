//! The declared types that the values pass through. They are not checked, but they are named.

use super::*;

impl<'a> Machine<'a> {
    /// The bit that stands for a type. Those beyond the bits of a word share the last.
    pub fn bit_of(&mut self, name: &str, bits: Option<i64>) -> u64 {
        let index: Option<usize> = self.types.iter().position(|own| own.0 == name && own.1 == bits);
        if index.is_none() && self.types.len() < u64::BITS as usize {
            self.types.push((name.into(), bits, self.site.written));
        }
        1 << index.unwrap_or(self.types.len() - 1)
    }

    /// The bit of the type in a declaration, if it names one.
    pub fn type_bit(&mut self, kind: Tokens<'a>) -> u64 {
        if is_dialect(kind, Verilog) {
            let before: Tokens = function::declared(kind).map_or(kind, |own| cut(kind, own.text).0);
            let scalar: Option<i64> = (!has(kind, words::WHOLE_NUMBERS)).then_some(1);
            let bits: Option<i64> =
                find(before, "[").map_or(scalar, |at| self.count(inside(&kind[at..])));
            return self.bit_of(if has(kind, "signed") { "signed" } else { "" }, bits);
        }
        let name: Vec<&str> = self.program.type_name(kind);
        let bits: Option<i64> =
            name.iter().filter_map(|own| words::bits(own)).max_by_key(|&own| own != 32);
        if name.is_empty() { 0 } else { self.bit_of(&name.join(" "), bits) }
    }

    pub fn add_type(&mut self, place: Place, kind: Tokens<'a>) {
        let bit: u64 = self.type_bit(kind);
        self.memory.types.extend((bit != 0).then(|| (place, bit | self.types_of(place))));
    }

    pub fn cast(&mut self, value: Value, kind: Tokens<'a>) -> Value {
        let is_number: bool = kind.iter().any(|word| words::bits(word.text).is_some());
        let bit: u64 = if is_number { self.type_bit(kind) } else { 0 };
        value.id().inspect(|&id| self.symbols[id].types |= bit);
        value
    }

    fn types_in(&self, mask: u64) -> impl Iterator<Item = &(String, Option<i64>, Line)> {
        self.types.iter().enumerate().filter(move |(at, _)| mask >> at & 1 == 1).map(|own| own.1)
    }

    /// The sizes of these types.
    pub fn bits(&self, mask: u64) -> impl Iterator<Item = i64> {
        self.types_in(mask).filter_map(|own| own.1)
    }

    /// Says what is assumed of the types of a network's values, and refuses a wire that cuts them short.
    pub fn judge_types(&mut self, circuit: &Circuit) -> Result<()> {
        let mask: u64 =
            circuit.symbols.iter().fold(self.sized, |mask, &id| mask | self.symbols[id].types);
        let places = circuit.inputs.iter().filter_map(|&id| self.place_of(id));
        let given = places.filter_map(|at| self.bits(self.types_of(at)).min());
        let widest: i64 = given.max().filter(|_| self.is_verilog).unwrap_or(0);
        let (mut names, mut are_whole): (Vec<String>, bool) = (Vec::new(), true);
        for &(ref name, size, line) in self.types_in(mask) {
            let (bits, site): (i64, Site) = (size.unwrap_or(widest), Site::on(line));
            let part: String = format!("{bits} of the {widest} bits of a value");
            ensure!(bits >= widest, site, "this signal holds only {part}");
            are_whole &= self.is_verilog || size.is_some() && !words::is_float(name);
            names.push(quoted(if name.is_empty() { "unsigned" } else { name }));
        }
        let names: Vec<String> = names.into_iter().sorted().dedup().collect();
        self.assume(match (names.len(), names.join(", ")) {
            (0, _) => "the values have a total order".into(),
            (1, _) if are_whole => return Ok(()),
            (1, name) => format!("the values of the type {name} have a total order"),
            (_, names) => format!("the values and their order are the same in the types {names}"),
        });
        Ok(())
    }
}
