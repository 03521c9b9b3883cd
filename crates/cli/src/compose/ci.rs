//! The JSON of `compose`, told again for CI systems: as SARIF 2.1.0, and as JUnit XML.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use quick_xml::escape::escape;
use serde_json::{Value, json};
use trackproof_check::{ControlKind, Model, Property, Scope};

use crate::source::file_of;

const NOT_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
/// The rules that are no property.
const OTHER_RULES: [(&str, &str); 3] = [
    ("unknown", "An obligation was neither proved nor refuted."),
    ("bad_input", "The layout cannot be read."),
    ("warning", "The layout may be safe, but is probably not what was meant."),
];

/// Anything that a report has to say about a place in the file.
struct Item<'a> {
    rule: &'a str,
    text: String,
    source: &'a Value,
}

fn list<'a>(value: &'a Value, key: &str) -> &'a [Value] {
    value[key].as_array().map_or(&[], Vec::as_slice)
}

fn words(value: &Value, keys: &[&str], between: &str) -> String {
    keys.iter().filter_map(|key| value[key].as_str()).collect::<Vec<_>>().join(between)
}

fn items(report: &Value) -> Vec<Item<'_>> {
    let told = |source| words(source, &["message", "remedy"], ". Remedy: ");
    let origin = |source| match Vec::from_iter(list(source, "source").iter().filter_map(Value::as_str)).join(", ") {
        ids if ids.is_empty() => ids,
        ids => format!(". In the source, see {ids}"),
    };
    let findings = list(report, "findings")
        .iter()
        .map(|source| (source["property"].as_str().unwrap_or_default(), told(source) + &origin(source), source));
    let open = |source| ("unknown", words(source, &["obligation", "segment", "reason"], ": "), source);
    let doubts = list(report, "open_obligations").iter().map(open);
    let others = [("bad_input", "errors"), ("warning", "warnings")]
        .into_iter()
        .flat_map(|(rule, key)| list(report, key).iter().map(move |source| (rule, told(source), source)));
    findings.chain(doubts).chain(others).map(|(rule, text, source)| Item { rule, text, source }).collect()
}

/// A layout that cannot be read has no scope.
fn model(scope: Option<&Scope>) -> Model {
    if scope.is_some_and(|scope| scope.control != ControlKind::MovingBlock) {
        Model::Signalled2
    } else {
        Model::CURRENT
    }
}

/// The name and meaning of each property that a model claims.
fn claims(model: Model) -> impl Iterator<Item = (&'static str, String)> {
    let claims = model.system().properties;
    Property::claimed_under(model).iter().map(move |property| {
        let own = claims.iter().filter(|claim| claim.clause.name.split('.').next() == Some(property.name()));
        (property.name(), own.map(|claim| claim.clause.meaning).collect::<Vec<_>>().join(" "))
    })
}

fn uri(file: &Path) -> String {
    let path = percent_encode(file.as_os_str().as_encoded_bytes(), NOT_IN_PATHS).to_string();
    if file.has_root() { format!("file://{path}") } else { path }
}

/// In SARIF, braces are placeholders and `[text](target)` is a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    json!({"text": if text.contains("](") { text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]") } else { text }})
}

pub fn sarif(report: &Value, scope: Option<&Scope>, file: &Path) -> String {
    let rules = claims(model(scope)).chain(OTHER_RULES.map(|(id, meaning)| (id, meaning.to_owned())));
    let rules: Vec<Value> =
        rules.map(|(id, meaning)| json!({"id": id, "shortDescription": {"text": meaning}})).collect();
    let result = |Item { rule, text, source }: &Item| {
        let region = json!({"startLine": source["line"].as_u64().unwrap_or(1)});
        let uri = uri(&file_of(file, source["file"].as_str()));
        let place = json!({"artifactLocation": {"uri": uri}, "region": region});
        let level = if *rule == "warning" { "warning" } else { "error" };
        let mut result = json!({"ruleId": rule, "level": level, "message": message(text), "locations": [{"physicalLocation": place}]});
        let step =
            |moment: &Value| json!({"location": {"physicalLocation": place, "message": message(&step_text(moment))}});
        let steps: Vec<Value> = list(source, "trace").iter().map(step).collect();
        if !steps.is_empty() {
            result["codeFlows"] = json!([{"threadFlows": [{"locations": steps}]}]);
        }
        result
    };
    let notes = scope.map(|scope| json!({"level": "note", "message": message(&scope.to_string())}));
    let run = json!({
        "tool": {"driver": {"name": "trackproof", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
        "invocations": [{"executionSuccessful": report["verdict"] != "bad_input", "toolExecutionNotifications": notes.as_slice()}],
        "results": items(report).iter().map(result).collect::<Vec<_>>(),
        "properties": {"verdict": report["verdict"], "scope": scope},
    });
    format!(
        "{:#}\n",
        json!({"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]})
    )
}

fn step_text(moment: &Value) -> String {
    format!("{:.2} s: {}", moment["time_s"].as_f64().unwrap_or_default(), words(moment, &["event"], ""))
}

/// XML cannot hold these characters even when they are escaped.
fn xml(text: &str) -> String {
    escape(text.replace(
        |letter: char| letter.is_control() && letter != '\n' || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    ))
    .into_owned()
}

/// The keys of `scope`, with a property for each thing that is left out.
fn properties(scope: &Scope) -> String {
    let scope = json!(scope);
    let single = ["control", "assumed_values"].map(|key| (key, &scope[key]));
    let property = |(key, value): (&str, &Value)| {
        let value = value.as_str().map_or_else(|| value.to_string(), xml);
        format!("      <property name=\"scope.{key}\" value=\"{value}\"/>\n")
    };
    let all = single.into_iter().chain(list(&scope, "left_out").iter().map(|item| ("left_out", item)));
    format!("    <properties>\n{}    </properties>\n", all.map(property).collect::<String>())
}

/// A test for each property. One that has no finding passes only if the whole layout is proved.
pub fn junit(report: &Value, scope: Option<&Scope>, file: &Path) -> String {
    let (items, file) = (items(report), xml(&file.display().to_string()));
    let of_rules = |rules: &[&str]| items.iter().filter(|item| rules.contains(&item.rule)).collect::<Vec<_>>();
    let in_full = |items: &[&Item]| {
        let told = |item: &&Item| {
            let table = item.source["file"].as_str().map(|name| format!(" of {name}")).unwrap_or_default();
            let placed = |line| format!("line {line}{table}: {}", item.text);
            let heading = item.source["line"].as_u64().map_or(item.text.clone(), placed);
            [heading].into_iter().chain(list(item.source, "trace").iter().map(step_text)).collect::<Vec<_>>()
        };
        xml(&items.iter().flat_map(told).collect::<Vec<_>>().join("\n"))
    };
    let element = |name: &'static str, items: &[&Item]| {
        (name, format!("<{name} message=\"{}\">{}</{name}>", xml(&items[0].text), in_full(items)))
    };
    let outcome = |property: Property| match (of_rules(&[property.name()]), of_rules(&["unknown", "bad_input"])) {
        (findings, _) if !findings.is_empty() => element("failure", &findings),
        (_, errors) if !errors.is_empty() => element("error", &errors),
        _ if report["verdict"] == "proved" => ("passed", String::new()),
        _ => ("skipped", "<skipped message=\"not proved, as the layout is not\"/>".to_owned()),
    };
    let outcomes: Vec<_> =
        Property::claimed_under(model(scope)).iter().map(|&property| (property.name(), outcome(property))).collect();
    let count = |kind: &str| outcomes.iter().filter(|(_, (outcome, _))| *outcome == kind).count();
    let [failures, errors, skipped] = ["failure", "error", "skipped"].map(count);
    let counts =
        format!("tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\"", outcomes.len());
    let case = |(name, (_, body)): &(&str, (&str, String))| {
        format!("    <testcase name=\"{name}\" classname=\"{file}\" file=\"{file}\">{body}</testcase>\n")
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"trackproof\" {counts}>\n  \
         <testsuite name=\"{file}\" {counts}>\n{}{}    <system-out>{}{}</system-out>\n  </testsuite>\n</testsuites>\n",
        scope.map(properties).unwrap_or_default(),
        outcomes.iter().map(case).collect::<String>(),
        scope.map(|scope| xml(&format!("{scope}\n"))).unwrap_or_default(),
        in_full(&of_rules(&["warning"])),
    )
}
