//! The feature `serde`.

use rantree::Tree;

#[test]
fn a_tree_of_any_depth_is_a_string_of_parentheses() {
    let deep = "(".repeat(1_000_000) + &")".repeat(1_000_000);
    for word in ["", "(())()", &deep] {
        let (tree, json) = (word.parse::<Tree>().unwrap(), format!("\"{word}\""));
        assert!(serde_json::to_string(&tree).unwrap() == json);
        assert!(serde_json::from_str::<Tree>(&json).unwrap() == tree);
        assert!(serde_json::from_reader::<_, Tree>(json.as_bytes()).unwrap() == tree);
        let mut cbor = Vec::new();
        ciborium::into_writer(&tree, &mut cbor).unwrap();
        assert!(ciborium::from_reader::<Tree, _>(&cbor[..]).unwrap() == tree);
    }
}

#[test]
fn what_is_no_tree_is_refused_with_its_cause() {
    for (json, cause) in [
        (r#""())""#, "symbol 3 is an unmatched closing bracket"),
        (r#""(()""#, "1 of its brackets unclosed"),
        (r#""(x)""#, "not a parenthesis"),
        ("[[0, 0]]", "expected a tree as a string"),
    ] {
        let error = serde_json::from_str::<Tree>(json).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
