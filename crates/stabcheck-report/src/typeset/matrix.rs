//! A printed matrix with its wrong entries marked.

use stabcheck_paper::Quantity;

use super::line::{Line, NARROW};

/// One line for a matrix that fits on paper; otherwise a line for each entry.
/// `is_wrong` takes a row and a column, counted from 1.
pub fn matrix(
    rows: &[Vec<Option<Quantity>>],
    is_wrong: impl Fn(usize, usize) -> bool,
) -> Vec<(Line, bool)> {
    let entry =
        |entry: &Option<Quantity>| entry.as_ref().map_or_else(|| Line::words("?"), Line::quantity);
    let cells: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(entry).collect()).collect();
    let column_width =
        |column| cells.iter().filter_map(|row| row.get(column)).map(Line::width).max();
    let width: usize = (0..).map_while(column_width).map(|width| width + 2).sum();
    if width <= 3 * NARROW + 6 {
        let table: String = (1..)
            .zip(&cells)
            .map(|(row, cells)| {
                let cells = (1..).zip(cells).map(|(column, cell)| {
                    let class = if is_wrong(row, column) { " class=\"wrong\"" } else { "" };
                    format!("<mtd{class}>{}</mtd>", cell.row())
                });
                format!("<mtr>{}</mtr>", cells.collect::<String>())
            })
            .collect();
        let mathml = format!(
            "<mrow><mo>(</mo><mtable displaystyle=\"true\">{table}</mtable><mo>)</mo></mrow>"
        );
        return vec![(Line::of(mathml, width + 2), false)];
    }
    let mut lines = Vec::new();
    let mut zeros = Vec::new();
    for (row, entries) in (1..).zip(rows) {
        for (column, entry) in (1..).zip(entries) {
            let (name, wrong) = (Line::name(&format!("J_{row},{column}")), is_wrong(row, column));
            match entry {
                Some(entry) if entry.expr().is_zero() && !wrong => zeros.push(name),
                Some(entry) => lines.push((name.equals(Line::quantity(entry)), wrong)),
                None => {}
            }
        }
    }
    let zeros = zeros.into_iter().reduce(Line::equals);
    lines.extend(zeros.map(|zeros| (zeros.equals(Line::digits("0")), false)));
    lines
}
