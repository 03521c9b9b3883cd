//! A strict reader of the part of KeYmaera X 5's archive grammar that is written.

use std::collections::BTreeMap;

/// An operator with its operands, or a name or number with none. Where SMT-LIB has the operator, it is spelt so.
#[derive(Clone, Debug)]
pub struct Tree(pub String, pub Vec<Tree>);

pub fn tree(head: &str, parts: impl Into<Vec<Tree>>) -> Tree {
    Tree(head.to_owned(), parts.into())
}

pub struct Entry {
    /// Constants and variables, with any defined value.
    pub symbols: BTreeMap<String, Option<Tree>>,
    pub problem: Tree,
}

const RESERVED: &str = "true false Real Bool HP HG Axiom End Functions Definitions ProgramVariables Variables Problem \
    Tactic implicit Sequent Formula Lemma Tool SharedDefinitions ArchiveEntry Theorem Exercise if else import old \
    abs min max exp sin cos tan e pi";

fn tokens(text: &str) -> Option<Vec<&str>> {
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let word = |more: &str| rest.find(|letter: char| !letter.is_ascii_alphanumeric() && !more.contains(letter));
        let length = match first {
            '/' if rest.starts_with("/*") => rest[2..].find("*/")? + 4,
            '"' => rest[1..].find('"')? + 2,
            '0'..='9' => word("._")?,
            'a'..='z' | 'A'..='Z' | '@' => word("_@")?,
            _ if ["->", "<=", ">=", "!=", ":=", "++"].iter().any(|pair| rest.starts_with(pair)) => 2,
            _ => 1,
        };
        tokens.extend(Some(&rest[..length]).filter(|token| !token.starts_with("/*")));
        rest = rest[length..].trim_start();
    }
    Some(tokens)
}

pub fn parse(text: &str) -> Option<Vec<Entry>> {
    let tokens = tokens(Some(text).filter(|text| text.is_ascii())?)?;
    let (mut parser, mut entries) = (Parser { rest: &tokens, constants: Vec::new(), symbols: BTreeMap::new() }, vec![]);
    while !parser.rest.is_empty() {
        entries.push(parser.entry()?);
    }
    Some(entries)
}

struct Parser<'a> {
    rest: &'a [&'a str],
    constants: Vec<String>,
    symbols: BTreeMap<String, Option<Tree>>,
}

type Rule<'a> = fn(&mut Parser<'a>) -> Option<Tree>;

impl<'a> Parser<'a> {
    fn next_if(&mut self, fits: impl Fn(&str) -> bool) -> Option<&'a str> {
        let (first, rest) = self.rest.split_first().filter(|(first, _)| fits(first))?;
        self.rest = rest;
        Some(first)
    }

    fn take(&mut self, tokens: &str) -> Option<()> {
        tokens.split(' ').try_for_each(|wanted| self.next_if(|token| token == wanted).map(drop))
    }

    fn before(&mut self, rule: Rule<'a>, closing: &str) -> Option<Tree> {
        let found = rule(self)?;
        self.take(closing).map(|()| found)
    }

    fn attempt(&mut self, rule: Rule<'a>) -> Option<Tree> {
        let (start, found) = (self.rest, rule(self));
        self.rest = if found.is_some() { self.rest } else { start };
        found
    }

    fn entry(&mut self) -> Option<Entry> {
        self.take("ArchiveEntry")?;
        self.next_if(|token| token.starts_with('"'))?;
        self.declarations("Definitions")?;
        self.constants = self.symbols.keys().cloned().collect();
        self.declarations("ProgramVariables")?;
        self.take("Problem")?;
        let problem = self.before(Self::formula, "End . End .")?;
        Some(Entry { symbols: std::mem::take(&mut self.symbols), problem })
    }

    fn declarations(&mut self, block: &str) -> Option<()> {
        self.take(block)?;
        while self.take("Real").is_some() {
            loop {
                let name = self.next_if(|name| {
                    name.starts_with(char::is_alphabetic)
                        && name.chars().all(char::is_alphanumeric)
                        && !RESERVED.split(' ').any(|word| word == name)
                })?;
                let value = if block == "Definitions" && self.take("=").is_some() { Some(self.term()?) } else { None };
                self.symbols.insert(name.to_owned(), value).is_none().then_some(())?;
                if self.take(",").is_none() {
                    break self.take(";")?;
                }
            }
        }
        self.take("End .")
    }

    fn chain(&mut self, operators: &[(&str, &str)], operand: Rule<'a>) -> Option<Tree> {
        let mut left = operand(self)?;
        while let Some((_, head)) = operators.iter().find(|(token, _)| self.take(token).is_some()) {
            left = tree(head, [left, operand(self)?]);
        }
        Some(left)
    }

    fn term(&mut self) -> Option<Tree> {
        self.chain(&[("+", "+"), ("-", "-")], |parser| parser.chain(&[("*", "*"), ("/", "/")], Self::factor))
    }

    fn factor(&mut self) -> Option<Tree> {
        if self.take("-").is_some() {
            return Some(tree("-", [tree("0", []), self.factor()?]));
        }
        let is_number = |token: &str| token.splitn(2, '.').all(|digits| digits.parse::<u128>().is_ok());
        let base = match self.next_if(|_| true)? {
            "(" => self.before(Self::term, ")")?,
            token => (is_number(token) || self.symbols.contains_key(token)).then(|| tree(token, []))?,
        };
        let exponent = if self.take("^").is_some() { self.next_if(is_number)?.parse().ok()? } else { 1 };
        vec![base; exponent].into_iter().reduce(|a, b| tree("*", [a, b]))
    }

    fn formula(&mut self) -> Option<Tree> {
        let left = self.chain(&[("|", "or")], |parser| parser.chain(&[("&", "and")], Self::literal))?;
        Some(if self.take("->").is_some() { tree("=>", [left, self.formula()?]) } else { left })
    }

    fn comparison(&mut self) -> Option<Tree> {
        let (left, sign) = (self.term()?, self.next_if(|token| ["<", "<=", "=", "!=", ">=", ">"].contains(&token))?);
        Some(tree(if sign == "!=" { "distinct" } else { sign }, [left, self.term()?]))
    }

    fn literal(&mut self) -> Option<Tree> {
        self.attempt(Self::comparison).or_else(|| match self.next_if(|_| true)? {
            "true" => Some(tree("true", [])),
            "!" => Some(tree("not", [self.literal()?])),
            "(" => self.before(Self::formula, ")"),
            "[" => Some(tree("box", [self.before(Self::program, "]")?, self.literal()?])),
            _ => None,
        })
    }

    fn program(&mut self) -> Option<Tree> {
        self.chain(&[("++", "choice")], |parser| {
            let steps: Vec<Tree> = std::iter::from_fn(|| parser.attempt(Self::step)).collect();
            (!steps.is_empty()).then(|| tree("sequence", steps))
        })
    }

    fn variable(&mut self) -> Option<Tree> {
        let name = self.next_if(|_| true)?.to_owned();
        (self.symbols.contains_key(&name) && !self.constants.contains(&name)).then(|| tree(&name, []))
    }

    fn invariant(&mut self) -> Option<Tree> {
        self.take("@invariant (")?;
        self.before(Self::formula, ")")
    }

    fn ode(&mut self) -> Option<Tree> {
        let mut rates = Vec::new();
        while rates.is_empty() || self.take(",").is_some() {
            rates.push(Tree(self.before(Self::variable, "' =")?.0, vec![self.term()?]));
        }
        let domain = if self.take("&").is_some() { self.formula()? } else { tree("true", []) };
        self.take("}")?;
        Some(tree("ode", [tree("rates", rates), domain, self.invariant()?]))
    }

    fn step(&mut self) -> Option<Tree> {
        if self.take("?").is_some() {
            return Some(tree("test", [self.before(Self::formula, ";")?]));
        }
        if self.take("{").is_some() {
            return self.attempt(Self::ode).or_else(|| {
                let body = self.before(Self::program, "}")?;
                Some(if self.take("*").is_some() { tree("loop", [body, self.invariant()?]) } else { body })
            });
        }
        let variable = self.before(Self::variable, ":=")?;
        let any = self.take("* ;").map(|()| tree("any", [variable.clone()]));
        any.or_else(|| Some(tree("assign", [variable, self.before(Self::term, ";")?])))
    }
}
