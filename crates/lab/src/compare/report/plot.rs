//! Cactus and scatter plots, as SVG that stands alone or goes into a page.

use std::fmt::{self, Display, Formatter};

use libm::{exp10, log10};

use super::escape::markup;
use super::score::{amount, charged, geometric_mean, penalty};
use super::{Report, Row};
use crate::compare::outcome::Status;

const COLOURS: [&str; 8] =
    ["#222222", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a3fc4"];
/// More colours could not be told apart, so further entrants differ in their dashes.
const DASHES: [&str; 4] = ["none", "7 3", "2 3", "9 3 2 3"];
const GRID: &str = "#e3e3e3";
/// Shorter times are mostly noise, and are drawn at this one.
const MIN_SECONDS: f64 = 1e-3;
const MAX_LABEL_CHARS: usize = 60;

pub fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

/// A logarithmic axis from [`MIN_SECONDS`] at pixel `from` to `max` at pixel `to`.
struct TimeAxis {
    max: f64,
    from: f64,
    to: f64,
}

impl TimeAxis {
    fn new(max: f64, from: f64, to: f64) -> TimeAxis {
        TimeAxis { max: max.max(10.0 * MIN_SECONDS), from, to }
    }

    fn at(&self, seconds: f64) -> f64 {
        let decades = |seconds: f64| log10(seconds.clamp(MIN_SECONDS, self.max) / MIN_SECONDS);
        self.from + (self.to - self.from) * decades(seconds) / decades(self.max)
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let powers = (-3..).map(|power| exp10(f64::from(power)));
        powers.take_while(|&seconds| seconds <= self.max * 1.001).map(|seconds| {
            let (value, unit) = if seconds < 0.5 { (seconds * 1e3, "ms") } else { (seconds, "s") };
            (self.at(seconds), format!("{value:.0} {unit}"))
        })
    }
}

/// For each time, how many files an entrant solves within it, as a mean over its seeds.
pub struct Cactus<'a> {
    pub report: &'a Report,
    pub rows: Vec<&'a Row>,
}

impl Display for Cactus<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (left, right, top, bottom) = (70.0, 690.0, 16.0, 416.0);
        let entrants = &self.report.entrants;
        let mut curves = Vec::from_iter(entrants.iter().enumerate().map(|(index, entrant)| {
            let runs = self.rows.iter().flat_map(|row| row.runs_of(index));
            let solved = runs.filter(|run| run.status == Status::Solved);
            let mut times = Vec::from_iter(solved.map(|run| run.seconds()));
            times.sort_by(f64::total_cmp);
            let seeds = entrant.rounds().len() as f64;
            (index, times.len() as f64 / seeds, seeds, times)
        }));
        // The legend is a ranking.
        curves.sort_by(|a, b| b.1.total_cmp(&a.1));
        let longest = entrants.iter().map(|entrant| entrant.label.chars().count()).max();
        let width = right + 120.0 + 7.2 * longest.unwrap_or(0).min(MAX_LABEL_CHARS) as f64;
        let height = f64::max(bottom + 44.0, top + 20.0 * (curves.len() + 1) as f64);
        open(f, width, height, "Cactus plot")?;
        f.write_str("<style>svg:has(.curve:hover) .curve:not(:hover){opacity:.15}</style>")?;

        let time = TimeAxis::new(self.report.limits.seconds(), bottom, top);
        let files = self.rows.len().max(1);
        let x = |count: f64| left + (right - left) * count / files as f64;
        for (y, name) in time.ticks() {
            line(f, (left, y), (right, y), GRID)?;
            text(f, (left - 6.0, y + 4.0), "end", &name)?;
        }
        for count in (0..=files).step_by(round_step(files)).map(|count| count as f64) {
            line(f, (x(count), top), (x(count), bottom), GRID)?;
            text(f, (x(count), bottom + 16.0), "middle", &amount(count))?;
        }
        frame(f, (left, top), (right, bottom))?;
        let title = format!("files solved, of {}", self.rows.len());
        text(f, ((left + right) / 2.0, bottom + 36.0), "middle", &title)?;
        upright(f, (14.0, (top + bottom) / 2.0), "CPU time for each file")?;
        text(f, (right + 96.0, top + 8.0), "end", "solved")?;

        for (rank, (index, solved, seeds, times)) in curves.iter().enumerate() {
            let label = &entrants[*index].label;
            let y = top + 24.0 + 20.0 * rank as f64;
            write!(f, r#"<g class="curve"><title>{}</title><path d=""#, markup(label))?;
            write!(f, "M{} {y}h36", right + 16.0)?;
            if let Some(&first) = times.first() {
                write!(f, "M{left} {:.1}", time.at(first))?;
            }
            for (count, &seconds) in times.iter().enumerate() {
                write!(f, "L{:.1} {:.1}", x((count + 1) as f64 / seeds), time.at(seconds))?;
            }
            let (colour, dashes) = (colour(*index), DASHES[index / COLOURS.len() % DASHES.len()]);
            write!(f, r#"" fill="none" stroke="{colour}" stroke-width="1.7" "#)?;
            write!(f, r#"stroke-dasharray="{dashes}"/>"#)?;
            text(f, (right + 96.0, y + 4.0), "end", &amount(*solved))?;
            text(f, (right + 106.0, y + 4.0), "start", &shorten(label, MAX_LABEL_CHARS))?;
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</svg>")
    }
}

/// One entrant against the first, with a point for each file in the colour of its top folder.
pub fn scatter(f: &mut Formatter, report: &Report, entrant: usize, tops: &[&str]) -> fmt::Result {
    let (left, right, top, bottom) = (68.0, 318.0, 8.0, 258.0);
    let (limit, max) = (report.limits.seconds(), penalty(report.limits));
    let (x, y) = (TimeAxis::new(max, left, right), TimeAxis::new(max, bottom, top));
    open(f, right + 18.0, bottom + 42.0, "Scatter plot")?;
    for ((x, name), (y, _)) in x.ticks().zip(y.ticks()) {
        line(f, (x, top), (x, bottom), GRID)?;
        line(f, (left, y), (right, y), GRID)?;
        text(f, (x, bottom + 16.0), "middle", &name)?;
        text(f, (left - 6.0, y + 4.0), "end", &name)?;
    }
    line(f, (left, bottom), (right, top), "#888")?;
    line(f, (x.at(limit), top), (x.at(limit), bottom), "#e0a0a0")?;
    line(f, (left, y.at(limit)), (right, y.at(limit)), "#e0a0a0")?;
    frame(f, (left, top), (right, bottom))?;
    let label = |index: usize| shorten(&report.entrants[index].label, 34);
    text(f, ((left + right) / 2.0, bottom + 34.0), "middle", &label(0))?;
    upright(f, (12.0, (top + bottom) / 2.0), &label(entrant))?;
    for row in report.complete_rows() {
        let [base, own] = [0, entrant].map(|index| {
            geometric_mean(row.runs_of(index).map(|run| charged(run, report.limits).max(1e-6)))
        });
        let fill = folder_colour(tops.iter().position(|&top| top == row.top).unwrap_or(0));
        write!(f, r#"<circle cx="{:.1}" cy="{:.1}" r="3" fill="{fill}">"#, x.at(base), y.at(own))?;
        writeln!(
            f,
            "<title>{}: {own:.3} s against {base:.3} s</title></circle>",
            markup(&row.name)
        )?;
    }
    writeln!(f, "</svg>")
}

pub fn folder_colour(index: usize) -> &'static str {
    colour(index + 1)
}

/// The least of 1, 2, 5, 10, 20... that cuts `total` into at most ten parts.
fn round_step(total: usize) -> usize {
    let steps = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    steps.into_iter().find(|step| total / step <= 10).unwrap_or(total)
}

/// Cuts the middle: the labels of configurations often differ only at their ends.
fn shorten(label: &str, max: usize) -> String {
    let chars = Vec::from_iter(label.chars());
    if chars.len() <= max {
        return label.to_owned();
    }
    chars[..max / 2].iter().chain(&['…']).chain(&chars[chars.len() + 1 - max / 2..]).collect()
}

type Point = (f64, f64);

fn open(f: &mut Formatter, width: f64, height: f64, name: &str) -> fmt::Result {
    write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{name}" "#)?;
    write!(f, r#"width="{width:.0}" viewBox="0 0 {width:.0} {height:.0}" "#)?;
    write!(f, r#"font-family="sans-serif" font-size="12">"#)?;
    writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)
}

fn frame(f: &mut Formatter, (left, top): Point, (right, bottom): Point) -> fmt::Result {
    writeln!(f, r##"<path d="M{left} {top}H{right}V{bottom}H{left}z" fill="none" stroke="#888"/>"##)
}

fn line(f: &mut Formatter, (x1, y1): Point, (x2, y2): Point, colour: &str) -> fmt::Result {
    write!(f, r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"/>"#)
}

fn text(f: &mut Formatter, (x, y): Point, anchor: &str, words: &str) -> fmt::Result {
    write!(f, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, markup(words))
}

fn upright(f: &mut Formatter, (x, y): Point, words: &str) -> fmt::Result {
    write!(f, r#"<g transform="rotate(-90 {x} {y})">"#)?;
    text(f, (x, y), "middle", words)?;
    f.write_str("</g>")
}
