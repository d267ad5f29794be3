//! What is pasted together with a problem: a prompt, the left side of a definition, words, and the result.

use super::brackets::Extent;
use super::lexer::{ARROW, Lexeme, Token, UPRIGHT_D};
use super::parser::Notes;
use super::{integrals, names};

const REQUESTS: &[&str] = &["integrate", "integral", "antiderivative", "int"];
const COURTESIES: &[&str] = &["find", "evaluate", "compute", "calculate", "the", "definite", "indefinite"];

/// Leaves the tokens of the problem itself, and returns the variable that a definition names.
pub(super) fn strip(lexemes: &mut Vec<Lexeme>, notes: &mut Notes) -> Option<String> {
    if is_bare(lexemes) {
        return None;
    }
    // Wikipedia's `{\displaystyle …}`.
    if lexemes.len() > 3 && lexemes[0].is('{') && lexemes[lexemes.len() - 2].is('}') && outside(lexemes).count() == 2 {
        let closer = lexemes.len() - 2;
        lexemes.drain(closer - usize::from(lexemes[closer - 1].is_any(".,;"))..=closer);
        lexemes.remove(0);
    }
    let prompt = prompt(lexemes);
    lexemes.drain(..prompt);
    let parameter = definition(lexemes, notes);
    words(lexemes);
    if lexemes.iter().any(|lexeme| lexeme.is_any("=,<>≤≥≠∈")) && has_integral(lexemes) {
        proviso(lexemes, notes);
        result(lexemes, notes);
    }
    parameter
}

/// Whether the text is plainly no more than a formula. All surroundings have a sign or a word of their own.
fn is_bare(lexemes: &[Lexeme]) -> bool {
    lexemes.iter().all(|lexeme| match &lexeme.token {
        Token::Name(name) => name.len() == 1 || names::is_plain_call(name),
        Token::Sign(sign) => matches!(sign, '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | ','),
        token => matches!(token, Token::Number(_) | Token::End),
    })
}

fn is_word(lexeme: &Lexeme, words: &[&str]) -> bool {
    lexeme.name().is_some_and(|name| words.iter().any(|word| name.eq_ignore_ascii_case(word)))
}

fn has_integral(lexemes: &[Lexeme]) -> bool {
    lexemes.iter().any(|lexeme| lexeme.is('∫') || lexeme.name().is_some_and(|name| integrals::NAMES.contains(&name)))
}

/// The places of the tokens that stand in no brackets.
fn outside(lexemes: &[Lexeme]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..lexemes.len()).filter(move |at| {
        let before = depth;
        depth += i32::from(lexemes[*at].opens()) - i32::from(lexemes[*at].closes());
        before == 0
    })
}

/// The number of tokens in a prompt such as `>>` or `In[1]:=`, and in a declaration such as `syms x;`.
fn prompt(lexemes: &[Lexeme]) -> usize {
    let marks = lexemes.iter().take_while(|lexeme| lexeme.is('>')).count();
    let length = match &lexemes[marks..] {
        [name, colon, ..] if is_word(name, &["sage"]) && colon.is(':') => 2,
        [name, _, number, _, sign, ..] if is_word(name, &["In", "Out"]) && number.is_number() && sign.is_any(":=") => 5,
        [name, sign, ..] if name.name().is_some_and(is_label) && sign.is_any(":=") => 2,
        [opener, number, _, arrow, ..] if opener.is('(') && number.is_number() && arrow.is(ARROW) => 4,
        [syms, rest @ ..] if syms.name() == Some("syms") => {
            let names = rest.iter().take_while(|own| own.name().is_some_and(names::is_short)).count();
            if rest[names].is_any(";,") { names + 2 } else { 0 }
        }
        _ => 0,
    };
    marks + length
}

fn is_label(name: &str) -> bool {
    name.starts_with("In_") || name.starts_with("Out_")
}

/// Drops `f(t) =`, `y =`, `@(t)`, `lambda t:` or `t ->`.
fn definition(lexemes: &mut Vec<Lexeme>, notes: &mut Notes) -> Option<String> {
    let mut parameter = None;
    let equals = outside(lexemes).take(6).find(|at| lexemes[*at].is('='));
    if let Some(at) = equals
        && let [name, arguments @ ..] = &lexemes[..at]
        && let Some(name) = name.name().filter(|name| !names::is_only_a_function(name) && !names::is_form(name))
    {
        let right = &lexemes[at + 1..];
        let inside: Vec<_> = arguments.iter().filter(|own| !own.is_any("'_{}")).collect();
        let is_head = match inside.as_slice() {
            [] => name != "x" && right.iter().any(|own| own.name().is_some()),
            [opener, between @ .., closer] => {
                let is_plain = between.iter().all(|own| own.name().is_some() || own.is(','));
                opener.is_any("([") && closer.is_any(")]") && is_plain
            }
            _ => false,
        };
        if is_head && (has_integral(right) || !right.iter().any(|own| own.name() == Some(name) || own.is('='))) {
            if inside.is_empty() && !has_integral(right) {
                notes.add(format!("`{name} = …` is read as its right side alone"));
            }
            parameter = inside.get(1).filter(|_| inside.len() == 3).and_then(|own| own.name()).map(str::to_owned);
            lexemes.drain(..=at);
        }
    }
    // MATLAB's `integral(@(t) f, a, b)` has it in the brackets.
    let is_inside = lexemes.len() > 2 && has_integral(&lexemes[..1]) && lexemes[2].is('@');
    let from = if is_inside { 2 } else { 0 };
    let (name, length) = match &lexemes[from..] {
        [sign, opener, name, closer, ..] if sign.is('@') && opener.is('(') && closer.is(')') => (name, 4),
        [lambda, name, colon, ..] if lambda.name() == Some("lambda") && colon.is(':') => (name, 3),
        [name, arrow, ..] if arrow.is(ARROW) => (name, 2),
        _ => return parameter,
    };
    let name = name.name()?.to_owned();
    lexemes.drain(from..from + length);
    Some(name)
}

/// Turns `integrate f from a to b with respect to x` into the tokens of `∫_a^b f dx`.
fn words(lexemes: &mut Vec<Lexeme>) {
    let courtesies = lexemes.iter().take_while(|own| is_word(own, COURTESIES)).count();
    let rest = &lexemes[courtesies..];
    // `int(f) dx` is one integral.
    let has_differential = || {
        let last = rest[rest.len() - 2].name().is_some_and(|name| name.len() == 2 && name.starts_with('d'));
        last && !Extent::of(&rest[1..]).has_comma
    };
    let is_call = || rest[1].is_any("([") && !has_differential() && (!rest[1].spaced || outside(rest).count() == 3);
    let is_request =
        is_word(&rest[0], REQUESTS) && rest[1].token != Token::End && !rest[1].is_any("*/^+") && !is_call();
    if is_request || rest[0].is('∫') {
        let of = usize::from(is_request && is_word(&rest[1], &["of"]));
        let sign = rest[0].with(Token::Sign('∫'));
        lexemes.splice(..=courtesies + of, [sign]);
    }
    let find = |lexemes: &[Lexeme], word, from: usize| {
        (from..lexemes.len()).find(|at| lexemes[*at].spaced && lexemes[*at].name() == Some(word))
    };
    let respect = find(lexemes, "with", 1)
        .filter(|at| lexemes[at + 1].name() == Some("respect") && find(lexemes, "to", *at) == Some(at + 2));
    if let Some(words) = respect.map(|at| at..at + 3).or_else(|| find(lexemes, "wrt", 1).map(|at| at..at + 1)) {
        let d = lexemes[words.start].with(Token::Sign(UPRIGHT_D));
        lexemes.splice(words, [d]);
    }
    let Some((from, to)) = find(lexemes, "from", 1).and_then(|from| Some((from, find(lexemes, "to", from)?))) else {
        return;
    };
    let is_end = |own: &Lexeme| {
        let is_differential = own.name().is_some_and(|name| name == "of" || name.len() == 2 && name.starts_with('d'));
        matches!(own.token, Token::End | Token::Keyword(_)) || own.is(UPRIGHT_D) || own.spaced && is_differential
    };
    let end = (to..lexemes.len()).find(|at| is_end(&lexemes[*at])).unwrap_or(to + 1);
    let sign = |sign| lexemes[from].with(Token::Sign(sign));
    let mut scripts = vec![sign('∫'), sign('_'), sign('{')];
    // `for x from 0`.
    let is_named = from > 2 && (lexemes[from - 2].is(',') || is_word(&lexemes[from - 2], &["for"]));
    if is_named {
        scripts.extend([lexemes[from - 1].clone(), sign('=')]);
    }
    scripts.extend_from_slice(&lexemes[from + 1..to]);
    scripts.extend([sign('}'), sign('^'), sign('{')]);
    scripts.extend_from_slice(&lexemes[to + 1..end]);
    scripts.push(sign('}'));
    lexemes.drain(from - 2 * usize::from(is_named)..end + usize::from(lexemes[end].name() == Some("of")));
    lexemes.splice(..usize::from(lexemes[0].is('∫')), scripts);
}

/// Takes `(a > 0)`, `, a > 0` or `for a > 0` after an integral as its assumptions.
fn proviso(lexemes: &mut Vec<Lexeme>, notes: &mut Notes) {
    let places: Vec<_> = outside(lexemes).collect();
    if lexemes.iter().any(|own| matches!(own.token, Token::Keyword("assuming" | "then"))) {
        return;
    }
    let is_word = |own: &Lexeme| own.token == Token::Keyword("if") || own.spaced && is_word(own, &["for", "where"]);
    let last = places.len().checked_sub(2).map(|at| places[at]);
    let is_bracket = |at: &usize| {
        lexemes[*at].is('(')
            && lexemes[*at].spaced
            && *at > 0
            && !lexemes[at - 1].is_any("+-*/^")
            && has_integral(&lexemes[..*at])
    };
    let start =
        places.iter().copied().find(|at| lexemes[*at].is(',') || is_word(&lexemes[*at])).or(last.filter(is_bracket));
    let Some(start) = start.filter(|start| lexemes[*start..].iter().any(|own| own.is_any("<>≤≥≠∈"))) else {
        return;
    };
    let mut tail = lexemes.split_off(start);
    lexemes.push(tail[0].with(Token::Keyword("assuming")));
    tail.drain(..usize::from(tail[0].is(',')));
    if tail[0].is('(') && outside(&tail).count() == 2 && tail[tail.len() - 2].is(')') {
        tail.remove(tail.len() - 2);
        tail.remove(0);
    }
    lexemes.extend(tail.drain(usize::from(is_word(&tail[0]))..));
    notes.add("the condition after the integral is read as an assumption".into());
}

/// Drops the right side of `∫ f dx = …`.
fn result(lexemes: &mut Vec<Lexeme>, notes: &mut Notes) {
    let end = lexemes.iter().position(|own| matches!(own.token, Token::End | Token::Keyword(_))).unwrap_or(0);
    let equals = outside(&lexemes[..end]).find(|at| lexemes[*at].is('='));
    if let Some(at) = equals.filter(|at| has_integral(&lexemes[..*at])) {
        if end > at + 1 {
            notes.add("the equation is read as its left side alone".into());
        }
        lexemes.drain(at..end);
    }
}
