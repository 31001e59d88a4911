//! The constructors that are no nodes by their own evidence: wrappers, leaves and childless nodes.

use super::nodes::{Sample, is_pair};
use crate::terms::atoms::{Kind, Meaning};
use crate::terms::constructors::{Constructor, Place, Words};
use crate::terms::term::{Decision, MAY_BE_LEAVES, Role};
use crate::text::ONE_CHILD;

const UNCLEAR: &str = "nothing shows which two of these arguments are the subtrees; \
    name them left and right, or print None for an empty subtree";

impl Sample<'_> {
    /// The role of a constructor that is no node by its own evidence.
    pub(super) fn by_other_nodes(&self, own: &Constructor) -> Option<Decision> {
        let (known, has_nodes) = (self.holders(own), self.nodes().next().is_some());
        let twin = self.nodes().find(|(node, _)| node.form == own.form).map(|(_, role)| role);
        let is_plain_pair = |it: &Constructor| is_pair(it) && !it.style.is_spaced;
        let role = if let Some(list) = self.list_of_children(own) {
            Role::Wrapper(list)
        } else if let Some(role) = twin {
            let fits = known.iter().all(|&at| role.subtrees().any(|subtree| subtree == at));
            if fits {
                role
            } else {
                self.by_custom(own).map_or(Role::Refused(UNCLEAR), |it| it.role)
            }
        } else if is_plain_pair(own) && self.nodes().all(|(node, _)| is_plain_pair(node)) {
            Role::node([0, 1])
        } else if let [subtree] = known[..] {
            self.as_wrapper(own, subtree, has_nodes)
        } else if own.is_keyed || self.findings().childless_name == Some(own.name) {
            return Some(self.as_childless(own));
        } else if has_nodes {
            let has_nulls =
                own.places.iter().filter(|it| it.kinds == Kind::Empty.bit()).count() == 2;
            return self.by_likeness(own).filter(|_| has_nulls).or(Some(Role::Leaf.into()));
        } else {
            Role::Refused(UNCLEAR)
        };
        Some(role.into())
    }

    fn as_wrapper(&self, own: &Constructor, subtree: usize, has_nodes: bool) -> Role {
        let place = &own.places[subtree];
        let is_side = |node: &Place| node.key == place.key && own.is_keyed && node.key != 0;
        // Beside a null or an operator, as in `Lit 3 :+: (…)`, it is more likely a node.
        let is_sign = |(at, it): (usize, &Place)| {
            let is_null =
                it.kinds == Kind::Empty.bit() || is_pair(own) && Kind::Empty.is_in(it.kinds);
            at != subtree && (is_null || at > 0 && it.kinds == Kind::Operator.bit())
        };
        if !has_nodes
            || !own.is_keyed && !place.is_list && own.places.iter().enumerate().any(is_sign)
        {
            Role::Refused(UNCLEAR)
        } else if place.was & own.bit != 0 && !own.has_head() || self.subtrees().any(is_side) {
            Role::Refused(ONE_CHILD)
        } else {
            Role::Wrapper(subtree)
        }
    }

    /// A record with no children is a node if nodes may lack children, or if it is written like them.
    fn as_childless(&self, own: &Constructor) -> Decision {
        let has_gaps = self.sides.is_some()
            && (self.nodes().any(|(_, role)| role.subtrees().count() < 2)
                || self.findings().has_nulls);
        let is_like = |(node, role): (&Constructor, Role)| {
            let data = (0..node.places.len()).filter(|&at| role.subtrees().all(|side| side != at));
            let is_shared = |it: &Place| data.clone().any(|at| node.places[at].key == it.key);
            let is_part =
                |it: &Constructor| !it.places.is_empty() && it.places.iter().all(is_shared);
            // `{}` is an empty subtree, unless nodes need no data or no sides.
            let has_its_data = is_part(own)
                || own.places.is_empty()
                    && (data.clone().next().is_none() || self.all.iter().any(is_part));
            // A table's spaces may have cut the root from its name.
            let lacks_name = own.name == 0 || !node.is_inner(self.all) && !own.has_leaf_name;
            node.is_keyed
                && if node.name == 0 { lacks_name && has_its_data } else { node.name == own.name }
        };
        let is_tag = |place: &Place| {
            place.meaning == Meaning::Tag
                && matches!(place.atoms, Words::One(_))
                && !Kind::Number.is_in(place.kinds)
        };
        let has_only_values =
            !own.has_leaf_name && own.places.iter().all(|place| place.meaning == Meaning::Value);
        let childless = Role::Node([None; 2]);
        if has_gaps || has_only_values && self.subtrees().next().is_none() {
            childless.into()
        } else if self.nodes().any(is_like)
            && (own.places.is_empty() || !own.places.iter().all(is_tag))
            || has_only_values && !own.is_inner(self.all)
        {
            childless.with_doubt(Some(MAY_BE_LEAVES))
        } else {
            Role::Leaf.into()
        }
    }
}
