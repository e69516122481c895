use super::*;

fn every_k_and_n() -> impl Iterator<Item = (u32, u32)> {
    (1..=MAX_STEPS).flat_map(|n| (0..=n).map(move |k| (k, n)))
}

fn euclids_algorithm(a: u32, b: u32) -> u32 {
    if b == 0 {
        a
    } else {
        euclids_algorithm(b, a % b)
    }
}

/// Deals the remainder groups onto the leading ones until at most one is left over.
fn bjorklund(k: u32, n: u32) -> String {
    let mut heads = vec!["x".to_owned(); k as usize];
    let mut tails = vec![".".to_owned(); (n - k) as usize];
    while !heads.is_empty() && tails.len() > 1 {
        let pairs = heads.len().min(tails.len());
        let left_over = [heads.split_off(pairs), tails.split_off(pairs)].concat();
        for (head, tail) in heads.iter_mut().zip(&tails) {
            head.push_str(tail);
        }
        tails = left_over;
    }
    heads.concat() + &tails.concat()
}

fn is_rotation(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.repeat(2).contains(b)
}

#[derive(Default)]
struct Rows {
    index: Vec<i64>,
    integer: Vec<i64>,
    residue: Vec<i64>,
}

fn rows(columns: impl Iterator<Item = Column>) -> Rows {
    let mut rows = Rows::default();
    for column in columns {
        rows.index.push(column.index);
        rows.integer.push(column.integer);
        rows.residue.push(column.residue);
    }
    rows
}

#[test]
fn figure_1_is_e_3_7() {
    let array = Array::euclid(3, 7);
    let rows = rows(array.columns());
    assert_eq!(rows.index, [-1, 0, 1, 2, 3, 4, 5, 6]);
    assert_eq!(rows.integer, [-3, 0, 3, 6, 9, 12, 15, 18]);
    assert_eq!(rows.residue, [4, 0, 3, 6, 2, 5, 1, 4]);
    assert_eq!(array.rhythm().to_string(), "x..x.x.");
    assert_eq!(array.bezout().unwrap().to_string(), "5·3 - 2·7 = 1");
    assert_eq!(
        array.complementary_bezout().unwrap().to_string(),
        "1·7 - 2·3 = 1"
    );
}

#[test]
fn figure_2_marks_e_2_4() {
    let array = Array::euclid(2, 4);
    let marks: String = array
        .columns()
        .zip(array.columns().skip(1))
        .map(|(a, b)| a.mark(b))
        .collect();
    assert_eq!(marks, "><><");
}

#[test]
fn figure_3_is_the_reduced_e_4_6() {
    let array = Array::euclid(4, 6);
    let rows = rows(array.reduced_columns());
    assert_eq!(rows.index, [-1, 0, 1, 2]);
    assert_eq!(rows.integer, [-4, 0, 4, 8]);
    assert_eq!(rows.residue, [2, 0, 4, 2]);
    assert_eq!(array.rhythm().to_string(), "x.xx.x");
    assert_eq!(Array::euclid(6, 8).rhythm().to_string(), "x.xxx.xx");
}

#[test]
fn the_rhythm_has_k_hits_and_is_a_rotation_of_bjorklunds() {
    assert_eq!(bjorklund(5, 8), "x.xx.xx.");
    for (k, n) in every_k_and_n() {
        let rhythm = Array::euclid(k, n).rhythm();
        assert_eq!(rhythm.hit_count(), k);
        assert!(
            is_rotation(&rhythm.to_string(), &bjorklund(k, n)),
            "E({k},{n})"
        );
    }
}

#[test]
fn the_residue_row_and_the_period_give_the_gcd() {
    for (k, n) in every_k_and_n() {
        let array = Array::euclid(k, n);
        let gcd = euclids_algorithm(k, n);
        assert_eq!(array.gcd(), gcd, "E({k},{n})");
        assert_eq!(
            array.columns().map(|column| column.residue).max(),
            Some((n - gcd).into())
        );
        assert_eq!(array.rhythm().period(), n / gcd);
        assert_eq!(array.reduced_columns().count() as u32, n / gcd + 1);
    }
}

#[test]
fn both_identities_hold() {
    for (k, n) in every_k_and_n() {
        let array = Array::euclid(k, n);
        for (identity, factors) in [
            (array.bezout(), [k, n]),
            (array.complementary_bezout(), [n, k]),
        ] {
            assert_eq!(identity.is_some(), 0 < k && k < n, "E({k},{n})");
            if let Some(bezout::Bezout { plus, minus, .. }) = identity {
                assert_eq!([plus[1], minus[1]], factors.map(i64::from));
                assert_eq!(
                    plus[0] * plus[1] - minus[0] * minus[1],
                    i64::from(euclids_algorithm(k, n))
                );
            }
        }
    }
}

#[test]
fn the_rests_are_the_complement_only_up_to_rotation() {
    let rests = |k, n| Array::euclid(k, n).rhythm().inverted();
    assert_ne!(rests(3, 7), Array::euclid(4, 7).rhythm());
    for (k, n) in every_k_and_n() {
        assert!(is_rotation(
            &rests(k, n).to_string(),
            &Array::euclid(n - k, n).rhythm().to_string()
        ));
    }
}

#[test]
fn other_sequences_change_the_integer_row() {
    for (sequence, integers, rhythm) in [
        (
            Sequence::Squares,
            [3, 0, 3, 12, 27, 48, 75, 108, 147],
            "x..xx..x",
        ),
        (
            Sequence::Triangles,
            [3, 0, 0, 3, 9, 18, 30, 45, 63],
            "x..x..x.",
        ),
        (
            Sequence::Cubes,
            [-3, 0, 3, 24, 81, 192, 375, 648, 1029],
            "x.x.x.x.",
        ),
        (
            Sequence::Fibonacci,
            [3, 0, 3, 3, 6, 9, 15, 24, 39],
            "x...x.x.",
        ),
    ] {
        let array = Array::new(3, 8, sequence);
        assert_eq!(rows(array.columns()).integer, integers);
        assert_eq!(array.rhythm().to_string(), rhythm, "{sequence:?}");
        assert_eq!(array.bezout(), None);
    }
    assert_eq!(
        Array::new(63, 64, Sequence::Fibonacci).column(63).integer,
        63 * 6_557_470_319_842
    );
}
