//! Exceptions to the rules for roles, and the doubts that make a reading a guess.

use super::nodes::{Sample, is_pair};
use crate::terms::atoms::{ATOMS, Kind, Kinds, Meaning};
use crate::terms::constructors::{Constructor, Place, Words};
use crate::terms::term::{
    Decision, Findings, MANY, MAY_BE_LEAVES, MAY_BE_OTHERS, MAY_BE_WRAPPERS, Role, Set,
};
use crate::text::{ONE_CHILD, THREE_CHILDREN};

const MAY_BE_NODES: &str = "in terms such as {}, the nodes' name round only data was read as an empty \
    subtree, but may be a node with no children; if it is, print its empty subtrees too";

const MAY_BE_A_TREE: &str = "in terms such as {}, the value was read as data, but may be the tree; \
    if it is, print it alone";

const MAY_BE_DATA: &str = "in terms such as {}, the nested lists were read as the tree, but may be \
    the data of one node; if they are, print its left and right too";

const MAY_BE_A_TABLE: &str = "each term was read as a tree of one node, but the terms may be a table \
    of nodes, levels or edges; if they are, print each subtree inside its parent instead";

impl Sample<'_> {
    /// An outermost record with no sides, whose only terms are plain lists and objects under a key such
    /// as `value`, is one node.
    pub fn as_single_node(&self, own: &Constructor) -> Option<Decision> {
        let named = self.those(|other| other.name != 0 || other.has_head());
        let mut terms = own.places.iter().filter(|place| place.holds != 0).peekable();
        let is_data = |place: &Place| place.meaning == Meaning::Value && place.holds & named == 0;
        let is_outermost = self.sides.is_none() && !own.is_inner(self.all);
        let nested = self.those(|other| other.is_nested());
        let doubt = terms.clone().any(|place| place.was & nested != 0).then_some(MAY_BE_A_TREE);
        (is_outermost && terms.peek().is_some() && terms.all(is_data))
            .then(|| Role::Node([None; 2]).with_doubt(doubt))
    }

    /// What to put in place of a decision, if anything.
    pub fn review(
        &self,
        own: &Constructor,
        Decision { role, doubt }: Decision,
        findings: Findings,
    ) -> Option<Decision> {
        let has_own_name =
            |at: usize| own.name != 0 && own.places[at].atoms == Words::One(own.name);
        // Many records that all have both sides show that none is left out.
        let is_own_leaf = findings.childless_name.is_none()
            && (!own.is_keyed || own.count < MANY)
            && role.subtrees().any(has_own_name);
        let is_table = !findings.is_nested && self.may_be_table(own, role);
        let doubt =
            doubt.or(is_own_leaf.then_some(MAY_BE_NODES)).or(is_table.then_some(MAY_BE_A_TABLE));
        let cause = if self.is_too_wide(own, role) {
            THREE_CHILDREN
        } else if !role.is_node() {
            if !self.is_cut_short(own) {
                return self.may_hold_data(own, role).then(|| role.with_doubt(Some(MAY_BE_DATA)));
            }
            ONE_CHILD
        } else if own.is_keyed {
            if !self.is_reordered(own, role) {
                return Some(role.with_doubt(doubt));
            }
            "the two subtrees come in either order; name them left and right"
        } else if self.is_forest(own) {
            "a list of trees; give each tree its own line"
        } else {
            let may_have_others = match self.holders(own).len() {
                2 => own.count < MANY && self.has_three(own),
                // A null that was taken for data may be the other subtree.
                _ => {
                    own.is_nested()
                        && !findings.has_nulls
                        && own.places.iter().any(|it| it.kinds == Kind::Empty.bit())
                }
            };
            let doubted = role.with_doubt(doubt.or(may_have_others.then_some(MAY_BE_OTHERS)));
            return self
                .as_leaves(own, role)
                .or(self.as_annotation(own, role, findings))
                .or(Some(doubted));
        };
        Some(Role::Refused(cause).into())
    }

    /// Whether single nodes have numbers under the sides' keys, plain lists as subtrees, or names of
    /// their own, as `B . .` and `C . .` do.
    fn may_be_table(&self, own: &Constructor, role: Role) -> bool {
        let lists = self.those(|other| other.is_tuple() && !other.has_head());
        role.subtrees().map(|at| &own.places[at]).any(|place| match own.is_keyed {
            true => Kind::Number.is_in(place.kinds),
            false if own.has_head() => {
                own.flat_heads == Words::Several && own.places[0].kinds == Kind::Capitalised.bit()
            }
            false => own.is_tuple() && place.was & lists != 0,
        })
    }

    /// Whether it is an outermost record that was taken for a wrapper round nested lists. In a few
    /// records, those may as well be data, unless their key says otherwise.
    fn may_hold_data(&self, own: &Constructor, role: Role) -> bool {
        let Role::Wrapper(at) = role else { return false };
        let nested = self.those(|other| other.is_list() && other.is_nested());
        own.is_keyed
            && own.count < MANY
            && !own.is_inner(self.all)
            && !matches!(own.places[at].meaning, Meaning::Tree | Meaning::Children)
            && own.places[at].was & nested != 0
    }

    /// Whether three of its arguments look like the nodes' subtrees.
    fn has_three(&self, own: &Constructor) -> bool {
        let ends: Kinds = self.subtrees().fold(0, |all, place| all | place.kinds) & ATOMS;
        let children: Set = self.subtrees().fold(0, |all, place| all | place.was);
        let is_alike = |place: &&Place| {
            place.kinds & ends != 0 || place.was & children != 0 || place.holds & self.trees != 0
        };
        !own.is_keyed
            && own.places[usize::from(own.has_head())..].iter().filter(is_alike).count() > 2
    }

    /// Whether it is written like a node, but with more subtrees.
    fn is_too_wide(&self, own: &Constructor, role: Role) -> bool {
        let is_narrower = |node: &Constructor| {
            !node.is_keyed
                && node.style == own.style
                && node.places.len() < own.places.len()
                && (own.is_tuple() && node.is_tuple() && is_pair(node) || self.has_three(own))
        };
        // As in `['+', 7, [a, b]]`.
        let lists_children =
            |at: usize| own.places[at].is_list && own.places[at].holds & own.bit != 0;
        !matches!(role, Role::Wrapper(at) if lists_children(at))
            && self.nodes().any(|(node, _)| is_narrower(node))
    }

    /// Whether the keys of its subtrees, which name no sides, also come the other way round.
    fn is_reordered(&self, own: &Constructor, role: Role) -> bool {
        let keys = |it: &Constructor, role: Role| {
            Vec::from_iter(role.subtrees().map(|at| it.places[at].key))
        };
        let [left, right] = keys(own, role)[..] else { return false };
        self.sides.is_none() && self.nodes().any(|(node, role)| keys(node, role) == [right, left])
    }

    /// Whether it is a list of whole trees that are written otherwise.
    fn is_forest(&self, own: &Constructor) -> bool {
        let is_tree = |place: &Place| place.kinds & ATOMS == 0 && place.holds & self.trees != 0;
        own.is_list()
            && match self.sides {
                Some(0) => !self.holders(own).is_empty(),
                _ => own.places.iter().all(is_tree) && !own.is_inner(self.all),
            }
    }

    /// Whether it is like `(Fork Tip)`: named as the nodes are, and with an empty subtree.
    fn is_cut_short(&self, own: &Constructor) -> bool {
        let has_null =
            own.places.iter().any(|place| Kind::Empty.is_in(place.kinds) && !place.is_list);
        let is_named = |node: &Constructor| matches!(node.deep_heads[..], [head] if head != 0 && own.flat_heads == Words::One(head));
        has_null && !own.is_keyed && self.nodes().any(|(node, _)| is_named(node))
    }

    /// If only terms with a name of their own have atoms as subtrees, as `Pair` in
    /// `Node(Pair(1, 2), Pair(3, 4))`, then those are rather leaves.
    fn as_leaves(&self, own: &Constructor, role: Role) -> Option<Decision> {
        let (Words::One(head), Role::Node(sides)) = (own.flat_heads, role) else { return None };
        let is_apart = self.subtrees().all(|place| place.kinds_when_deep & ATOMS == 0)
            && self.nodes().any(|(node, _)| node.is_nested())
            && self.nodes().all(|(node, _)| !node.deep_heads.contains(&head))
            && role.subtrees().all(|at| !Kind::Empty.is_in(own.places[at].kinds));
        is_apart.then(|| match own.flat_count {
            MANY.. => Role::NodeOrLeaf(sides).into(),
            _ => role.with_doubt(Some(MAY_BE_LEAVES)),
        })
    }

    /// If no node with two subtrees is ever the child of another, as in `At(7, Node(At(8, …), …))`,
    /// then what stands between them is rather a wrapper.
    fn as_annotation(&self, own: &Constructor, role: Role, findings: Findings) -> Option<Decision> {
        let [subtree] = self.holders(own)[..] else { return None };
        let branching = self.those(|node| self.holders(node).len() == 2);
        let is_between = own.places[subtree].was & own.bit == 0
            && branching != 0
            && self.all.iter().filter(|node| node.bit & branching != 0).all(|node| {
                self.holders(node)
                    .iter()
                    .all(|&at| node.places[at].was & (branching | own.bit) == own.bit)
            });
        // As a node it would be refused, if its data stood for a subtree beside nulls.
        let is_data = |at: usize| !Kind::Empty.is_in(own.places[at].kinds);
        let is_refused = findings.has_nulls && role.subtrees().all(is_data);
        is_between.then(|| match if is_refused { own.total } else { own.count } {
            MANY.. => Role::Wrapper(subtree).into(),
            _ => role.with_doubt(Some(MAY_BE_WRAPPERS)),
        })
    }
}
