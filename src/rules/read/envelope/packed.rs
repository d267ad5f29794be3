//! One variant of a built-in rule as the build script leaves it: without comments, examples and tables, and with
//! control characters in place of brackets and quotation marks. Any one clause is read without a look at the others.

use symbolic_expressions::Sexp;

/// These end a field, open a list, close one, and end a word.
const FIELD: u8 = 1;
const OPEN: u8 = 2;
const CLOSE: u8 = 3;
const WORD: u8 = 4;

/// The name, the method and the clauses, each as a field.
#[derive(Clone, Copy, Debug)]
pub struct Packed(pub &'static str);

/// The text of a [`Packed`].
#[allow(dead_code, reason = "the build script calls it")]
pub fn pack<'a>(name: &str, method: &str, clauses: impl Iterator<Item = &'a Sexp>) -> String {
    fn written(sexp: &Sexp) -> String {
        match sexp {
            Sexp::String(word) => format!("{word}{}", char::from(WORD)),
            Sexp::List(items) => {
                format!("{}{}{}", char::from(OPEN), items.iter().map(written).collect::<String>(), char::from(CLOSE))
            }
            Sexp::Empty => String::new(),
        }
    }
    let fields = [name.to_string(), method.to_string()].into_iter().chain(clauses.map(written));
    fields.map(|field| format!("{field}{}", char::from(FIELD))).collect()
}

impl Packed {
    fn fields(self) -> impl Iterator<Item = &'static str> {
        self.0.split_terminator(char::from(FIELD))
    }

    /// The name and the method.
    pub fn labels(self) -> [&'static str; 2] {
        let mut fields = self.fields();
        [(); 2].map(|()| fields.next().unwrap_or_default())
    }

    /// The clauses with any of these heads.
    pub fn clauses(self, heads: &[&str]) -> Vec<Sexp> {
        let is_wanted = |field: &&str| heads.iter().any(|head| field[1..].starts_with(head));
        self.fields().skip(2).filter(is_wanted).map(|mut field| read(&mut field)).collect()
    }
}

/// Takes one word or list from the start of a text.
fn read(text: &mut &str) -> Sexp {
    let Some(rest) = text.strip_prefix(char::from(OPEN)) else {
        let length = text.bytes().take_while(|byte| *byte != WORD).count();
        let word = text[..length].into();
        *text = text.get(length + 1..).unwrap_or_default();
        return Sexp::String(word);
    };
    let mut items = Vec::with_capacity(4);
    *text = rest;
    while text.bytes().next().is_some_and(|byte| byte != CLOSE) {
        items.push(read(text));
    }
    *text = text.get(1..).unwrap_or_default();
    Sexp::List(items)
}
