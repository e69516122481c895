//! `descent array`: the array as the paper writes it.

use crate::euclid::{Array, Column, MAX_STEPS};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The number of hits, from 0 to N
    #[arg(value_parser = clap::value_parser!(u32).range(0..=MAX_STEPS.into()))]
    k: u32,
    /// The number of steps, from 1 to 64
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_STEPS.into()))]
    n: u32,
    /// Stop after the first repeated residue
    #[arg(long)]
    reduced: bool,
}

pub fn describe(&Args { k, n, reduced }: &Args) -> Result<String, String> {
    if k > n {
        return Err(format!(
            "K is {k}, but it cannot be more than N, which is {n}"
        ));
    }
    let (array, rhythm) = (Array::euclid(k, n), Array::euclid(k, n).rhythm());
    let columns: Vec<Column> = if reduced {
        array.reduced_columns().collect()
    } else {
        array.columns().collect()
    };
    let width = columns
        .iter()
        .map(|column| column.integer.to_string().len())
        .fold(if n > 10 { 3 } else { 2 }, usize::max);
    let row = |label: &str, marked: bool, cell: &dyn Fn(&Column) -> String| {
        let rest = columns.windows(2).map(|pair| {
            format!(
                " {}{:>width$}",
                if marked { pair[0].mark(pair[1]) } else { ' ' },
                cell(&pair[1])
            )
        });
        format!(
            "{label:<8}{:>width$}{}\n",
            cell(&columns[0]),
            rest.collect::<String>()
        )
    };
    let symbol = |column: &Column| match u32::try_from(column.index) {
        Ok(index) if rhythm.is_hit(index) => "x".into(),
        Ok(_) => ".".into(),
        Err(_) => String::new(),
    };

    let mut text = format!("E({k},{n}){}\n", if reduced { ", reduced" } else { "" });
    text += &row("index", false, &|column| column.index.to_string());
    text += &row("integer", false, &|column| column.integer.to_string());
    text += &row("residue", true, &|column| column.residue.to_string());
    text += &row("rhythm", false, &symbol);
    text += &format!(
        "\npattern  {rhythm}\nperiod   {}\ngcd      {}\n",
        rhythm.period(),
        array.gcd()
    );
    for identity in [array.bezout(), array.complementary_bezout()]
        .into_iter()
        .flatten()
    {
        text += &format!(
            "Bézout   {identity}, from column {}\n",
            identity.column.index
        );
    }
    if array.bezout().is_none() {
        text += &format!("Bézout   0·{k} + 1·{n} = {n}, as no residue is positive\n");
    }
    Ok(text)
}
