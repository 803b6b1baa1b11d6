//! Expectations that would keep the project from being checked out on Windows.

use super::case_run::CaseRun;
use super::finding::shown;

/// What Windows keeps for its devices, whatever extension follows.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "conin$", "conout$"];
const NUMBERED_DEVICES: [&str; 2] = ["com", "lpt"];

/// It is only a warning, since the case is of use on other systems.
pub fn warning(run: &CaseRun) -> Option<String> {
    let case = run.case;
    let written = run.results.iter().map(|result| &result.path);
    [&case.output, &case.errors].into_iter().chain(written).find_map(|path| {
        let inside = path.strip_prefix(case.folder()).ok()?.components();
        let mut names = inside.filter(|it| matches!(it, std::path::Component::Normal(_)));
        let name = names.find(|it| is_unfit(&it.as_os_str().to_string_lossy()))?.as_os_str();
        Some(format!(
            "{}:{}: Windows cannot hold a file named `{}`: rename the case `{}` or its file",
            shown(&case.manifest),
            case.line,
            name.display(),
            case.name
        ))
    })
}

fn is_unfit(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_lowercase();
    let numbered = stem.strip_suffix(|it| matches!(it, '1'..='9' | '¹' | '²' | '³'));
    DEVICES.contains(&&*stem)
        || numbered.is_some_and(|device| NUMBERED_DEVICES.contains(&device))
        || name.ends_with(['.', ' '])
        || name.contains(|it: char| it.is_ascii_control() || r#"\:*?"<>|"#.contains(it))
}
