//! From the printed form of a value to LaTeX, so that the two cannot disagree.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::text;
use crate::language::syntax::tokens::{Token, scan};
use crate::runtime::checkpoint;

const SYMBOLS: [(char, &str); 26] = [
    ('α', "\\alpha"),
    ('β', "\\beta"),
    ('γ', "\\gamma"),
    ('δ', "\\delta"),
    ('ε', "\\varepsilon"),
    ('ζ', "\\zeta"),
    ('θ', "\\theta"),
    ('λ', "\\lambda"),
    ('μ', "\\mu"),
    ('ν', "\\nu"),
    ('π', "\\pi"),
    ('ψ', "\\psi"),
    ('ω', "\\omega"),
    ('Ω', "\\Omega"),
    ('∞', "\\infty"),
    ('−', "-"),
    ('·', "\\cdot"),
    ('×', "\\times"),
    ('⊕', "\\oplus"),
    ('±', "\\pm"),
    ('≤', "\\le"),
    ('≥', "\\ge"),
    ('≠', "\\ne"),
    ('≅', "\\cong"),
    ('…', "\\dots"),
    ('⁰', "{}^0"),
];

pub fn symbol(character: char) -> Option<&'static str> {
    SYMBOLS.iter().find(|(known, _)| *known == character).map(|(_, command)| *command)
}

pub fn formula(printed: &str) -> String {
    let tokens: Vec<_> = scan(printed).map(|(token, range)| (token, &printed[range])).collect();
    Reader { tokens: tokens.into_iter().peekable() }.sequence()
}

struct Reader<'a> {
    tokens: Peekable<IntoIter<(Token, &'a str)>>,
}

struct Factor {
    whole: String,
    /// Without the round brackets that a fraction or an exponent makes needless.
    bare: String,
}

impl From<String> for Factor {
    fn from(whole: String) -> Self {
        Self { bare: whole.clone(), whole }
    }
}

impl Reader<'_> {
    fn accept(&mut self, wanted: Token) -> bool {
        self.tokens.next_if(|(token, _)| *token == wanted).is_some()
    }

    /// Everything up to a closing bracket or the end.
    fn sequence(&mut self) -> String {
        let mut latex = String::new();
        loop {
            checkpoint();
            if let Some(product) = self.product() {
                latex += &product.whole;
                continue;
            }
            match self.tokens.next() {
                None | Some((Token::Close(_), _)) => return latex.replace(" } \\text{ ", " "),
                Some((Token::Space, _)) => latex += " ",
                Some((Token::LineEnd, _)) => latex += " \\quad ",
                Some((Token::Mark('<'), _)) => latex += "\\langle ",
                Some((Token::Mark('>'), _)) => latex += " \\rangle",
                Some((Token::Mark('*'), _)) => latex += "\\cdot",
                Some((Token::Mark(mark @ ('+' | '-' | '=' | ',' | '.' | ':' | ';' | '/' | '|')), _)) => {
                    latex.push(mark)
                }
                Some((Token::Mark(mark), _)) if symbol(mark).is_some() => {
                    latex += &format!("{} ", symbol(mark).unwrap_or(""))
                }
                Some((_, other)) => latex += &text(other),
            }
        }
    }

    /// Powers joined by `*` and `/` without spaces.
    fn product(&mut self) -> Option<Factor> {
        let mut product = self.power()?;
        loop {
            let is_quotient = self.accept(Token::Mark('/'));
            if !is_quotient && !self.accept(Token::Mark('*')) {
                return Some(product);
            }
            let Some(next) = self.power() else {
                return Some((product.whole + if is_quotient { "/" } else { "^*" }).into());
            };
            product = if is_quotient {
                format!("\\frac{{{}}}{{{}}}", product.bare, next.bare)
            } else if next.whole.starts_with(|first: char| first.is_ascii_digit()) || next.whole.starts_with("\\frac") {
                format!("{} \\cdot {}", product.whole, next.whole)
            } else {
                format!("{}{}{}", product.whole, if is_differential(&next.whole) { " \\, " } else { " " }, next.whole)
            }
            .into();
        }
    }

    fn power(&mut self) -> Option<Factor> {
        let base = self.atom()?;
        if !self.accept(Token::Mark('^')) {
            return Some(base);
        }
        let sign = if self.accept(Token::Mark('-')) { "-" } else { "" };
        Some(format!("{}^{{{sign}{}}}", base.whole, self.atom().map_or(String::new(), |exponent| exponent.bare)).into())
    }

    fn atom(&mut self) -> Option<Factor> {
        let (token, spelling) =
            self.tokens.next_if(|(token, _)| matches!(token, Token::Number | Token::Word | Token::Open(_)))?;
        Some(match token {
            Token::Open('(') => {
                let bare = self.sequence();
                Factor { whole: bracketed("(", &bare, ")"), bare }
            }
            Token::Open('[') => bracketed("[", &self.sequence(), "]").into(),
            Token::Open(_) => bracketed("\\{", &self.sequence(), "\\}").into(),
            Token::Word if self.accept(Token::Open('(')) => call(spelling, &self.sequence()).into(),
            Token::Word => name(spelling).into(),
            _ => spelling.to_string().into(),
        })
    }
}

fn bracketed(open: &str, inside: &str, close: &str) -> String {
    if inside.contains("\\frac") {
        format!("\\left{open}{inside}\\right{close}")
    } else {
        format!("{open}{inside}{close}")
    }
}

fn call(function: &str, arguments: &str) -> String {
    let head = match function {
        "place" => return format!("P_{{({arguments})}}"),
        "GF" => return format!("\\mathbb{{F}}_{{{arguments}}}"),
        "class_of" => return bracketed("[", arguments, "]"),
        "ideal" => String::new(),
        "L" => "\\mathcal{L}".into(),
        _ => name(function).replace("{ ", "{").replace(" }", "}"),
    };
    head + &bracketed("(", arguments, ")")
}

fn is_differential(word: &str) -> bool {
    matches!(word, "dx" | "dt")
}

fn name(word: &str) -> String {
    match word {
        "inf" => "\\infty".into(),
        "P_inf" => "P_\\infty".into(),
        "Omega" => "\\Omega".into(),
        "pi" => "\\pi".into(),
        "Z" => "\\mathbb{Z}".into(),
        _ if is_differential(word) || word.len() == 1 && word != "_" => word.into(),
        // Math mode would drop the spaces around a word.
        _ => word.parse().ok().and_then(symbol).map_or_else(|| text(&format!(" {word} ")), Into::into),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printed_formulas_become_mathematics() {
        for (printed, expected) in [
            ("x^12 + (a + 1)*x + 6", "x^{12} + (a + 1) x + 6"),
            ("(x*y^2 + 1)/(x^3 + 1)", "\\frac{x y^{2} + 1}{x^{3} + 1}"),
            ("-3*y/x^2*dx", "-\\frac{3 y}{x^{2}} \\, dx"),
            ("2^-3 * (y/x)^2", "2^{-3} \\cdot \\left(\\frac{y}{x}\\right)^{2}"),
            ("2*place(0, 1) - P_inf", "2 P_{(0, 1)} - P_\\infty"),
            ("a code over GF(9)", "a \\text{ code over } \\mathbb{F}_{9}"),
        ] {
            assert_eq!(formula(printed), expected);
        }
    }
}
