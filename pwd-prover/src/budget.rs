//! Bounds the work by counting steps, so that every machine gives the same answer.

/// The steps that are left.
pub(crate) struct Budget(usize);

/// The steps ran out.
#[derive(Debug)]
pub(crate) struct Spent;

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self(steps)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.0 = self.0.saturating_sub(steps);
        if self.is_spent() { Err(Spent) } else { Ok(()) }
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// Lets `work` spend up to `most` of these steps.
    pub fn lend<T>(&mut self, most: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = most.min(self.0);
        let mut part = Self(lent);
        let result = work(&mut part);
        self.0 -= lent - part.0;
        result
    }

    /// Lets `work` spend these steps, and takes as many from `whole`.
    pub fn charging<T>(&mut self, whole: &mut Self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.0;
        let result = work(self);
        whole.0 = whole.0.saturating_sub(before - self.0);
        result
    }
}
