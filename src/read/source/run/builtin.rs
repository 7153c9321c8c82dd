//! The functions of the languages' own libraries: `min`, `max`, `swap`, comparisons and accessors.

use super::Machine;
use super::call::{Argument, Call, Use, callee};
use super::memory::Origin;
use super::value::{Place, Value};
use crate::read::Error;
use crate::read::names::{self, is};
use crate::read::source::token::{Tokens, items};

/// What gives its one argument or its receiver back, as far as order goes.
const IDENTITIES: &str = "move forward static_cast clone unwrap some int float double bool usize \
    i32 u32 f32 i64 u64 f64 uint t $signed $unsigned likely unlikely begin data as_mut_ptr as_ptr \
    as_mut_slice as_mut as_ref from into copied";
const TUPLES: &str =
    "make_pair make_tuple pair tuple array vec2 vec3 vec4 float2 float3 float4 ivec2";

impl<'a> Machine<'a> {
    /// A call of what the file does not define. `held` is the value of a variable of that name.
    pub(super) fn undefined(&mut self, call: &Call<'a>, held: Option<Value>) -> Value {
        let name = match held.as_ref().map(|value| value.id().map(|id| self.memory.get(id))) {
            None => call.name.text,
            Some(Some(symbol)) if matches!(symbol.origin, Origin::Input(_) | Origin::Other) => {
                symbol.name
            }
            // It may be any function at all.
            Some(_) => return self.opaque(call, false),
        };
        let all: Vec<_> = call.receiver.iter().chain(&call.arguments).collect();
        self.builtin(call, name, &all).unwrap_or_else(|| self.foreign(call, name))
    }

    fn builtin(&mut self, call: &Call<'a>, name: &'a str, all: &[&Argument<'a>]) -> Option<Value> {
        let values: Vec<_> = all.iter().map(|argument| argument.value.clone()).collect();
        if let Some(side) = extreme(name).filter(|_| call.usage != Use::Statement) {
            let [a, b] = match &values[..] {
                [a, b] => [self.referent(a.clone()), self.referent(b.clone())],
                _ => return Some(Value::Unknown),
            };
            return Some(match (a.id(), b.id(), a, b) {
                (Some(a), Some(b), ..) => self.gate(a, b)[side].clone(),
                (_, _, Value::Number(a), Value::Number(b)) => {
                    Value::Number([a.min(b), a.max(b)][side])
                }
                _ => Value::Unknown,
            });
        }
        if let Some(place) = self.accessed(name, &values, &call.generics) {
            let is_pointer = is(name, "add offset next get_unchecked get_unchecked_mut get_mut");
            return Some(if is_pointer { Value::Address(place) } else { self.memory.load(place) });
        }
        Some(match (name, &values[..]) {
            (_, [value]) if is(name, IDENTITIES) => value.clone(),
            ("__builtin_expect", [value, _]) => value.clone(),
            ("less" | "greater" | "less_equal" | "greater_equal", []) => {
                Value::symbol(self.memory.derived(Origin::Other, name))
            }
            (_, [_, _, ..])
                if is(name, TUPLES) || is(name, IDENTITIES) && call.receiver.is_none() =>
            {
                Value::tuple(values)
            }
            ("sorted" | "minmax", [Value::Tuple(two)]) if two.len() == 2 => {
                Value::tuple(self.gate(two[0].id()?, two[1].id()?))
            }
            ("minmax", [_, _]) if !call.path.is_empty() && call.usage == Use::Pair => {
                let cause = "`minmax(a, b)` returns references, which storing them back spoils";
                self.suspect(Error::at(self.line, cause));
                Value::Unknown
            }
            ("select" | "mix", [no, yes, test]) => self.select(test.condition(), yes, no),
            ("where" | "select_unpredictable", [test, yes, no]) => {
                self.select(test.condition(), yes, no)
            }
            ("read", [pointer]) => self.dereference(pointer),
            ("set", [array, index, value]) => {
                let place = self.element(array.clone(), index).target()?;
                self.memory.store(place, value.clone(), self.line);
                Value::Unknown
            }
            ("copy" | "copy_nonoverlapping", [from, to, Value::Number(1)]) => {
                let (value, place) = (self.dereference(from), to.target()?);
                self.memory.store(place, value, self.line);
                Value::Unknown
            }
            ("new", [value]) if call.path.last()?.is("ManuallyDrop") => {
                Value::Address(self.memory.temporary(value.clone(), self.line))
            }
            ("is_lt" | "is_le" | "is_gt" | "is_ge", [sign]) => {
                let operators = [("is_lt", "<"), ("is_le", "<="), ("is_gt", ">"), ("is_ge", ">=")];
                self.binary(operators.iter().find(|own| own.0 == name)?.1, sign, &Value::Number(0))
            }
            ("memcpy" | "memmove" | "copy_from_slice", [to, ..])
            | ("arraycopy", [_, _, _, to, ..])
            | ("copy" | "copy_nonoverlapping", [_, to, Value::Number(_)])
            | ("copy" | "copy_n", [_, _, to]) => {
                self.disturb_through(to, false);
                Value::Unknown
            }
            (
                "list" | "tuple" | "copy" | "to_vec" | "toString" | "sum" | "slice" | "end"
                | "join" | "iter",
                _,
            ) if call.usage != Use::Statement => Value::Unknown,
            _ if self.is_plain_swap(call, name) => {
                let [a, b] = self.positions(call, true)?.places;
                let (first, second) = (self.memory.load(a), self.memory.load(b));
                self.memory.store(a, second, self.line);
                self.memory.store(b, first, self.line);
                Value::Unknown
            }
            _ => return self.comparison(call, name, &values),
        })
    }

    /// A library's `swap` always swaps, and so does any under a comparison. Elsewhere, `SWAP` is
    /// the customary name of a comparator.
    fn is_plain_swap(&self, call: &Call, name: &str) -> bool {
        const WORDS: &str =
            "swap swp exchange exch xchg iter nonoverlapping unchecked elements values int at";
        let parts = names::parts(name);
        let is_swap = parts.iter().all(|part| is(part, WORDS)) && names::is_comparator(name);
        let is_library = !call.path.is_empty() && !call.path[0].is_any("this self Self")
            || parts.len() > 1 && parts[0] == "iter"
            || call.path.len() > 1;
        is_swap && (is_library || self.guards.last().is_some_and(|guard| guard.is_comparison))
    }

    /// `less(a, b)`, `compare(a, b)`, `a.compareTo(b)`, and Go's `data.Less(i, j)`.
    fn comparison(&mut self, call: &Call<'a>, name: &str, values: &[Value]) -> Option<Value> {
        let is_value = matches!(call.usage, Use::Operand | Use::Assigned)
            || call.usage == Use::Tail && self.frames.len() > 1;
        if !is_value
            || names::is_comparator(name)
            || !names::has(name, names::COMPARISON) && !is(name, "le ge")
        {
            return None;
        }
        let [a, b] = match values {
            [.., Value::Number(_), Value::Number(_)] if call.usage != Use::Tail => {
                self.positions(call, false)?.places.map(|place| self.memory.load(place))
            }
            [a, b] => [self.referent(a.clone()), self.referent(b.clone())],
            [_, a, b] if call.receiver.is_some() => {
                [self.referent(a.clone()), self.referent(b.clone())]
            }
            _ => return None,
        };
        let is_vague = !names::has(name, "less lt le greater gt ge before");
        let sign = self.sign(&a, &b, is_vague);
        let or_equal = names::has(name, "le ge eq equal");
        let operator = match (names::has(name, "greater gt ge"), or_equal) {
            _ if names::has(name, "not rev reverse reversed desc descending inv") => {
                return Some(Value::Unknown);
            }
            _ if is_vague => return Some(sign),
            (true, true) => ">=",
            (true, false) => ">",
            (false, true) => "<=",
            (false, false) => "<",
        };
        Some(self.binary(operator, &sign, &Value::Number(0)))
    }

    /// The place of `v.at(0)` or `std::get<0>(v)`.
    pub(super) fn accessor(&mut self, tokens: Tokens<'a>, arguments: Tokens<'a>) -> Option<Place> {
        let (path, is_method, name, generics) =
            callee(tokens).filter(|call| call.2.is_any("at get"))?;
        let parts =
            is_method.then_some(path).into_iter().chain(items(arguments)).chain(items(generics));
        let values: Vec<_> = parts.map(|part| self.value(part)).collect();
        self.accessed(name.text, &values, &[])
    }

    fn accessed(&mut self, name: &str, values: &[Value], generics: &[Argument]) -> Option<Place> {
        let (array, index) = match (values, generics) {
            ([array, index], []) | ([array], [Argument { value: index, .. }]) => (array, index),
            _ => return None,
        };
        let is_accessor =
            is(name, "at get add offset next get_unchecked get_unchecked_mut get_mut");
        is_accessor.then(|| self.element(array.clone(), index).target())?
    }
}

/// 0 for a name of the minimum, such as `fminf` or `_mm_min_ps`, and 1 for one of the maximum.
fn extreme(name: &str) -> Option<usize> {
    let parts = names::parts(name);
    let is_named = |stem: &str| {
        parts.iter().any(|part| {
            let around = part.split_once(stem);
            around.is_some_and(|(before, after)| {
                ["", "f", "v", "s", "u", "i"].contains(&before)
                    && ["", "f", "l", "q", "imum"].contains(&after)
            })
        })
    };
    let is_plain =
        parts.len() == 1 || name.starts_with(['_', 'v']) || parts.len() == 2 && parts[0] == "std";
    match (is_named("min"), is_named("max")) {
        (min, max) if min != max && is_plain => Some(max.into()),
        _ => None,
    }
}
