//! Random arithmetic expressions, with every bracketing equally likely.
//!
//! `cargo run -p rantree --example expressions`

use rand::RngExt;
use rand::seq::IndexedRandom;

const OPERATORS: usize = 5;

/// An expression's text and its value.
struct Expression(String, i64);

fn main() {
    for _ in 0..8 {
        let shape = rantree::random_tree(OPERATORS, &mut rand::rng());
        // The empty subtrees become numbers, and the nodes operators.
        let number = || {
            let digit = rand::rng().random_range(1..10);
            Expression(digit.to_string(), digit)
        };
        let operation = |Expression(left, a), Expression(right, b)| {
            let choices = [('+', a + b), ('-', a - b), ('*', a * b)];
            let &(sign, value) = choices.choose(&mut rand::rng()).expect("there are three");
            Expression(format!("({left} {sign} {right})"), value)
        };
        let Expression(text, value) = shape.fold(number, operation);
        println!("{text} = {value}");
    }
}
