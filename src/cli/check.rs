//! `rayhold check`

use std::path::PathBuf;

use serde::Serialize;

use super::Failure;
use crate::{
    level::{Origin, Report, Severity},
    world::Compiled,
};

/// Report everything that is wrong with some levels; exit 1 if anything is an error
#[derive(clap::Args)]
pub struct Args {
    /// Level files, or names of built-in levels
    #[arg(required = true, value_name = "LEVEL")]
    levels: Vec<PathBuf>,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Findings<'a> {
    ok: bool,
    problems: Vec<Finding<'a>>,
}

#[derive(Serialize)]
struct Finding<'a> {
    file: &'a str,
    severity: Severity,
    message: &'a str,
    help: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    source: Option<&'a str>,
}

fn findings(report: &Report) -> impl Iterator<Item = Finding<'_>> {
    report.shown().iter().map(|problem| {
        let (line, column) = report.position(problem).unzip();
        let source = report.source_line(problem);
        let (severity, message, help) = (problem.severity, &problem.message, problem.help.as_deref());
        Finding { file: &report.file, severity, message, help, line, column, source }
    })
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let reports: Vec<Report> = args.levels.iter().map(|level| Compiled::read(Origin::named(level)).report).collect();
    let ok = !reports.iter().any(Report::has_errors);
    if args.json {
        super::print_json(&Findings { ok, problems: reports.iter().flat_map(findings).collect() })?;
    } else {
        for report in &reports {
            if !report.problems.is_empty() {
                super::tell(format_args!("{report}\n"));
            }
            super::print(format_args!("{}: {}", report.file, summary(report)))?;
        }
    }
    if ok { Ok(()) } else { Err(Failure::Reported) }
}

fn summary(report: &Report) -> String {
    let errors = report.problems.iter().filter(|problem| problem.is_error()).count();
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match (errors, report.problems.len() - errors) {
        (0, 0) => "ok".into(),
        (0, warnings) => format!("ok, with {}", counted(warnings, "warning")),
        (errors, 0) => counted(errors, "error"),
        (errors, warnings) => format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")),
    }
}
