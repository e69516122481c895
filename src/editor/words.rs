//! Puts lists into words for messages.

/// Returns `a`, `a and b`, or `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}

/// Returns `lane 4`, or `lanes 4 and 6`.
pub fn lanes_in_words(lanes: &[usize]) -> String {
    let numbers = Vec::from_iter(lanes.iter().map(|lane| (lane + 1).to_string()));
    let noun = if lanes.len() == 1 { "lane" } else { "lanes" };
    format!("{noun} {}", listed(&numbers))
}
