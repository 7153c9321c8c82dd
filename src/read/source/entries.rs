//! Runs each of a file's functions and macros by itself, and the statements outside them, and reads
//! its lists. Any of these may be a network.

use std::rc::Rc;

use foldhash::HashSet;

use super::function::Function;
use super::literal::Expression;
use super::macros::{Expanded, Macro};
use super::program::Program;
use super::run::{self, Entry};
use super::statement::{self, Statement};
use super::token::{Kind, Token, Tokens};
use super::{Fuel, census, layout, literal, too_long};
use crate::model::MAX_CHANNELS;
use crate::read::draft::{Claim, Draft, Fact, Found, Width};
use crate::read::names::{self, Quantity};
use crate::read::{Error, Line, facts, quoted};

pub fn read(
    mut file: Expanded,
    found: &mut Found,
    is_first: bool,
    fuel: &Fuel,
) -> Result<Vec<Draft>, Error> {
    layout::match_brackets(&mut file.tokens)?;
    // A macro may open what another closes, and is then no network by itself.
    file.macros.retain_mut(|definition| layout::match_brackets(&mut definition.body).is_ok());
    let headers: Vec<Vec<Token>> = file.macros.iter().map(header).collect();
    let nameless: Option<Token> = file.tokens.first().map(|first| first.with(""));
    let mut program: Program = Program::of(&file.tokens, fuel)?;
    if is_first {
        let defined = file.numbers.iter().map(|(name, number)| (name, *number));
        found.facts.extend(program.numbers.iter().copied().chain(defined).filter_map(width_fact));
    }
    let operation = |fact: &Fact| {
        if let Claim::Operation(name, side) = &fact.claim {
            Some((name.clone(), *side))
        } else {
            None
        }
    };
    program.operations = found.facts.iter().filter_map(operation).collect();
    program.has_width = found.facts.iter().filter_map(Fact::width).any(|own| own.is_firm());
    let program: Rc<Program> = Rc::new(program);

    let loose = sections(&file.tokens, &found.facts)
        .into_iter()
        .filter_map(|body| Some((Function::new(nameless.as_ref()?, &[], body, body), None)));
    let functions =
        program.definitions.iter().enumerate().map(|(index, own)| (own.function, Some(index)));
    let macros = file.macros.iter().zip(&headers).map(|(own, header)| {
        (
            Function { first: &own.name, ..Function::new(&own.name, header, &own.body, &own.body) },
            None,
        )
    });
    let mut entries: Vec<Entry> = Vec::new();
    for (function, index) in loose.chain(functions).chain(macros) {
        for mut entry in run::entries(&program, &function, index, fuel) {
            let lines = entry.sources.iter().filter_map(|(line, _)| file.uses.get(line));
            entry.uses.extend(lines.flatten().map(|&(name, _)| name));
            // Code without comparators is suspect if it uses a macro as one would a comparator.
            let used = file
                .uses
                .range(function.first.line..=function.last.line.max(function.first.line))
                .take(1000);
            let mut named = used.flat_map(|(&line, used)| {
                used.iter()
                    .filter(|own| own.1 && names::is_comparator(own.0))
                    .map(move |own| (line, own.0))
            });
            if let Some((line, name)) = named.next().filter(|_| {
                entry.sources.is_empty() && !entry.name.is_empty() && entry.uses.is_empty()
            }) {
                let cause: String = format!(
                    "{}, as it is defined, is no comparator, or none that this reader can follow",
                    quoted(name)
                );
                (entry.is_suspect, entry.draft.fault) =
                    (true, entry.draft.fault.or(Some(Error::at(line, cause))));
            }
            entries.push(entry);
        }
        if !fuel.burn(100) {
            return Err(too_long(function.first.line));
        }
    }

    let mut lists: Vec<Draft> = program.expressions.iter().flat_map(literal::read).collect();
    for list in &mut lists {
        if let Some(&line) = program.changed.get(&*list.name).filter(|&&line| line > list.last) {
            list.fault = Some(Error::at(line, "this changes the list of comparators"));
        }
    }
    let known: HashSet<Vec<[usize; 2]>> = lists.iter().map(|list| list.ends().collect()).collect();
    for definition in &file.macros {
        if let Some(Statement::Simple { tokens, .. }) =
            statement::next(&mut &definition.body[..], true)
        {
            let own: Vec<Draft> =
                literal::read(&Expression { tokens, owner: definition.name.text });
            lists.extend(
                own.into_iter().filter(|list| !known.contains(&Vec::from_iter(list.ends()))),
            );
        }
    }
    Ok(census::networks(entries, lists, &file.uses, found))
}

/// A macro's parameters with commas between them.
fn header<'a>(definition: &Macro<'a>) -> Vec<Token<'a>> {
    definition.parameters.iter().flatten().flat_map(|name| [*name, name.with(",")]).collect()
}

/// A constant such as `N` or `NUM_INPUTS`. It may count something else, so it is not firm.
fn width_fact((name, number): (&Token, i64)) -> Option<Fact> {
    let width: Width =
        Width::loose(number, name.line).filter(|own| (1..=MAX_CHANNELS).contains(&own.channels))?;
    let is_width: bool =
        names::quantity(name.text) == Some(Quantity::Width) && !names::has(name.text, "width");
    is_width.then_some(Fact { line: name.line, claim: Claim::Width(width) })
}

/// What lies outside functions, cut where a fence or a stated width ends the network above it.
fn sections<'a>(all: Tokens<'a>, facts: &[Fact]) -> Vec<Tokens<'a>> {
    let mut headings: Vec<Line> =
        facts.iter().filter(|fact| facts::is_heading(fact)).map(|fact| fact.line).collect();
    headings.sort_unstable();
    let (mut sections, mut section, mut rest, mut has_calls): (Vec<Tokens>, Tokens, Tokens, bool) =
        (Vec::new(), all, all, false);
    while let Some(first) = rest.iter().position(|token| !token.is(";")) {
        let before: Line = all[(all.len() - rest.len()).saturating_sub(1)].line;
        rest = &rest[first..];
        let heading: Option<&Line> = headings.get(headings.partition_point(|&line| line <= before));
        if has_calls
            && (rest[0].kind == Kind::Fence || heading.is_some_and(|&line| line < rest[0].line))
        {
            sections.push(&section[..section.len() - rest.len()]);
            (section, has_calls) = (rest, false);
        }
        has_calls |= match statement::next(&mut rest, false) {
            Some(Statement::Simple { tokens, .. }) => tokens.iter().any(|open| open.is_any("( ?")),
            other => !matches!(other, Some(Statement::Function(_)) | None),
        };
    }
    sections.extend((!section.is_empty()).then_some(section));
    sections
}
