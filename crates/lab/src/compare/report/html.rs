//! The HTML report. Everything that came from outside goes through [`markup`].

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use super::agreement::disagreements;
use super::escape::markup;
use super::plot::{self, Cactus};
use super::score::{METHOD, Score, amount, mean, scores};
use super::{Group, Report, count_files};
use crate::compare::outcome::Status;

/// With more columns than this, their labels are turned upright.
const MAX_LEVEL_LABELS: usize = 6;
const END_TABLE: &str = "</tbody></table></div>\n";

type Section = fn(&mut Formatter, &Report) -> fmt::Result;
const SECTIONS: [(&str, Section); 6] = [
    ("Summary", summary),
    ("Scatter", scatter),
    ("Families", families),
    ("Counters", counters),
    ("Faults", faults),
    ("Entrants", entrants),
];

pub struct Page<'a>(pub &'a Report);

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(
            f,
            r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>chronosmt compare</title><style>{}</style></head>
<body><h1>chronosmt compare</h1><p>{}</p><nav>"#,
            include_str!("page.css"),
            self.0.scope()
        )?;
        SECTIONS
            .iter()
            .try_for_each(|(name, _)| writeln!(f, r##"<a href="#{name}">{name}</a>"##))?;
        writeln!(f, "</nav>")?;
        let disagreements = disagreements(self.0);
        if disagreements.is_empty() {
            writeln!(f, "<p>No answers disagree.</p>")?;
        } else {
            writeln!(
                f,
                r#"<h2>Disagreements</h2><ul class="alarm">{}</ul>"#,
                items(&disagreements)
            )?;
        }
        for (name, section) in SECTIONS {
            writeln!(f, r#"<h2 id="{name}">{name}</h2>"#)?;
            section(f, self.0)?;
        }
        writeln!(f, "</body></html>")
    }
}

fn summary(f: &mut Formatter, report: &Report) -> fmt::Result {
    writeln!(f, "<p>{METHOD} Point at a curve or its label to single it out.</p>")?;
    for_tops(f, report, |f, group| {
        start_table(f, "entrant", &Score::headings(), false)?;
        for (entrant, score) in report.entrants.iter().zip(scores(report, group)) {
            start_row(f, &entrant.label)?;
            for (heading, cell) in Score::headings().into_iter().zip(score.cells()) {
                match (heading, cell.as_str()) {
                    ("time", _) => write!(f, "<td{}>{cell}</td>", tint(score.time.mean))?,
                    (_, "0") => write!(f, r#"<td class="zero">0</td>"#)?,
                    _ => write!(f, "<td>{cell}</td>")?,
                }
            }
            writeln!(f, "</tr>")?;
        }
        write!(f, "{END_TABLE}{}", Cactus { report, rows: group.rows.clone() })
    })
}

fn scatter(f: &mut Formatter, report: &Report) -> fmt::Result {
    if report.entrants.len() < 2 {
        return writeln!(f, "<p>A scatter plot takes two entrants.</p>");
    }
    writeln!(
        f,
        "<p>Each entrant against the first, which it beats below the diagonal. A point is a \
         file's geometric mean over seeds; point at it for its name. Red lines mark the limit.</p><p>"
    )?;
    let tops = Vec::from_iter(report.groups(|row| &row.top).iter().map(|group| group.name));
    for (index, top) in tops.iter().enumerate() {
        let (colour, name) = (plot::folder_colour(index), markup(top));
        writeln!(f, r#"<span class="key"><b style="color:{colour}">●</b>&nbsp;{name}</span>"#)?;
    }
    writeln!(f, r#"</p><div class="plots">"#)?;
    for (index, entrant) in report.entrants.iter().enumerate().skip(1) {
        write!(f, "<figure><figcaption>{}</figcaption>", markup(&entrant.label))?;
        plot::scatter(f, report, index, &tops)?;
        writeln!(f, "</figure>")?;
    }
    writeln!(f, "</div>")
}

fn families(f: &mut Formatter, report: &Report) -> fmt::Result {
    writeln!(
        f,
        "<p>Relative time, and files solved below it. Blue is faster than the first entrant and \
         orange slower. Point at a cell for the ranges over seeds.</p>"
    )?;
    let labels = Vec::from_iter(report.entrants.iter().map(|entrant| entrant.label.as_str()));
    start_table(f, "family", &labels, labels.len() > MAX_LEVEL_LABELS)?;
    for family in report.groups(|row| &row.family) {
        start_row(f, family.name)?;
        for Score { solved, time, .. } in scores(report, &family) {
            let (ratio, count, files) = (time.mean, amount(solved.mean), family.rows.len());
            let (times, counts) = (time.range(3), solved.range(0));
            write!(f, r#"<td title="time {ratio:.3} {times}, solved {count} {counts}""#)?;
            write!(f, "{}>{ratio:.2}<small>{count}/{files}</small></td>", tint(ratio))?;
        }
        writeln!(f, "</tr>")?;
    }
    f.write_str(END_TABLE)
}

fn counters(f: &mut Formatter, report: &Report) -> fmt::Result {
    let ours = Vec::from_iter((0..report.entrants.len()).filter(|&e| report.entrants[e].is_ours()));
    let Some(&first) = ours.first() else {
        return writeln!(f, "<p>Only configurations of chronosmt have counters.</p>");
    };
    writeln!(
        f,
        "<p>Totals over the files that every configuration solves with every seed, as means over \
         seeds. Blue is less than the first column and orange more. Counters at 0 are left out.</p>"
    )?;
    let labels = Vec::from_iter(ours.iter().map(|&index| report.entrants[index].label.as_str()));
    for_tops(f, report, |f, group| {
        let mut rows = group.rows.clone();
        rows.retain(|row| {
            ours.iter().flat_map(|&e| row.runs_of(e)).all(|run| run.status == Status::Solved)
        });
        writeln!(f, "<p>{} solved by all.</p>", count_files(rows.len()))?;
        let runs = rows.iter().flat_map(|row| ours.iter().flat_map(|&e| row.runs_of(e)));
        let used = runs.flat_map(|run| &run.counters).filter(|&(_, &count)| count > 0);
        start_table(f, "counter", &labels, labels.len() > MAX_LEVEL_LABELS)?;
        for name in BTreeSet::from_iter(used.map(|(name, _)| name)) {
            let total = |entrant| -> f64 {
                let counts = rows.iter().map(|row| {
                    mean(
                        row.runs_of(entrant)
                            .map(|run| *run.counters.get(name).unwrap_or(&0) as f64),
                    )
                });
                counts.sum()
            };
            start_row(f, name)?;
            let base = total(first);
            for total in ours.iter().map(|&entrant| total(entrant)) {
                let tint = if base > 0.0 { tint(total / base) } else { String::new() };
                write!(f, r#"<td title="{}"{tint}>{}</td>"#, amount(total), compact(total))?;
            }
            writeln!(f, "</tr>")?;
        }
        f.write_str(END_TABLE)
    })
}

fn faults(f: &mut Formatter, report: &Report) -> fmt::Result {
    match report.faults().as_slice() {
        [] => writeln!(f, "<p>No errors and no crashes.</p>"),
        faults => writeln!(f, r#"<div class="scroll"><ul>{}</ul></div>"#, items(faults)),
    }
}

fn entrants(f: &mut Formatter, report: &Report) -> fmt::Result {
    start_table(f, "entrant", &["seeds", ""], false)?;
    for entrant in &report.entrants {
        start_row(f, &entrant.label)?;
        let seeds = Vec::from_iter(entrant.seeds.iter().map(u64::to_string)).join(", ");
        let program = if entrant.is_ours() { "chronosmt " } else { "" };
        let words = markup(&entrant.words.join(" "));
        writeln!(f, r#"<td>{seeds}</td><td class="words">{program}{words}</td></tr>"#)?;
    }
    f.write_str(END_TABLE)
}

/// A part that folds for each top folder.
fn for_tops(
    f: &mut Formatter,
    report: &Report,
    body: impl Fn(&mut Formatter, &Group) -> fmt::Result,
) -> fmt::Result {
    report.tops().iter().try_for_each(|group| {
        let (name, files) = (markup(group.name), count_files(group.rows.len()));
        writeln!(f, "<details open><summary>{name}: {files}</summary>")?;
        body(f, group)?;
        writeln!(f, "</details>")
    })
}

fn start_table(f: &mut Formatter, corner: &str, columns: &[&str], upright: bool) -> fmt::Result {
    let class = if upright { r#" class="many""# } else { "" };
    write!(f, r#"<div class="scroll"><table{class}><thead><tr><th>{corner}</th>"#)?;
    for column in columns {
        // A configuration's label breaks best after a comma.
        write!(f, "<th><span>{}</span></th>", markup(column).replace(',', ",<wbr>"))?;
    }
    writeln!(f, "</tr></thead><tbody>")
}

fn start_row(f: &mut Formatter, name: &str) -> fmt::Result {
    write!(f, "<tr><th><div>{}</div></th>", markup(name))
}

fn items(lines: &[String]) -> String {
    lines.iter().map(|line| format!("<li>{}</li>\n", markup(line))).collect()
}

/// An attribute that colours a ratio, most strongly from a factor of 4.
fn tint(ratio: f64) -> String {
    let colour = if ratio < 1.0 { "0,114,178" } else { "230,120,0" };
    let strength = (libm::log2(ratio).abs() / 2.0).min(1.0) * 0.5;
    format!(r#" style="background:rgba({colour},{strength:.2})""#)
}

/// About three digits, so that many columns fit.
fn compact(count: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let Some((size, unit)) = units.into_iter().find(|&(size, _)| count >= size) else {
        return amount(count);
    };
    let value = count / size;
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$}{unit}")
}
