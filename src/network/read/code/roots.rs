//! Decides which of a file's functions, macros, lists and loose statements are its networks.
//!
//! Each is run by itself. One that compares and exchanges is a network, readable or not, unless it
//! is a helper of another, or only drives one that is listed anyway.

use std::collections::{HashMap, HashSet};

use super::function::Function;
use super::literal::Expression;
use super::macros::{Expanded, Macro};
use super::program::Program;
use super::run::{Machine, Outcome, Shape};
use super::token::{Kind, Token, Tokens};
use super::{Fuel, layout, literal, statement, too_long};
use crate::network::MAX_CHANNELS;
use crate::network::read::draft::{Claim, Draft, Fact, Found, Notation};
use crate::network::read::names::{self, Quantity};
use crate::network::read::seams::{self, Seam};
use crate::network::read::{Error, Line, facts, quoted};

struct Root<'a> {
    name: &'a str,
    is_macro: bool,
    outcome: Outcome<'a>,
}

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
            outcome.suspect_macros(&file.uses, function.first.line..=function.last.line, fuel);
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
    let known: HashSet<Vec<_>> = lists.iter().map(|list| list.ends().collect()).collect();
    let in_macros = program.expressions[in_code..].iter().flat_map(literal::read);
    lists.extend(in_macros.filter(|list| !known.contains(&Vec::from_iter(list.ends()))));
    Ok(networks(roots, lists, &file.uses, &mut found.excuse))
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

type Uses<'a> = HashMap<Line, HashSet<(&'a str, bool)>>;

impl Root<'_> {
    fn is_driver(&self) -> bool {
        self.name.is_empty()
            || names::has(self.name, "main test tests bench benchmark check demo example")
    }

    fn size(&self) -> usize {
        self.outcome.sources.len()
    }

    /// Whether all its comparators are those of the networks that it calls.
    fn only_calls(&self, networks: &HashSet<&str>, uses: &Uses) -> bool {
        let is_other = |name: &str| name != self.name && networks.contains(name);
        self.size() > 0
            && self.outcome.sources.iter().all(|(line, callee)| {
                is_other(callee)
                    || uses
                        .get(line)
                        .is_some_and(|used| used.iter().any(|(name, _)| is_other(name)))
            })
    }
}

fn networks(
    mut roots: Vec<Root>,
    lists: Vec<Draft>,
    uses: &Uses,
    excuse: &mut Option<Error>,
) -> Vec<Draft> {
    let is_builder = |root: &&Root| {
        !root.is_driver()
            || root.outcome.sources.iter().any(|source| source.0 != root.outcome.sources[0].0)
    };
    let mut helpers = HashSet::new();
    for root in roots.iter().filter(|root| root.size() > 1).filter(is_builder) {
        helpers.extend(root.outcome.called.iter().copied().filter(|&name| name != root.name));
    }
    roots.retain(|root| {
        let is_small = root.size() <= 1;
        let is_helper = match root.outcome.shape {
            Shape::Array => is_small && helpers.contains(root.name),
            Shape::Variables => is_small && !root.outcome.has_loop || helpers.contains(root.name),
            Shape::Nothing => false,
        };
        !is_helper
    });

    let listed: HashSet<_> =
        roots.iter().filter(|root| root.size() > 1).map(|root| root.name).collect();
    let signature = |root: &Root| {
        let draft = &root.outcome.draft;
        (
            Vec::from_iter(draft.ends()),
            draft.stated.width.map(|width| width.channels).max(draft.highest().map(|h| h + 1)),
        )
    };
    let are_calls: Vec<_> = roots.iter().map(|root| root.only_calls(&listed, uses)).collect();
    let own = roots.iter().zip(&are_calls).filter(|(_, only_calls)| !**only_calls);
    let originals: HashSet<_> = own.map(|(root, _)| signature(root)).collect();
    let is_solid = |root: &Root| root.outcome.shape == Shape::Array && root.size() > 1;
    let has_solid = roots.iter().any(is_solid);
    let has_other = !lists.is_empty() || roots.iter().any(|root| root.size() > 1);
    // A function that a macro's comparators fill is the network, for it defines and states more.
    let filled = roots.iter().zip(&are_calls).filter(|(root, only_calls)| {
        **only_calls && !root.is_macro && !root.is_driver() && root.outcome.draft.fault.is_none()
    });
    let filled: HashSet<Vec<_>> =
        filled.map(|(root, _)| root.outcome.draft.ends().collect()).collect();
    let functions: HashSet<_> =
        roots.iter().filter(|root| !root.is_macro).map(|root| root.name).collect();

    let (mut drafts, mut passed) = (Vec::new(), Vec::new());
    for (root, only_calls) in roots.into_iter().zip(are_calls) {
        let (outcome, draft) = (&root.outcome, &root.outcome.draft);
        let calls_function = outcome
            .sources
            .iter()
            .any(|(_, callee)| functions.contains(callee) && !callee.is_empty());
        let is_copy = match root.is_macro && !only_calls {
            true => filled.contains(&Vec::from_iter(draft.ends())),
            false => only_calls && calls_function && originals.contains(&signature(&root)),
        };
        let drives = only_calls && (root.is_driver() || outcome.has_branch);
        let applies_list = !lists.is_empty() && !has_solid && outcome.has_loop && root.size() <= 1;
        let calls_network = outcome.called.iter().any(|name| listed.contains(name));
        let is_stray = match root.size() {
            0 => calls_network || has_other && root.is_driver() && !root.name.is_empty(),
            size => size == 1 && has_other && outcome.is_guess,
        };
        if applies_list || drives && !root.is_driver() || is_stray {
            passed.push(if root.name.is_empty() {
                format!("line {}", draft.first)
            } else {
                quoted(root.name)
            });
        } else if !is_copy && !drives {
            drafts.extend(parts(root));
        }
    }
    drafts.extend(lists);
    if let ([draft], [first, ..]) = (&mut drafts[..], &passed[..]) {
        let more = if passed.len() > 1 { " and others" } else { "" };
        draft.notes.push(format!(
            "taking the network at {}, and not the code of {first}{more}",
            draft.label()
        ));
    }
    if drafts.is_empty() && !helpers.is_empty() {
        excuse
            .get_or_insert(Error::new("the code has only helpers, and no network that uses them"));
    }
    drafts
}

/// Loose statements may be several networks with blank lines between them.
fn parts(root: Root) -> Vec<Draft> {
    let draft = root.outcome.draft;
    if !root.name.is_empty() || draft.fault.is_some() || draft.notation == Notation::Other {
        return vec![draft];
    }
    let gaps = (1..draft.pairs.len())
        .filter(|&at| draft.pairs[at - 1].line.is_apart_from(draft.pairs[at].line));
    let seams: Vec<_> = gaps.map(|at| Seam { at, level: 0 }).collect();
    if seams.is_empty() { vec![draft] } else { seams::split(draft, &seams) }
}
