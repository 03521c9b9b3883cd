//! Pieces of HTML. A name becomes markup only through [`text`].

/// Text for an element or a quoted attribute.
pub(crate) fn text(plain: &str) -> String {
    let mut escaped = String::with_capacity(plain.len());
    for letter in plain.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' | '\u{2028}' | '\u{2029}' => escaped += &format!("&#{};", u32::from(letter)),
            '\0' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(letter),
        }
    }
    escaped
}

pub(crate) fn code(plain: &str) -> String {
    format!("<code>{}</code>", text(plain))
}

/// A link to a file of the bundle, or the bare label if it has no such file.
pub(crate) fn link(label: &str, path: Option<&str>) -> String {
    path.map_or_else(|| text(label), |path| format!("<a href=\"{}\">{}</a>", text(path), text(label)))
}

/// A user's file may have any name, so all but the plainest characters are escaped in the address.
pub(crate) fn file(path: &str) -> String {
    let escaped = path.bytes().map(|byte| match byte {
        b'/' | b'.' | b'_' | b'-' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    });
    link(path, Some(&escaped.collect::<String>()))
}

/// To at most this many decimals.
pub(crate) fn number(value: f64, places: usize) -> String {
    let fixed = format!("{value:.places$}");
    let short = if places > 0 { fixed.trim_end_matches('0').trim_end_matches('.') } else { &fixed };
    if short == "-0" { "0".to_owned() } else { short.replace('-', "−") }
}

pub(crate) fn count(how_many: usize, noun: &str) -> String {
    format!("{how_many} {noun}{}", if how_many == 1 { "" } else { "s" })
}

pub(crate) fn joined(parts: impl IntoIterator<Item = String>, between: &str) -> String {
    Vec::from_iter(parts).join(between)
}

pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("<ul>{}</ul>\n", joined(items.into_iter().map(|item| format!("<li>{item}</li>")), "\n"))
}

/// The heads and cells are markup.
pub(crate) fn table<const N: usize>(
    class: &str,
    heads: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    table_of_any_width(class, &heads, rows.into_iter().map(Vec::from))
}

pub(crate) fn table_of_any_width(class: &str, heads: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let heads: String = heads.iter().map(|head| format!("<th scope=\"col\">{head}</th>")).collect();
    let rows = rows.into_iter().map(|row| format!("<tr><td>{}</td></tr>", row.join("</td><td>")));
    format!("<table class=\"{class}\"><thead><tr>{heads}</tr></thead><tbody>\n{}</tbody></table>\n", joined(rows, "\n"))
}

pub(crate) fn figure(charts: &str, caption: &str) -> String {
    format!("<figure>{charts}<figcaption>{caption}</figcaption></figure>\n")
}
