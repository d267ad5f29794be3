//! Decisions that need the whole text: which variables it names, and which words are run together.

use super::brackets::Extent;
use super::lexer::{Lexeme, Token};
use super::{alphabet, habits, integrals, names};
use crate::limits::MAX_NESTING;

/// The functions that people write without a space on either side.
const RUN_TOGETHER: &[&str] = &[
    "arcsinh", "arccosh", "arctanh", "arsinh", "arcosh", "artanh", "arcsin", "arccos", "arctan", "arccot", "arcsec",
    "arccsc", "arccosec", "arctg", "sinh", "cosh", "tanh", "coth", "sech", "csch", "cosech", "sin", "cos", "tan",
    "cot", "sec", "csc", "cosec", "cotan", "tg", "ctg", "sqrt", "exp", "log", "ln", "erf", "erfc", "abs", "sgn", "pi",
];

/// Longer words are never taken apart.
const MAX_RUN: usize = 24;

/// Whether the text calls a function as the Wolfram Language does. No habit of handwriting applies to such a text.
pub(super) fn is_wolfram(lexemes: &[Lexeme]) -> bool {
    let is_call = |at: usize, name: &str| {
        name.starts_with(char::is_uppercase) && (name.len() > 2 || habits::plain_index(&lexemes[at..], &[]).is_none())
    };
    (1..lexemes.len()).any(|at| lexemes[at].is('[') && lexemes[at - 1].name().is_some_and(|name| is_call(at, name)))
}

/// The variables that differentials and wrappers name, the outermost as a rule last.
pub(super) fn named_variables(lexemes: &[Lexeme]) -> Vec<String> {
    if !lexemes.iter().any(|lexeme| lexeme.is(',') || lexeme.is_differential()) {
        return Vec::new();
    }
    // For each open bracket, the commas so far if it is a wrapper's.
    let (mut variables, mut open) = (Vec::<String>::new(), Vec::<Option<usize>>::new());
    for (at, lexeme) in lexemes.iter().enumerate() {
        let mut named = None;
        if let Token::Differential(variable) = &lexeme.token {
            named = Some(variable.as_str());
        } else if lexeme.opens() {
            let name = at.checked_sub(1).and_then(|at| lexemes[at].name());
            open.push(name.filter(|name| integrals::NAMES.contains(name)).map(|_| 0));
        } else if lexeme.closes() {
            open.pop();
        } else if let Some(Some(commas)) = open.last_mut().filter(|_| lexeme.is(',')) {
            *commas += 1;
            named = match &lexemes[at + 1..] {
                [opener, name, after, ..] if opener.is_any("({") && after.is(',') || after.is('=') => name.name(),
                [name, after, ..] if after.is('=') || *commas == 1 && after.closes() => name.name(),
                // Before one more argument it is MATLAB's lower bound.
                [name, after, rest @ ..] if *commas == 1 && after.is(',') && has_more(rest) => name.name(),
                _ => None,
            };
        }
        let is_free = |name: &&str| matches!(*name, "E" | "I") || !names::is_constant(name);
        if let Some(name) = named.filter(is_free).filter(|name| !integrals::is_option(name))
            && variables.len() < MAX_NESTING
        {
            variables.push(name.into());
        }
    }
    variables
}

/// Whether the tokens begin with a list or an option, or hold another comma before their bracket closes.
fn has_more(lexemes: &[Lexeme]) -> bool {
    let mut depth = 0;
    let mut inside = lexemes.iter().take(1000).map_while(|lexeme| {
        depth += i32::from(lexeme.opens()) - i32::from(lexeme.closes());
        (depth >= 0).then_some(depth == 0 && lexeme.is_any(",→="))
    });
    lexemes[0].is_any("[{") || inside.any(|is_more| is_more)
}

pub(super) fn is_word(name: &str) -> bool {
    names::is_function(name) || names::is_constant(name) || alphabet::letter(name).is_some() || names::is_form(name)
}

/// The longest function that a word begins with, which may have a capital letter.
pub(super) fn leading_function(word: &str) -> Option<&str> {
    let begins = |name: &&&str| {
        word.len() >= name.len() && word[..1].eq_ignore_ascii_case(&name[..1]) && word[1..].starts_with(&name[1..])
    };
    let is_cased = |name: &&&str| name.len() > 2 || **name == "ln" || word.starts_with(**name);
    RUN_TOGETHER.iter().filter(begins).filter(is_cased).map(|name| &word[..name.len()]).max_by_key(|name| name.len())
}

/// The variable of a text that names none and has no `x`, if it is run together with a function, as in `sint`.
pub(super) fn letter_after_function<'t>(lexemes: &'t [Lexeme]) -> Option<&'t str> {
    let mut names = lexemes.iter().filter_map(Lexeme::name).filter(|name| name.len() <= MAX_RUN);
    if names.clone().any(|name| name == "x" || name.contains('x') && !is_word(name)) {
        return None;
    }
    names.find_map(|name| {
        let argument = name[leading_function(name).filter(|own| *own != "pi")?.len()..]
            .trim_start_matches(|c: char| c.is_ascii_digit());
        ((argument.len() == 1 || alphabet::letter(argument).is_some()) && !is_word(name)).then_some(argument)
    })
}

/// A word as functions, the variable, single letters and digits.
fn pieces<'w>(mut word: &'w str, variable: &str) -> Vec<&'w str> {
    let mut pieces = Vec::new();
    while !word.is_empty() {
        let length = match leading_function(word) {
            Some(name) => name.len(),
            None if word == variable => word.len(),
            None if word[1..].starts_with('_') => word.len(),
            None => word.find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len()).max(1),
        };
        pieces.push(&word[..length]);
        word = &word[length..];
    }
    pieces
}

/// Takes apart the words that stand for products: in LaTeX all, and elsewhere those such as `xsinx` and `ax`.
pub(super) fn split_words<'a>(
    lexemes: Vec<Lexeme<'a>>,
    text: &str,
    latex: bool,
    variable: &str,
    keep: impl Fn(&str) -> bool,
    mut note: impl FnMut(String),
) -> Vec<Lexeme<'a>> {
    if lexemes.iter().all(|lexeme| lexeme.name().is_none_or(|name| name.len() < 2)) {
        return lexemes;
    }
    let writes_products = text.contains('*');
    let mut split = Vec::with_capacity(lexemes.len());
    for (at, lexeme) in lexemes.iter().enumerate() {
        let typed = || text[lexeme.span.clone()].starts_with(|c: char| c.is_ascii_alphabetic());
        let word =
            lexeme.name().filter(|word| (2..=MAX_RUN).contains(&word.len()) && (latex || word.contains(variable)));
        // `re^x`, `e^{int}` and `at(1 + t)` hold no function.
        let is_known = |word: &str| {
            let is_called = lexemes[at + 1].is_any("([_{")
                && (word.len() > 2 || !names::is_form(word) || Extent::of(&lexemes[at + 1..]).has_comma);
            is_word(word)
                && (is_called
                    || !latex && word.len() > 2
                    || matches!(word, "tg" | "Si" | "Ci" | "Ei" | "li" | "Li" | "E1")
                    || names::is_only_a_function(word)
                    || names::is_constant(word)
                    || alphabet::letter(word).is_some())
        };
        let Some(word) = word.filter(|word| typed() && !is_known(word) && !keep(word)) else {
            split.push(lexeme.clone());
            continue;
        };
        let pieces = pieces(word, variable);
        let is_function = |piece: &&str| leading_function(piece).is_some();
        let is_pair = word.len() == 2 && word.bytes().all(|c| c.is_ascii_alphabetic());
        let has_call = pieces.iter().any(is_function)
            && pieces.contains(&variable)
            && pieces.split(is_function).all(|run| run.len() <= 2)
            && (pieces.last().is_some_and(is_function) || !lexemes[at + 1].is('('));
        let is_number = |piece: &str| piece.starts_with(|c: char| c.is_ascii_digit());
        // Beside an `x`, a function's name is no accident; `cost` may well be a parameter.
        let is_product = latex || has_call && variable == "x" || (has_call || is_pair) && !writes_products;
        if !is_product || pieces.iter().any(|piece| piece.starts_with('_')) {
            if (has_call || word.len() <= 3 && word.bytes().all(|c| c.is_ascii_alphabetic()))
                && !lexemes[at + 1].is('(')
            {
                note(format!("`{word}` is read as one symbol; write `{}` if it is not", pieces.join(" ")));
            }
            split.push(lexeme.clone());
            continue;
        }
        if !latex {
            note(format!("`{word}` is read as `{}`, not as one name", pieces.join(" ")));
        }
        split.extend(pieces.into_iter().map(|piece| {
            let number = piece.parse::<dashu_int::IBig>().ok().filter(|_| is_number(piece));
            let token = number.map_or_else(|| Token::Name(piece.to_owned().into()), |n| Token::Number(n.into()));
            Lexeme { token, ..lexeme.clone() }
        }));
    }
    split
}
