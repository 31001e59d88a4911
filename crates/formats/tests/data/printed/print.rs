//! Writes rust.txt: `rustc print.rs && ./print > rust.txt`.
#![allow(dead_code)]
use std::{cell::RefCell, fmt::Debug, rc::Rc};

#[derive(Debug)]
enum Full { Leaf(u32), Node(Box<Full>, Box<Full>) }
#[derive(Debug)]
enum Search { Nil, Node(Box<Search>, u32, Box<Search>) }
#[derive(Debug)]
enum Expr { Num { value: f64 }, Op { op: char, lhs: Box<Expr>, rhs: Box<Expr> } }
#[derive(Debug)]
struct T { key: u32, left: Option<Box<T>>, right: Option<Box<T>> }
#[derive(Debug)]
struct Shape(Option<Box<(Shape, Shape)>>);
#[derive(Debug)]
struct Shared { val: u32, children: [Option<Rc<RefCell<Shared>>>; 2] }

fn build<X>(word: &mut std::str::Chars, leaf: fn() -> X, node: fn(u32, X, X) -> X) -> X {
    let Some('(') = word.next() else { return leaf() };
    let left = build(word, leaf, node);
    node(word.as_str().len() as u32, left, build(word, leaf, node))
}

fn show<X: Debug>(way: &str, leaf: fn() -> X, node: fn(u32, X, X) -> X) {
    let trees = ["(()())()", "((()))", "()"].map(|word| build(&mut word.chars(), leaf, node));
    println!("# {way}");
    trees.iter().for_each(|tree| println!("{tree:?}\n"));
    println!("# {way}, pretty");
    trees.iter().for_each(|tree| println!("{tree:#?}\n"));
}

fn main() {
    show("Full", || Full::Leaf(3), |_, l, r| Full::Node(l.into(), r.into()));
    show("Search", || Search::Nil, |k, l, r| Search::Node(l.into(), k, r.into()));
    show("Expr", || Expr::Num { value: 0.5 }, |_, l, r| Expr::Op { op: '+', lhs: l.into(), rhs: r.into() });
    show("T", || None, |key, left, right| Some(Box::new(T { key, left, right })));
    show("Shape", || Shape(None), |_, l, r| Shape(Some((l, r).into())));
    show("Shared", || None, |val, l, r| Some(Rc::new(RefCell::new(Shared { val, children: [l, r] }))));
}
