//! A command on several files at once, which prints what it would print on one after another.

use super::Session;
use crate::json::Reports;
use crate::system::{self, Exit, Outcome, attempted, cores};
use std::path::{Path, PathBuf};

/// Works on each file, even after one has failed. With no file, it works once, on none.
pub fn each_file(
    session: &mut Session,
    files: &[PathBuf],
    heading: impl Fn(&Path) -> String,
    work: impl Fn(&mut Session, Option<&PathBuf>) -> Outcome + Sync,
) -> Outcome {
    let definitions = session.sources.cleared();
    let alone = |session: &mut Session, file| {
        session.sources = definitions.cleared();
        attempted(|| work(session, file)).unwrap_or_else(|failures| session.report(&failures))
    };
    if files.len() <= 1 {
        return Ok(alone(session, files.first()));
    }
    let mut worst = Exit::Success;
    if !files.iter().all(|file| session.host.may_share(file)) {
        for file in files {
            session.host.print(&heading(file))?;
            worst = worst.max(alone(session, Some(file)));
        }
        return Ok(worst);
    }
    let (registry, is_json) = (session.registry, session.reports.is_some());
    let (folder, has_color) = (session.host.directory.clone(), session.host.has_color);
    let apart = |file| {
        let (mut exit, mut reports) = (Exit::Success, None);
        let (_, output, errors) = system::with_buffers(&folder, &[], None, |host| {
            host.has_color = has_color;
            let mut session = Session::new(host, registry, None);
            session.reports = is_json.then(Reports::default);
            (exit, reports) = (alone(&mut session, Some(file)), session.reports);
            exit.code()
        });
        (file, exit, output, errors, reports)
    };
    cores::in_order(files.iter(), apart, |(file, exit, output, errors, reports)| {
        worst = worst.max(exit);
        session.reports.iter_mut().zip(reports).for_each(|(all, later)| all.append(later));
        session.host.print(&heading(file))?;
        session.host.remark(&errors);
        session.host.print(&output)
    })?;
    Ok(worst)
}
