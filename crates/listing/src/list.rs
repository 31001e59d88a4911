//! The one interface of all families.

/// An object that can turn itself into the next of its family. Use it through a [`List`].
pub trait Family {
    /// How an object is shown.
    type Object: ?Sized + ToOwned;

    /// The present object. Some families write it out only when asked, hence `&mut`.
    fn current(&mut self) -> &Self::Object;

    /// Moves to the next object. After the last it returns `false`, and must not be used again.
    fn advance(&mut self) -> bool;

    /// Shows `visitor` the present object and all later ones.
    #[inline]
    fn visit(mut self, mut visitor: impl FnMut(&Self::Object))
    where
        Self: Sized,
    {
        loop {
            visitor(self.current());
            if !self.advance() {
                break;
            }
        }
    }
}

/// The objects of a family that have not been shown yet.
#[derive(Clone, Debug)]
pub struct List<F> {
    /// `None` if the list is empty or has ended.
    family: Option<F>,
    started: bool,
}

impl<F: Family> List<F> {
    /// A list that starts at this object, or an empty one.
    pub fn new(first: Option<F>) -> Self {
        Self { family: first, started: false }
    }

    #[inline]
    fn move_on(&mut self) {
        if std::mem::replace(&mut self.started, true) {
            self.family.take_if(|family| !family.advance());
        }
    }

    /// The next object, made in place.
    #[inline]
    pub fn step(&mut self) -> Option<&F::Object> {
        self.move_on();
        self.family.as_mut().map(F::current)
    }

    /// Shows `visitor` every remaining object. This is the fastest way through a list.
    #[inline]
    pub fn visit(mut self, visitor: impl FnMut(&F::Object)) {
        self.move_on();
        if let Some(family) = self.family {
            family.visit(visitor);
        }
    }
}

/// An iterator over copies of a list's objects.
#[derive(Clone, Debug)]
pub struct Objects<F>(List<F>);

impl<F: Family> Iterator for Objects<F> {
    type Item = <F::Object as ToOwned>::Owned;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.step().map(ToOwned::to_owned)
    }
}

impl<F: Family> IntoIterator for List<F> {
    type Item = <F::Object as ToOwned>::Owned;
    type IntoIter = Objects<F>;

    fn into_iter(self) -> Objects<F> {
        Objects(self)
    }
}
