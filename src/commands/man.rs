//! `fthc man`: one page for all the commands.

use super::{Session, grammar};
use crate::system::{Exit, Outcome};
use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};
use kit::diagnostic::{Cause, Diagnostic};
use std::io;

pub fn run(session: &mut Session) -> Outcome {
    let mut root = grammar(session.registry).disable_help_subcommand(true);
    root.build();
    // Without this line, troff reads Latin-1.
    let mut page = b".\\\" -*- coding: UTF-8 -*-\n".to_vec();
    write(&root, &mut page).map_err(|error| Diagnostic::new(Cause::Bug, error.to_string()))?;
    session.host.print(&String::from_utf8_lossy(&page))?;
    Ok(Exit::Success)
}

fn write(root: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(root.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    let mut synopsis = Roff::new();
    synopsis.control("SH", ["SYNOPSIS"]).control("nf", []);
    synopsis.text([roman("fthc [OPTIONS] [FILE]\nfthc COMMAND [OPTIONS] [ARGUMENTS]")]);
    synopsis.control("fi", []).to_writer(page)?;
    write_command(root, page)
}

fn write_command(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let title = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
    let about = command.get_about().map(ToString::to_string).unwrap_or_default();
    Roff::new().control("SH", [title.as_str()]).text([roman(about)]).to_writer(page)?;

    // The groups of options become subsections of their command.
    let mut options = Vec::new();
    Man::new(command.clone()).render_options_section(&mut options)?;
    page.extend(String::from_utf8_lossy(&options).replace("\n.SH ", "\n.SS ").bytes());

    if let Some(examples) = command.get_after_help() {
        let mut roff = Roff::new();
        roff.control("PP", []).control("nf", []).text([roman(examples.to_string())]);
        roff.control("fi", []).to_writer(page)?;
    }
    command.get_subcommands().try_for_each(|command| write_command(command, page))
}
