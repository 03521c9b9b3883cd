//! A layout's title, which is never the name of a file.

const EXTENSIONS: [&str; 14] =
    ["osm", "pbf", "xml", "railml", "railmlx", "json", "railjson", "yaml", "txt", "csv", "dwg", "dxf", "dgn", "shp"];

fn without_extension(name: &str, is_extension: impl Fn(&str) -> bool) -> Option<&str> {
    name.rsplit_once('.').filter(|(_, extension)| is_extension(extension)).map(|(stem, _)| stem)
}

fn is_known(extension: &str) -> bool {
    EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

/// A slash alone does not tell, as in `Biel/Bienne`.
fn is_path(name: &str) -> bool {
    without_extension(name, is_known).is_some()
        || name.contains(":\\")
        || ["/", "./", "../", "~/", "\\\\", "file:"].iter().any(|start| name.starts_with(start))
}

fn stem_in_words(path: &str) -> String {
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    // The last part of `line_2.4` or `St.Gallen` is no extension.
    let is_likely = |last: &str| {
        last.len() <= 4
            && last.starts_with(|letter: char| letter.is_ascii_lowercase())
            && last.chars().all(|letter| letter.is_ascii_alphanumeric())
    };
    let stem = without_extension(name, is_likely).unwrap_or(name);
    let stem = std::iter::successors(Some(stem), |stem| without_extension(stem, is_known)).last().unwrap_or(stem);
    let words = stem.split(|letter: char| letter.is_whitespace() || letter.is_control() || "_-".contains(letter));
    let words = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The name that the source gives itself, or else its file's stem in words.
pub(crate) fn of(name: &str, file: &str) -> String {
    let name = name.trim();
    // Exporters write names such as `West.dwg infrastructure`, or just the file's stem.
    let words: Vec<_> = name.split(' ').map(|word| without_extension(word, is_known).unwrap_or(word)).collect();
    let is_stem = without_extension(file, is_known) == Some(name);
    let own = if is_path(name) || is_stem { stem_in_words(name) } else { words.join(" ") };
    let mut titles = [own, stem_in_words(file)].into_iter();
    titles.find(|title| title.contains(char::is_alphanumeric)).unwrap_or_else(|| "Imported layout".to_owned())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_title_has_no_folder_and_no_extension() {
        for (name, file, title) in [
            ("", "maps/london-northern-line.osm.pbf", "London northern line"),
            (" ", "nor_simple_2.4.XML", "Nor simple 2.4"),
            ("", "St.Gallen", "St.Gallen"),
            ("", "öst.dat", "Öst"),
            ("", ".osm", "Imported layout"),
            ("Biel/Bienne", "a.xml", "Biel/Bienne"),
            ("C:\\plans\\west_yard.railml", "a.xml", "West yard"),
            ("West.dwg infrastructure", "a.xml", "West infrastructure"),
            ("CH_Old_Town", "CH_Old_Town.json", "CH Old Town"),
            ("/plans/", "east.json", "East"),
        ] {
            assert_eq!(super::of(name, file), title);
        }
    }
}
