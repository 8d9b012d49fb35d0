//! Puts the page together: markup and style, then the traces as JSON, then the script.
//!
//! The script comes last and takes down a warning in the markup, so a page that lost its end
//! says so.

use std::io::{self, Write};

use super::Excerpt;

const HEAD: &str = include_str!("head.html");
const STYLE: &str = include_str!("page.css");
const BODY: &str = include_str!("body.html");

/// They become one module, without their imports. So each import takes one line, each module comes
/// after those that it imports, and no two declare the same name.
const MODULES: [&str; 12] = [
    include_str!("dom.js"),
    include_str!("state.js"),
    include_str!("names.js"),
    include_str!("timeline.js"),
    include_str!("graph.js"),
    include_str!("layout.js"),
    include_str!("show-event.js"),
    include_str!("show-trail.js"),
    include_str!("show-graph.js"),
    include_str!("show-theories.js"),
    include_str!("pane.js"),
    include_str!("main.js"),
];

/// Writes a page that shows the traces side by side. The output should be buffered.
///
/// # Errors
/// The output fails.
pub fn write_page(traces: &[Excerpt], mut output: impl Write) -> io::Result<()> {
    write!(output, "{HEAD}<style>\n{STYLE}</style>\n{BODY}")?;
    write!(output, r#"<script type="application/json" id="traces">"#)?;
    serde_json::to_writer(Inert(&mut output), traces)?;
    writeln!(output, "</script>\n<script type=\"module\">")?;
    for line in MODULES.into_iter().flat_map(str::lines) {
        if !line.starts_with("import ") {
            writeln!(output, "{line}")?;
        }
    }
    writeln!(output, "</script>\n</html>")?;
    output.flush()
}

/// Passes on JSON that cannot end the element around it. A `<` occurs only in strings, where its
/// escape means the same.
struct Inert<W>(W);

impl<W: Write> Write for Inert<W> {
    fn write(&mut self, json: &[u8]) -> io::Result<usize> {
        for (index, part) in json.split(|&byte| byte == b'<').enumerate() {
            if index > 0 {
                self.0.write_all(br"\u003c")?;
            }
            self.0.write_all(part)?;
        }
        Ok(json.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
