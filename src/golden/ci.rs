//! Verdicts for machines: JUnit XML, and the workflow commands of GitHub Actions.

use super::finding::{Verdict, shown};
use crate::paths::resolve;
use crate::report::neutralize;
use std::path::Path;

/// One suite for each manifest. There are no times in it, so equal runs give equal reports.
pub fn junit(verdicts: &[Verdict]) -> String {
    let counts = |verdicts: &[Verdict]| {
        let failures = verdicts.iter().filter(|verdict| verdict.has_failed()).count();
        format!(r#"tests="{}" failures="{failures}" errors="0""#, verdicts.len())
    };
    let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_string();
    xml += &format!("<testsuites name=\"fthc golden\" {}>\n", counts(verdicts));
    for suite in verdicts.chunk_by(|left, right| left.file == right.file) {
        let file = escape_xml(&suite[0].file);
        xml += &format!("  <testsuite name=\"{file}\" {}>\n", counts(suite));
        for verdict in suite {
            let (name, line) = (verdict.name.as_ref().unwrap_or(&verdict.file), verdict.line);
            xml += &format!(
                r#"    <testcase name="{}" classname="{file}" file="{file}" line="{line}""#,
                escape_xml(name)
            );
            xml += &verdict.findings.first().map_or("/>\n".to_string(), |first| {
                let [message, text] =
                    [&first.summary, &verdict.explanation()].map(|it| escape_xml(it));
                format!(
                    ">\n      <failure message=\"{message}\">{text}</failure>\n    </testcase>\n"
                )
            });
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn escape_xml(text: &str) -> String {
    let text = neutralize(text).replace('&', "&amp;").replace('"', "&quot;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}

/// An error on its line of the manifest for each failure. GitHub wants paths from the workspace.
pub fn annotations(verdicts: &[Verdict], workspace: Option<&Path>) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let from_workspace =
        |file: &str| Some(shown(resolve(file.as_ref())?.strip_prefix(resolve(workspace?)?).ok()?));
    let annotation = |verdict: &Verdict| {
        format!(
            "::error file={},line={},title={}::{}\n",
            property(&from_workspace(&verdict.file).unwrap_or_else(|| verdict.file.clone())),
            verdict.line,
            property(verdict.name.as_deref().unwrap_or("fthc golden")),
            data(verdict.explanation().trim_end())
        )
    };
    verdicts.iter().filter(|verdict| verdict.has_failed()).map(annotation).collect()
}
