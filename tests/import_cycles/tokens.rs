//! Rust source as names and signs, without its comments and literals.

pub type Tokens<'a> = &'a [&'a str];

pub fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

pub fn of(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if let Some(rest) = after_comment(text).or_else(|| after_string(text)).or_else(|| after_character(text)) {
            text = rest;
            continue;
        }
        let word = text.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(text.len());
        let sign = if text.starts_with("::") || text.starts_with("..") { 2 } else { first.len_utf8() };
        let (token, rest) = text.split_at(word.max(sign));
        tokens.extend((!first.is_whitespace()).then_some(token));
        text = rest;
    }
    tokens
}

fn after_comment(text: &str) -> Option<&str> {
    let (_, end) = [("//", "\n"), ("/*", "*/")].into_iter().find(|(start, _)| text.starts_with(start))?;
    Some(text.split_once(end).map_or("", |(_, rest)| rest))
}

fn after_string(text: &str) -> Option<&str> {
    if let Some(raw) = text.strip_prefix("br").or(text.strip_prefix('r')) {
        let (hashes, quoted) = raw.split_at(raw.find(|next| next != '#')?);
        return Some(quoted.strip_prefix('"')?.split_once(&format!("\"{hashes}"))?.1);
    }
    let mut characters = text.strip_prefix('"')?.chars();
    loop {
        match characters.next()? {
            '"' => return Some(characters.as_str()),
            '\\' => drop(characters.next()),
            _ => {}
        }
    }
}

/// A lifetime starts alike, but is not closed.
fn after_character(text: &str) -> Option<&str> {
    let mut characters = text.strip_prefix('\'')?.chars();
    if characters.next()? == '\\' {
        return Some(characters.as_str()[1..].split_once('\'')?.1);
    }
    characters.as_str().strip_prefix('\'')
}

pub fn without_unit_tests(mut tokens: Vec<&str>) -> Vec<&str> {
    let is_start = |window: Tokens| matches!(window, ["#", "[", "cfg", "(", "test", ")", "]", "mod", _, "{"]);
    while let Some(start) = tokens.windows(10).position(is_start) {
        let mut depth = 0;
        let length = tokens[start..].iter().position(|token| {
            depth += i32::from(*token == "{") - i32::from(*token == "}");
            *token == "}" && depth == 0
        });
        tokens.drain(start..=start + length.unwrap());
    }
    tokens
}
