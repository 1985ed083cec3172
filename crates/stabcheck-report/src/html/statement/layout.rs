//! Builds a statement from words, displayed formulas and small print.

use stabcheck_formula::Condition;

use super::Statement;
use crate::typeset::Line;

/// A formula that cannot break to less than this needs the page's full width.
const COLUMN_WIDTH: usize = 44;

impl Statement {
    pub(super) fn conditions(&mut self, lead_in: &str, conditions: &[Condition]) -> &mut Self {
        if conditions.is_empty() {
            self
        } else {
            self.words(lead_in).display_all(conditions.iter().map(Line::condition))
        }
    }

    pub(super) fn words(&mut self, markup: &str) -> &mut Self {
        // Words that follow words go on in the same paragraph.
        self.markup = match self.markup.strip_suffix("</p>") {
            Some(open) => format!("{open} {markup}</p>"),
            None => format!("{}<p>{markup}</p>", self.markup),
        };
        self
    }

    pub(super) fn aside(&mut self, sentence: &str) -> &mut Self {
        self.asides.push(sentence.into());
        self
    }

    pub(super) fn finish(&mut self) {
        if let Some(open) = self.markup.strip_suffix("</p>") {
            self.markup = format!("{open}.</p>");
        }
        if !self.asides.is_empty() {
            self.markup += &format!("<p class=\"aside\">{}</p>", self.asides.join(" "));
        }
    }

    /// Short formulas share a line.
    pub(super) fn display_all(&mut self, lines: impl IntoIterator<Item = Line>) -> &mut Self {
        let lines: Vec<_> = lines.into_iter().collect();
        for run in lines.chunk_by(|a, b| a.width().max(b.width()) <= COLUMN_WIDTH / 2) {
            self.display(Line::series(run.iter().cloned()));
        }
        self
    }

    pub(super) fn display(&mut self, line: Line) -> &mut Self {
        self.display_as("formula", line)
    }

    pub(super) fn display_as(&mut self, class: &str, line: Line) -> &mut Self {
        self.is_wide |= line.least_width() > COLUMN_WIDTH;
        self.markup += &format!("<div class=\"{class}\">{}</div>", line.markup());
        self
    }
}
