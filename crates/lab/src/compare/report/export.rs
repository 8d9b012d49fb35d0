//! The CSV: one record for each run, one column for each counter.

use std::collections::BTreeSet;
use std::io::Write;

use csv::{QuoteStyle, WriterBuilder};

use super::Report;
use super::escape::cell;

const COLUMNS: &str =
    "file,family,folder,entrant,seed,status,answers,cpu_seconds,wall_seconds,peak_kib,detail";

pub fn write(report: &Report, output: impl Write) -> csv::Result<()> {
    let runs = report.rows.iter().flat_map(|row| report.runs(row));
    let counters = BTreeSet::from_iter(runs.flat_map(|(.., run)| run.counters.keys()));
    // Quoted, a name with `;` stays one cell in a spreadsheet that splits there too.
    let mut csv = WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(output);
    let names = COLUMNS.split(',').chain(counters.iter().map(|name| name.as_str()));
    csv.write_record(names.map(cell))?;
    let number = |value: Option<u64>| value.map(|value| value.to_string()).unwrap_or_default();
    for row in &report.rows {
        for (entrant, seed, run) in report.runs(row) {
            let fields = [
                cell(&row.name),
                cell(&row.family),
                cell(&row.top),
                cell(&entrant.label),
                number(seed),
                run.status.name().to_owned(),
                cell(&run.answers),
                format!("{:.6}", run.seconds()),
                format!("{:.6}", run.wall_us as f64 / 1e6),
                run.peak_kib.to_string(),
                cell(&run.detail),
            ];
            let counts = counters.iter().map(|&name| number(run.counters.get(name).copied()));
            csv.write_record(fields.into_iter().chain(counts))?;
        }
    }
    Ok(csv.flush()?)
}
