//! Runs each of a file's functions and macros by itself, and the statements outside them, and reads
//! its lists. Any of these may be a network.

use std::iter::repeat;
use std::rc::Rc;

use foldhash::HashSet;
use itertools::{Itertools, chain};

use super::function::Function;
use super::macros::{Expanded, Macro, Uses};
use super::program::Program;
use super::run::{self, Entry};
use super::statement::{self, Statement};
use super::token::*;
use super::{Fuel, TOO_LONG, census, layout, literal};
use crate::read::draft::{Claim, Draft, Fact, Found};
use crate::read::names::{self, Quantity};
use crate::read::{Error, Line, Result, facts, quoted};

/// The networks of one build. The facts of the first hold for all.
pub fn read(mut file: Expanded, found: &mut Found, fuel: &Fuel) -> Result<Vec<Draft>> {
    layout::match_brackets(&mut file.tokens)?;
    // A macro may open what another closes, and is then no network by itself.
    file.macros.retain_mut(|definition| layout::match_brackets(&mut definition.body).is_ok());
    for Macro { parameters, .. } in &mut file.macros {
        *parameters = parameters.iter().flat_map(|name| [*name, name.with(",")]).collect();
    }
    let nameless: Option<Token> = file.tokens.first().map(|first| first.with(""));
    let mut program: Program = Program::of(&file.tokens, fuel)?;
    let numbers = program.numbers.iter().chain(&file.numbers).filter(|_| file.is_first);
    found.facts.extend(numbers.filter_map(width_fact));
    for fact in found.facts.iter().rev() {
        match &fact.claim {
            Claim::Operation(name, side) => _ = program.operations.insert(name.clone(), *side),
            Claim::Width(width) => program.has_width |= width.is_firm(),
            _ => {}
        }
    }
    let program: Rc<Program> = Rc::new(program);

    let loose = |body| Some(Function::new(nameless.as_ref()?, &[], body).spanning(body));
    let loose = sections(&file.tokens, &found.facts).into_iter().filter_map(loose);
    let functions = program.definitions.iter().zip(0..).map(|(own, at)| (own.function, Some(at)));
    let macros = file.macros.iter().map(|own| Function::new(&own.name, &own.parameters, &own.body));
    let mut entries: Vec<Entry> = Vec::new();
    for (function, index) in chain!(loose.zip(repeat(None)), functions, macros.zip(repeat(None))) {
        for mut entry in run::entries(&program, &function, index) {
            add_macros(&mut entry, &function, &file.uses);
            entries.push(entry);
        }
        ensure!(fuel.burn(100), function.first.line, "{TOO_LONG}");
    }
    Ok(census::networks(entries, lists(&program, &file.macros), &file.uses, found))
}

/// Notes the macros that an entry uses. Code without comparators is suspect if it uses one as it
/// would a comparator.
fn add_macros<'a>(entry: &mut Entry<'a>, function: &Function, uses: &Uses<'a>) {
    let lines = entry.sources.iter().filter_map(|(line, _)| uses.get(line));
    entry.uses.extend(lines.flatten().map(|&(name, _)| name));
    let first: Line = function.first.line;
    let lines = uses.range(first..=function.last.line.max(first)).take(1000);
    let mut used = lines.flat_map(|(&line, used)| used.iter().map(move |own| (line, own)));
    let is_idle: bool = entry.sources.is_empty() && !entry.name.is_empty() && entry.uses.is_empty();
    if is_idle && let Some((line, own)) = used.find(|(_, it)| it.1 && names::is_comparator(it.0)) {
        let cause: &str = "as it is defined, is no comparator, or none that this reader can follow";
        entry.draft.fault.get_or_insert(Error::at(line, format!("{}, {cause}", quoted(own.0))));
        entry.is_suspect = true;
    }
}

/// The literal lists in statements, and those in macros that no statement has.
fn lists(program: &Program, macros: &[Macro]) -> Vec<Draft> {
    let all = program.expressions.iter().flat_map(|&(tokens, owner)| literal::read(tokens, owner));
    let mut lists: Vec<Draft> = all.collect();
    for list in &mut lists {
        if let Some(&line) = program.changed.get(&*list.name).filter(|&&line| line > list.last) {
            list.fault = Some(Error::at(line, "this changes the list of comparators"));
        }
    }
    let known: HashSet<Vec<[usize; 2]>> = lists.iter().map(|list| list.ends().collect()).collect();
    let is_new = |list: &Draft| !known.contains(&Vec::from_iter(list.ends()));
    for Macro { name, body, .. } in macros {
        if let Some(Statement::Simple { tokens, .. }) = statement::next(&mut &body[..], true) {
            lists.extend(literal::read(tokens, name.text).into_iter().filter(is_new));
        }
    }
    lists
}

/// A constant such as `N` or `NUM_INPUTS`. It may count something else, so it is not firm.
fn width_fact(&(Token { text, line, .. }, number): &(Token, i64)) -> Option<Fact> {
    let counts: bool = names::quantity(text) == Some(Quantity::Width) && !names::has(text, "width");
    let claim: Claim = facts::loose_width(number.try_into().ok()?, line, false)?;
    counts.then_some(Fact { line, claim })
}

/// What lies outside functions, cut where a fence or a stated width ends the network above it.
fn sections<'a>(all: Tokens<'a>, facts: &[Fact]) -> Vec<Tokens<'a>> {
    let headings = facts.iter().filter(|fact| facts::is_heading(fact));
    let headings: Vec<Line> = headings.map(|fact| fact.line).sorted().collect();
    let (mut edges, mut rest, mut has_calls): (Vec<usize>, Tokens, bool) = (vec![0], all, false);
    while let Some(first) = rest.iter().position(|token| !token.is(";")) {
        let before: Line = all[(all.len() - rest.len()).saturating_sub(1)].line;
        rest = &rest[first..];
        let heading: Option<&Line> = headings.get(headings.partition_point(|&line| line <= before));
        let is_headed: bool = heading.is_some_and(|&line| line < rest[0].line);
        if (is_headed || rest[0].kind == Kind::Fence) && std::mem::take(&mut has_calls) {
            edges.push(all.len() - rest.len());
        }
        has_calls |= match statement::next(&mut rest, false) {
            Some(Statement::Simple { tokens, .. }) => has(tokens, "( ?"),
            other => !matches!(other, Some(Statement::Function(_)) | None),
        };
    }
    edges.into_iter().chain([all.len()]).dedup().tuple_windows().map(|(a, b)| &all[a..b]).collect()
}
