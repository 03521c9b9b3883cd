//! The manual does what it says.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::root;

/// Each fenced block, as its language and its text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// Runs each `$` line. Every line shown under it must be in what it prints, in order; `...` skips some.
fn run_console(folder: &Path, block: &str) -> usize {
    let programs = Path::new(env!("CARGO_BIN_EXE_trackproof")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let block = format!("\n{block}");
    for step in block.split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let mut shell = Command::new("sh");
        let output =
            shell.args(["-c", &format!("{command} 2>&1")]).env("PATH", &path).current_dir(folder).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        let mut lines = printed.lines();
        for line in shown.lines().filter(|line| line.trim() != "...") {
            assert!(lines.any(|printed| printed == line), "`{command}` does not print:\n{line}\nbut:\n{printed}");
        }
        let code = i32::from(["refuted", "rejected", "differs"].iter().any(|verdict| shown.starts_with(verdict)));
        assert_eq!(output.status.code(), Some(code), "{command}\n{printed}");
    }
    block.matches("\n$ ").count()
}

#[cfg(unix)]
#[test]
fn the_tutorial_runs_as_written() {
    assert!(run_page("docs/tutorial.md", "junction.yaml") >= 6);
}

#[cfg(unix)]
#[test]
fn so_does_the_example_of_signalling() {
    assert_eq!(run_page("docs/signalling.md", "fork.yaml"), 5);
}

#[cfg(unix)]
#[test]
fn so_does_the_example_of_braking() {
    assert_eq!(run_page("docs/braking.md", "moor.yaml"), 2);
}

/// Keeps the page's layout in `file`, and counts the commands.
fn run_page(page: &str, file: &str) -> usize {
    let (page, folder) = (fs::read_to_string(root().join(page)).unwrap(), tempfile::tempdir().unwrap());
    let (layout, mut commands) = (folder.path().join(file), 0);
    for (language, block) in blocks(&page) {
        match language {
            "yaml" => fs::write(&layout, block).unwrap(),
            "diff" => {
                let side =
                    |sign| block.lines().filter_map(|line| line.strip_prefix(sign)).collect::<Vec<_>>().join("\n");
                let text = fs::read_to_string(&layout).unwrap();
                assert!(text.contains(&side('-')), "{block}");
                fs::write(&layout, text.replace(&side('-'), &side('+'))).unwrap();
            }
            "console" => commands += run_console(folder.path(), block),
            other => panic!("a block of {other} is not tested"),
        }
    }
    commands
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let anchor = |heading: &str| {
        let kept =
            heading.trim_start_matches('#').trim().chars().filter(|it| it.is_alphanumeric() || " -_".contains(*it));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    for page in pages.filter(|page| page.extension().is_some_and(|it| it == "md")).chain([root().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        for link in
            text.split("](").skip(1).filter_map(|rest| rest.split(')').next()).filter(|link| !link.contains("://"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading =
                || fs::read_to_string(&target).unwrap().lines().any(|it| it.starts_with('#') && anchor(it) == heading);
            assert!(target.exists() && (heading.is_empty() || has_heading()), "{page:?} links to {link}");
        }
    }
}
