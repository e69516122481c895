//! `descent array` prints the array as the paper writes it.

use crate::euclid::{Array, Column, MAX_STEPS, Rhythm};

const LABEL_WIDTH: usize = 8;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The number of hits, from 0 to N
    #[arg(value_parser = clap::value_parser!(u32).range(0..=MAX_STEPS.into()))]
    k: u32,
    /// The number of steps, from 1 to 64
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_STEPS.into()))]
    n: u32,
    /// Show just one repeat of the pattern
    #[arg(long)]
    reduced: bool,
}

pub fn describe(&Args { k, n, reduced }: &Args) -> Result<String, String> {
    if k > n {
        return Err(format!(
            "K is {k}, but it cannot be more than N, which is {n}"
        ));
    }
    let array = Array::euclid(k, n);
    let rhythm = array.rhythm();
    let columns = if reduced {
        array.reduced_columns().collect()
    } else {
        array.columns().collect()
    };
    let table = Table::new(columns, n);

    let title_suffix = if reduced { ", reduced" } else { "" };
    let mut text = format!("E({k},{n}){title_suffix}\n");
    text += &table.row("index", no_mark, |column| column.index.to_string());
    text += &table.row("integer", no_mark, |column| column.integer.to_string());
    text += &table.row("residue", Column::mark, |column| column.residue.to_string());
    text += &table.row("rhythm", no_mark, |column| symbol(rhythm, column).into());
    text += "\n";
    text += &format!("pattern  {rhythm}\n");
    text += &format!("period   {}\n", rhythm.period());
    text += &format!("gcd      {}\n", array.gcd());
    text += &identities(array);
    Ok(text)
}

struct Table {
    columns: Vec<Column>,
    cell_width: usize,
}

impl Table {
    fn new(columns: Vec<Column>, n: u32) -> Self {
        // A residue of two digits needs a space between it and its mark.
        let mut cell_width = if n > 10 { 3 } else { 2 };
        for column in &columns {
            cell_width = cell_width.max(column.integer.to_string().len());
        }
        Self {
            columns,
            cell_width,
        }
    }

    /// Makes one line: a `cell` for each column, with a `mark` between neighbours.
    fn row(
        &self,
        label: &str,
        mark: fn(Column, Column) -> char,
        cell: impl Fn(Column) -> String,
    ) -> String {
        let width = self.cell_width;
        let mut line = format!("{label:<LABEL_WIDTH$}");
        let mut previous = None;
        for &column in &self.columns {
            if let Some(previous) = previous {
                line += &format!(" {}", mark(previous, column));
            }
            line += &format!("{:>width$}", cell(column));
            previous = Some(column);
        }
        line + "\n"
    }
}

fn no_mark(_: Column, _: Column) -> char {
    ' '
}

/// Column -1 is no step of the rhythm.
fn symbol(rhythm: Rhythm, column: Column) -> &'static str {
    match u32::try_from(column.index) {
        Ok(step) if rhythm.is_hit(step) => "x",
        Ok(_) => ".",
        Err(_) => "",
    }
}

fn identities(array: Array) -> String {
    let mut text = String::new();
    let both = [array.bezout(), array.complementary_bezout()];
    for identity in both.into_iter().flatten() {
        let index = identity.column.index;
        text += &format!("Bézout   {identity}, from column {index}\n");
    }
    if array.bezout().is_none() {
        let k = array.k();
        let n = array.n();
        text += &format!("Bézout   0·{k} + 1·{n} = {n}, as no residue is positive\n");
    }
    text
}
