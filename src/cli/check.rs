//! `rayhold check`

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Failure;
use crate::{
    level::{Origin, Report, Severity, campaign::Campaign, outline::Node},
    world::Compiled,
};

/// Report everything that is wrong with some levels, campaigns, packs or kinds; exit 1 if anything is an error
#[derive(clap::Args)]
pub struct Args {
    /// Level, campaign or kinds files, packs, or names of built-in levels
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
        let severity = problem.severity;
        let message = &problem.message;
        let help = problem.help.as_deref();
        Finding { file: &report.file, severity, message, help, line, column, source }
    })
}

/// A report on the file and, for a campaign, one on each of its levels.
fn check(path: &Path) -> Vec<Report> {
    let origin = Origin::of_argument(path);
    let text = match origin.read() {
        Ok(text) => text,
        Err(report) => return vec![report],
    };
    if Campaign::is_one(&text) {
        match Campaign::open(&origin) {
            Ok(campaign) => {
                let levels = campaign.levels.into_iter().map(|level| Compiled::read(level).report);
                [Report::new(&origin.to_string(), "", Vec::new())].into_iter().chain(levels).collect()
            }
            Err(report) => vec![report],
        }
    } else if text[Node::start(&text)..].starts_with("Kinds") {
        vec![check_kinds(origin)]
    } else {
        vec![Compiled::new(origin, &text).report]
    }
}

/// Checks a file of kinds by way of the smallest level that includes it.
fn check_kinds(origin: Origin) -> Report {
    let path = PathBuf::from(origin.to_string());
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = crate::level::write::inline(&name);
    let level =
        format!(r##"(version: 2, include: [{name}], legend: {{'.': Open()}}, map: ["."], player: (at: (0.5, 0.5)))"##);
    let mut report = Compiled::new(origin, &level).report;
    report.included.pop().unwrap_or(report)
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let reports: Vec<Report> = args.levels.iter().flat_map(|path| check(path)).collect();
    let ok = !reports.iter().any(Report::has_errors);
    if args.json {
        super::print_json(&Findings {
            ok,
            problems: reports.iter().flat_map(Report::by_file).flat_map(findings).collect(),
        })?;
    } else {
        for report in &reports {
            if report.all_problems().next().is_some() {
                super::tell(format_args!("{report}\n"));
            }
            super::print(format_args!("{}: {}", report.file, summary(report)))?;
        }
    }
    if ok { Ok(()) } else { Err(Failure::Reported) }
}

fn summary(report: &Report) -> String {
    let errors = report.all_problems().filter(|problem| problem.is_error()).count();
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match (errors, report.all_problems().count() - errors) {
        (0, 0) => "ok".into(),
        (0, warnings) => format!("ok, with {}", counted(warnings, "warning")),
        (errors, 0) => counted(errors, "error"),
        (errors, warnings) => format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")),
    }
}
