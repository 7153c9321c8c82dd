//! Runs each of a file's functions and macros by itself, and the statements outside them, and reads
//! its lists. Any of these may be a network.

use std::collections::{HashMap, HashSet};

use super::census::{self, Root};
use super::function::Function;
use super::literal::Expression;
use super::macros::{Expanded, Macro};
use super::program::Program;
use super::run::{Machine, Shape};
use super::token::{Kind, Token, Tokens};
use super::{Fuel, layout, literal, statement, too_long};
use crate::model::MAX_CHANNELS;
use crate::read::draft::{Claim, Draft, Fact, Found};
use crate::read::names::{self, Quantity};
use crate::read::{Error, Line, facts};

pub fn read(
    mut file: Expanded,
    found: &mut Found,
    is_first: bool,
    fuel: &Fuel,
) -> Result<Vec<Draft>, Error> {
    layout::match_brackets(&mut file.tokens)?;
    // A macro may open what another closes, and is then no network by itself.
    file.macros.retain_mut(|definition| layout::match_brackets(&mut definition.body).is_ok());
    let headers: Vec<_> = file.macros.iter().map(header).collect();
    let mut program = Program::of(&file.tokens, fuel)?;
    if is_first {
        let defined = file.numbers.iter().map(|(name, number)| (name, *number));
        let numbers = program.numbers.iter().map(|&(name, number, _)| (name, number));
        found.facts.extend(numbers.chain(defined).filter_map(width_fact));
    }
    let constants = program.numbers.iter().filter(|&&(.., is_fixed)| is_fixed);
    let mut fixed = HashMap::new();
    for &(name, number, _) in constants {
        fixed.entry(name.text).and_modify(|known| *known = None).or_insert(Some(number));
    }
    let in_code = program.expressions.len();
    for definition in &file.macros {
        let mut rest = &definition.body[..];
        if let Some(statement::Statement::Simple { tokens, .. }) = statement::next(&mut rest, true)
        {
            program.expressions.push(Expression { tokens, owner: definition.name.text });
        }
    }

    let machine = || Machine::new(&program, &fixed, fuel);
    let mut roots = loose_statements(&file.tokens, &found.facts, machine);
    let macros = file
        .macros
        .iter()
        .zip(&headers)
        .map(|(definition, header)| (as_function(definition, header), None));
    let functions =
        program.definitions.iter().enumerate().map(|(index, own)| (own.function, Some(index)));
    for (function, index) in functions.chain(macros) {
        let mut outcome = machine().run_function(&function, index);
        if !fuel.burn(100) {
            return Err(too_long(function.name.line));
        }
        if outcome.shape == Shape::Nothing {
            outcome.suspect_macros(&file.uses);
        }
        if outcome.shape != Shape::Nothing || outcome.is_suspect {
            roots.push(Root { name: function.name.text, is_macro: index.is_none(), outcome });
        } else if let Some(Error { line, cause }) = outcome.draft.fault {
            let cause = format!("no comparators found; {cause}");
            found.excuse.get_or_insert(Error { line, cause });
        }
    }
    for root in &mut roots {
        let lines = root.outcome.sources.iter().filter_map(|(line, _)| file.uses.get(line));
        root.outcome.called.extend(lines.flatten().map(|&(name, _)| name));
    }

    let mut lists: Vec<_> = program.expressions[..in_code].iter().flat_map(literal::read).collect();
    for list in &mut lists {
        if let Some(&line) = program.changed.get(&*list.name).filter(|&&line| line > list.last) {
            list.fault = Some(Error::at(line, "this changes the list of comparators"));
        }
    }
    let known: HashSet<Vec<_>> = lists.iter().map(|list| list.ends().collect()).collect();
    let in_macros = program.expressions[in_code..].iter().flat_map(literal::read);
    lists.extend(in_macros.filter(|list| !known.contains(&Vec::from_iter(list.ends()))));
    Ok(census::networks(roots, lists, &file.uses))
}

/// A macro's parameters with commas between them.
fn header<'a>(definition: &Macro<'a>) -> Vec<Token<'a>> {
    definition.parameters.iter().flatten().flat_map(|name| [*name, name.with(",")]).collect()
}

fn as_function<'a>(definition: &'a Macro<'a>, parameters: Tokens<'a>) -> Function<'a> {
    let (name, body) = (&definition.name, &definition.body[..]);
    let last = body.iter().max_by_key(|token| token.line).unwrap_or(name);
    Function { name, receiver: &[], generics: &[], parameters, body, first: name, last }
}

/// A constant such as `N` or `NUM_INPUTS`. It may count something else, so it is not firm.
fn width_fact((name, number): (&Token, i64)) -> Option<Fact> {
    let channels =
        usize::try_from(number).ok().filter(|number| (1..=MAX_CHANNELS).contains(number))?;
    let is_width =
        names::quantity(name.text) == Some(Quantity::Width) && !names::has(name.text, "width");
    is_width.then_some(Fact { line: name.line, claim: Claim::Width { channels, is_firm: false } })
}

/// Runs what lies outside functions. A fence or a stated width ends the network above it.
fn loose_statements<'a>(
    mut rest: Tokens<'a>,
    facts: &[Fact],
    new: impl Fn() -> Machine<'a>,
) -> Vec<Root<'a>> {
    let mut headings: Vec<_> =
        facts.iter().filter(|fact| facts::is_heading(fact)).map(|fact| fact.line).collect();
    headings.sort_unstable();
    let (mut machine, mut outcomes, mut before) = (new(), Vec::new(), Line::default());
    while let Some(first) = rest.iter().position(|token| !token.is(";")) {
        rest = &rest[first..];
        let heading = headings.get(headings.partition_point(|&line| line <= before));
        let is_apart =
            rest[0].kind == Kind::Fence || heading.is_some_and(|&line| line < rest[0].line);
        if is_apart && machine.has_comparators() {
            outcomes.push(std::mem::replace(&mut machine, new()).finish_loose());
        }
        let start = rest;
        statement::next(&mut rest, false);
        let statement = &start[..start.len() - rest.len()];
        machine.run_loose(statement);
        before = statement.last().map_or(before, |last| last.line);
    }
    outcomes.push(machine.finish_loose());
    outcomes.retain(|outcome| outcome.shape != Shape::Nothing || outcome.is_suspect);
    outcomes.into_iter().map(|outcome| Root { name: "", is_macro: false, outcome }).collect()
}
