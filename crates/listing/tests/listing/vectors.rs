//! Lists and counts against vectors that were computed by brute force.

use num_bigint::BigUint;
use rantree_core::Tree;
use rantree_listing::trees::{self, MikawaSemba, MikawaSemba5};
use rantree_listing::{
    Caterpillars, Compositions, Family, List, PaddedCompositions, Scorpions, Spiders,
};

fn numbers<F: Family<Object = [usize]>>(list: List<F>) -> Vec<String> {
    list.into_iter()
        .map(|object| object.iter().map(usize::to_string).collect::<Vec<_>>().join(" "))
        .collect()
}

fn words<F: Family<Object = [bool]>>(list: List<F>) -> Vec<String> {
    list.into_iter().map(|word| Tree::from_parens(&word).unwrap().to_string()).collect()
}

/// A family's lines and its count, by its name in the vectors.
fn family(name: &str, n: usize, parameter: Option<usize>) -> (Vec<String>, BigUint) {
    let k = parameter.unwrap_or(0);
    match name {
        "mikawa_semba" => {
            let list = words(MikawaSemba::list(n));
            assert!(list == words(MikawaSemba5::list(n)));
            (list, trees::count(n))
        }
        "compositions" => (numbers(Compositions::list(n, k)), Compositions::count(n, k)),
        "padded_compositions" => {
            (numbers(PaddedCompositions::list(n, k)), PaddedCompositions::count(n, k))
        }
        "caterpillars" => {
            (numbers(Caterpillars::list(n, parameter)), Caterpillars::count(n, parameter))
        }
        "plane_caterpillars" => (
            numbers(Caterpillars::list_plane(n, parameter)),
            Caterpillars::count_plane(n, parameter),
        ),
        "spiders" => (numbers(Spiders::list(n)), Spiders::count(n)),
        "scorpions" => (numbers(Scorpions::list(n)), Scorpions::count(n)),
        "scorpions_exactly_one" => {
            let long =
                Scorpions::list(n).into_iter().filter(|legs| legs.first() >= Some(&2)).count();
            (vec![String::new(); long], long.into())
        }
        _ => panic!("no family is called {name}"),
    }
}

#[test]
fn lists_equal_the_vectors() {
    let mut checked = 0;
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data"))
        .unwrap()
        .map(Result::unwrap)
    {
        let file = entry.file_name().into_string().unwrap();
        let Some((name, sizes)) = file.strip_suffix(".txt").and_then(|stem| stem.rsplit_once("_n"))
        else {
            continue;
        };
        let mut sizes =
            sizes.split('_').map(|size| size.trim_start_matches(['k', 'd']).parse().unwrap());
        let (lines, _) = family(name, sizes.next().unwrap(), sizes.next());
        assert_eq!(
            lines,
            std::fs::read_to_string(entry.path()).unwrap().lines().collect::<Vec<_>>(),
            "{file}"
        );
        checked += 1;
    }
    assert_eq!(checked, 14);
}

#[test]
fn counts_and_lengths_equal_the_vectors() {
    for line in include_str!("../data/counts.csv").lines().skip(1) {
        let fields: Vec<&str> = line.split(',').collect();
        let (lines, count) = family(fields[0], fields[1].parse().unwrap(), fields[2].parse().ok());
        assert_eq!([lines.len().to_string(), count.to_string()], [fields[3]; 2], "{line}");
    }
}

#[test]
fn large_counts_are_exact() {
    assert_eq!(Compositions::count(100, 2).to_string(), "573147844013817084101");
    assert_eq!(Compositions::count(200, usize::MAX), BigUint::from(1_u8) << 199);
    assert_eq!((Spiders::count(1001) + 500_u32).to_string(), "24061467864032622473692149727991");
    for count in [Caterpillars::count, Caterpillars::count_plane] {
        assert_eq!(count(301, None), (0..=302).map(|d| count(301, Some(d))).sum());
    }
}
