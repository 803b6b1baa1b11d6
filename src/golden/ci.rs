//! Verdicts for machines: JUnit XML, and the workflow commands of GitHub Actions.

use super::finding::{Verdict, shown};
use crate::report::neutralize;
use crate::system::paths::resolve;
use std::path::Path;

/// GitHub shows no more errors than this for one step.
const ANNOTATIONS: usize = 10;

/// How many failures the last annotation names.
const SUMMARIZED: usize = 50;

/// One suite for each manifest. There are no times in it, so equal runs give equal reports.
/// Jenkins's `junit-10.xsd` allows a case no `file` or `line`, so a failure's text has them.
pub fn junit(verdicts: &[Verdict]) -> String {
    let counts = |verdicts: &[Verdict]| {
        let failures = verdicts.iter().filter(|verdict| verdict.has_failed()).count();
        format!(r#"tests="{}" failures="{failures}" errors="0""#, verdicts.len())
    };
    let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_string();
    xml += &format!("<testsuites name=\"fthc golden\" {}>\n", counts(verdicts));
    for suite in verdicts.chunk_by(|left, right| left.file == right.file) {
        let file = escape_xml(&suite[0].file);
        xml += &format!("  <testsuite name=\"{file}\" file=\"{file}\" {}>\n", counts(suite));
        for verdict in suite {
            let name = escape_xml(verdict.name.as_ref().unwrap_or(&verdict.file));
            xml += &format!(r#"    <testcase name="{name}" classname="{file}""#);
            xml += &verdict.findings.first().map_or("/>\n".to_string(), |first| {
                let text = format!("{}\n{}", verdict.heading(), verdict.explanation());
                let [message, text] = [&first.summary, &text].map(|it| escape_xml(it));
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

/// An error on its line of the manifest for each failure, and one for all that would not be shown.
/// GitHub wants paths from the workspace.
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
    let failures: Vec<_> = verdicts.iter().filter(|verdict| verdict.has_failed()).collect();
    if failures.len() <= ANNOTATIONS {
        return failures.into_iter().map(annotation).collect();
    }
    let (first, rest) = failures.split_at(ANNOTATIONS - 1);
    let mut summary = format!("{} more failed, and the log has them all:", rest.len());
    summary.extend(rest.iter().take(SUMMARIZED).map(|it| format!("\n{}", it.heading())));
    summary.extend((rest.len() > SUMMARIZED).then_some("\n…"));
    let shown: String = first.iter().copied().map(annotation).collect();
    format!("{shown}::error title=fthc golden::{}\n", data(&summary))
}
