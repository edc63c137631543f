//! How values look on a screen: matrices aligned, long values shortened, explanations filled.

use unicode_width::UnicodeWidthStr;

use crate::language::diagnostic::shorten;
use crate::language::explanation::{Explanation, Step};
use crate::language::picture::Picture;
use crate::language::session::Event;
use crate::language::value::{Grid, Value};
use crate::shell::style::{Style, paragraphs, wrap_value};

/// The most lines that one value fills.
const MOST_LINES: usize = 12;
const WIDEST_CELL: usize = 60;

pub struct Screen {
    pub columns: usize,
    pub rows: usize,
    pub text_width: usize,
}

impl Screen {
    /// `None` if the event looks as it does in a script.
    pub fn render(&self, event: &Event) -> Option<String> {
        match event {
            Event::Value(Value::Matrix(grid)) => self.matrix(grid),
            Event::Value(value) if value.downcast::<Picture>().is_none() => Some(self.shortened(value)),
            Event::Defined(name, value) => Some(Style::Dim.paint(&self.definition(name, value))),
            Event::Explanation(explanation) => Some(self.explanation(explanation)),
            _ => None,
        }
    }

    pub fn definition(&self, name: &str, value: &Value) -> String {
        let line = match value {
            Value::Closure(_) if value.summary().starts_with(&format!("fn {name}(")) => value.summary(),
            _ if value.downcast::<Picture>().is_some() => format!("{name} = a picture"),
            _ => format!("{name} = {}", value.summary().replace('\n', " ")),
        };
        shorten(&line, self.columns.max(20) - 1)
    }

    fn shortened(&self, value: &Value) -> String {
        let room = MOST_LINES.min(self.rows / 2).max(1) * self.columns.max(20);
        let wrap =
            |text: &str| if matches!(value, Value::Text(_)) { text.into() } else { wrap_value(text, self.columns) };
        let (start, size) = match value.as_list() {
            Some(items) => match value.preview(room) {
                whole if whole.chars().count() <= room => return wrap(&whole),
                _ => (value.preview(room / 3), format!("{} entries", items.len())),
            },
            None => match value.to_string() {
                whole if whole.chars().count() <= room => return wrap(&whole),
                digits if value.is_integer() => {
                    (shorten(&digits, room / 3), format!("{} digits", digits.trim_start_matches('-').len()))
                }
                text => (shorten(&text, room / 3), format!("{} characters", text.chars().count())),
            },
        };
        format!("{}\n{}", wrap(&start), see_all(&size))
    }

    fn matrix(&self, grid: &Grid) -> Option<String> {
        let (row_count, column_count) = (grid.row_count(), grid.column_count());
        let shown_rows = row_count.min(self.rows.saturating_sub(4).max(MOST_LINES));
        let (mut lines, mut is_cut) = (vec![String::new(); shown_rows], shown_rows < row_count);
        for column in 0..column_count {
            let cells: Vec<String> = (0..shown_rows).map(|row| grid.get(row, column).to_string()).collect();
            let width = cells.iter().map(|cell| cell.width()).max()?;
            is_cut |= width > WIDEST_CELL;
            let width = width.min(WIDEST_CELL);
            if column > 0 && lines[0].width() + width + 8 > self.columns {
                lines.iter_mut().for_each(|line| *line += "  …");
                is_cut = true;
                break;
            }
            let gap = if column == 0 { "" } else { "  " };
            lines
                .iter_mut()
                .zip(cells)
                .for_each(|(line, cell)| *line += &format!("{gap}{:>width$}", shorten(&cell, width)));
        }
        let mut lines: Vec<String> = lines.iter().map(|line| format!("[{line}]")).collect();
        lines.extend(is_cut.then(|| see_all(&format!("{row_count} × {column_count}"))));
        (row_count > 0 && column_count > 0).then(|| lines.join("\n"))
    }

    fn explanation(&self, explanation: &Explanation) -> String {
        let step = |(index, step): (usize, &Step)| match step {
            Step::Heading(heading) => {
                format!("{}{}", if index == 0 { "" } else { "\n" }, Style::Heading.paint(heading))
            }
            Step::Text(text) => paragraphs(text, self.text_width),
            Step::Formula(_) => {
                let wrap = |line| wrap_value(line, self.columns.saturating_sub(7)).replace('\n', "\n       ");
                step.to_string().lines().map(wrap).collect::<Vec<_>>().join("\n")
            }
            Step::Table { .. } => step.to_string(),
        };
        explanation.steps.iter().enumerate().map(step).map(|text| text + "\n").collect()
    }
}

fn see_all(size: &str) -> String {
    Style::Dim.paint(&format!("({size}; print(_) shows all)"))
}
