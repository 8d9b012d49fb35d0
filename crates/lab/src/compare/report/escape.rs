//! Keeps file names, labels and solvers' messages as text, wherever they are shown.

/// For a terminal, which would obey control characters. XML forbids them too.
pub fn plain(text: &str) -> String {
    let unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(unfit, "\u{fffd}")
}

/// For the text of an HTML or SVG element, or an attribute in double quotes.
pub fn markup(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.iter().fold(plain(text), |text, (c, entity)| text.replace(*c, entity))
}

/// For a spreadsheet, which takes a cell for a formula by its first character.
pub fn cell(text: &str) -> String {
    let risky = text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if risky { format!("'{text}") } else { text.to_owned() }
}

#[test]
fn text_stays_text() {
    assert_eq!(markup("<a b=\"&\">\x1b"), "&lt;a b=&quot;&amp;&quot;&gt;\u{fffd}");
    for formula in ["=1", "+1", "-1", "@a", " =1", "\t1"] {
        assert_eq!(cell(formula), format!("'{formula}"));
    }
    assert_eq!(cell("a=1"), "a=1");
}
